package lint

import (
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/treesitter"
)

var syntaxError = &Rule{
	Name:     "syntax",
	Summary:  "The text is not HLSL.",
	Severity: Error,
	Doc: `The first place in each declaration where the text stops making sense. The statement there is left
out, and the rest of the file is still checked.

With no stated target, a mistake that an undefined macro could explain is not reported.`,
	body: func(p *pass, body *types.Body) {
		for _, e := range body.Errors {
			if !e.TooDeep && !e.Abandoned {
				p.syntaxError(e, body.Block != nil)
			}
		}
		faults(body, func(f *types.Fault) {
			p.report(spanOf(f), "templates need HLSL 2021, and this shader is compiled with -HV %d", p.target.Language)
		}, types.TemplateTooEarly)
	},
}

func (p *pass) syntaxError(e *syntax.Error, inFunction bool) {
	if p.Stated && p.Source.Incomplete {
		return // The compiler stops at the missing file, and its macros are unknown.
	}
	blamed := e.Token
	// What is missing at the end of a line belongs to that line.
	if e.After != nil && (e.Token == nil || e.Expected != "" && p.startsLine(e.Token, e.After)) {
		blamed = e.After
	}
	var d *Diagnostic
	switch {
	case blamed == nil:
		return
	case e.Expected != "" && blamed == e.After:
		d = p.report(blamed.Site(), "expected %s after '%s'", e.Expected, clip(blamed.String(), 48))
	case e.Expected != "":
		d = p.report(blamed.Site(), "expected %s before '%s'", e.Expected, clip(blamed.String(), 48))
	case e.Token == nil:
		d = p.report(blamed.Site(), "the declaration ends too soon")
	default:
		d = p.report(blamed.Site(), "'%s' is not expected here", clip(blamed.String(), 48))
	}
	// A macro in lower case shows as a lone word before a statement, or as a call before a block.
	plain := inFunction && e.Expected != "" && e.Token != nil && e.Token.Name != '{' && len(e.Statement) > 4
	suspect := suspectIn(e.Statement)
	if s := e.Statement; !inFunction && len(s) > 1 && s[0].Kind == preprocess.Identifier && (s[1].Name == '(' || s[1].Name == ';') {
		if !treesitter.IsKeyword(s[0].String()) {
			suspect = &s[0] // Outside a function only a macro is used like this.
		} else if len(p.Entries) == 0 {
			p.doubt.fragment = true
		}
	}
	if suspect != nil || !plain {
		p.unlessSomethingIsMissing(d, suspect)
	}
}

func (p *pass) startsLine(token, previous *preprocess.Token) bool {
	at, before := token.Site(), previous.Site()
	file := p.Source.File(at.File)
	return at.File != before.File || file != nil && file.Line(at.Start) > file.Line(before.End)
}

// suspectIn finds a name in a statement that is written like a macro, and is no semantic or member.
func suspectIn(statement []preprocess.Token) *preprocess.Token {
	for i := range statement {
		token := &statement[i]
		if strings.ContainsAny(token.String(), "$@") && token.Kind != preprocess.String {
			return token // A placeholder in a file from which a tool generates shaders.
		}
		if token.Kind == preprocess.Identifier && looksLikeMacro(token.String()) && (i == 0 || statement[i-1].Name != '.') &&
			(i == 0 || statement[i-1].Name != ':' || i+1 < len(statement) && statement[i+1].Name == '(') {
			return token
		}
	}
	return nil
}
