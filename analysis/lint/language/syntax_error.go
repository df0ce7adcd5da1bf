package language

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/spelling"
)

var syntaxError = &lint.Rule{
	Name:      "syntax",
	Summary:   "The text is not HLSL.",
	Severity:  lint.Error,
	ReadsText: true,
	Doc: `The place where the text stops making sense. The statement there is mended or left out, and the rest of the
file is still checked. A brace that is never closed is blamed where the indentation says that it should be.

With no stated target, what an undefined macro could explain is a warning about that macro instead.`,
	Body: func(p *lint.Pass, body *types.Body) {
		for _, e := range body.Errors {
			if !e.TooDeep && !e.Abandoned && !e.Consequent {
				reportSyntaxError(p, e, body)
			}
		}
		lint.Faults(body, func(f *types.Fault) {
			p.Report(lint.SpanOf(f), "templates need HLSL 2021, and this shader is compiled with -HV %d", p.Target.Language)
		}, types.TemplateTooEarly)
		lint.Faults(body, func(f *types.Fault) { p.Blame(f, "%s", f.Word) }, types.BadNumber)
	},
}

func reportSyntaxError(p *lint.Pass, e *syntax.Error, body *types.Body) {
	if !p.Stated || p.LacksText() {
		if s := e.Statement; body.Block == nil && len(p.Entries) == 0 && len(s) > 1 && isStatementKeyword(s[0].String()) {
			p.MarkFragment()
		}
		if suspect := suspect(p, e, body); suspect != nil {
			p.UnknownMacro(suspect)
			return
		}
	}
	d := unclosedBrace(p, e.Unclosed)
	if d == nil {
		d = describeSyntaxError(p, e)
	}
	if e.Token != nil && e.Token.FromMacro() && !e.Token.FromArgument() && (p.HasGuessedOptions() || p.LacksText()) {
		d.AtMost(lint.Hint) // The macro may be meant for another build, or use one that we lack.
	}
	if e.LacksSemicolon && !e.After.FromMacro() {
		d.Fix(lint.Safe, "Insert ';'", []lint.Edit{{Span: lint.EndOf(e.After.Site()), Text: ";"}})
	}
	// A macro in lower case shows as a lone word before a statement, or as a call before a block.
	if body.Block == nil || e.Expected == "" || e.Token == nil || e.Token.Name == '{' || len(e.Statement) <= 4 {
		d.UnlessHeaderIsMissing()
	}
}

func isStatementKeyword(word string) bool {
	return slices.Contains([]string{"if", "for", "while", "do", "switch", "return", "case", "else"}, word)
}

func describeSyntaxError(p *lint.Pass, e *syntax.Error) *lint.Diagnostic {
	blamed := e.Token
	// What is missing at the end of a line belongs to that line.
	if e.After != nil && (e.Token == nil || e.Expected != "" && startsLine(p, e.Token, e.After)) {
		blamed = e.After
	}
	if blamed == nil {
		return nil
	}
	text := lint.Clip(blamed.String(), 48)
	switch {
	case e.Expected != "" && blamed == e.After:
		return p.Report(blamed.Site(), "expected %s after '%s'", e.Expected, text)
	case e.Expected != "":
		return p.Report(blamed.Site(), "expected %s before '%s'", e.Expected, text)
	case e.Token == nil:
		return p.Report(blamed.Site(), "the declaration ends too soon")
	}
	return p.Report(blamed.Site(), "'%s' is not expected here", text)
}

func startsLine(p *lint.Pass, token, previous *preprocess.Token) bool {
	at, before := token.Site(), previous.Site()
	file := p.Source.File(at.File)
	return at.File != before.File || file != nil && file.Line(at.Start) > file.Line(before.End)
}

// suspect finds a name that is not declared and that, as a macro, could explain an error.
func suspect(p *lint.Pass, e *syntax.Error, body *types.Body) *preprocess.Token {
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
		case (syntax.LooksLikeMacro(token.String()) || isAtError && p.LacksText()) && isUnknown(token):
			return token
		}
	}
	return nil
}

func isMisspeltKeyword(word string) bool {
	keywords := []string{"static", "const", "struct", "cbuffer", "return", "groupshared", "while", "switch", "else", "inout", "typedef"}
	return slices.ContainsFunc(keywords, func(keyword string) bool { return spelling.IsSlip(word, keyword) })
}
