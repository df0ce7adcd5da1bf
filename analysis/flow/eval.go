package flow

import (
	"hlsl-lsp/analysis/types"
)

// eval runs an expression. The result has slots(e.Type) nodes and must not be changed.
func (m *machine) eval(e *types.Expr) []id {
	m.budget--
	switch e.Op {
	case types.OpLiteral:
		return m.filled(e.Type, m.number(e.Number))
	case types.OpVariable:
		if s := e.Symbol; s.Kind == types.LocalSymbol && s.Qualifiers == 0 && !isBlob(s.Type) && m.frame.holds(s) {
			return append(m.value(slots(s.Type))[:0], m.frame.variable(m.memory, s)...)
		}
		return m.read(m.variable(e), e)
	case types.OpThis, types.OpField, types.OpSwizzle, types.OpIndex:
		return m.read(m.place(e), e)
	case types.OpUnary:
		operand := m.as(e.Args[0], e.Type)
		return m.apply(e, e.Operator, e.Type, operand, operand)
	case types.OpBinary:
		return m.binary(e)
	case types.OpAssign, types.OpIncrement:
		return m.assign(e)
	case types.OpConditional:
		return m.conditional(e)
	case types.OpComma:
		m.eval(e.Args[0])
		return m.eval(e.Args[1])
	case types.OpConvert:
		return m.as(e.Args[0], e.Type)
	case types.OpConstruct:
		return m.construct(e)
	case types.OpCall:
		return m.call(e)
	case types.OpIntrinsic, types.OpMethod:
		if e.Builtin.Form != nil {
			return m.builtin(e)
		}
	case types.OpTexture:
		if e.Texture.Overload != nil {
			return m.texture(e)
		}
	}
	return m.unknown(e)
}

func (m *machine) as(e *types.Expr, to *types.Type) []id { return m.convert(m.eval(e), e.Type, to) }

func (m *machine) convert(value []id, from, to *types.Type) []id {
	switch {
	case from == to && len(value) == slots(to):
		return value
	case from.Kind == types.HeapItem && slots(to) == 1, from.Kind == types.Unknown && to.IsNumeric() && m.nodes[value[0]].kind == kindUnseen:
		return m.filled(to, value[0])
	case isBlob(to), isBlob(from), len(value) < slots(to) && len(value) > 1:
		return m.filled(to, m.addAll(kindOpaque, nil, value))
	}
	result := m.value(slots(to))
	for i := range result {
		result[i] = value[min(types.SourceLeaf(from, to, i), len(value)-1)]
	}
	if !from.IsNumeric() || !to.IsNumeric() || from.Basic != to.Basic {
		m.retype(result, to)
	}
	if to.IsNumeric() && to.Basic == types.Bool && from.IsNumeric() && from.Basic != types.Bool {
		for i, n := range result {
			if at := &m.nodes[n]; at.kind != kindConstant && at.kind != kindStatus && !at.operator.GivesBool() {
				result[i] = m.operate(toBool, types.NotEqual, from.Basic, n, m.number(0))
			}
		}
	}
	return result
}

// toBool stands for the expression of an implicit comparison with 0.
var toBool = &types.Expr{Type: types.ScalarOf(types.Bool)}

// retype converts the constants at the start of a value to the scalar types of t, and returns the rest.
// Between numbers a conversion changes nothing else that is followed here, so it needs no node.
func (m *machine) retype(value []id, t *types.Type) []id {
	if t.Kind == types.Struct {
		for _, field := range t.Record.Fields {
			value = m.retype(value, field.Type)
		}
		return value
	}
	size := min(t.Leaves(), len(value))
	if t.Innermost().Kind == types.Struct {
		for rest := value[:size]; len(rest) > 0; {
			rest = m.retype(rest, t.Innermost())
		}
	} else if t.Innermost().IsNumeric() {
		for i, n := range value[:size] {
			if number, constant := m.constant(n); constant {
				if converted, ok := types.Convert(number, t.Innermost().Basic); !ok {
					value[i] = m.add(kindOpaque, nil)
				} else if converted != number {
					value[i] = m.number(converted)
				}
			}
		}
	}
	return value[size:]
}

func (m *machine) construct(e *types.Expr) []id {
	value, whole := m.appendParts(m.value(slots(e.Type))[:0], e.Args)
	if !whole || isBlob(e.Type) || len(value) != slots(e.Type) {
		return m.filled(e.Type, m.addAll(kindOpaque, e, value))
	}
	m.retype(value, e.Type)
	return value
}

func (m *machine) appendParts(value []id, parts []*types.Expr) (_ []id, whole bool) {
	whole = true
	for _, part := range parts {
		known := !isBlob(part.Type)
		if part.Op == types.OpConstruct && part.Type.Kind == types.Unknown {
			value, known = m.appendParts(value, part.Args)
		} else {
			value = append(value, m.eval(part)...)
		}
		whole = whole && known
	}
	return value, whole
}

// unknown stands for an expression that was not understood, which may use and change all its parts.
func (m *machine) unknown(e *types.Expr) []id {
	places, values := make([]place, len(e.Args)), make([][]id, len(e.Args))
	for i, arg := range e.Args {
		places[i] = m.place(arg)
		values[i] = m.read(places[i], arg)
	}
	n := m.effect(kindOpaque, e, values...)
	if m.program.Incomplete() {
		used := [][]id{{n}}
		for i, arg := range e.Args {
			if arg.Type.IsNumeric() || arg.Op == types.OpUnknown {
				used = append(used, values[i])
			}
		}
		n = m.addAll(kindUnseen, e, used...)
	}
	for i, p := range places {
		if mayChange(e, i) && p.kind == inMemory && (!p.t.IsResource() || m.memory[p.offset] == undefined) {
			m.write(p, m.filled(p.t, n), e)
		}
	}
	return m.filled(e.Type, n)
}

func (m *machine) binary(e *types.Expr) []id {
	left, right := e.Args[0], e.Args[1]
	t := types.OperandType(e.Operator, left.Type, right.Type)
	a := m.as(left, t)
	if (e.Operator == types.And || e.Operator == types.Or) && len(a) == 1 && m.program.ShortCircuits() {
		return m.shortCircuit(e, a[0], t)
	}
	b := m.as(right, t)
	if samePlace(left, right) {
		if folded, ok := types.Fold(e.Operator, t.Basic, 1, 1); ok && (e.Operator == types.Subtract || e.Operator == types.Divide ||
			e.Operator == types.BitXor || e.Operator >= types.Less && e.Operator <= types.NotEqual) {
			return m.filled(e.Type, m.number(folded))
		}
	}
	return m.apply(e, e.Operator, t, a, b)
}

func (m *machine) shortCircuit(e *types.Expr, left id, t *types.Type) []id {
	decisive := 0.0
	if e.Operator == types.Or {
		decisive = 1
	}
	if value, constant := m.constant(left); constant {
		if value == decisive {
			return m.filled(t, left)
		}
		return m.as(e.Args[1], t)
	}
	var right []id
	m.fork(m.add(kindTest, e.Args[0], left), func() { right = m.as(e.Args[1], t) }, nil)
	return m.apply(e, e.Operator, t, []id{left}, right)
}

// apply works an operator out for each component. t is the type of the operands.
func (m *machine) apply(e *types.Expr, op types.Operator, t *types.Type, a, b []id) []id {
	result := m.value(len(a))
	for i := range result {
		if i > 0 && a[i] == a[i-1] && b[i] == b[i-1] {
			result[i] = result[i-1]
		} else {
			result[i] = m.operate(e, op, t.Basic, a[i], b[i])
		}
	}
	return result
}

func (m *machine) assign(e *types.Expr) []id {
	target := e.Args[0]
	if e.Op == types.OpAssign && e.Operator == types.NoOperator {
		value := m.as(e.Args[1], target.Type)
		m.write(m.place(target), value, e)
		return value
	}
	t := target.Type
	var operand []id
	if e.Op == types.OpIncrement {
		operand = m.filled(t, m.number(1))
	} else {
		t = types.OperandType(e.Operator, t, e.Args[1].Type)
		if t.Kind == types.Unknown && target.Type.IsNumeric() {
			t = target.Type
		}
		operand = m.as(e.Args[1], t)
	}
	p := m.place(target)
	old := m.read(p, e)
	value := m.convert(m.apply(e, e.Operator, t, m.convert(old, target.Type, t), operand), t, target.Type)
	m.write(p, value, e)
	if e.Postfix {
		return old
	}
	return value
}

func (m *machine) conditional(e *types.Expr) []id {
	condition := m.eval(e.Args[0])
	if len(condition) > 1 || !m.program.ShortCircuits() {
		return m.choose(e, condition, m.as(e.Args[1], e.Type), m.as(e.Args[2], e.Type))
	}
	if holds, constant := m.constant(condition[0]); constant {
		if holds != 0 {
			return m.as(e.Args[1], e.Type)
		}
		return m.as(e.Args[2], e.Type)
	}
	var first, second []id
	m.fork(m.add(kindTest, e.Args[0], condition[0]), func() { first = m.as(e.Args[1], e.Type) }, func() { second = m.as(e.Args[2], e.Type) })
	return m.choose(e, condition, first, second)
}

// choose picks between two values that are both already worked out.
func (m *machine) choose(e *types.Expr, condition, first, second []id) []id {
	result := m.value(len(first))
	var test id
	for i := range result {
		lane := condition[min(i, len(condition)-1)]
		if holds, constant := m.constant(lane); constant {
			if result[i] = second[i]; holds != 0 {
				result[i] = first[i]
			}
			continue
		}
		if test == 0 || m.inputs(test)[0] != lane {
			test = m.add(kindTest, e.Args[0], lane)
		}
		result[i] = m.merge(test, first[i], second[i])
	}
	return result
}
