package lint

import (
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var resourceAssignment = &Rule{
	Name:     "resource-assignment",
	Summary:  "A resource is zeroed, or a bound one is assigned.",
	Severity: Error,
	Doc: `A global resource is bound by the application and cannot be assigned; copy it to a local or a static.

A struct that holds a resource cannot be cast from 0. Set its fields one by one.`,
	body: func(p *pass, body *types.Body) {
		faults(body, func(f *types.Fault) {
			if f.To.IsResource() {
				p.report(spanOf(f), "a number cannot be cast to %s; assign a bound resource instead", f.To)
			} else {
				p.report(spanOf(f), "%s holds a resource, so it cannot be cast from a number; set its fields one by one", f.To)
			}
		}, types.ZeroedResource)
	},
	entry: func(p *entryPass) {
		for _, reached := range p.reached {
			for _, e := range reached.Body.Rebindings {
				d := p.reject(whenKept, reached, e, e.Args[0].Span(),
					"%s is bound by the application and cannot be assigned; use a local variable, or declare it static", quote(e.Args[0]))
				if !p.Stated || p.forFXC() && (p.target.BackCompatible || p.Plan.Host != nil || p.entry.Model < target.Model40) {
					d.atMost(Warning)
				}
			}
		}
	},
}
