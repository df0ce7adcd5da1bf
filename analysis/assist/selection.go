package assist

import (
	"cmp"
	"slices"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// maxDepth limits the nesting of an answer, which a reader of JSON would refuse past some depth.
const maxDepth = 100

// Selections lists ever larger spans around an offset: the token, expressions, statements, the
// declaration and the file. Each holds the one before.
func (d *Document) Selections(offset uint32) []source.Span {
	spans := []source.Span{{File: d.file.ID, End: uint32(len(d.file.Text))}}
	add := func(span source.Span) bool {
		covers := span.Covers(d.file.ID, offset)
		if covers && span.Start < span.End {
			spans = append(spans, span)
		}
		return covers
	}
	if i := d.nameAt(offset); i >= 0 {
		add(d.span(i))
	} else if i := d.before(offset + 1); i >= 0 {
		add(d.span(i))
	}
	for _, comment := range d.comments {
		add(comment)
	}
	for _, pair := range brackets(d.written) {
		if add(source.Span{File: d.file.ID, Start: d.span(pair.open).Start, End: d.span(pair.close).End}) && pair.close > pair.open+1 {
			add(source.Span{File: d.file.ID, Start: d.span(pair.open + 1).Start, End: d.span(pair.close - 1).End})
		}
	}
	if hash := d.directiveAt(offset + 1); hash >= 0 {
		add(syntax.Span(d.written[hash:d.lineEnd(hash)]))
	}
	addTokens := func(tokens []preprocess.Token) bool { return add(syntax.Span(tokens)) }
	if f := d.placeAt(d.file.ID, offset).Function; f != nil {
		addTokens(f.Symbol.Tokens)
		for _, param := range f.Params {
			addTokens(param.Tokens)
		}
		eachPart(f.Body().Block, addTokens, func(e *types.Expr) { addTokens(e.Tokens) })
	}
	for _, s := range d.unit.Program.Declared {
		if addTokens(s.Tokens) && s.Init != nil {
			for e := range s.Init.All() {
				addTokens(e.Tokens)
			}
		}
	}
	if i, inside := d.unit.Program.DeclAt(d.file.ID, offset); inside {
		addTokens(d.unit.Program.Decls()[i].Tokens)
	}
	slices.SortStableFunc(spans, func(a, b source.Span) int { return cmp.Compare(a.End-a.Start, b.End-b.Start) })
	nested := spans[:1]
	for _, span := range spans[1:] {
		if inner := nested[len(nested)-1]; len(nested) < maxDepth && span != inner && span.Start <= inner.Start && inner.End <= span.End {
			nested = append(nested, span)
		}
	}
	return nested
}

// eachPart visits the expressions of a statement, which may be nil, and of those inside it that enter accepts.
func eachPart(s *types.Stmt, enter func([]preprocess.Token) bool, visit func(*types.Expr)) {
	if s == nil || !enter(s.Tokens) {
		return
	}
	for e := range s.Exprs() {
		visit(e)
	}
	for _, child := range s.Children {
		eachPart(child, enter, visit)
	}
}
