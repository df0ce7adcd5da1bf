package lint

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/target"
)

var vulkanComputeDerivatives = &Rule{
	Name:     "vulkan-compute-derivatives",
	Summary:  "A Vulkan compute shader takes derivatives below model 6.6.",
	Severity: Warning,
	Doc: `For DXIL this is an error. For SPIR-V the compiler accepts it and silently requires compute shader derivatives,
a device extension that many GPUs lack. Use SampleLevel, or state model 6.6 to show that you mean it.`,
	entry: func(p *entryPass) {
		if !p.target.SPIRV || p.entry.Stage != target.Compute || p.entry.Model >= target.Model66 {
			return
		}
		for _, call := range p.calls {
			if call.Overload.Has(catalog.ImplicitDerivatives) && p.site().StageProblem(call.Overload) == nil {
				d := p.reject(whenKept, call.in, call.Expr, call.NameSpan(),
					"%s in a compute shader needs the device extension VK_KHR_compute_shader_derivatives; %s",
					call.Name, explicitAdvice(call.Overload))
				p.fixWithoutDerivatives(d, call.TextureCall)
				p.fixModel(d, target.Model66)
			}
		}
	},
}
