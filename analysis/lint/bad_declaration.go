package lint

import (
	"hlsl-lsp/analysis/types"
)

var badDeclaration = &Rule{
	Name:     "bad-declaration",
	Summary:  "A qualifier, size, name or annotation may not stand in this declaration.",
	Severity: Error,
	Doc: `Covers qualifiers in the wrong place or in conflict, keywords used as names, array sizes that are no positive
constant, variables of a type with no size, the arguments of built-in templates, and registers and packoffsets
that are written wrongly.

    float2 point = uv * 64;  // "point" is a keyword of geometry shaders.`,
	body: wordings{
		types.MisplacedQualifier: func(p *pass, f *types.Fault) {
			p.blame(f, "%s cannot be '%s'", f.Word, word(f)).fix(unsafe, "Remove '"+word(f)+"'", p.removedWord(f))
		},
		types.ClashingQualifiers: func(p *pass, f *types.Fault) {
			p.blame(f, "'%s' cannot be combined with '%s'", word(f), f.Word)
		},
		types.QualifierNeeds: func(p *pass, f *types.Fault) {
			p.blame(f, "'%s' is only for %s, and this is %s", word(f), f.Word, f.From)
		},
		types.ReservedWord: func(p *pass, f *types.Fault) {
			p.blame(f, "'%s' is a keyword, so it cannot be a name", word(f))
		},
		types.BadArraySize: func(p *pass, f *types.Fault) { p.blame(f, "an array %s", f.Word) },
		types.IncompleteType: func(p *pass, f *types.Fault) {
			p.blame(f, "%s has no size here, so nothing can be of that type", f.From)
		},
		types.BadTypeArguments: func(p *pass, f *types.Fault) { p.blame(f, "%s takes %s", word(f), f.Word) },
		types.BadAnnotation:    func(p *pass, f *types.Fault) { p.blame(f, "%s", f.Word) },
		types.Unsupported:      func(p *pass, f *types.Fault) { p.blame(f, "the language has no %s", f.Word) },
		types.Unusual:          func(p *pass, f *types.Fault) { p.warn("hlsl-groupshared-202x", spanOf(f), "%s", f.Word) },
		types.RepeatedQualifier: func(p *pass, f *types.Fault) {
			if p.Program.Only(types.FXC) {
				p.blame(f, "'%s' is written twice", word(f)).fix(safe, "Remove '"+word(f)+"'", p.removedWord(f))
				return
			}
			group := "ignored-attributes"
			if word(f) == "const" || word(f) == "static" {
				group = "duplicate-decl-specifier"
			}
			p.warn(group, spanOf(f), "'%s' is written twice", word(f)).fix(safe, "Remove '"+word(f)+"'", p.removedWord(f))
		},
	}.check,
}

// removedWord deletes a fault's one token and the blanks after it.
func (p *pass) removedWord(f *types.Fault) []Edit {
	edits := replaceToken(&f.Tokens[0], "")
	if edits != nil {
		span, text := &edits[0].Span, p.Source.File(edits[0].Span.File).Text
		for int(span.End) < len(text) && text[span.End] == ' ' {
			span.End++
		}
	}
	return edits
}
