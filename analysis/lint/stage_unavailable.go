package lint

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/needs"
	"hlsl-lsp/analysis/target"
)

var stageUnavailable = &Rule{
	Name:     "stage-unavailable",
	Summary:  "The object, intrinsic or statement cannot be used in this stage.",
	Severity: Error,
	Doc: `| What | Stages |
|---|---|
| discard, clip, the attribute intrinsics, rasterizer-ordered textures, subpass inputs | Pixel |
| Barriers other than DeviceMemoryBarrier | Compute, mesh, amplification, node |
| Quad operations | Those, and pixel |
| SetMeshOutputCounts; DispatchMesh | Mesh; amplification |
| TraceRay, dx::HitObject | Ray generation, closest-hit, miss |
| What describes a ray or a hit | The ray-tracing stages that have one |
| Writable textures before model 6.0 | Pixel and compute, unless the device allows them in every stage |

In a DXIL library the compiler does not check rasterizer-ordered textures, so that is a warning.`,
	entry: func(p *entryPass) {
		p.checkCallStages()
		for _, call := range p.calls {
			if call.Overload.Has(catalog.ImplicitDerivatives) || p.target.SPIRV && call.Overload.NoSPIRV != "" {
				continue
			}
			stage := p.entry.Stage
			if stage == target.NoStage ||
				p.site().Stages(call.Overload).Has(stage) && (!call.Object.RasterizerOrdered || stage == target.Pixel) {
				continue
			}
			when := whenValidated
			if call.Object.Shape == catalog.ShapeSubpass {
				when = whenEmitted
			}
			d := p.reject(when, call.in, call.Expr, call.NameSpan(), "%s cannot be used in %s %s shader",
				call.Object.Name, needs.Article(stage.String()), stage)
			if noteDeclaration(d, call.Receiver); !p.target.SPIRV &&
				(p.target.Stage == target.Library || stage.Prefix() == "lib" || p.entry.PatchConstant && !call.Object.RasterizerOrdered) {
				d.atMost(Warning)
			}
		}
	},
}
