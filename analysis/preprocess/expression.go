package preprocess

// ExpressionKind classifies an Expression.
type ExpressionKind uint8

// The kinds.
const (
	// Opaque is text that is no expression until its macros are expanded, if then.
	Opaque ExpressionKind = iota
	Constant
	// Named is the value of a macro, and Called that of a macro with Operands as its arguments.
	Named
	Called
	IsDefined
	Operation
)

// Expression is a condition as it is written, for finding the macros under which it holds. The preprocessor itself
// evaluates tokens instead, since a macro may stand for any part of an expression.
type Expression struct {
	Kind  ExpressionKind
	Name  Name
	Value int64
	// Operator is "?" for a choice, which has three Operands.
	Operator string
	Operands []*Expression
}

// maxExpressionTokens bounds the depth to which the readers of an Expression recurse.
const maxExpressionTokens = 2000

// ParseExpression never returns nil.
func ParseExpression(tokens []Token) *Expression {
	if len(tokens) > maxExpressionTokens {
		return &Expression{}
	}
	p := &expressionParser{tokens: tokens}
	if e := p.binary(choiceLevel); !p.failed && len(p.tokens) == 0 {
		return e
	}
	return &Expression{}
}

// Expression is the macro's body as a condition reads it.
func (m *Macro) Expression() *Expression { return ParseExpression(m.body) }

// Calculate applies an operator that evaluates both its operands. It is false for a division by zero.
func Calculate(operator string, left, right int64) (int64, bool) {
	if right == 0 && (operator == "/" || operator == "%") {
		return 0, false
	}
	return int64(apply(operator, integer{bits: uint64(left)}, integer{bits: uint64(right)}).bits), true
}

type expressionParser struct {
	tokens []Token
	failed bool
}

func (p *expressionParser) accept(name Name) bool {
	if len(p.tokens) == 0 || p.tokens[0].Name != name {
		return false
	}
	p.tokens = p.tokens[1:]
	return true
}

func (p *expressionParser) expect(name Name) {
	if !p.accept(name) {
		p.failed = true
	}
}

func (p *expressionParser) binary(level int) *Expression {
	left := p.operand()
	for len(p.tokens) > 0 && !p.failed {
		operator := p.tokens[0].String()
		own := precedence(operator)
		if own < level {
			break
		}
		p.tokens = p.tokens[1:]
		left = &Expression{Kind: Operation, Operator: operator, Operands: []*Expression{left}}
		if operator == "?" {
			left.Operands = append(left.Operands, p.binary(choiceLevel))
			p.expect(':')
			left.Operands = append(left.Operands, p.binary(choiceLevel))
		} else {
			left.Operands = append(left.Operands, p.binary(own+1))
		}
	}
	return left
}

func (p *expressionParser) operand() *Expression {
	if len(p.tokens) == 0 {
		p.failed = true
		return nil
	}
	t := p.tokens[0]
	p.tokens = p.tokens[1:]
	switch {
	case t.Name == nameDefined:
		return p.defined()
	case t.Name == nameTrue:
		return &Expression{Kind: Constant, Value: 1}
	case t.String() == "false":
		return &Expression{Kind: Constant}
	case t.Kind == Identifier && p.accept('('):
		return p.arguments(t.Name)
	case t.Kind == Identifier:
		return &Expression{Kind: Named, Name: t.Name}
	case t.Kind == Number:
		value, ok := parseInteger(t.String())
		p.failed = p.failed || !ok
		return &Expression{Kind: Constant, Value: int64(value.bits)}
	case t.Name == '(':
		inner := p.binary(choiceLevel)
		p.expect(')')
		return inner
	case t.Name == '!' || t.Name == '+' || t.Name == '-' || t.Name == '~':
		return &Expression{Kind: Operation, Operator: t.String(), Operands: []*Expression{p.binary(unaryLevel)}}
	}
	p.failed = true
	return nil
}

func (p *expressionParser) defined() *Expression {
	bracketed := p.accept('(')
	if len(p.tokens) == 0 || p.tokens[0].Kind != Identifier {
		p.failed = true
		return nil
	}
	e := &Expression{Kind: IsDefined, Name: p.tokens[0].Name}
	p.tokens = p.tokens[1:]
	if bracketed {
		p.expect(')')
	}
	return e
}

func (p *expressionParser) arguments(macro Name) *Expression {
	e := &Expression{Kind: Called, Name: macro}
	for !p.failed && !p.accept(')') {
		if len(e.Operands) > 0 {
			p.expect(',')
		}
		e.Operands = append(e.Operands, p.binary(choiceLevel))
	}
	return e
}
