package types

import (
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/treesitter"
)

func (c *checker) expr(n syntax.Node) *Expr {
	switch n.Kind() {
	case treesitter.KindIdentifier, treesitter.KindQualifiedName, treesitter.KindTemplateName:
		return c.nameExpr(n)
	case treesitter.KindNumber:
		value, basic, exact := parseNumber(n.Text(), c.options.Target.Native16Bit)
		if !exact {
			return c.newExpr(OpUnknown, ScalarOf(basic), n)
		}
		return c.literal(n, basic, value)
	case treesitter.KindBoolean:
		return c.literal(n, Bool, truth(n.Text() == "true"))
	case treesitter.KindCharacter:
		if text := n.Text(); len(text) == 3 {
			return c.literal(n, LiteralInt, float64(text[1]))
		}
		return c.newExpr(OpUnknown, ScalarOf(LiteralInt), n)
	case treesitter.KindString, treesitter.KindConcatenatedString:
		return c.newExpr(OpUnknown, unknownType, n)
	case treesitter.KindThis:
		return c.this(n)
	case treesitter.KindParenthesizedExpression:
		e := c.expr(n.Child(treesitter.FieldValue))
		e.Tokens = n.Tokens()
		return e
	case treesitter.KindMemberExpression:
		return c.memberExpr(n)
	case treesitter.KindSubscriptExpression:
		return c.subscript(n)
	case treesitter.KindCallExpression:
		return c.call(n)
	case treesitter.KindBinaryExpression:
		return c.binary(n)
	case treesitter.KindUnaryExpression, treesitter.KindPostfixExpression:
		return c.unary(n, n.Child(treesitter.FieldOperator).Text(), c.expr(n.Child(treesitter.FieldOperand)))
	case treesitter.KindAssignmentExpression:
		return c.assignment(n)
	case treesitter.KindConditionalExpression:
		return c.conditional(n)
	case treesitter.KindCommaExpression:
		left, right := c.expr(n.Child(treesitter.FieldLeft)), c.expr(n.Child(treesitter.FieldRight))
		return c.newExpr(OpComma, right.Type, n, left, right)
	case treesitter.KindCastExpression:
		to, value := c.typeIfAny(n.Child(treesitter.FieldType)), c.expr(n.Child(treesitter.FieldValue))
		if to == nil {
			return c.unknown(n, value)
		}
		return c.cast(n, value, to)
	case treesitter.KindSizeofExpression:
		return c.sizeof(n)
	}
	return c.unknown(n)
}

func (c *checker) literal(n syntax.Node, basic Basic, value float64) *Expr {
	e := c.newExpr(OpLiteral, ScalarOf(basic), n)
	e.Number = value
	return e
}

func (c *checker) this(n syntax.Node) *Expr {
	if c.function == nil || c.function.Owner == nil {
		return c.unknown(n)
	}
	return c.newExpr(OpThis, c.function.Owner.Symbol.Type, n)
}

func (c *checker) nameExpr(n syntax.Node) *Expr {
	found := c.name(n, nil)
	s := found.symbol
	if s != nil && s.template != nil && s.template.variable {
		c.refer(found.token, s)
		if s = c.instantiate(s.template, c.arguments(found.arguments), found); s == nil {
			return c.unknown(n)
		}
	} else if found.arguments.Exists() {
		return c.unknown(n) // A comparison that looked like template arguments.
	}
	if found.mayBeBuiltin() {
		if s = c.builtinValue(found); s == nil && c.namedType(found) != nil {
			return c.unknown(n)
		}
	} else if s != nil {
		c.refer(found.token, s)
	}
	switch {
	case s == nil:
		c.undeclared(UndeclaredName, found, n.Tokens())
		return c.unknown(n)
	case !s.IsVariable():
		return c.unknown(n)
	case s.Kind == FieldSymbol:
		return c.field(n, c.this(n), s)
	}
	return c.variableExpr(n, s)
}

func (c *checker) variableExpr(n syntax.Node, s *Symbol) *Expr {
	e := c.newExpr(OpVariable, s.Type, n)
	e.Symbol = s
	if s.Kind == GlobalSymbol && s.Type.HoldsResource() {
		c.body.Resources = append(c.body.Resources, e)
		c.body.MovesResources = c.body.MovesResources || !s.IsBound()
	}
	return e
}

func (c *checker) binary(n syntax.Node) *Expr {
	operator, leftNode, rightNode := n.Child(treesitter.FieldOperator), n.Child(treesitter.FieldLeft), n.Child(treesitter.FieldRight)
	op := binaryOperator(operator.Text())
	if (op == Add || op == Subtract) && leftNode.Kind() == treesitter.KindParenthesizedExpression && rightNode.Kind() != treesitter.KindBinaryExpression {
		// The grammar cannot tell "(T)-x" from "(a) - x".
		if inner := leftNode.Child(treesitter.FieldValue); isName(inner) {
			if to := c.typeIfAny(inner); to != nil {
				return c.cast(n, c.unary(n, operator.Text(), c.expr(rightNode)), to)
			}
		}
	}
	left := c.expr(leftNode)
	shortCircuits := (op == And || op == Or) && c.ShortCircuits()
	c.branches += int(truth(shortCircuits))
	right := c.expr(rightNode)
	c.branches -= int(truth(shortCircuits))
	if left.Type.Kind == Struct {
		return c.operatorCall(n, operator.Token().Name, left, right)
	}
	t := OperandType(op, left.Type, right.Type)
	if t.Kind == Unknown {
		e := c.unknown(n, left, right)
		e.Operator = op
		return e
	}
	if op.GivesBool() {
		t = t.WithBasic(Bool)
	}
	e := c.newExpr(OpBinary, t, n, left, right)
	e.Operator = op
	return e
}

// ShortCircuits reports whether &&, || and ?: skip the operand that does not decide the result.
func (p *Program) ShortCircuits() bool {
	return p.options.Target.Language >= 2021 && !p.options.Target.FXC()
}

func (c *checker) unary(n syntax.Node, operator string, operand *Expr) *Expr {
	if !operand.Type.IsNumeric() {
		return c.unknown(n, operand)
	}
	e := c.newExpr(OpUnary, operand.Type.WithBasic(operand.Type.Basic), n, operand)
	switch operator {
	case "++", "--":
		e.Op, e.Operator, e.Postfix = OpIncrement, binaryOperator(operator[:1]), n.Kind() == treesitter.KindPostfixExpression
		c.written(operand, e, true)
		return e
	case "!":
		e.Operator, e.Type = Not, operand.Type.WithBasic(Bool)
		return e
	case "-":
		e.Operator = Negate
	case "~":
		e.Operator = Complement
	default:
		e.Operator = Plus
	}
	if e.Type.Basic == Bool {
		e.Type = e.Type.WithBasic(Int)
	}
	return e
}

func (c *checker) assignment(n syntax.Node) *Expr {
	left, right := c.expr(n.Child(treesitter.FieldLeft)), c.expr(n.Child(treesitter.FieldRight))
	operator := n.Child(treesitter.FieldOperator)
	if left.Type.Kind == Struct && c.member(left.Type.Record.scope, operator.Token().Name) != nil {
		return c.operatorCall(n, operator.Token().Name, left, right)
	}
	e := c.newExpr(OpAssign, left.Type, n, left, right)
	e.Operator = binaryOperator(strings.TrimSuffix(operator.Text(), "="))
	c.written(left, e, e.Operator != NoOperator)
	c.assign(right, left.Type)
	if left.Op == OpTexture && left.Type.IsNumeric() && right.Type.IsNumeric() && !isTextureResult(right) &&
		shapeCost(right.Type, left.Type) == costImpossible {
		c.fault(&Fault{Kind: NarrowStore, Tokens: right.Tokens, Expr: right, To: left.Type})
	}
	return e
}

// written notes that an expression is changed by another.
func (c *checker) written(target, by *Expr, alsoRead bool) {
	root := target.Root()
	c.body.Writes = append(c.body.Writes, target)
	switch {
	case root.Op == OpTexture && root.Texture.Name == nil:
		call := root.Texture
		call.Writes, call.Reads, call.Assignment = true, alsoRead || root != target && target.Type.Width() < root.Type.Width(), by
	case target.Type.HoldsResource():
		c.body.MovesResources = true
		if by.Op == OpAssign && root.Op == OpVariable && root.Symbol.IsBound() && target.Type.IsResource() {
			c.body.Rebindings = append(c.body.Rebindings, by)
		}
	}
	for e := target; c.options.Index && (e.Symbol != nil || e != root); e = e.Args[0] {
		if e.Symbol != nil {
			c.markWritten(e)
			break
		}
	}
}

func (c *checker) markWritten(e *Expr) {
	last := &e.Tokens[len(e.Tokens)-1]
	references := c.body.References
	for i := len(references) - 1; i >= max(0, len(references)-256); i-- {
		if references[i].Token == last {
			references[i].Written = true
		}
	}
}

func (c *checker) conditional(n syntax.Node) *Expr {
	condition := c.expr(n.Child(treesitter.FieldCondition))
	guards := int(truth(c.ShortCircuits()))
	c.branches += guards
	first, second := c.expr(n.Child(treesitter.FieldConsequence)), c.expr(n.Child(treesitter.FieldAlternative))
	c.branches -= guards
	t := Common(first.Type, second.Type)
	switch {
	case t.Kind != Unknown && condition.Type.IsNumeric():
		t = Common(t, condition.Type.WithBasic(Bool))
	case t.Kind == Unknown && Identical(first.Type, second.Type):
		t = first.Type
		c.body.MovesResources = c.body.MovesResources || t.HoldsResource()
	default:
		return c.unknown(n, condition, first, second)
	}
	return c.newExpr(OpConditional, t, n, condition, first, second)
}

func (c *checker) cast(n syntax.Node, value *Expr, to *Type) *Expr {
	e := c.newExpr(OpConvert, to, n, value)
	switch from := value.Type; {
	case from.IsNumeric() && to.HoldsResource():
		if !c.options.Lenient {
			c.fault(&Fault{Kind: ZeroedResource, Tokens: e.Tokens, Expr: value, To: to})
		}
	case isTextureOrSampler(to), from.Kind == Vector && to.Kind == Vector && from.Cols < to.Cols:
		c.assign(value, to)
	}
	return e
}

func (c *checker) sizeof(n syntax.Node) *Expr {
	operand := n.Child(treesitter.FieldOperand)
	t := c.typeIfAny(operand)
	if t == nil {
		t = c.unevaluated(operand).Type
	}
	if element := t.Innermost(); element.IsNumeric() && element.Basic.Bits() >= 32 && t.Leaves() > 0 {
		return c.literal(n, Uint, float64(t.Leaves()*element.Basic.Bits()/8))
	}
	return c.newExpr(OpUnknown, ScalarOf(Uint), n)
}

func (c *checker) operatorCall(n syntax.Node, operator preprocess.Name, object *Expr, args ...*Expr) *Expr {
	found := named{token: n.Token(), scope: object.Type.Record.scope, qualified: true}
	var candidates []*Function
	c.inside(found.scope, operator, collectFunctions(c, &candidates))
	return c.userCall(n, found, candidates, object, args)
}
