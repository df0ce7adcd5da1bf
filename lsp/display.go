package lsp

import (
	"cmp"
	"slices"

	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/assist"
	"hlsl-lsp/analysis/source"
)

var tokenLegend = protocol.SemanticTokensLegend{
	TokenTypes: []string{
		"variable", "parameter", "property", "enumMember", "function", "method", "struct", "enum", "type", "typeParameter",
		"namespace", "macro", "decorator", "comment",
	},
	TokenModifiers: []string{"declaration", "readonly", "static", "defaultLibrary"},
}

var tokenTypes = [...]string{
	assist.Variable: "variable", assist.Param: "parameter", assist.Field: "property", assist.Constant: "variable",
	assist.Enumerator: "enumMember", assist.Function: "function", assist.Method: "method", assist.Struct: "struct", assist.Enum: "enum",
	assist.Type: "type", assist.TypeParameter: "typeParameter", assist.Namespace: "namespace", assist.Buffer: "namespace",
	assist.Macro: "macro", assist.Semantic: "decorator", assist.Attribute: "decorator",
}

type semanticToken struct {
	span      source.Span
	kind      string
	modifiers uint32
}

func (r *request) allSemanticTokens(params *documentParams) (*protocol.SemanticTokens, error) {
	const anyLine = 1 << 31
	return r.semanticTokens(&rangeParams{params.TextDocument, protocol.Range{End: protocol.Position{Line: anyLine}}})
}

func (r *request) semanticTokens(params *rangeParams) (*protocol.SemanticTokens, error) {
	client := &r.server.client
	shown, err := r.analyse(params.TextDocument.URI)
	if shown == nil {
		return nil, err
	}
	var tokens []semanticToken
	within := client.encoding.spanOf(shown.File, params.Range)
	for _, name := range shown.Names(r.ctx, within) {
		token := semanticToken{span: name.Span, kind: tokenTypes[name.Kind]}
		for bit, has := range []bool{name.Declaration, name.ReadOnly, name.Static, name.BuiltIn} {
			if has {
				token.modifiers |= 1 << bit
			}
		}
		tokens = append(tokens, token)
	}
	if !client.InactiveRegions && !client.fades() && r.settings.DimInactive {
		tokens = append(tokens, inactiveLines(shown.Document, within)...)
	}
	slices.SortStableFunc(tokens, func(a, b semanticToken) int { return cmp.Compare(a.span.Start, b.span.Start) })
	tokens = slices.CompactFunc(tokens, func(a, b semanticToken) bool { return a.span.Start == b.span.Start })

	data := make([]uint32, 0, 5*len(tokens))
	line, from := 1, uint32(0)
	for _, token := range tokens {
		// Columns are counted on from the token before, so that a long line is not measured again for each.
		next := shown.File.Line(token.span.Start)
		if next != line {
			from = shown.File.LineStart(next)
		}
		column := client.encoding.width(shown.File.Text[from:token.span.Start])
		length, kind := client.encoding.width(shown.File.Slice(token.span)), slices.Index(tokenLegend.TokenTypes, token.kind)
		data = append(data, uint32(next-line), column, length, uint32(kind), token.modifiers)
		line, from = next, token.span.Start
	}
	return &protocol.SemanticTokens{Data: data}, nil
}

// inactiveLines colours skipped text as comments, for a client that has no other way to dim it.
func inactiveLines(doc *analysis.Document, within source.Span) (tokens []semanticToken) {
	file := doc.File
	for _, skipped := range doc.Inactive() {
		for line := file.Line(max(skipped.Start, within.Start)); file.LineStart(line) < min(skipped.End, within.End); line++ {
			if start, length := file.LineStart(line), uint32(len(file.LineText(line))); length > 0 {
				tokens = append(tokens, semanticToken{span: source.Span{Start: start, End: start + length}, kind: "comment"})
			}
		}
	}
	return tokens
}

func (r *request) inlayHints(params *rangeParams) (hints []protocol.InlayHint, err error) {
	if !r.settings.InlayHints && !r.settings.InlayValues {
		return nil, nil
	}
	shown, err := r.analyse(params.TextDocument.URI)
	if shown == nil {
		return nil, err
	}
	encoding := r.server.client.encoding
	if r.settings.InlayValues {
		hints = r.valueHints(shown, encoding.spanOf(shown.File, params.Range))
	}
	if !r.settings.InlayHints {
		return hints, nil
	}
	for _, hint := range shown.Hints(r.ctx, encoding.spanOf(shown.File, params.Range)) {
		hints = append(hints, protocol.InlayHint{
			Position: encoding.position(shown.File, hint.Offset), Label: protocol.String(hint.Name + ":"),
			Kind: protocol.InlayHintKindParameter, Tooltip: plainText(hint.Doc), PaddingRight: new(true),
		})
	}
	return hints, nil
}

func (r *request) foldingRanges(params *documentParams) (ranges []protocol.FoldingRange, err error) {
	doc, err := r.document(params.TextDocument.URI)
	if err != nil || doc.reading == nil {
		return nil, err
	}
	for _, fold := range r.snapshot.Folds(doc.file) {
		ranges = append(
			ranges,
			protocol.FoldingRange{
				StartLine: uint32(fold.First - 1),
				EndLine:   uint32(fold.Last - 1),
				Kind:      protocol.FoldingRangeKind(fold.Kind),
			},
		)
	}
	if limit := r.server.client.TextDocument.FoldingRange.RangeLimit; limit > 0 && len(ranges) > limit {
		ranges = ranges[:limit]
	}
	return ranges, nil
}

func (r *request) selectionRanges(params *struct {
	TextDocument documentID          `json:"textDocument"`
	Positions    []protocol.Position `json:"positions"`
}) (ranges []protocol.SelectionRange, err error) {
	for _, position := range params.Positions {
		innermost, err := answerAt(r, &positionParams{params.TextDocument, position}, func(at *cursor) (outer *protocol.SelectionRange) {
			for _, span := range slices.Backward(at.Selections(r.ctx, at.offset)) {
				outer = &protocol.SelectionRange{Range: r.rangeIn(at.File, span), Parent: outer}
			}
			return outer
		})
		if innermost == nil {
			return nil, err
		}
		ranges = append(ranges, *innermost)
	}
	return ranges, nil
}
