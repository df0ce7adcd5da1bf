package language

import (
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var badOperand = &lint.Rule{
	Name:     "bad-operand",
	Summary:  "An operator or a condition does not take this type.",
	Severity: lint.Error,
	Doc: `Arithmetic needs numbers, and the bitwise operators need integers. A statement's condition must be a scalar.
From HLSL 2021, so must the operands of && and || and the condition of ?:, because they now skip what does not
decide the result. The functions and, or and select work on each component.

    float3 lifted = tint < 0.5 ? tint * 2 : 1;  // Write select(tint < 0.5, tint * 2, 1).`,
	Body: lint.Wordings{
		types.NotNumeric: func(p *lint.Pass, f *types.Fault) {
			lint.NoteDeclaration(p.Blame(f, "%s, but '%s' needs a number, a vector or a matrix", lint.Typed(f.Expr), f.Word), f.Expr)
		},
		types.NotInteger: func(p *lint.Pass, f *types.Fault) {
			p.Blame(f, "%s, but '%s' needs an integer; cast it, or take its bits with asuint", lint.Typed(f.Expr), f.Word)
		},
		types.BoolArithmetic: func(p *lint.Pass, f *types.Fault) {
			p.Blame(f, "%s, which '%s' cannot change", lint.Typed(f.Expr), f.Word)
		},
		types.NoSuchOperation: func(p *lint.Pass, f *types.Fault) {
			p.Blame(f, "'%s' is not defined for %s", f.Word, f.From)
		},
		types.VectorLogic:        vectorLogic,
		types.VectorChoice:       vectorChoice,
		types.ConditionNotScalar: conditionNotScalar,
	}.Check,
}

func vectorLogic(p *lint.Pass, f *types.Fault) {
	function := "or"
	if f.Expr.Operator == types.And {
		function = "and"
	}
	d := p.Blame(f, "from HLSL 2021 '%s' takes only scalars, and this is %s; use %s(a, b)", f.Word, f.From, function)
	d.Fix(lint.Safe, "Use "+function+"()", asCall(p, function, f.Expr))
}

func vectorChoice(p *lint.Pass, f *types.Fault) {
	d := p.Blame(f, "from HLSL 2021 the condition of ?: must be a scalar, and this is %s; use select(condition, a, b)", f.From)
	d.Fix(lint.Safe, "Use select()", asCall(p, "select", f.Expr))
}

// asCall rewrites an operator as a call that takes its operands.
func asCall(p *lint.Pass, function string, e *types.Expr) []lint.Edit {
	var operands []string
	for _, arg := range e.Args {
		span, ok := p.Written(arg.Tokens)
		if !ok {
			return nil
		}
		operands = append(operands, p.Text(span))
	}
	whole, ok := p.Written(e.Tokens)
	if !ok {
		return nil
	}
	return []lint.Edit{{Span: whole, Text: function + "(" + strings.Join(operands, ", ") + ")"}}
}

func conditionNotScalar(p *lint.Pass, f *types.Fault) {
	if !f.From.IsNumeric() || f.Word == "switch" {
		p.Blame(f, "%s, but '%s' needs a scalar", lint.Typed(f.Expr), f.Word)
		return
	}
	d := p.Blame(f, "%s, but '%s' needs one truth value; use any() or all()", lint.Typed(f.Expr), f.Word)
	d.Fix(lint.Unsafe, "Require all components", p.Wrap(f.Expr, "all(%s)")).Fix(lint.Unsafe, "Require any component", p.Wrap(f.Expr, "any(%s)"))
}
