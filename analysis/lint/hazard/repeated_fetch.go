package hazard

import (
	"slices"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/types"
)

var repeatedFetch = &lint.Rule{
	Name:     "repeated-fetch",
	Summary:  "Two neighbouring variables get the very same fetch.",
	Severity: lint.Warning,
	Doc: `The second line was probably copied from the first, and its texture or its coordinate not changed.

    float4 green = summer.Sample(smooth, uv);
    float4 white = summer.Sample(smooth, uv);

Variables that are changed later, such as a minimum and a maximum, may well start out equal, and are not reported.`,
	Body: func(p *lint.Pass, body *types.Body) {
		eachBlockWithFetch(body, func(statements []*types.Stmt) {
			for i := 1; i < len(statements); i++ {
				first, firstValue := lint.DefinitionIn(statements[i-1])
				second, value := lint.DefinitionIn(statements[i])
				if first == nil || second == nil || fetchIn(value) == nil || !isSameText(firstValue, value) || lint.HasEffects(value) {
					continue
				}
				// Two macros may stand for the same texture in just this build.
				if !isPlainBetween(p, firstValue, value) && !value.Tokens[0].FromMacro() ||
					p.Text(firstValue.Span()) != p.Text(value.Span()) ||
					firstValue.Span() == value.Span() || !types.Identical(first.Type, second.Type) {
					continue
				}
				if isSetOnce(body, first) && isSetOnce(body, second) {
					d := p.Report(value.Span(), "%s gets the same texel as %s just before it; should the texture or the coordinate differ?",
						placeName(second), placeName(first))
					p.UnlessDecompiled(p.Body, d).Note(firstValue.Span(), "the first fetch is here")
				}
			}
		})
	},
}

func isSameText(a, b *types.Expr) bool {
	return slices.EqualFunc(a.Tokens, b.Tokens, func(x, y preprocess.Token) bool { return x.Name == y.Name })
}

// isSetOnce reports whether a place is part of a local, and nothing else assigns to it.
func isSetOnce(body *types.Body, place *types.Expr) bool {
	s := place.Root().Symbol
	return s != nil && s.Kind == types.LocalSymbol && !slices.ContainsFunc(body.Writes, func(target *types.Expr) bool {
		return target != place && target.Root().Symbol == s && (place.Op == types.OpVariable || isSameText(target, place))
	})
}

func placeName(place *types.Expr) string {
	if place.Op == types.OpVariable {
		return "'" + place.Symbol.String() + "'"
	}
	return lint.Quote(place)
}
