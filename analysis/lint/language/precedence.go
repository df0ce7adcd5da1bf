package language

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var precedence = &lint.Rule{
	Name:     "precedence",
	Summary:  "Operators are mixed in a way that is often misread.",
	Severity: lint.Warning,
	Doc: `DXC warns of & inside |, of && inside ||, and of + or - inside a shift, and so does this rule if the target says
that DXC is the compiler. The fix adds the parentheses that the compiler assumes. -Wno-parentheses turns it off.

    uint packed = low | high << 8 + gap;  // This shifts by 8 + gap.`,
	Body: lint.Wordings{types.Unbracketed: unbracketed}.Check,
}

func unbracketed(p *lint.Pass, f *types.Fault) {
	group := "shift-op-parentheses"
	switch f.Expr.Operator {
	case types.BitAnd:
		group = "bitwise-op-parentheses"
	case types.And:
		group = "logical-op-parentheses"
	}
	d := p.Warn(group, lint.SpanOf(f), "%s is worked out before the '%s' beside it; add parentheses to say so", lint.Quote(f.Expr), f.Word)
	d.Fix(lint.Safe, "Add parentheses", p.Wrap(f.Expr, "(%s)"))
}
