package hazard

import (
	"slices"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var strictDerivatives = &lint.Rule{
	Name:      "strict-derivatives",
	Summary:   "Derivatives are taken where the specification leaves them undefined.",
	Severity:  lint.Warning,
	OnRequest: true,
	Doc: `The cases that divergent-gradient leaves out because they work on today's hardware.

Direct3D defines derivatives under divergent control flow only for a plain interpolated input, so a coordinate
computed before the branch is reported. Vulkan defines none, so any such call is reported, and so is one after a
discard that becomes OpKill, which it does before Vulkan 1.3 unless the demote extension is allowed.`,
	Entry: func(p *lint.EntryPass) {
		eachGuardedSample(p, func(call lint.ReachedCall, use *flow.Use) bool {
			cause, coordinate := use.Divergence(), use.Coordinate()
			if cause == nil || coordinate == flow.CoordinateDivergent && p.Runs(divergentGradient) ||
				coordinate < flow.CoordinateEarlier && !p.Target.SPIRV {
				return false
			}
			d := p.Report(call.NameSpan(), "the derivatives of %s are undefined here, because some pixels of a quad skip the call",
				call.Name)
			p.NoteCause(d, cause, "this condition can differ within a quad")
			p.NoteCallers(d, use)
			fixHoistGradients(p, d, call.TextureCall, cause.Condition)
			return true
		})
		if !discardKills(p.Pass) || !p.AnyBody(func(b *types.Body) bool { return b.Discards }) {
			return
		}
		for _, call := range p.Calls {
			if call.Overload.Has(catalog.ImplicitDerivatives) &&
				slices.ContainsFunc(p.LiveCopies(call.Expr, false), p.Flow(p.Entry, false).AfterDiscard) {
				p.Report(call.NameSpan(),
					"the derivatives of %s are undefined after a discard that becomes OpKill; sample first, or target Vulkan 1.3",
					call.Name)
			}
		}
	},
}

func discardKills(p *lint.Pass) bool {
	vulkan := &p.Target.Vulkan
	return p.ForVulkan() && vulkan.Environment < "vulkan1.3" && !slices.Contains(vulkan.Extensions, "SPV_EXT_demote_to_helper_invocation")
}
