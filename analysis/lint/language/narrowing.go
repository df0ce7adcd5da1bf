package language

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var narrowing = &lint.Rule{
	Name:     "narrowing",
	Summary:  "A double or a literal silently loses part of its value.",
	Severity: lint.Warning,
	Doc: `A cast says that the loss is meant. -Wno-conversion turns the rule off, and -Wno-literal-conversion its part on literals.

    int steps = 2.5;  // This is 2.`,
	Body: lint.Wordings{
		types.NarrowedDouble: func(p *lint.Pass, f *types.Fault) {
			d := p.Warn("conversion", lint.SpanOf(f), "%s, which loses precision as %s", lint.Typed(f.Expr), f.To)
			if p.HasGuessedOptions() {
				d.AtMost(lint.Hint)
			}
			if lint.IsPostfix(f.Expr) && f.To.Width() == f.From.Width() {
				d.Fix(lint.Safe, "Cast to "+f.To.String(), p.Prefixed(f.Expr, "("+f.To.String()+")"))
			}
		},
		types.SwappedFlag: func(p *lint.Pass, f *types.Fault) {
			const group = "implicit-conversion-floating-point-to-bool"
			p.Warn(group, lint.SpanOf(f), "%s and is passed as a bool, beside a bool that is passed as a float; are they swapped?", lint.Typed(f.Expr))
		},
		types.ChangedLiteral: func(p *lint.Pass, f *types.Fault) {
			values, _ := types.Constant(f.Expr)
			changed, _ := values[0].Convert(f.To.Basic)
			p.Warn("literal-conversion", lint.SpanOf(f), "%s becomes %s as %s", lint.Quote(f.Expr), changed, f.To)
		},
	}.Check,
}
