package language

import (
	"slices"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/types"
)

// UnusedLocal marks text that editors dim.
var UnusedLocal = &lint.Rule{
	Name:     "unused-local",
	Summary:  "A local variable is never used.",
	Severity: lint.Hint,
	Doc: `Editors dim the name, and "check" lists it only with --hints. A name that skipped text or a macro may use is
left alone. -Wno-unused-variable turns the rule off.`,
	Body: func(p *lint.Pass, body *types.Body) {
		if body.Partial || body.Vague || body.Function == nil || body.Function.Instance {
			return
		}
		for _, s := range body.Locals {
			if s.Kind != types.LocalSymbol || s.Named || s.Name == nil || s.Name.FromMacro() {
				continue
			}
			// A local struct may name it, and so may the operand of sizeof.
			tokens := body.Function.Symbol.Tokens
			first := slices.IndexFunc(tokens, func(t preprocess.Token) bool { return t.Site() == s.Name.Site() })
			isNamedAgain := slices.ContainsFunc(tokens[first+1:], func(t preprocess.Token) bool { return t.Name == s.Name.Name })
			if !isNamedAgain {
				d := p.Warn("unused-variable", s.Name.Site(), "'%s' is never used", s).AtMost(lint.Hint)
				d.VariesIn(lint.Completes, body.Function, s.String())
			}
		}
	},
}
