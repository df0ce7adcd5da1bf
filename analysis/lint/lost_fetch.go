package lint

import (
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/types"
)

var lostFetch = &Rule{
	Name:     "lost-fetch",
	Summary:  "A texel is fetched, and then overwritten unread or multiplied into a zero.",
	Severity: Warning,
	Doc: `The compiler drops the fetch without a word. The usual cause is a line that was copied and not fully changed.

    float4 stale = yesterday.Sample(smooth, uv);
    stale = Tonemap(fresh);  // Meant Tonemap(stale).

    float shade = 0;
    shade *= shadows.SampleCmp(test, uv, depth);  // Meant to start at 1.

Overwriting a texel with a constant switches an effect off on purpose, and is not reported.`,
	body: func(p *pass, body *types.Body) {
		eachBlockWithFetch(body, func(statements []*types.Stmt) {
			for i, s := range statements {
				if place, value := definitionIn(s); place != nil && place.Op == types.OpVariable &&
					place.Symbol.Kind == types.LocalSymbol &&
					!place.Symbol.Qualifiers.Has(types.Static) {
					p.checkLost(place.Symbol, value, statements[i+1:])
				}
			}
		})
	},
}

// eachBlockWithFetch visits the statements of each block, if the function has a texture operation and is read in full.
func eachBlockWithFetch(body *types.Body, visit func([]*types.Stmt)) {
	if len(body.Textures) == 0 || body.Partial {
		return
	}
	eachStatement(body.Block, func(s *types.Stmt) {
		if s.Kind == types.StmtBlock && len(s.Children) > 1 {
			visit(s.Children)
		}
	})
}

// definitionIn is the place that a statement declares or plainly assigns, and its value. Both are nil for any other.
func definitionIn(s *types.Stmt) (place, value *types.Expr) {
	switch {
	case s.Kind == types.StmtVariable && s.Symbol.Init != nil && s.Symbol.Name != nil:
		return &types.Expr{Op: types.OpVariable, Symbol: s.Symbol, Type: s.Symbol.Type}, s.Symbol.Init
	case s.Kind == types.StmtExpr && s.Expr.Op == types.OpAssign && s.Expr.Operator == types.NoOperator:
		return s.Expr.Args[0], s.Expr.Args[1]
	}
	return nil, nil
}

// fetchIn is the texture read that a value is, but for conversions and swizzles, or nil.
func fetchIn(value *types.Expr) *types.TextureCall {
	for value.Op == types.OpConvert || value.Op == types.OpSwizzle {
		value = value.Args[0]
	}
	if value.Op != types.OpTexture || value.Texture.Overload == nil || value.Texture.Argument(catalog.Status) != nil {
		return nil
	}
	return value.Texture
}

// firstMention is the first expression in a statement that names a variable, or nil. A value comes before its target.
func firstMention(s *types.Stmt, variable *types.Symbol) *types.Expr {
	roots := s.Roots()
	if place, value := definitionIn(s); place != nil && s.Kind == types.StmtExpr {
		roots = [2]*types.Expr{value, place}
	}
	for _, root := range roots {
		if root == nil {
			continue
		}
		for e := range root.All() {
			if e.Op == types.OpVariable && e.Symbol == variable {
				return e
			}
		}
	}
	for _, child := range s.Children {
		if mention := firstMention(child, variable); mention != nil {
			return mention
		}
	}
	return nil
}

func (p *pass) checkLost(variable *types.Symbol, value *types.Expr, later []*types.Stmt) {
	fetch := fetchIn(value)
	if fetch == nil && (value.Written().Op != types.OpLiteral && value.Written().Op != types.OpConstruct || !isZero(value)) {
		return
	}
	for _, s := range later {
		mention := firstMention(s, variable)
		if mention == nil {
			if flow.MayJump(s) {
				return
			}
			continue
		}
		e := s.Expr
		if s.Kind != types.StmtExpr || e.Op != types.OpAssign || e.Args[0] != mention || !p.isPlainBetween(value, e) {
			return
		}
		switch {
		case fetch != nil && e.Operator == types.NoOperator && !types.IsConstant(e.Args[1]):
			p.report(e.Span(), "this overwrites '%s', and nothing has read the texel in it", variable).
				note(fetch.Expr.Span(), "it is fetched here")
		case fetch == nil && e.Operator == types.Multiply && fetchIn(e.Args[1]) != nil:
			p.report(e.Span(), "'%s' is 0 here, so multiplying it by the texel does nothing",
				variable).note(value.Span(), "it is set to 0 here")
		}
		return
	}
}

// isPlainBetween reports whether two expressions stand in one file, outside macros, with no #if between them.
func (p *pass) isPlainBetween(first, second *types.Expr) bool {
	from, to := first.Span(), second.Span()
	if from.File != to.File || from.End > to.Start || second.Tokens[0].FromMacro() {
		return false
	}
	return !strings.Contains(p.text(source.Span{File: from.File, Start: from.End, End: to.Start}), "#")
}
