package lint

import (
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var unsetResource = &Rule{
	Name:     "unset-resource",
	Summary:  "A texture or sampler variable is used without being assigned.",
	Severity: Error,
	Doc: `A local, static or struct field of resource type refers to nothing until a bound resource is assigned to it.

For Direct3D below model 6.6 this is an error. Elsewhere the compiler lets it through and the read is undefined, so it
is a warning.`,
	entry: func(p *entryPass) {
		p.eachResource(func(call reachedCall, arg *types.Expr, use *flow.Use, r flow.Resource) bool {
			if !r.Unset || r.Unknown || p.Flow(p.entry, false).Partial() || use.Liveness() != flow.Live {
				return false
			}
			if len(r.Globals) > 0 {
				isRejected := r.RuntimeChoice && (p.bindsEachUse() && p.forDXIL() && p.entry.Model < target.Model66 || p.validatesSPIRV())
				if isRejected {
					noteDeclaration(p.rejectCopy(whenKept, flow.Live, use.Calls(), arg.Span(), quote(arg)+" is assigned on only some paths"), arg)
				}
				return isRejected
			}
			d := p.rejectCopy(whenKept, flow.Live, use.Calls(), arg.Span(), quote(arg)+" is never assigned, so it refers to no resource")
			if noteDeclaration(d, arg); !p.bindsEachUse() || p.entry.Model >= target.Model66 {
				d.atMost(Warning)
			}
			return true
		})
	},
}
