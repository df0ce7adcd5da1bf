package lint

import (
	"fmt"
	"slices"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

var undeclaredName = &Rule{
	Name:     "undeclared-name",
	Summary:  "A variable, function, type or member is not declared.",
	Severity: Error,
	Doc: `Reported only where nothing unseen could declare the name: not after a missing include or a syntax error,
and not inside a template.

With no stated target the build may supply names, so this is an error only for a likely typing mistake. A name
in capitals, or many unknown names, give one warning that says what to configure.`,
	body: func(p *pass, body *types.Body) {
		faults(body, p.undeclared, types.UndeclaredName, types.UndeclaredType, types.UndeclaredMember)
		misusedNames.check(p, body)
	},
}

var misusedNames = wordings{
	types.NotAValue: func(p *pass, f *types.Fault) { p.blame(f, "'%s' is %s, but a value is wanted here", word(f), f.Word) },
	types.NotAType:  func(p *pass, f *types.Fault) { p.blame(f, "'%s' is a variable, so nothing can be cast to it", word(f)) },
	types.NoObject: func(p *pass, f *types.Fault) {
		p.blame(f, "'%s' needs an object, and this function is not a method that has one", word(f))
	},
}

func (p *pass) undeclared(f *types.Fault) {
	token := &f.Tokens[len(f.Tokens)-1]
	name := clip(syntax.Text(f.Tokens), 80)
	message := fmt.Sprintf("'%s' is not declared", name)
	switch f.Kind {
	case types.UndeclaredType:
		message = fmt.Sprintf("there is no type named '%s'", name)
	case types.UndeclaredMember:
		message = fmt.Sprintf("%s has no member named '%s'", f.From, name)
	}
	if f.Nearest != "" {
		message += fmt.Sprintf("; did you mean '%s'?", f.Nearest)
	}
	d := p.report(spanOf(f), "%s", message)
	if f.Nearest != "" && f.Kind != types.UndeclaredType {
		d.fix(unsafe, fmt.Sprintf("Change to '%s'", f.Nearest), replaceToken(token, f.Nearest))
	}
	if p.Stated {
		return
	}
	var suspect *preprocess.Token
	known := slices.Contains(p.doubt.names, name)
	if !known {
		p.doubt.names = append(p.doubt.names, name)
	}
	if !known && p.doubt.macro == nil && len(p.doubt.names) <= maxUnknownNames &&
		(looksLikeMacro(name) || p.inSkippedText(token.String())) {
		suspect = token
	}
	if (f.Nearest == "" || !oneSlipApart(token.String(), f.Nearest)) && f.Kind != types.UndeclaredMember || len(p.Entries) == 0 {
		d.atMost(Warning)
	}
	p.unlessSomethingIsMissing(d, suspect)
}
