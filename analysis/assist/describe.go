package assist

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// Limits that keep a popup small.
const (
	maxMembersShown = 16
	maxValuesShown  = 16
	maxCodeLength   = 1200
	maxDocLines     = 24
)

func clip(text string, limit int) string {
	for i := range text {
		limit--
		if limit < 0 {
			return text[:i] + "…"
		}
	}
	return text
}

// qualifiedName puts the struct, enum or namespace before a name.
func qualifiedName(s *types.Symbol) string {
	if s.Parent == nil || s.Parent.Name == nil || s.Parent.Kind == types.BufferSymbol || s.Kind == types.ParameterSymbol {
		return s.String()
	}
	return qualifiedName(s.Parent) + "::" + s.String()
}

// typeText is a variable's type or, if that did not resolve, what is written in its place.
func typeText(s *types.Symbol) string {
	t := s.Type.Innermost()
	if t.Resolved() && (t.Elem == nil || t.Elem.Resolved()) || len(s.Tokens) == 0 {
		return t.String()
	}
	end := slices.IndexFunc(s.Tokens, func(token preprocess.Token) bool { return s.Name != nil && token == *s.Name })
	if end < 0 {
		return syntax.Text(s.Tokens)
	}
	start := max(withoutTemplateArguments(s.Tokens[:end])-1, 0)
	if s.Tokens[start].Kind != preprocess.Identifier {
		return "?"
	}
	return syntax.Text(s.Tokens[start:end])
}

func qualifierText(q types.Qualifiers) string {
	text := ""
	for _, word := range []struct {
		qualifier types.Qualifiers
		text      string
	}{
		{types.Static, "static "}, {types.Uniform, "uniform "}, {types.GroupShared, "groupshared "},
		{types.Const, "const "}, {types.NoInterpolation, "nointerpolation "},
	} {
		if q.Has(word.qualifier) {
			text += word.text
		}
	}
	switch {
	case q.Has(types.In) && q.Has(types.Out):
		text += "inout "
	case q.Has(types.Out):
		text += "out "
	}
	return text
}

func variableText(s *types.Symbol, name string) string {
	text := qualifierText(s.Qualifiers) + typeText(s)
	if s.Name != nil {
		text += " " + name
	}
	text += s.Type.Dimensions()
	if s.Semantic != "" {
		text += " : " + s.Semantic
	}
	for _, register := range s.Registers {
		text += " : " + strings.TrimPrefix(syntax.Text(register.Tokens), ": ")
	}
	if value := valueText(s); value != "" {
		return text + " = " + value
	}
	if s.Init != nil && (s.Kind == types.ParameterSymbol || s.Qualifiers.Has(types.Const)) {
		return text + " = " + clip(s.Init.String(), 80)
	}
	return text
}

// valueText writes a constant's value, or returns "".
func valueText(s *types.Symbol) string {
	element := s.Type.Innermost()
	if len(s.Value) == 0 || len(s.Value) > maxValuesShown || !element.IsNumeric() {
		return ""
	}
	parts := make([]string, len(s.Value))
	for i, value := range s.Value {
		parts[i] = value.String()
	}
	switch list := strings.Join(parts, ", "); s.Type.Kind {
	case types.Scalar:
		return list
	case types.Array:
		return "{" + list + "}"
	default:
		return s.Type.String() + "(" + list + ")"
	}
}

// headText is a function's declaration on one line, without attributes.
func headText(tokens []preprocess.Token) string {
	depth := 0
	for len(tokens) > 0 && (depth > 0 || tokens[0].Name == '[') {
		switch tokens[0].Name {
		case '[':
			depth++
		case ']':
			depth--
		}
		tokens = tokens[1:]
	}
	return strings.TrimSuffix(syntax.Text(tokens), ";")
}

// signatureOf writes a function with the types that it has in this shader.
func (p *program) signatureOf(f *types.Function) Signature {
	if pattern := p.pattern(f.Symbol); pattern != nil {
		f = pattern.Functions[0]
	}
	head := f.HeadTokens()
	name := slices.Index(head, *f.Symbol.Name)
	result := f.Result.String()
	if !f.Result.Resolved() && name > 0 {
		result = headText(head[:name])
	}
	label := qualifiedName(f.Symbol)
	if f.Instance {
		label = f.Name()
	}
	params := make([]Parameter, len(f.Params))
	for i, param := range f.Params {
		params[i].Label = variableText(param, param.String())
	}
	signature := newSignature(result+" "+label, params)
	if f.Symbol.Semantic != "" {
		signature.Label += " : " + f.Symbol.Semantic
	}
	return signature
}

// declarationText writes a symbol as it could be declared.
func (p *program) declarationText(s *types.Symbol) string {
	switch s.Kind {
	case types.FunctionSymbol:
		signature := p.signatureOf(s.Function)
		if s.Function.Broken() {
			return clip(headText(s.Function.HeadTokens()), maxCodeLength)
		}
		return signature.wrapped()
	case types.NamespaceSymbol:
		return "namespace " + qualifiedName(s)
	case types.BufferSymbol, types.TemplateSymbol:
		end := slices.IndexFunc(s.Tokens, func(t preprocess.Token) bool { return t.Name == '{' || t.Name == ';' })
		if end < 0 {
			end = len(s.Tokens)
		}
		return syntax.Text(s.Tokens[:end])
	case types.TypeSymbol:
		return p.typeDeclaration(s)
	case types.ConstantSymbol:
		if value := valueText(s); s.Type.Record != nil && value != "" {
			return qualifiedName(s) + " = " + value
		}
	}
	return variableText(s, qualifiedName(s))
}

func (p *program) typeDeclaration(s *types.Symbol) string {
	record := s.Type.Record
	switch {
	case !s.Type.Resolved():
		return clip(strings.TrimSuffix(syntax.Text(s.Tokens), ";"), maxCodeLength)
	case record == nil || record.Symbol.Name != nil && record.Symbol.Name != s.Name:
		return "typedef " + s.Type.Innermost().String() + " " + qualifiedName(s) + s.Type.Dimensions()
	}
	keyword := "struct "
	var lines []string
	for _, field := range record.Fields {
		lines = append(lines, variableText(field, field.String())+";")
	}
	if record.Enum {
		keyword = "enum "
		for _, constant := range p.end().Members(s.Type) {
			lines = append(lines, strings.TrimSuffix(constant.String()+" = "+valueText(constant), " = ")+",")
		}
	}
	if len(lines) == 0 {
		return keyword + qualifiedName(s)
	}
	if more := len(lines) - maxMembersShown; more > 1 {
		lines = append(lines[:maxMembersShown], fmt.Sprintf("// and %d more", more))
	}
	return keyword + qualifiedName(s) + " {\n    " + strings.Join(lines, "\n    ") + "\n}"
}

// docOf is the comment on a symbol's declaration, or what is known of a built-in one.
func (p *program) docOf(s *types.Symbol) string {
	if s.Name == nil || len(s.Tokens) == 0 {
		if constant := builtin.LookupConstant(s.String()); constant != nil {
			return constant.Doc
		}
		return ""
	}
	declarations := []*types.Symbol{s}
	for _, other := range types.Overloads(s) {
		if other.SameSignature(s.Function) {
			declarations = append(declarations, other.Symbol)
		}
	}
	for _, declared := range declarations {
		span := syntax.Span(declared.Tokens)
		if declared.Function != nil || declared.Kind >= types.TypeSymbol {
			span.End = max(span.Start, declared.Name.Site().End)
		}
		if doc := p.commentOn(span, s.Kind == types.ParameterSymbol); doc != "" {
			return doc
		}
	}
	return ""
}

// commentOn is the comment after a declaration on its last line, or else the comments just above it.
func (p *program) commentOn(span source.Span, isParameter bool) string {
	file := p.unit.Source.File(span.File)
	if file == nil {
		return ""
	}
	comments := p.unit.Snapshot.Scan(file).Comments
	firstOnLine := func(offset uint32) bool {
		return strings.TrimSpace(file.Text[file.LineStart(file.Line(offset)):offset]) == ""
	}
	after := sort.Search(len(comments), func(i int) bool { return comments[i].Start >= span.End })
	if after < len(comments) && strings.Trim(file.Text[span.End:comments[after].Start], " \t,;") == "" &&
		(!isParameter || firstOnLine(span.Start)) {
		if text := commentText(file, comments[after:after+1]); text != "" {
			return text
		}
	}
	end := sort.Search(len(comments), func(i int) bool { return comments[i].Start >= span.Start })
	start := end
	for next := span.Start; start > 0 && firstOnLine(comments[start-1].Start); start-- {
		above := comments[start-1]
		if file.Line(next)-file.Line(above.End) > 1 || strings.TrimSpace(file.Text[above.End:next]) != "" {
			break
		}
		next = above.Start
	}
	return commentText(file, comments[start:end])
}

func commentText(file *source.File, comments []source.Span) string {
	var lines []string
	for _, span := range comments {
		text, isBlock := strings.CutPrefix(file.Slice(span), "/*")
		for line := range strings.Lines(strings.ReplaceAll(strings.TrimSuffix(text, "*/"), "\r", "\n")) {
			decoration := "/!<"
			if isBlock {
				decoration = "*!<"
			}
			line = strings.TrimSpace(strings.TrimLeft(strings.TrimSpace(line), decoration))
			if strings.Trim(line, "-=*/_~#+ ") != "" && !strings.HasPrefix(line, "hlsl-lsp:") {
				lines = append(lines, clip(line, 240))
			}
		}
	}
	if len(lines) > maxDocLines {
		lines = append(lines[:maxDocLines], "…")
	}
	return strings.Join(lines, "\n")
}

func macroText(macro *preprocess.Macro) string {
	return clip(strings.TrimSpace("#define "+macro.Signature()+" "+macro.Body()), maxCodeLength)
}
