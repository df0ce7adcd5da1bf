package lint

import (
	"fmt"
	"slices"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/needs"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var modelTooLow = &Rule{
	Name:     "model-too-low",
	Summary:  "The operation needs a newer shader model.",
	Severity: Error,
	Doc: `| Model | Adds |
|---|---|
| 4.1 | Gather, GatherRed, the LOD queries, cube arrays, comparisons on arrays |
| 5.0 | The other channel and comparison gathers, the clamp and status arguments, writable textures |
| 5.1 | Arrays of resources indexed at run time |
| 6.0 | Wave and quad operations |
| 6.1 | GetAttributeAtVertex |
| 6.4 | dot2add, the packed dot products |
| 6.5 | Sampler feedback, RayQuery, WaveMatch, the WaveMultiPrefix family |
| 6.6 | Descriptor heaps, 64-bit atomics, IsHelperLane, packing and unpacking |
| 6.7 | SampleCmpLevel, GatherRaw, sampling of integers, writable multisampled textures |
| 6.8 | SampleCmpBias, SampleCmpGrad, LOD queries with a comparison sampler, Barrier |
| 6.9 | dx::HitObject |

For SPIR-V only heaps, integer sampling, Barrier and those LOD queries depend on the model.

The fixes raise the target where a comment or the configuration states it, or use the nearest method that the
target has. The title says what is lost.`,
	body: func(p *pass, body *types.Body) {
		faults(body, func(f *types.Fault) {
			p.fixModel(p.report(spanOf(f), "%s needs shader model 6.6, and the target is %s", f.Tokens[0], p.target.Model), needs.Heaps)
		}, types.HeapTooEarly)
		for _, call := range body.Textures {
			element := call.Receiver.Type.Elem
			if call.Overload != nil && needs.SamplesIntegers(call.Overload, element) && p.target.Model < needs.IntegerSampling &&
				p.Program.Only(types.DXC) {
				d := p.report(call.NameSpan(), "%s on a texture of %s needs shader model 6.7, and the target is %s; use Load or Gather",
					call.Name, element, p.target.Model)
				p.fixModel(noteDeclaration(d, call.Receiver), needs.IntegerSampling)
			}
		}
	},
	entry: func(p *entryPass) {
		for _, call := range p.calls {
			p.checkModel(call)
			// FXC looks only at the calls that survive.
			if element := call.Receiver.Type.Elem; p.forFXC() && needs.SamplesIntegers(call.Overload, element) {
				noteDeclaration(p.reject(whenKept, call.in, call.Expr, call.NameSpan(),
					"%s on a texture of %s needs shader model 6.7, and the target is %s; use Load or Gather", call.Name, element, p.entry.Model),
					call.Receiver)
			}
		}
		p.checkIndexing()
		p.checkCallModels()
		p.checkAtomicModels()
	},
}

func (p *entryPass) checkModel(call reachedCall) {
	what, when, needed := callName(call.TextureCall), whenValidated, target.Model(0)
	for _, overload := range needs.Operations(call.TextureCall) {
		needed = max(needed, p.site().Model(overload))
	}
	// The compiler looks for a writable multisampled texture only in what an entry point itself calls.
	overlooked := call.Object.Multisampled && (p.entry.PatchConstant || p.entry.Stage == target.NoStage)
	switch {
	case needs.QueriesWithComparison(call.TextureCall):
		what, needed = what+" with a comparison sampler", needs.ComparisonQuery
		if p.checksQueryEarly(call.TextureCall) {
			when = whenCalled
		} else {
			overlooked = p.target.SPIRV
		}
	case needs.IsAtomic64(call.TextureCall) && !p.target.SPIRV:
		what, needed = "a 64-bit atomic", needs.Atomics64Bit
	case needed == call.Object.MinModel && needed > target.Model60 && !call.Object.Feedback:
		what = call.Object.Name
	}
	if needed <= p.entry.Model {
		return
	}
	d := p.reject(when, call.in, call.Expr, call.NameSpan(), "%s needs shader model %s, and the target is %s", what, needed, p.entry.Model)
	if d == nil {
		return
	}
	if overlooked {
		d.atMost(Warning)
	}
	lod := call.Argument(catalog.Lod)
	exact := lod != nil && isZero(lod)
	if exact {
		p.fixOlderMethod(d, call.TextureCall, safe)
	}
	if p.fixModel(d, needed); !exact {
		p.fixOlderMethod(d, call.TextureCall, unsafe)
	}
}

// fixOlderMethod offers the nearest comparison that every model has.
func (p *entryPass) fixOlderMethod(d *Diagnostic, call *types.TextureCall, s safety) {
	var names []string
	switch call.Overload.Op {
	case catalog.OpSampleCmpBias, catalog.OpSampleCmpGrad:
		names = []string{"SampleCmp", "SampleCmpLevelZero"}
	case catalog.OpSampleCmpLevel:
		names = []string{"SampleCmpLevelZero"}
	}
	for _, name := range names {
		if changed := p.rewriteCall(call, name, nil); changed.overload != nil && p.mayUse(call, changed.overload) {
			if s == safe {
				d.fix(s, "Use "+name+", which gives the same result", changed.edits)
			} else {
				d.fix(s, "Use "+name+lost(call, changed.overload), changed.edits)
			}
			return
		}
	}
}

// fixModel offers to raise the target where it is stated. That does not cross from FXC to DXC.
func (p *pass) fixModel(d *Diagnostic, needed target.Model) {
	raised := *p.target
	if raised.Model = needed; p.Plan.Profile.File != 0 && raised.FXC() == p.target.FXC() {
		d.fix(unsafe, "Raise the target to "+raised.Profile(), []Edit{{p.Plan.Profile, raised.Profile()}})
	}
}

// checkIndexing finds arrays of resources indexed at run time before model 5.1.
func (p *entryPass) checkIndexing() {
	if p.entry.Model >= needs.RuntimeIndexing || !p.forFXC() {
		return
	}
	for _, reached := range p.reached {
		for _, e := range reached.Body.Selections {
			if _, constant := types.Constant(e.Args[1]); constant || countsALoop(reached.Body, e.Args[1]) {
				continue
			}
			for _, use := range p.liveCopies(e, true) {
				if use.HasRuntimeIndex() {
					p.fixModel(p.rejectCopy(whenKept, use.Liveness(), use.Calls(), e.Args[1].Span(),
						fmt.Sprintf("indexing resources at run time needs shader model 5.1, and the target is %s",
							p.entry.Model)), needs.RuntimeIndexing)
					break
				}
			}
		}
	}
}

// countsALoop reports whether an index names the counter of a for loop. FXC unrolls such a loop to the array's length,
// unless it is marked [loop].
func countsALoop(body *types.Body, index *types.Expr) bool {
	if body.Function == nil {
		return false
	}
	if slices.ContainsFunc(statementPath(body.Block, index), func(s *types.Stmt) bool {
		return s.Hint == types.HintLoop && s.Update != nil && s.Update.Op == types.OpIncrement && s.Update.Args[0].Symbol == index.Symbol
	}) {
		return false
	}
	tokens := body.Function.Symbol.Tokens
	for i := 0; i+3 < len(tokens); i++ {
		isCounter := func(t preprocess.Token) bool {
			return t.Kind == preprocess.Identifier && (t.Name == tokens[i+2].Name || t.Name == tokens[i+3].Name)
		}
		if tokens[i].String() == "for" && slices.ContainsFunc(index.Tokens, isCounter) {
			return true
		}
	}
	return false
}

// checkAtomicModels finds 64-bit atomics on buffers and groupshared memory.
func (p *entryPass) checkAtomicModels() {
	if p.compilers() != byDXIL || p.entry.Model >= needs.Atomics64Bit {
		return
	}
	for _, reached := range p.reached {
		for _, e := range reached.Body.Builtins {
			if e.Op != types.OpIntrinsic || !e.Builtin.Intrinsic.Traits.Has(builtin.Atomic) || e.Builtin.Form == nil {
				continue
			}
			if t := e.Args[0].Type; t.IsNumeric() && t.Basic.Bits() == 64 && e.Args[0].Root().Op != types.OpTexture {
				p.fixModel(p.reject(whenValidated, reached, e, e.Builtin.Name.Site(),
					"a 64-bit atomic needs shader model %s, and the target is %s",
					needs.Atomics64Bit, p.entry.Model), needs.Atomics64Bit)
			}
		}
	}
}
