package lint

import (
	"strings"

	"hlsl-lsp/analysis/types"
)

var badOperand = &Rule{
	Name:     "bad-operand",
	Summary:  "An operator or a condition does not take this type.",
	Severity: Error,
	Doc: `Arithmetic needs numbers, and the bitwise operators need integers. A statement's condition must be a scalar.
From HLSL 2021, so must the operands of && and || and the condition of ?:, because they now skip what does not
decide the result. The functions and, or and select work on each component.

    float3 lifted = tint < 0.5 ? tint * 2 : 1;  // Write select(tint < 0.5, tint * 2, 1).`,
	body: wordings{
		types.NotNumeric: func(p *pass, f *types.Fault) {
			noteDeclaration(p.blame(f, "%s, but '%s' needs a number, a vector or a matrix", typed(f.Expr), f.Word), f.Expr)
		},
		types.NotInteger: func(p *pass, f *types.Fault) {
			p.blame(f, "%s, but '%s' needs an integer; cast it, or take its bits with asuint", typed(f.Expr), f.Word)
		},
		types.BoolArithmetic: func(p *pass, f *types.Fault) {
			p.blame(f, "%s, which '%s' cannot change", typed(f.Expr), f.Word)
		},
		types.NoSuchOperation: func(p *pass, f *types.Fault) {
			p.blame(f, "'%s' is not defined for %s", f.Word, f.From)
		},
		types.VectorLogic:        (*pass).vectorLogic,
		types.VectorChoice:       (*pass).vectorChoice,
		types.ConditionNotScalar: (*pass).conditionNotScalar,
	}.check,
}

func (p *pass) vectorLogic(f *types.Fault) {
	function := "or"
	if f.Expr.Operator == types.And {
		function = "and"
	}
	d := p.blame(f, "from HLSL 2021 '%s' takes only scalars, and this is %s; use %s(a, b)", f.Word, f.From, function)
	d.fix(safe, "Use "+function+"()", p.asCall(function, f.Expr))
}

func (p *pass) vectorChoice(f *types.Fault) {
	d := p.blame(f, "from HLSL 2021 the condition of ?: must be a scalar, and this is %s; use select(condition, a, b)", f.From)
	d.fix(safe, "Use select()", p.asCall("select", f.Expr))
}

// asCall rewrites an operator as a call that takes its operands.
func (p *pass) asCall(function string, e *types.Expr) []Edit {
	var operands []string
	for _, arg := range e.Args {
		span, ok := p.written(arg.Tokens)
		if !ok {
			return nil
		}
		operands = append(operands, p.text(span))
	}
	whole, ok := p.written(e.Tokens)
	if !ok {
		return nil
	}
	return []Edit{{whole, function + "(" + strings.Join(operands, ", ") + ")"}}
}

func (p *pass) conditionNotScalar(f *types.Fault) {
	if !f.From.IsNumeric() || f.Word == "switch" {
		p.blame(f, "%s, but '%s' needs a scalar", typed(f.Expr), f.Word)
		return
	}
	d := p.blame(f, "%s, but '%s' needs one truth value; use any() or all()", typed(f.Expr), f.Word)
	d.fix(unsafe, "Require all components", p.wrap(f.Expr, "all(%s)")).fix(unsafe, "Require any component", p.wrap(f.Expr, "any(%s)"))
}
