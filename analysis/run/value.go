package run

import (
	"math"

	"hlsl-lsp/analysis/types"
)

// cell is one scalar of one lane. Its type is that of the expression or variable that holds it.
type cell struct {
	// bits is as in types.Value. For a resource it is an index into machine.handles.
	bits   uint64
	origin origin
	node   node
}

func (c cell) as(b types.Basic) types.Value { return types.Value{Bits: c.bits, Basic: b, Known: true} }

// column is one scalar across the lanes. It has a single cell if all lanes agree. Only the cells of the lanes that were
// active when it was made mean anything. It is never changed, so values and variables share columns freely.
type column []cell

func (c column) at(lane int) cell {
	if len(c) == 1 {
		return c[0]
	}
	return c[lane]
}

// value has a column for each of its type's leaves. It is empty if the type is not known.
type value []column

func constant(b types.Basic, x float64) column { return column{{bits: types.FromFloat(b, x).Bits}} }

func uniformValue(cells []cell) value {
	v := make(value, len(cells))
	for i := range cells {
		v[i] = cells[i : i+1]
	}
	return v
}

func repeated(c column, count int) value {
	v := make(value, count)
	for i := range v {
		v[i] = c
	}
	return v
}

// numbers is what one lane has of a value whose leaves are all of one type.
func (v value) numbers(b types.Basic, lane int) []float64 {
	numbers := make([]float64, len(v))
	for i, c := range v {
		numbers[i] = c.at(lane).as(b).Float()
	}
	return numbers
}

// newColumn has a cell for each lane.
func (m *machine) newColumn() column {
	m.spend(len(m.all))
	return make(column, len(m.all))
}

var firstLane = lanes{0}

// columnFor is room for what is worked out from some columns, and the lanes to work it out for.
func (m *machine) columnFor(operands ...column) (column, lanes) {
	for _, operand := range operands {
		if len(operand) > 1 {
			return m.newColumn(), m.active
		}
	}
	m.spend(uniformCost)
	return make(column, 1), firstLane
}

// perLane makes a column of what a function gives for each active lane.
func (m *machine) perLane(of func(lane int) cell) column {
	out := m.newColumn()
	for _, lane := range m.active {
		out[lane] = of(lane)
	}
	return out
}

// operate applies an operator to scalars of one type. A unary one ignores y.
func (m *machine) operate(op types.Operator, b types.Basic, x, y column) column {
	out, lanes := m.columnFor(x, y)
	givesFloat := b.IsFloat() && !op.GivesBool()
	for _, lane := range lanes {
		left, right := x.at(lane), y.at(lane)
		result, defined := types.Apply(op, left.as(b).Flushed(), right.as(b).Flushed())
		c := cell{bits: result.Flushed().Bits, origin: m.origins.join(left.origin, right.origin)}
		if !defined {
			c.origin = m.origins.join(c.origin, m.fault(DivisionByZero, m.at, "an integer is divided by zero"))
		}
		if givesFloat && !isFinite(result) {
			c.origin = m.origins.join(c.origin, m.notFinite(result, op.String(), left.as(b), right.as(b)))
		}
		if givesFloat && left.node|right.node != 0 {
			c.node = m.tape.operation(op, b, left, right)
		}
		out[lane] = c
	}
	return out
}

func isFinite(v types.Value) bool { return math.Abs(v.Float()) <= math.MaxFloat64 }

// compute works out one component of an intrinsic whose arguments all have one type.
func (m *machine) compute(name string, result, operand types.Basic, args ...column) column {
	function := m.componentFunction(name)
	out, lanes := m.columnFor(args...)
	m.spend(len(lanes) * functionCost)
	// The rest only look at bits.
	isArithmetic := result.IsFloat() && operand.IsFloat() && name != "asfloat" && name != "asfloat16"
	values, cells := make([]types.Value, len(args)), make([]cell, len(args))
	for _, lane := range lanes {
		var c cell
		var nodes node
		for i, arg := range args {
			cells[i] = arg.at(lane)
			values[i], c.origin, nodes = cells[i].as(operand), m.origins.join(c.origin, cells[i].origin), nodes|cells[i].node
		}
		for i := 0; isArithmetic && i < len(values); i++ {
			values[i] = values[i].Flushed()
		}
		computed := function(result, values)
		if isArithmetic {
			computed = computed.Flushed()
		}
		c.bits = computed.Bits
		if isArithmetic && !isFinite(computed) {
			c.origin = m.origins.join(c.origin, m.notFinite(computed, name, values...))
		}
		if nodes != 0 {
			c.node = m.tape.intrinsic(name, function, computed, operand, cells)
		}
		out[lane] = c
	}
	return out
}

func (m *machine) componentFunction(name string) types.ComponentFunction {
	function, known := m.functions[name]
	if !known {
		function = types.ComponentFunctionOf(name)
		m.functions[name] = function
	}
	return function
}

// convert gives scalars as another type.
func (m *machine) convert(x column, from, to types.Basic) column {
	if from.SameEncoding(to) {
		return x
	}
	out, lanes := m.columnFor(x)
	for _, lane := range lanes {
		c := x.at(lane)
		converted, _ := c.as(from).Convert(to)
		if from.IsFloat() && to.IsFloat() && !isFinite(converted) {
			c.origin = m.origins.join(c.origin, m.notFinite(converted, to.String(), c.as(from)))
		}
		if to == types.Bool || from.IsFloat() && !to.IsFloat() {
			c.node = 0
		}
		c.bits = converted.Bits
		out[lane] = c
	}
	return out
}

// narrowed keeps what a bit-field holds of an integer.
func (m *machine) narrowed(x column, b types.Basic, width int) column {
	out, lanes := m.columnFor(x)
	for _, lane := range lanes {
		out[lane] = x.at(lane)
		out[lane].bits = lowBits(out[lane].bits, b, width)
	}
	return out
}

func lowBits(bits uint64, b types.Basic, width int) uint64 {
	spare := 64 - min(width, 64)
	if b.IsUnsigned() || b == types.Bool {
		return bits << spare >> spare
	}
	return uint64(int64(bits<<spare) >> spare)
}

// choose takes each lane's scalar from one of two columns. What is not taken leaves no trace in it.
func (m *machine) choose(condition, ifTrue, ifFalse column) column {
	out, lanes := m.columnFor(condition, ifTrue, ifFalse)
	for _, lane := range lanes {
		test, taken := condition.at(lane), ifFalse
		if test.bits != 0 {
			taken = ifTrue
		}
		out[lane] = taken.at(lane)
		out[lane].origin = m.origins.join(out[lane].origin, test.origin)
	}
	return out
}

// tinted adds to the origin of each of a value's scalars.
func (m *machine) tinted(v value, with origin) value {
	if with == 0 {
		return v
	}
	tinted := make(value, len(v))
	for i, c := range v {
		out, lanes := m.columnFor(c)
		for _, lane := range lanes {
			out[lane] = c.at(lane)
			out[lane].origin = m.origins.join(out[lane].origin, with)
		}
		tinted[i] = out
	}
	return tinted
}

// originOf is all that one lane's part of a value came from.
func (m *machine) originOf(v value, lane int) (all origin) {
	for _, c := range v {
		all = m.origins.join(all, c.at(lane).origin)
	}
	return all
}
