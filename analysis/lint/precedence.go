package lint

import (
	"hlsl-lsp/analysis/types"
)

var precedence = &Rule{
	Name:     "precedence",
	Summary:  "Operators are mixed in a way that is often misread.",
	Severity: Warning,
	Doc: `DXC warns of & inside |, of && inside ||, and of + or - inside a shift, and so does this rule if the target says
that DXC is the compiler. The fix adds the parentheses that the compiler assumes. -Wno-parentheses turns it off.

    uint packed = low | high << 8 + gap;  // This shifts by 8 + gap.`,
	body: wordings{types.Unbracketed: (*pass).unbracketed}.check,
}

func (p *pass) unbracketed(f *types.Fault) {
	group := "shift-op-parentheses"
	switch f.Expr.Operator {
	case types.BitAnd:
		group = "bitwise-op-parentheses"
	case types.And:
		group = "logical-op-parentheses"
	}
	d := p.warn(group, spanOf(f), "%s is worked out before the '%s' beside it; add parentheses to say so", quote(f.Expr), f.Word)
	d.fix(safe, "Add parentheses", p.wrap(f.Expr, "(%s)"))
}
