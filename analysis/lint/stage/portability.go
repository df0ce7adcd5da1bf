package stage

import (
	"slices"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/lint/texture"
)

var portability = &lint.Rule{
	Name:      "portability",
	Summary:   "The call compiles for this target and not for the other.",
	Severity:  lint.Warning,
	OnRequest: true,
	Doc: `For code that is built for both Direct3D and Vulkan. It applies the other target's rules on stages, models,
offsets, element types and supported methods to the text as it is preprocessed for this one.

It cannot see that a call is guarded by #ifdef __spirv__, so ignore the rule on such a line.`,
	Entry: func(p *lint.EntryPass) {
		if p.ForFXC() {
			return
		}
		other := *p.Target
		other.SPIRV = !other.SPIRV
		name := map[bool]string{true: "SPIR-V", false: "DXIL"}[other.SPIRV]
		own := p.ErrorsFor(p.Target, byBackEnd...)
		for _, d := range p.ErrorsFor(&other, byBackEnd...) {
			if !slices.ContainsFunc(own, func(known *lint.Diagnostic) bool { return known.Span == d.Span }) {
				if made := p.Report(d.Span, "this would not compile for %s: %s", name, d.Message); made != nil {
					made.Notes = d.Notes
				}
			}
		}
		for _, call := range p.Calls {
			if call.Object.VulkanOnly && p.Target.SPIRV {
				p.Report(call.NameSpan(), "this would not compile for DXIL: %s exists only for Vulkan", call.Object.Name)
			}
		}
	},
}

// byBackEnd lists the rules whose verdict depends on the back end.
var byBackEnd = []*lint.Rule{
	derivativesUnavailable, stageUnavailable, modelTooLow, texture.OffsetRange, texture.OffsetNotConstant, spirvUnsupported, texture.ElementType,
}
