package lint

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// Limits is where an entry point's compiler allows an operation, as the rules see it.
type Limits struct {
	Stages target.StageSet
	// StageProblem says why the entry point's stage cannot run the operation. It is empty if it can.
	StageProblem string
}

// LimitsOf judges one overload for an entry point, whose Function may be nil if its Stage is NoStage.
func (s *Shader) LimitsOf(entry *flow.Entry, overload *catalog.Overload) Limits {
	p := &entryPass{pass: &pass{Shader: s, target: s.Program.Target()}, entry: entry}
	limits := Limits{Stages: p.stagesOf(overload)}
	if p.target.SPIRV && overload.NoSPIRV != "" {
		return limits
	}
	switch problem := p.stageProblem(overload); {
	case problem == nil && p.target.Stage == target.Library && overload.Object.Shape == catalog.ShapeSubpass:
		limits.StageProblem = "DXC cannot use a subpass input in a library"
	case problem == nil:
	case overload.Has(catalog.ImplicitDerivatives):
		limits.StageProblem = "it needs derivatives, " + problem.reason
	default:
		limits.StageProblem = article(entry.Stage.String()) + " " + entry.Stage.String() + " shader cannot use " + overload.Object.Name
	}
	return limits
}

// MinSPIRVModel is the first model in which DXC compiles a call to SPIR-V.
func MinSPIRVModel(call *types.TextureCall) target.Model {
	switch {
	case queriesWithComparison(call):
		return target.Model68
	case samplesIntegers(call.Overload, call.Receiver.Type.Elem):
		return target.Model67
	}
	return target.Model60
}
