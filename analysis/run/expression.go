package run

import (
	"hlsl-lsp/analysis/types"
)

// eval works out an expression for the active lanes. The value has a column for each leaf of the expression's type.
func (m *machine) eval(e *types.Expr) value {
	m.descend()
	outer := m.at
	m.at = e
	v := m.evalForm(e)
	if len(v) != e.Type.Leaves() {
		v = m.assumedFor(e, "it is not understood", true)
	}
	m.at = outer
	m.nesting--
	return v
}

func (m *machine) evalForm(e *types.Expr) value {
	switch e.Op {
	case types.OpLiteral:
		return value{{{bits: e.Value.Bits}}}
	case types.OpString:
		return value{{{}}}
	case types.OpVariable, types.OpField, types.OpSwizzle, types.OpIndex:
		return m.read(m.locate(e))
	case types.OpThis:
		if m.frame.this != nil {
			return m.read(*m.frame.this)
		}
	case types.OpUnary:
		operand := m.evalAs(e.Args[0], e.Type)
		return m.operateOn(e.Operator, e.Type.Basic, operand, operand)
	case types.OpBinary:
		return m.binary(e)
	case types.OpAssign:
		return m.assignment(e)
	case types.OpIncrement:
		return m.increment(e)
	case types.OpConditional:
		return m.conditional(e)
	case types.OpComma:
		m.eval(e.Args[0])
		return m.eval(e.Args[1])
	case types.OpConvert:
		return m.conversion(e)
	case types.OpConstruct:
		return m.construct(e)
	case types.OpCall:
		return m.call(e)
	case types.OpIntrinsic:
		return m.intrinsic(e)
	case types.OpMethod:
		return m.method(e)
	case types.OpTexture:
		return m.textureCall(e.Texture)
	}
	return m.notUnderstood(e)
}

// evalAs is eval for a value that must have a type's leaves, even where the tree could not convert it.
func (m *machine) evalAs(e *types.Expr, t *types.Type) value {
	if e.Type == t {
		return m.eval(e)
	}
	if from := types.Contents(e.Type); from != e.Type && types.Contents(t) == t {
		return m.cast(m.read(m.locateContents(e)), from, t, e)
	}
	return m.cast(m.eval(e), e.Type, t, e)
}

func (m *machine) conversion(e *types.Expr) value {
	if e.Type.Kind == types.Void {
		m.eval(e.Args[0])
		return nil
	}
	return m.evalAs(e.Args[0], e.Type)
}

// cast converts a value, which is that of an expression.
func (m *machine) cast(v value, from, to *types.Type, e *types.Expr) value {
	count := m.leavesOf(to)
	switch {
	case count == 0:
		return nil
	case len(v) == 0 || len(v) != from.Leaves() || types.SourceLeaf(from, to, count-1) >= len(v):
		return m.assumedAs(e, to, "it is not understood", true)
	case from.Kind == types.HeapItem && to.IsResource():
		return value{m.fromHeap(v[0], from, to)}
	case !from.IsNumeric() || !to.IsNumeric():
		return m.castLeaves(v, from, to)
	case from.Basic.SameEncoding(to.Basic) && len(v) == count && (from.Cols == to.Cols || from.Kind != to.Kind):
		return v
	case len(v) == 1:
		return repeated(m.convert(v[0], from.Basic, to.Basic), count)
	}
	out := make(value, count)
	for i := range out {
		out[i] = m.convert(v[types.SourceLeaf(from, to, i)], from.Basic, to.Basic)
	}
	return out
}

func (m *machine) castLeaves(v value, from, to *types.Type) value {
	if types.Identical(from, to) {
		return v
	}
	sources, targets := m.slotsOf(from, false).slots, m.slotsOf(to, false).slots
	m.spend(len(targets))
	out := make(value, len(targets))
	for i, target := range targets {
		source := types.SourceLeaf(from, to, i)
		out[i] = m.convertLeaf(v[source], sources[source], target)
	}
	return out
}

func (m *machine) convertLeaf(c column, from, to types.Slot) column {
	switch {
	case from.Resource && to.Resource:
		return c
	case from.Resource || to.Resource:
		return column{{}}
	case to.Bits > 0:
		return m.narrowed(m.convert(c, from.Basic, to.Basic), to.Basic, int(to.Bits))
	}
	return m.convert(c, from.Basic, to.Basic)
}

// withBitFields cuts the scalars of a folded constant to what its bit-fields hold.
func (m *machine) withBitFields(v value, t *types.Type) value {
	if t.Innermost().Kind == types.Struct && len(v) == t.Leaves() {
		for i, slot := range m.slotsOf(t, false).slots {
			v[i] = m.convertLeaf(v[i], slot, slot)
		}
	}
	return v
}

func (m *machine) construct(e *types.Expr) value {
	count := m.leavesOf(e.Type)
	out := make(value, 0, count)
	for _, part := range e.Args {
		t := types.Contents(part.Type)
		if e.Type.HoldsResource() {
			t = part.Type
		}
		if t.IsNumeric() && e.Type.IsNumeric() {
			for _, c := range m.eval(part) {
				out = append(out, m.convert(c, t.Basic, e.Type.Basic))
			}
			continue
		}
		v := m.evalAs(part, t)
		if len(out)+len(v) > count {
			return nil
		}
		sources, targets := m.slotsOf(t, false).slots, m.slotsOf(e.Type, false).slots
		for i, c := range v {
			out = append(out, m.convertLeaf(c, sources[i], targets[len(out)]))
		}
	}
	return out
}

func (m *machine) operateOn(op types.Operator, b types.Basic, x, y value) value {
	out := make(value, min(len(x), len(y)))
	for i := range out {
		out[i] = m.operate(op, b, x[i], y[i])
	}
	return out
}

func (m *machine) binary(e *types.Expr) value {
	t := e.Args[0].Type
	left := m.eval(e.Args[0])
	if !e.Operator.IsLogical() || !m.shortCircuits || len(left) != 1 {
		return m.operateOn(e.Operator, t.Basic, left, m.evalAs(e.Args[1], t))
	}
	undecided, decided := m.active.splitBy(left[0])
	if e.Operator == types.Or {
		undecided, decided = decided, undecided
	}
	if m.steering != nil {
		undecided, decided = m.steer(e.Args[0], undecided, decided, m.steering.expressions[e.Args[1]], false)
	}
	right := m.evalFor(undecided, decided, e.Args[1], t)
	switch {
	case right == nil:
		return left
	case e.Operator == types.Or:
		return value{m.choose(left[0], left[0], right[0])}
	}
	return value{m.choose(left[0], right[0], left[0])}
}

// evalFor works out an expression for only some lanes, while the others wait. It is nil if there are none.
func (m *machine) evalFor(some, others lanes, e *types.Expr, t *types.Type) (v value) {
	m.active = some
	if len(some) > 0 {
		v = m.evalAs(e, t)
	}
	m.active = m.active.with(others)
	return v
}

func (m *machine) conditional(e *types.Expr) value {
	condition := m.eval(e.Args[0])
	if len(condition) == 0 {
		condition = m.assumedAs(e.Args[0], types.ScalarOf(types.Bool), "it is not understood", true)
	}
	var ifTrue, ifFalse value
	if m.shortCircuits && len(condition) == 1 {
		yes, no := m.active.splitBy(condition[0])
		if s := m.steering; s != nil {
			yes, no = m.steer(e.Args[0], yes, no, s.expressions[e.Args[1]], s.expressions[e.Args[2]])
		}
		ifTrue, ifFalse = m.evalFor(yes, no, e.Args[1], e.Type), m.evalFor(no, yes, e.Args[2], e.Type)
	} else {
		ifTrue, ifFalse = m.evalAs(e.Args[1], e.Type), m.evalAs(e.Args[2], e.Type)
	}
	switch {
	case ifTrue == nil:
		ifTrue = ifFalse
	case ifFalse == nil:
		ifFalse = ifTrue
	}
	out := make(value, len(ifTrue))
	for i := range out {
		out[i] = m.choose(condition[min(i, len(condition)-1)], ifTrue[i], ifFalse[i])
	}
	return out
}

func (m *machine) assignment(e *types.Expr) value {
	target, operand := e.Args[0], e.Args[1]
	if e.Operator == types.NoOperator {
		v := m.evalAs(operand, target.Type)
		m.assign(m.locate(target), v)
		return v
	}
	t := operand.Type
	if !t.IsNumeric() {
		t = target.Type
	}
	right := m.evalAs(operand, t)
	p := m.locate(target)
	if !t.IsNumeric() {
		return nil
	}
	left := m.cast(m.read(p), target.Type, t, target)
	v := m.cast(m.operateOn(e.Operator, t.Basic, left, right), t, target.Type, e)
	m.assign(p, v)
	return v
}

func (m *machine) increment(e *types.Expr) value {
	p, b := m.locate(e.Args[0]), e.Type.Basic
	before := m.read(p)
	after := m.operateOn(e.Operator, b, before, repeated(constant(b, 1), len(before)))
	m.assign(p, after)
	if e.Postfix {
		return before
	}
	return after
}

// notUnderstood stands for an expression that the checker could not type. Its parts are still run, for the calls in them.
func (m *machine) notUnderstood(e *types.Expr) value {
	const reason = "it is not understood"
	for _, part := range e.Args {
		if !isPlainLocal(part) || !part.Writable() {
			m.eval(part)
			continue
		}
		// It may be an output, so what was never set is no longer taken to be unset.
		p := m.locate(part)
		if held := m.read(p); len(m.active) > 0 && m.origins.hasFault(m.originOf(held, m.active[0])) {
			m.write(p, m.assumedAs(e, part.Type, reason, true))
		}
	}
	return m.assumedFor(e, reason, true)
}

// notRun stands for a call that is understood but cannot be run. Its outputs are assumed too.
func (m *machine) notRun(e *types.Expr, reason string) value {
	var outputs []bool
	if e.Op == types.OpMethod || e.Op == types.OpCall && e.Symbol.Function.HasThis() {
		outputs = append(outputs, false)
	}
	switch {
	case e.Op == types.OpCall:
		for _, param := range e.Symbol.Function.Params {
			outputs = append(outputs, param.Qualifiers.Has(types.Out))
		}
	case e.Builtin != nil && e.Builtin.Form != nil:
		for _, param := range e.Builtin.Form.Params {
			outputs = append(outputs, param.Out)
		}
	}
	for i, arg := range e.Args {
		if i < len(outputs) && outputs[i] {
			m.assign(m.locate(arg), m.assumedAs(e, arg.Type, reason, e.Op == types.OpCall))
		} else {
			m.eval(arg)
		}
	}
	if e.Type.Kind == types.Void {
		m.matter(m.assume(&Assumption{Name: brief(e), Reason: reason}))
	}
	return m.assumedFor(e, reason, e.Op == types.OpCall)
}
