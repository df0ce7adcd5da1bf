package hazard

import (
	"slices"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var nonuniformIndex = &lint.Rule{
	Name:     "nonuniform-index",
	Summary:  "A resource index can differ across a wave and is not marked.",
	Severity: lint.Warning,
	Doc: `Without NonUniformResourceIndex the driver may use one lane's index for the whole wave. AMD hardware does, so
the bug shows only there, where a wave covers two materials.

The mark must be the last thing done to the index:

    textures[NonUniformResourceIndex(material * 4 + 2)]

An index from constants, SV_GroupID or a wave intrinsic needs none. Nor does the number of a wave in its group, as in
SV_GroupIndex / 32 under [WaveSize(32)]. Where the index is a helper's parameter, each caller that passes one which
needs the mark is reported, and can mark its argument.`,
	Entry: func(p *lint.EntryPass) {
		if p.Entry.Model < target.Model51 {
			return
		}
		needsNone := func(origin flow.Traced) bool { return needsNoMark(p, origin) }
		for _, reached := range p.Reached {
			for _, e := range reached.Body.Selections {
				if !p.Tracer().AllOrigins(flow.Traced{Expr: e.Args[1], In: reached.Body}, needsNone) {
					checkIndex(p, e, reached.Body.Function)
				}
			}
		}
	},
}

// needsNoMark reports whether an index is safe, as far as can be told without inlining.
func needsNoMark(p *lint.EntryPass, index flow.Traced) bool {
	_, constant := types.Constant(index.Expr)
	return constant || index.Written().IsIntrinsic("NonUniformResourceIndex") || !p.Uniformity().MayVary(index.In.Function, index.Expr)
}

func checkIndex(p *lint.EntryPass, e *types.Expr, in *types.Function) {
	var reported []*types.Expr
	for _, use := range p.LiveCopies(e, false) {
		index, calls := passedIndex(e.Args[1], in, use.Calls())
		if slices.Contains(reported, index) {
			continue
		}
		facts := use.UnmarkedIndex()
		if facts == nil {
			continue
		}
		reported = append(reported, index)
		var d *lint.Diagnostic
		if facts.EarlyMark != nil {
			d = p.Report(index.Span(), "this index is changed after NonUniformResourceIndex, which loses the mark; mark the final index")
			d.Note(facts.EarlyMark.Span(), "the mark is here")
		} else {
			d = p.Report(index.Span(), "the index %s can differ across a wave, so it needs NonUniformResourceIndex", lint.Quote(index))
		}
		if index != e.Args[1] {
			d.Note(e.Span(), "it picks a resource here")
		}
		p.NoteCause(d, facts.Varies, "")
		p.NoteCalls(d, calls)
		d.Fix(lint.Unsafe, "Wrap in NonUniformResourceIndex", p.Wrap(index, "NonUniformResourceIndex(%s)"))
	}
}

// passedIndex follows an index out through the calls that hand it on unchanged. It also returns the calls further out.
func passedIndex(index *types.Expr, in *types.Function, calls []flow.Call) (*types.Expr, []flow.Call) {
	for in != nil && len(calls) > 0 && calls[0].Caller != nil {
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
