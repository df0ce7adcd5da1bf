package lint

import (
	"slices"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
)

var portability = &Rule{
	Name:      "portability",
	Summary:   "The call compiles for this target and not for the other.",
	Severity:  Warning,
	OnRequest: true,
	Doc: `For code that is built for both Direct3D and Vulkan. It applies the other target's rules on stages, models,
offsets, element types and supported methods to the text as it is preprocessed for this one.

It cannot see that a call is guarded by #ifdef __spirv__, so ignore the rule on such a line.`,
	entry: func(p *entryPass) {
		if p.forFXC() {
			return
		}
		other := *p.target
		other.SPIRV = !other.SPIRV
		name := map[bool]string{true: "SPIR-V", false: "DXIL"}[other.SPIRV]
		own := p.errorsFor(p.target)
		for _, d := range p.errorsFor(&other) {
			if !slices.ContainsFunc(own, func(known *Diagnostic) bool { return known.Span == d.Span }) {
				if made := p.report(d.Span, "this would not compile for %s: %s", name, d.Message); made != nil {
					made.Notes = d.Notes
				}
			}
		}
		for _, call := range p.calls {
			if call.Object.VulkanOnly && p.target.SPIRV {
				p.report(call.NameSpan(), "this would not compile for DXIL: %s exists only for Vulkan", call.Object.Name)
			}
		}
	},
}

// errorsFor runs the rules that depend on the back end as if for a target.
func (p *entryPass) errorsFor(t *target.Target) []*Diagnostic {
	trial := *p
	trial.pass = &pass{Unit: p.Unit, Options: p.Options, target: t}
	if t != p.target {
		trial.otherFlows = map[bool]*flow.Result{}
	}
	for _, trial.rule = range []*Rule{
		derivativesUnavailable, stageUnavailable, modelTooLow, offsetRange, offsetNotConstant, spirvUnsupported, elementType,
	} {
		trial.rule.entry(&trial)
	}
	return slices.DeleteFunc(trial.found, func(d *Diagnostic) bool { return d.Severity != Error })
}
