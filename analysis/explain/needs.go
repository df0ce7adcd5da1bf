package explain

import (
	"fmt"
	"slices"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/emit"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// Needs is what an operation asks of its own target's compiler and device.
type Needs struct {
	Stages []target.Stage
	// MinModel takes the arguments, the resources and the stages of the entry points into account.
	MinModel target.Model
	// Requires names Direct3D's optional features, or SPIR-V's capabilities and extensions.
	Requires []string
	// Features describes Requires for Direct3D.
	Features []catalog.Feature
	// Verdicts has one for each entry point or, if none reaches the operation, one with no Entry.
	Verdicts []Verdict
}

// Verdict says which needs an entry point meets. The compiler may still accept what it can remove.
type Verdict struct {
	Entry *flow.Entry
	Model target.Model
	// Unmet holds a clause for each need that is not met.
	Unmet []string
}

// Needs judges an operation that has an overload.
func (op *Operation) Needs() Needs {
	compiler := op.Compiler()
	nowhere := &flow.Entry{Stage: target.NoStage, Model: op.Lowered.Target.Model}
	stages := op.Unit.LimitsOf(nowhere, op.Overload).Stages
	needs := Needs{MinModel: op.minModel(compiler), Requires: []string{}}
	for stage := range target.NoStage {
		if stages.Has(stage) {
			needs.Stages = append(needs.Stages, stage)
		}
	}
	preview, noForm := op.Preview(compiler)
	if noForm == nil {
		needs.Requires, needs.Features = preview.Requires, preview.Features
	}
	anywhere := needs.MinModel
	entries := op.Entries
	if len(entries) == 0 {
		entries = []*flow.Entry{nowhere}
	}
	for _, entry := range entries {
		verdict := Verdict{Model: entry.Model}
		if entry != nowhere {
			verdict.Entry = entry
		}
		if problem := op.Unit.LimitsOf(entry, op.Overload).StageProblem; problem != "" {
			verdict.Unmet = append(verdict.Unmet, problem)
		}
		// FXC takes texture objects for Direct3D 9's profiles too, and DXC raises an old profile for SPIR-V.
		if anywhere > max(entry.Model, floorOf(compiler)) {
			verdict.Unmet = append(verdict.Unmet, fmt.Sprintf("it needs model %s", anywhere))
		}
		if noForm != nil && verdict.Unmet == nil && op.lowerable() == nil && entry.Model >= floorOf(compiler) && op.Call.Object.Shape != catalog.ShapeStructured {
			verdict.Unmet = append(verdict.Unmet, Clause(noForm))
		}
		if compiler == DXIL && op.Overload.Has(catalog.ImplicitDerivatives) && entry.Stage.HasThreadGroups() {
			needs.MinModel = max(needs.MinModel, target.Model66)
		}
		needs.Verdicts = append(needs.Verdicts, verdict)
	}
	return needs
}

// Add takes in the needs of another operation of the same call.
func (n *Needs) Add(other Needs) {
	n.MinModel, n.Requires, n.Features = max(n.MinModel, other.MinModel), union(n.Requires, other.Requires), union(n.Features, other.Features)
	for i := range min(len(n.Verdicts), len(other.Verdicts)) {
		n.Verdicts[i].Unmet = union(n.Verdicts[i].Unmet, other.Verdicts[i].Unmet)
	}
}

func union[T comparable](a, b []T) []T {
	a = slices.Clip(a)
	for _, item := range b {
		if !slices.Contains(a, item) {
			a = append(a, item)
		}
	}
	return a
}

func floorOf(c Compiler) target.Model {
	if c == DXBC {
		return target.Model40
	}
	return target.Model60
}

// minModel is the first model that has the operation in the stage that allows it earliest.
func (op *Operation) minModel(c Compiler) target.Model {
	call, overload := &op.Lowered, op.Overload
	model := lint.MinModel(op.Call)
	switch {
	case c == SPIRV:
		model = lint.MinSPIRVModel(op.Call)
	case c == DXBC && model == target.Model60 && overload.MinLegacyModel != catalog.NoModel:
		model = max(overload.MinLegacyModel, overload.Object.MinLegacyModel)
		if isDynamic(&call.Texture) || isDynamic(&call.Sampler) {
			model = target.Model51
		}
	}
	if call.Texture.Heap || call.Sampler.Heap {
		model = max(model, target.Model66)
	}
	if c == SPIRV {
		return model
	}
	if element := op.Call.Receiver.Type.Elem; element != nil && (element.Basic == types.Float16 || element.Basic == types.Int16 || element.Basic == types.Uint16) {
		model = max(model, target.Model62)
	}
	if i := overload.Index(catalog.Offset); i >= 0 && !overload.Has(catalog.Gather) && !fitsImmediate(&call.Args[i]) {
		model = max(model, target.Model67)
	}
	return model
}

func isDynamic(r *emit.Resource) bool { return r.Index != nil && r.Index.Origin == emit.Runtime }

func fitsImmediate(offset *emit.Operand) bool {
	for i, value := range offset.Values {
		if offset.Known>>i&1 != 0 && (value < -8 || value > 7) {
			return false
		}
	}
	return offset.Origin != emit.Runtime
}

// Summary is what one entry point's texture operations add up to.
type Summary struct {
	Entry    *flow.Entry
	Compiler Compiler
	// Operations holds those of the shader that the entry point reaches and the compiler keeps.
	Operations []*Operation
	// MinModel is the first model that has all of them. The stage and other code may need a later one.
	MinModel target.Model
	// Requires is sorted.
	Requires []string
}

func (x *explainer) summary(entry *flow.Entry, all []*Operation) Summary {
	compiled := *x.Program.Target()
	compiled.Model = entry.Model
	s := Summary{Entry: entry, Compiler: CompilerOf(&compiled), Requires: []string{}}
	s.MinModel = floorOf(s.Compiler)
	for _, op := range all {
		if !slices.Contains(op.Entries, entry) {
			continue
		}
		own := op
		if len(op.Entries) > 1 {
			body := x.Program.Globals
			if op.Call.Function != nil {
				body = op.Call.Function.Body()
			}
			own = x.describe(body, op.Call, op.Overload, []*flow.Entry{entry})
		}
		if !own.Removed {
			needs := own.Needs()
			s.Operations, s.MinModel, s.Requires = append(s.Operations, op), max(s.MinModel, needs.MinModel), append(s.Requires, needs.Requires...)
		}
	}
	slices.Sort(s.Requires)
	s.Requires = slices.Compact(s.Requires)
	return s
}
