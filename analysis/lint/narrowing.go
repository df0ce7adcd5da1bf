package lint

import (
	"hlsl-lsp/analysis/types"
)

var narrowing = &Rule{
	Name:     "narrowing",
	Summary:  "A double or a literal silently loses part of its value.",
	Severity: Warning,
	Doc: `A cast says that the loss is meant. -Wno-conversion turns the rule off, and -Wno-literal-conversion its part on literals.

    int steps = 2.5;  // This is 2.`,
	body: wordings{
		types.NarrowedDouble: func(p *pass, f *types.Fault) {
			d := p.warn("conversion", spanOf(f), "%s, which loses precision as %s", typed(f.Expr), f.To)
			if p.hasGuessedOptions() {
				d.atMost(Hint)
			}
			if isPostfix(f.Expr) && f.To.Width() == f.From.Width() {
				d.fix(safe, "Cast to "+f.To.String(), p.prefixed(f.Expr, "("+f.To.String()+")"))
			}
		},
		types.SwappedFlag: func(p *pass, f *types.Fault) {
			const group = "implicit-conversion-floating-point-to-bool"
			p.warn(group, spanOf(f), "%s and is passed as a bool, beside a bool that is passed as a float; are they swapped?", typed(f.Expr))
		},
		types.ChangedLiteral: func(p *pass, f *types.Fault) {
			values, _ := types.Constant(f.Expr)
			changed, _ := values[0].Convert(f.To.Basic)
			p.warn("literal-conversion", spanOf(f), "%s becomes %s as %s", quote(f.Expr), changed, f.To)
		},
	}.check,
}
