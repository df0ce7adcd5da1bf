package lint

import (
	"slices"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var nonuniformIndex = &Rule{
	Name:     "nonuniform-index",
	Summary:  "A resource index can differ across a wave and is not marked.",
	Severity: Warning,
	Doc: `Without NonUniformResourceIndex the driver may use one lane's index for the whole wave. AMD hardware does, so
the bug shows only there, where a wave covers two materials.

The mark must be the last thing done to the index:

    textures[NonUniformResourceIndex(material * 4 + 2)]

An index from constants, SV_GroupID or a wave intrinsic needs none. Where the index is a helper's parameter, each
caller that passes one which needs the mark is reported, and can mark its argument.`,
	entry: func(p *entryPass) {
		if p.entry.Model < target.Model51 {
			return
		}
		for _, reached := range p.reached {
			for _, e := range reached.Body.Selections {
				if !p.tracer().AllOrigins(flow.Traced{Expr: e.Args[1], In: reached.Body}, p.needsNoMark) {
					p.checkIndex(e, reached.Body.Function)
				}
			}
		}
	},
}

// needsNoMark reports whether an index is safe, as far as can be told without inlining.
func (p *entryPass) needsNoMark(index flow.Traced) bool {
	_, constant := types.Constant(index.Expr)
	return constant || index.Written().IsIntrinsic("NonUniformResourceIndex") || !p.uniformity().MayVary(index.In.Function, index.Expr)
}

func (p *entryPass) checkIndex(e *types.Expr, in *types.Function) {
	var reported []*types.Expr
	for _, use := range p.liveCopies(e, false) {
		index, calls := passedIndex(e.Args[1], in, use.Calls())
		if slices.Contains(reported, index) {
			continue
		}
		facts := use.UnmarkedIndex()
		if facts == nil {
			continue
		}
		reported = append(reported, index)
		var d *Diagnostic
		if facts.EarlyMark != nil {
			d = p.report(index.Span(), "this index is changed after NonUniformResourceIndex, which loses the mark; mark the final index")
			d.note(facts.EarlyMark.Span(), "the mark is here")
		} else {
			d = p.report(index.Span(), "the index %s can differ across a wave, so it needs NonUniformResourceIndex", quote(index))
		}
		if index != e.Args[1] {
			d.note(e.Span(), "it picks a resource here")
		}
		p.noteCause(d, facts.Varies, "")
		p.noteCalls(d, calls)
		d.fix(unsafe, "Wrap in NonUniformResourceIndex", p.wrap(index, "NonUniformResourceIndex(%s)"))
	}
}

// passedIndex follows an index out through the calls that hand it on unchanged. It also returns the calls further out.
func passedIndex(index *types.Expr, in *types.Function, calls []flow.Call) (*types.Expr, []flow.Call) {
	for len(calls) > 0 && calls[0].Caller != nil {
		param, args := index.Written(), calls[0].Expr.Args
		if in.HasThis() {
			args = args[1:]
		}
		if param.Op != types.OpVariable || param.Symbol.Kind != types.ParameterSymbol || param.Symbol.Qualifiers.Has(types.Out) ||
			int(param.Symbol.Index) >= len(args) || flow.IsWritten(in.Body(), param.Symbol) {
			break
		}
		index, in, calls = args[param.Symbol.Index], calls[0].Caller, calls[1:]
	}
	return index, calls
}
