package flow

import (
	"math"
	"slices"

	"hlsl-lsp/analysis/types"
)

// The optimiser settles more than constants. What is here keeps such code from counting as surely live.

func (m *machine) operate(e *types.Expr, op types.Operator, basic types.Basic, a, b id) id {
	x, knownX := m.constant(a)
	y, knownY := m.constant(b)
	switch zeroX, zeroY := knownX && x == 0, knownY && y == 0; {
	case knownX && knownY:
		if folded, ok := types.Fold(op, basic, x, y); ok {
			return m.number(folded)
		}
		return m.add(kindOpaque, e)
	case a == undefined || b == undefined:
		return m.add(kindOpaque, e, a, b)
	case (op == types.And || op == types.Or) && m.related(a, b):
		return m.add(kindOpaque, e, a, b)
	case !knownX && !knownY:
	case (zeroX || zeroY) && (op == types.Multiply || op == types.BitAnd || op == types.And),
		zeroX && (op == types.Divide || op == types.Remainder || op == types.ShiftLeft || op == types.ShiftRight),
		knownY && y == 1 && op == types.Remainder && basic.IsInteger(),
		basic.IsUnsigned() && (zeroY && op == types.Less || zeroX && op == types.Greater):
		return m.number(0)
	case op == types.Or && !zeroX && !zeroY,
		basic.IsUnsigned() && (zeroY && op == types.GreaterEqual || zeroX && op == types.LessEqual):
		return m.number(1)
	case zeroY && (op == types.Add || op == types.Subtract), knownY && y == 1 && (op == types.Multiply || op == types.Divide):
		return a
	case zeroX && op == types.Add, knownX && x == 1 && op == types.Multiply:
		return b
	case op.GivesBool() || op == types.BitAnd:
		if folded, ok := m.settled(op, basic, a, b); ok {
			return m.number(folded)
		}
	}
	n := m.add(kindCompute, e, a, b)
	if basic == types.Int || basic == types.Uint || op.GivesBool() {
		m.nodes[n].operator = op
	}
	return n
}

// settled is the result of a comparison or a mask, if it is the same for all that its operands can be.
func (m *machine) settled(op types.Operator, basic types.Basic, a, b id) (result float64, ok bool) {
	var bufferX, bufferY [maxChoices]float64
	xs, ys := m.choices(a, bufferX[:0]), m.choices(b, bufferY[:0])
	if xs == nil || ys == nil {
		if basic != types.Int && basic != types.Uint {
			return 0, false
		}
		p, q := m.bits(a, 0), m.bits(b, 0)
		switch {
		case op == types.BitAnd:
			return float64(p.one & q.one), p.most()&q.most() == p.one&q.one && p.one&q.one <= math.MaxInt32
		case op == types.Equal || op == types.NotEqual:
			result, _ = types.Fold(op, basic, 0, 1)
			return result, p.one&q.zero|p.zero&q.one != 0
		case p.most() > math.MaxInt32 || q.most() > math.MaxInt32:
			return 0, false
		}
		xs, ys = []float64{float64(p.one), float64(p.most())}, []float64{float64(q.one), float64(q.most())}
	}
	for i, x := range xs {
		for j, y := range ys {
			folded, ok := types.Fold(op, basic, x, y)
			if !ok || i+j > 0 && folded != result {
				return 0, false
			}
			result = folded
		}
	}
	return result, true
}

const maxChoices = 8

// choices appends the constants that a node picks between. It returns nil if it may be anything else.
func (g *graph) choices(n id, list []float64) []float64 {
	var buffer [2 * maxChoices]id
	for pending, steps := append(buffer[:0], n), 0; len(pending) > 0; steps++ {
		n, pending = pending[len(pending)-1], pending[:len(pending)-1]
		switch at := &g.nodes[n]; {
		case steps >= len(buffer):
			return nil
		case at.kind == kindConstant:
			list = append(list, at.value)
		case at.kind == kindMerge && at.flags&looping == 0:
			pending = append(pending, g.inputs(n)[1:]...)
		default:
			return nil
		}
	}
	return list
}

// knownBits holds the bits of a 32-bit integer that are surely 0 and surely 1.
type knownBits struct{ zero, one uint32 }

func (k knownBits) most() uint32 { return ^k.zero }

func (g *graph) bits(n id, depth int) knownBits {
	const maxDepth = 8
	at, inputs := &g.nodes[n], g.inputs(n)
	switch {
	case at.kind == kindConstant && at.value == math.Trunc(at.value):
		return knownBits{^uint32(int64(at.value)), uint32(int64(at.value))}
	case depth == maxDepth:
	case at.kind == kindMerge && at.flags&looping == 0 && len(inputs) == 3:
		p, q := g.bits(inputs[1], depth+1), g.bits(inputs[2], depth+1)
		return knownBits{p.zero & q.zero, p.one & q.one}
	case at.operator.GivesBool():
		return knownBits{zero: ^uint32(1)}
	case at.operator >= types.Remainder && at.operator <= types.BitOr:
		p, q := g.bits(inputs[0], depth+1), g.bits(inputs[1], depth+1)
		switch exact := q.one == q.most(); {
		case at.operator == types.BitAnd:
			return knownBits{p.zero | q.zero, p.one & q.one}
		case at.operator == types.BitOr:
			return knownBits{p.zero & q.zero, p.one | q.one}
		case at.operator == types.ShiftLeft && exact:
			return knownBits{^(p.most() << (q.one & 31)), p.one << (q.one & 31)}
		case !exact || !at.expr.Type.Basic.IsUnsigned():
		case at.operator == types.ShiftRight:
			return knownBits{^(p.most() >> (q.one & 31)), p.one >> (q.one & 31)}
		case q.one&(q.one-1) == 0:
			return knownBits{zero: ^(q.one - 1)}
		}
	}
	return knownBits{}
}

// related reports whether two conditions ask about the same values, so that the compiler may
// settle one by the other.
func (g *graph) related(a, b id) bool {
	a1, a2 := g.subject(a)
	b1, b2 := g.subject(b)
	return g.alike(a1, b1) && g.alike(a2, b2)
}

// subject is the operands of a comparison, or else twice the condition itself.
func (g *graph) subject(n id) (id, id) {
	for g.nodes[n].operator == types.Not || g.nodes[n].kind == kindTest && g.nodes[n].count == 1 {
		n = g.inputs(n)[0]
	}
	if op := g.nodes[n].operator; op >= types.Less && op <= types.NotEqual {
		return g.inputs(n)[0], g.inputs(n)[1]
	}
	return n, n
}

func (g *graph) alike(a, b id) bool {
	x, y := &g.nodes[a], &g.nodes[b]
	if x.kind != kindInput || y.kind != kindInput || x.expr == nil || y.expr == nil {
		return g.same(a, b)
	}
	// Each read of a constant buffer has its own node.
	return x.expr.Type.Kind == types.Scalar && samePlace(x.expr, y.expr)
}

func (g *graph) same(a, b id) bool {
	x, y := &g.nodes[a], &g.nodes[b]
	return a == b || x.kind == kindConstant && y.kind == kindConstant && x.value == y.value
}

// samePlace reports whether two expressions name the same variable, or the same part of it.
func samePlace(a, b *types.Expr) bool {
	switch {
	case a.Op != b.Op || a.Symbol != b.Symbol || a.Lanes != b.Lanes || a.Type.Width() != b.Type.Width():
		return false
	case a.Op == types.OpField || a.Op == types.OpSwizzle:
		return samePlace(a.Args[0], b.Args[0])
	}
	return a.Op == types.OpVariable
}

// decidedBy reports whether a control depends on a condition that is related to one.
func (g *graph) decidedBy(control, condition id) bool {
	const maxLookBack = 8
	for i := 0; control != always && i < maxLookBack; control, i = g.inputs(control)[0], i+1 {
		if outer := g.inputs(control)[1]; g.nodes[outer].kind == kindTest && g.related(outer, condition) {
			return true
		}
	}
	return false
}

// merge is a or b, as the tests decide. The compiler lets an undefined number be whatever the other is.
func (m *machine) merge(tests, a, b id) id {
	switch {
	case m.same(a, b), b == undefined && m.nodes[a].kind != kindResource:
		return a
	case a == undefined && m.nodes[b].kind != kindResource:
		return b
	}
	values := [2]id{a, b}
	for i, value := range values {
		// An earlier choice on the same condition may be undone by this one.
		if at := &m.nodes[value]; at.kind == kindMerge && at.flags&looping == 0 && m.inputs(value)[0] != tests && m.related(m.inputs(value)[0], tests) {
			values[i] = m.add(kindOpaque, nil, value)
		}
	}
	return m.add(kindMerge, nil, tests, values[0], values[1])
}

// product works out mul, transpose and cross so that each component depends only on its own terms.
// It returns nil for any other intrinsic.
func (m *machine) product(e *types.Expr, args [][]id) []id {
	if slices.ContainsFunc(e.Args, func(arg *types.Expr) bool { return !arg.Type.IsNumeric() || isBlob(arg.Type) }) {
		return nil
	}
	result, cols := m.value(e.Type.Width()), int(e.Type.Cols)
	switch first, last := e.Args[0].Type, e.Args[len(args)-1].Type; e.Builtin.Intrinsic.Name {
	case "transpose":
		for i := range result {
			result[i] = args[0][i%cols*int(first.Cols)+i/cols]
		}
	case "cross":
		a, b := m.convert(args[0], first, e.Type), m.convert(args[1], last, e.Type)
		for i := range result {
			j, k := (i+1)%3, (i+2)%3
			result[i] = m.sumOfProducts(e, []id{a[j], b[k], a[k], b[j]})
		}
	case "mul":
		if first.Kind == types.Scalar || last.Kind == types.Scalar {
			return m.apply(e, types.Multiply, e.Type, m.convert(args[0], first, e.Type), m.convert(args[1], last, e.Type))
		}
		// A vector is a row on the left and a column on the right.
		rows, stride := int(last.Rows), int(last.Cols)
		if last.Kind == types.Vector {
			rows, stride = stride, 1
		}
		var terms []id
		for i := range result {
			terms = terms[:0]
			for k := range min(int(first.Cols), rows) {
				terms = append(terms, args[0][i/stride*int(first.Cols)+k], args[1][k*stride+i%stride])
			}
			result[i] = m.sumOfProducts(e, terms)
		}
	default:
		return nil
	}
	return result
}

// sumOfProducts depends on each pair of factors that has no zero. It may change the slice.
func (m *machine) sumOfProducts(e *types.Expr, factors []id) id {
	kept := factors[:0]
	for i := 0; i < len(factors); i += 2 {
		x, knownX := m.constant(factors[i])
		if y, knownY := m.constant(factors[i+1]); (!knownX || x != 0) && (!knownY || y != 0) {
			kept = append(kept, factors[i], factors[i+1])
		}
	}
	if len(kept) == 0 {
		return m.number(0)
	}
	return m.addAll(kindCompute, e, kept)
}
