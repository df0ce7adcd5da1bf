package binding

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var resourceAssignment = &lint.Rule{
	Name:     "resource-assignment",
	Summary:  "A resource is zeroed, or a bound one is assigned.",
	Severity: lint.Error,
	Doc: `A global resource is bound by the application and cannot be assigned; copy it to a local or a static.

A struct that holds a resource cannot be cast from 0. Set its fields one by one.`,
	Body: func(p *lint.Pass, body *types.Body) {
		lint.Faults(body, func(f *types.Fault) {
			if f.To.IsResource() {
				p.Report(lint.SpanOf(f), "a number cannot be cast to %s; assign a bound resource instead", f.To)
			} else {
				p.Report(lint.SpanOf(f), "%s holds a resource, so it cannot be cast from a number; set its fields one by one", f.To)
			}
		}, types.ZeroedResource)
	},
	Entry: func(p *lint.EntryPass) {
		for _, reached := range p.Reached {
			for _, e := range reached.Body.Rebindings {
				d := p.Reject(lint.WhenKept, reached, e, e.Args[0].Span(),
					"%s is bound by the application and cannot be assigned; use a local variable, or declare it static", lint.Quote(e.Args[0]))
				if !p.Stated || p.ForFXC() && (p.Target.BackCompatible || p.Plan.Host != nil || p.Entry.Model < target.Model40) {
					d.AtMost(lint.Warning)
				}
			}
		}
	},
}
