package lint

import (
	"slices"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/types"
)

var strictDerivatives = &Rule{
	Name:      "strict-derivatives",
	Summary:   "Derivatives are taken where the specification leaves them undefined.",
	Severity:  Warning,
	OnRequest: true,
	Doc: `The cases that divergent-gradient leaves out because they work on today's hardware.

Direct3D defines derivatives under divergent control flow only for a plain interpolated input, so a coordinate
computed before the branch is reported. Vulkan defines none, so any such call is reported, and so is one after a
discard that becomes OpKill, which it does before Vulkan 1.3 unless the demote extension is allowed.`,
	entry: func(p *entryPass) {
		p.eachGuardedSample(func(call reachedCall, use *flow.Use) bool {
			cause, coordinate := use.Divergence(), use.Coordinate()
			if cause == nil || coordinate == flow.CoordinateDivergent && p.Runs(divergentGradient) ||
				coordinate < flow.CoordinateEarlier && !p.target.SPIRV {
				return false
			}
			d := p.report(call.NameSpan(), "the derivatives of %s are undefined here, because some pixels of a quad skip the call",
				call.Name)
			p.noteCause(d, cause, "this condition can differ within a quad")
			p.noteCallers(d, use)
			p.fixHoistGradients(d, call.TextureCall, cause.Condition)
			return true
		})
		if !p.discardKills() || !p.anyBody(func(b *types.Body) bool { return b.Discards }) {
			return
		}
		for _, call := range p.calls {
			if call.Overload.Has(catalog.ImplicitDerivatives) &&
				slices.ContainsFunc(p.liveCopies(call.Expr, false), p.Flow(p.entry, false).AfterDiscard) {
				p.report(call.NameSpan(),
					"the derivatives of %s are undefined after a discard that becomes OpKill; sample first, or target Vulkan 1.3",
					call.Name)
			}
		}
	},
}

func (p *pass) discardKills() bool {
	vulkan := &p.target.Vulkan
	return p.forVulkan() && vulkan.Environment < "vulkan1.3" && !slices.Contains(vulkan.Extensions, "SPV_EXT_demote_to_helper_invocation")
}
