package lint

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/spelling"
)

var syntaxError = &Rule{
	Name:     "syntax",
	Summary:  "The text is not HLSL.",
	Severity: Error,
	Doc: `The place where the text stops making sense. The statement there is mended or left out, and the rest of the
file is still checked. A brace that is never closed is blamed where the indentation says that it should be.

With no stated target, what an undefined macro could explain is a warning about that macro instead.`,
	body: func(p *pass, body *types.Body) {
		for _, e := range body.Errors {
			if !e.TooDeep && !e.Abandoned && !e.Consequent {
				p.syntaxError(e, body)
			}
		}
		faults(body, func(f *types.Fault) {
			p.report(spanOf(f), "templates need HLSL 2021, and this shader is compiled with -HV %d", p.target.Language)
		}, types.TemplateTooEarly)
		faults(body, func(f *types.Fault) { p.blame(f, "%s", f.Word) }, types.BadNumber)
	},
}

func (p *pass) syntaxError(e *syntax.Error, body *types.Body) {
	if !p.Stated || p.lacksText() {
		if s := e.Statement; body.Block == nil && len(p.Entries) == 0 && len(s) > 1 && isStatementKeyword(s[0].String()) {
			p.doubt.fragment = true
		}
		if suspect := p.suspect(e, body); suspect != nil {
			p.unknownMacro(suspect)
			return
		}
	}
	d := p.unclosedBrace(e.Unclosed)
	if d == nil {
		d = p.describeSyntaxError(e)
	}
	if e.Token != nil && e.Token.FromMacro() && !e.Token.FromArgument() && (p.hasGuessedOptions() || p.lacksText()) {
		d.atMost(Hint) // The macro may be meant for another build, or use one that we lack.
	}
	if e.LacksSemicolon && !e.After.FromMacro() {
		d.fix(safe, "Insert ';'", []Edit{{endOf(e.After.Site()), ";"}})
	}
	// A macro in lower case shows as a lone word before a statement, or as a call before a block.
	if body.Block == nil || e.Expected == "" || e.Token == nil || e.Token.Name == '{' || len(e.Statement) <= 4 {
		p.unlessHeaderIsMissing(d)
	}
}

func isStatementKeyword(word string) bool {
	return slices.Contains([]string{"if", "for", "while", "do", "switch", "return", "case", "else"}, word)
}

func (p *pass) describeSyntaxError(e *syntax.Error) *Diagnostic {
	blamed := e.Token
	// What is missing at the end of a line belongs to that line.
	if e.After != nil && (e.Token == nil || e.Expected != "" && p.startsLine(e.Token, e.After)) {
		blamed = e.After
	}
	if blamed == nil {
		return nil
	}
	text := clip(blamed.String(), 48)
	switch {
	case e.Expected != "" && blamed == e.After:
		return p.report(blamed.Site(), "expected %s after '%s'", e.Expected, text)
	case e.Expected != "":
		return p.report(blamed.Site(), "expected %s before '%s'", e.Expected, text)
	case e.Token == nil:
		return p.report(blamed.Site(), "the declaration ends too soon")
	}
	return p.report(blamed.Site(), "'%s' is not expected here", text)
}

func (p *pass) startsLine(token, previous *preprocess.Token) bool {
	at, before := token.Site(), previous.Site()
	file := p.Source.File(at.File)
	return at.File != before.File || file != nil && file.Line(at.Start) > file.Line(before.End)
}

// suspect finds a name that is not declared and that, as a macro, could explain an error.
func (p *pass) suspect(e *syntax.Error, body *types.Body) *preprocess.Token {
	isUnknown := func(token *preprocess.Token) bool {
		return token != nil && token.Kind == preprocess.Identifier && !p.Program.Declares(token.Name) &&
			!slices.ContainsFunc(body.Locals, func(s *types.Symbol) bool { return s.Name != nil && s.Name.Name == token.Name })
	}
	if isUnknown(e.Macro) && !isMisspeltKeyword(e.Macro.String()) {
		return e.Macro
	}
	statement := e.Statement
	if e.Unclosed != nil {
		statement = e.Unclosed // A macro may hold the brace.
	}
	for i := range statement {
		token := &statement[i]
		if strings.ContainsAny(token.String(), "$@") && token.Kind != preprocess.String {
			return token // A placeholder in a file from which a tool generates shaders.
		}
		isAtError := token == e.After || token == e.Token
		isSemantic := i > 0 && statement[i-1].Name == ':' && (i+1 == len(statement) || statement[i+1].Name != '(')
		switch {
		case i > 0 && statement[i-1].Name == '.', isSemantic, e.LacksSemicolon && token != e.After:
		case e.Unclosed != nil && !token.StartsLine():
		case (syntax.LooksLikeMacro(token.String()) || isAtError && p.lacksText()) && isUnknown(token):
			return token
		}
	}
	return nil
}

func isMisspeltKeyword(word string) bool {
	keywords := []string{"static", "const", "struct", "cbuffer", "return", "groupshared", "while", "switch", "else", "inout", "typedef"}
	return slices.ContainsFunc(keywords, func(keyword string) bool { return spelling.IsSlip(word, keyword) })
}
