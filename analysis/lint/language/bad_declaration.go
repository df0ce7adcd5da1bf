package language

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var badDeclaration = &lint.Rule{
	Name:     "bad-declaration",
	Summary:  "A qualifier, size, name or annotation may not stand in this declaration.",
	Severity: lint.Error,
	Doc: `Covers qualifiers in the wrong place or in conflict, keywords used as names, array sizes that are no positive
constant, variables of a type with no size, the arguments of built-in templates, and registers and packoffsets
that are written wrongly.

    float2 point = uv * 64;  // "point" is a keyword of geometry shaders.`,
	Body: lint.Wordings{
		types.MisplacedQualifier: func(p *lint.Pass, f *types.Fault) {
			p.Blame(f, "%s cannot be '%s'", f.Word, lint.Word(f)).Fix(lint.Unsafe, "Remove '"+lint.Word(f)+"'", removedWord(p, f))
		},
		types.ClashingQualifiers: func(p *lint.Pass, f *types.Fault) {
			p.Blame(f, "'%s' cannot be combined with '%s'", lint.Word(f), f.Word)
		},
		types.QualifierNeeds: func(p *lint.Pass, f *types.Fault) {
			p.Blame(f, "'%s' is only for %s, and this is %s", lint.Word(f), f.Word, f.From)
		},
		types.ReservedWord: func(p *lint.Pass, f *types.Fault) {
			p.Blame(f, "'%s' is a keyword, so it cannot be a name", lint.Word(f))
		},
		types.BadArraySize: func(p *lint.Pass, f *types.Fault) { p.Blame(f, "an array %s", f.Word) },
		types.IncompleteType: func(p *lint.Pass, f *types.Fault) {
			p.Blame(f, "%s has no size here, so nothing can be of that type", f.From)
		},
		types.BadTypeArguments: func(p *lint.Pass, f *types.Fault) { p.Blame(f, "%s takes %s", lint.Word(f), f.Word) },
		types.BadAnnotation:    func(p *lint.Pass, f *types.Fault) { p.Blame(f, "%s", f.Word) },
		types.Unsupported:      func(p *lint.Pass, f *types.Fault) { p.Blame(f, "the language has no %s", f.Word) },
		types.Unusual:          func(p *lint.Pass, f *types.Fault) { p.Warn("hlsl-groupshared-202x", lint.SpanOf(f), "%s", f.Word) },
		types.RepeatedQualifier: func(p *lint.Pass, f *types.Fault) {
			if p.Program.Only(types.FXC) {
				p.Blame(f, "'%s' is written twice", lint.Word(f)).Fix(lint.Safe, "Remove '"+lint.Word(f)+"'", removedWord(p, f))
				return
			}
			group := "ignored-attributes"
			if lint.Word(f) == "const" || lint.Word(f) == "static" {
				group = "duplicate-decl-specifier"
			}
			p.Warn(group, lint.SpanOf(f), "'%s' is written twice", lint.Word(f)).Fix(lint.Safe, "Remove '"+lint.Word(f)+"'", removedWord(p, f))
		},
	}.Check,
}

// removedWord deletes a fault's one token and the blanks after it.
func removedWord(p *lint.Pass, f *types.Fault) []lint.Edit {
	edits := lint.ReplaceToken(&f.Tokens[0], "")
	if edits != nil {
		span, text := &edits[0].Span, p.Source.File(edits[0].Span.File).Text
		for int(span.End) < len(text) && text[span.End] == ' ' {
			span.End++
		}
	}
	return edits
}
