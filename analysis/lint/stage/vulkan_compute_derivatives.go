package stage

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/target"
)

var vulkanComputeDerivatives = &lint.Rule{
	Name:     "vulkan-compute-derivatives",
	Summary:  "A Vulkan compute shader takes derivatives below model 6.6.",
	Severity: lint.Warning,
	Doc: `For DXIL this is an error. For SPIR-V the compiler accepts it and silently requires compute shader derivatives,
a device extension that many GPUs lack. Use SampleLevel, or state model 6.6 to show that you mean it.`,
	Entry: func(p *lint.EntryPass) {
		if !p.Target.SPIRV || p.Entry.Stage != target.Compute || p.Entry.Model >= target.Model66 {
			return
		}
		for _, call := range p.Calls {
			if call.Overload.Has(catalog.ImplicitDerivatives) && p.Site().StageProblem(call.Overload) == nil {
				d := p.Reject(lint.WhenKept, call.In, call.Expr, call.NameSpan(),
					"%s in a compute shader needs the device extension VK_KHR_compute_shader_derivatives; %s",
					call.Name, explicitAdvice(call.Overload))
				FixWithoutDerivatives(p, d, call.TextureCall)
				p.FixModel(d, target.Model66)
			}
		}
	},
}
