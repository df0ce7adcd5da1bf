package run

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/types"
)

// The first operands of an instruction on an access.
const (
	shiftOperand = iota
	resourceOperand
	addressOperand
)

func (m *Machine) subscript(action *code.Subscript, host *code.Host) {
	m.each(host, func(lane, _ int) Cell {
		index, shift := m.Cell(host.In[0], lane), m.Cell(host.In[1], lane)
		out := bitsCell(code.Outside, m.join(shift.Origin, index.Origin))
		switch {
		case index.Bits < uint64(action.Length) && shift.Bits != code.Outside:
			out.Bits = shift.Bits + index.Bits*uint64(action.Stride)
		case index.Bits >= uint64(action.Length) && !m.raise(lane):
			out.Tag = m.with(out.Tag, m.fault(OutOfRange, lane, index.Origin, "element %d of %s is out of range, since it has %d",
				asIndex(index.Value), code.Brief(action.Of.Tokens), action.Length))
		}
		return out
	})
}

// asIndex reads an index of 32 bits as signed, since one that has wrapped is more often a small negative number.
func asIndex(v types.Value) int64 {
	if code.IsWide(v.Basic) {
		return int64(v.Bits)
	}
	return int64(int32(v.Bits))
}

func (m *Machine) load(action *code.Load, host *code.Host) {
	switch action.Space {
	case code.InArray:
		m.loadFromArray(action, host)
	case code.InTexel:
		m.loadTexels(action, host)
	case code.InShared:
		memory := m.sharedMemoryOf(action.Shared)
		m.loadEach(action, host, false, func(lane, _, leaf int) Cell { return memory.load(m, lane, leaf, action.Peeks, false) })
	case code.InBuffer:
		m.loadFromBuffer(action, host)
	case code.InHeap:
		selection := code.Selection{Name: action.Heap, Type: action.Type, Selector: m.selectorOf(action.Index)}
		m.each(host, func(lane, _ int) Cell {
			selection.Element = int(m.core.Read(host.In[shiftOperand].Low).At(lane))
			return bitsCell(uint64(m.selectResource(selection)), 0)
		})
	default:
		m.loadUniforms(action, host)
	}
}

// loadEach reads each lane's leaves, moved by its shift.
func (m *Machine) loadEach(action *code.Load, host *code.Host, isUniform bool, load func(lane, i, leaf int) Cell) {
	shift := host.In[shiftOperand].Low
	shifts := m.core.Read(shift)
	m.fill(host.Out, isUniform, func(lane, i int) (c Cell) {
		if by := shifts.At(lane); by != code.Outside {
			c = load(lane, i, action.Leaves[i]+int(by))
		}
		if m.observer != nil {
			c.Tag = m.with(c.Tag, m.tagAt(shift, lane).Origin)
		}
		return c
	})
}

func (m *Machine) loadUniforms(action *code.Load, host *code.Host) {
	var read blockRead
	var selection code.Selection
	if action.Space == code.InUniform {
		read.block, selection = m.blockOf(action.Uniform), code.Selection{Global: action.Uniform.Symbol, Selector: m.selectorOf(action.Index)}
	}
	m.loadEach(action, host, m.areUniform(host.In), func(lane, i, leaf int) Cell {
		if slices.Contains(action.Resources, i) && selection.Global != nil {
			selection.Element = leaf
			return bitsCell(uint64(m.selectResource(selection)), 0)
		}
		read.shift = leaf - action.Leaves[i]
		if action.Space == code.InUniform {
			return m.cellOf(read.block, leaf)
		}
		read.block = m.contentsOf(m.handleAt(host.In[resourceOperand], lane, nil), action.Type)
		return m.cellOf(read.block, leaf)
	})
	m.lastReads[action] = read
}

func (m *Machine) loadFromArray(action *code.Load, host *code.Host) {
	array := m.schedule.Arrays[action.Array]
	shifts := m.core.Read(host.In[shiftOperand].Low)
	if m.observer != nil || len(shifts) > 1 || shifts[0] == code.Outside {
		m.loadEach(action, host, false, func(lane, i, leaf int) Cell { return m.cellAs(array[leaf], lane, host.Out[i].Basic) })
		return
	}
	for i, out := range host.Out {
		if from := array[action.Leaves[i]+int(shifts[0])]; from.Basic == out.Basic {
			m.copyRegister(out.Low, from.Low)
			m.copyRegister(out.High, from.High)
		} else {
			m.fill(host.Out[i:][:1], false, func(lane, _ int) Cell { return m.cellAs(from, lane, out.Basic) })
		}
	}
}

// cellAs is for a scalar of an array, which may still have the type of a literal.
func (m *Machine) cellAs(s code.Scalar, lane int, b types.Basic) Cell {
	c := m.Cell(s, lane)
	if s.Basic != b {
		c.Value, _ = c.Convert(b)
	}
	return c
}

func (m *Machine) copyRegister(to, from code.Register) {
	switch column := m.core.Read(from); {
	case to == 0:
	case len(column) == 1:
		m.core.Set(to, column[0])
	default:
		m.Spend(len(column))
		copy(m.core.Write(to), column)
	}
}

func (m *Machine) store(action *code.Store, host *code.Host) {
	switch action.Space {
	case code.InArray:
		m.storeInArray(action, host)
	case code.InTexel:
		m.storeTexels(action, host)
	case code.InShared:
		memory := m.sharedMemoryOf(action.Shared)
		m.storeEach(action, host, func(lane, leaf int, c Cell) { memory.store(m, lane, leaf, c, false) })
	case code.InBuffer:
		m.storeEach(action, host, func(lane, leaf int, c Cell) { m.storeInBuffer(&action.Access, host, lane, leaf, c, false) })
	}
}

// storeEach writes each lane's leaves, moved by its shift. A helper lane writes only its own variables.
func (m *Machine) storeEach(action *code.Store, host *code.Host, store func(lane, leaf int, c Cell)) {
	shift, values := host.In[shiftOperand].Low, host.In[code.Operands:]
	shifts, live := m.core.Read(shift), m.Live()
	m.Spend(scalarCost * len(values) * len(m.active))
	for _, lane := range m.active {
		m.matters(lane, m.tagAt(shift, lane).Origin)
		if by := shifts.At(lane); by != code.Outside && (live.At(lane) != 0 || action.Space == code.InArray) {
			for i, s := range values {
				store(lane, action.Leaves[i]+int(by), m.Cell(s, lane))
			}
		}
	}
}

func (m *Machine) storeInArray(action *code.Store, host *code.Host) {
	array := m.schedule.Arrays[action.Array]
	shifts := m.core.Read(host.In[shiftOperand].Low)
	if m.observer == nil && len(shifts) == 1 && shifts[0] != code.Outside && len(m.active) == m.batch.Lanes {
		for i, s := range host.In[code.Operands:] {
			if home := array[action.Leaves[i]+int(shifts[0])]; home.Low != s.Low {
				m.copyRegister(home.Low, s.Low)
				m.copyRegister(home.High, s.High)
			}
		}
		return
	}
	m.storeEach(action, host, func(lane, leaf int, c Cell) {
		home := array[leaf]
		low, high := code.Encode(c.Value)
		m.core.Change(home.Low)[lane] = low
		if home.High != 0 {
			m.core.Change(home.High)[lane] = high
		}
		if m.observer != nil {
			m.changeTags(home.Low)[lane] = c.Tag
		}
	})
}

var atomicOperators = map[string]types.Operator{"Add": types.Add, "And": types.BitAnd, "Or": types.BitOr, "Xor": types.BitXor}

// atomic updates a scalar for each lane in turn.
func (m *Machine) atomic(action *code.Atomic, host *code.Host) {
	b, operands := host.Out[0].Basic, host.In[code.Operands:]
	op := code.Intrinsic(strings.ToLower(action.Kind))
	if operator, isOne := atomicOperators[action.Kind]; isOne {
		op = code.Operator(operator)
	}
	m.Spend(4 * scalarCost * len(m.active))
	w := m.writerOf(host.Out[0], false)
	for _, lane := range m.active {
		shift := m.Cell(host.In[shiftOperand], lane)
		m.matters(lane, shift.Origin)
		if shift.Bits == code.Outside || !m.IsLive(lane) {
			w.set(lane, Cell{Tag: shift.Tag})
			continue
		}
		leaf := action.Leaves[0] + int(shift.Bits)
		original := m.loadAtomically(&action.Access, host, lane, leaf, b)
		original.Value = types.FromBits(b, original.Bits)
		updated := m.Cell(operands[len(operands)-1], lane)
		switch {
		case action.Kind == "CompareExchange" && original.Bits != m.Cell(operands[0], lane).Bits:
			updated = original
		case op.Function != nil:
			updated = m.apply(op, b, lane, original, updated)
		}
		m.storeAtomically(&action.Access, host, lane, leaf, updated)
		w.set(lane, original)
	}
}

func (m *Machine) loadAtomically(access *code.Access, host *code.Host, lane, leaf int, b types.Basic) Cell {
	switch access.Space {
	case code.InShared:
		return m.sharedMemoryOf(access.Shared).load(m, lane, leaf, false, true)
	case code.InBuffer:
		c, _ := m.loadScalar(access, host, lane, leaf, true)
		return c
	}
	return m.loadChannel(access, host, lane, leaf, b, true)
}

func (m *Machine) storeAtomically(access *code.Access, host *code.Host, lane, leaf int, c Cell) {
	switch access.Space {
	case code.InShared:
		m.sharedMemoryOf(access.Shared).store(m, lane, leaf, c, true)
	case code.InBuffer:
		m.storeInBuffer(access, host, lane, leaf, c, true)
	default:
		m.storeTexel(access, host, lane, []int{leaf}, []Cell{c}, true)
	}
}
