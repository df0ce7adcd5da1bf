package run

import (
	"fmt"
	"math"
	"slices"

	"hlsl-lsp/analysis/types"
)

// variable is storage that each lane has to itself.
type variable struct {
	symbol  *types.Symbol
	columns value
	// lanes is how many were active at its declaration. While that many are, a store need keep nothing of the old value.
	lanes int
}

func (v *variable) whole() place { return place{variable: v, count: len(v.columns)} }

// memory is any other storage. It is read and written one scalar of one lane at a time.
type memory interface {
	load(m *machine, lane, leaf int) cell
	store(m *machine, lane, leaf int, c cell)
	// uniform reports whether all lanes read the same from a leaf.
	uniform() bool
}

// place is some leaves of a variable or of memory. The zero place has none.
type place struct {
	variable *variable
	memory   memory
	// The leaves are count from first on or, for a swizzle, those that picks adds to first.
	first, count int
	picks        []int
	// shift, if set, is what subscripts add to first in each lane, with their origin.
	shift column
	// field is set for a bit-field.
	field *types.Symbol
}

// outside is the shift of a lane whose subscript is out of range. It reads zeros and writes nothing.
const outside = math.MaxUint64

func (p *place) leaf(i int) int {
	if p.picks != nil {
		return p.first + p.picks[i]
	}
	return p.first + i
}

func (p *place) shiftOf(lane int) cell {
	if p.shift == nil {
		return cell{}
	}
	return p.shift.at(lane)
}

// locate finds what an expression names. Any other value is given a place of its own.
func (m *machine) locate(e *types.Expr) (p place) {
	m.descend()
	switch {
	case e.Op == types.OpVariable:
		p = m.locateVariable(e)
	case e.Op == types.OpThis && m.frame.this != nil:
		p = *m.frame.this
	case e.Op == types.OpField:
		p = m.locateField(e)
	case e.Op == types.OpSwizzle:
		p = m.locateSwizzle(e)
	case e.Op == types.OpIndex:
		p = m.locateElement(e)
	case e.Op == types.OpTexture && e.Texture.Name == nil && e.Texture.Object.Writable && e.Texture.Overload != nil:
		p = m.locateTexel(e.Texture)
	case e.Op == types.OpComma:
		m.eval(e.Args[0])
		p = m.locate(e.Args[1])
	default:
		p = m.temporary(m.eval(e))
	}
	m.nesting--
	return p
}

func (m *machine) temporary(v value) place {
	return (&variable{columns: slices.Clone(v), lanes: len(m.active)}).whole()
}

// locateContents is locate, but looks inside a ConstantBuffer<T>.
func (m *machine) locateContents(e *types.Expr) place {
	contents := types.Contents(e.Type)
	if contents == e.Type {
		return m.locate(e)
	}
	return place{memory: &constantMemory{m.eval(e)[0], contents}, count: m.leavesOf(contents)}
}

func (m *machine) locateVariable(e *types.Expr) place {
	s := e.Symbol
	if v := m.frame.local(s); v != nil {
		if at, isReference := m.frame.references[s]; isReference {
			return at
		}
		return v.whole()
	}
	switch {
	case s.Value != nil:
		return m.constantOf(s).whole()
	case s.Qualifiers.Has(types.GroupShared):
		return place{memory: m.sharedMemoryOf(s), count: s.Type.Leaves()}
	case s.Kind <= types.LocalSymbol && m.isStatic(s):
		return m.static(s).whole()
	case s.IsBound():
		return place{memory: m.uniformsOf(s), count: s.Type.Leaves()}
	case s.Kind == types.LocalSymbol:
		// A switch has jumped over the declaration, or it stands in a condition.
		v := m.setLocal(s, m.unset(s))
		v.lanes = -1
		return v.whole()
	}
	return m.temporary(m.assumedFor(e, "its value is not known", true))
}

func (m *machine) constantOf(s *types.Symbol) *variable {
	if m.constants[s] == nil {
		cells := make([]cell, len(s.Value))
		for i, v := range s.Value {
			cells[i].bits = v.Bits
		}
		m.constants[s] = &variable{symbol: s, columns: m.withBitFields(uniformValue(cells), s.Type)}
	}
	return m.constants[s]
}

// static is a static variable, which is given its first value for all lanes at once.
func (m *machine) static(s *types.Symbol) *variable {
	if v := m.statics[s]; v != nil {
		return v
	}
	v := &variable{symbol: s, columns: repeated(column{{}}, m.leavesOf(s.Type)), lanes: len(m.all)}
	m.statics[s] = v
	if !s.Qualifiers.Has(types.Const) {
		m.reserve(s, len(v.columns)*len(m.all))
	}
	active := m.active
	m.active = m.all
	switch {
	case s.IsBound():
		v.columns = m.read(place{memory: m.uniformsOf(s), count: len(v.columns)})
	case s.Init != nil:
		v.columns = slices.Clone(m.evalAs(s.Init, s.Type))
	}
	m.active = active
	return v
}

// lost stands for a part of something whose type is not fully known.
func (m *machine) lost(e *types.Expr) place {
	return m.temporary(m.assumedFor(e, "its type is not fully known", true))
}

func (m *machine) locateField(e *types.Expr) place {
	p, whole := m.locateContents(e.Args[0]), types.Contents(e.Args[0].Type)
	offset, known := whole.LeafOffset(e.Symbol)
	if !known || p.count == 0 || p.count < whole.Leaves() {
		return m.lost(e)
	}
	p.first, p.count = p.first+offset, e.Type.Leaves()
	if e.Symbol.BitWidth > 0 {
		p.field = e.Symbol
	}
	return p
}

func (m *machine) locateSwizzle(e *types.Expr) place {
	p := m.locateContents(e.Args[0])
	picks := make([]int, e.Type.Width())
	for i := range picks {
		if int(e.Lanes[i]) >= p.count {
			return m.lost(e)
		}
		picks[i] = p.leaf(int(e.Lanes[i])) - p.first
	}
	p.picks, p.count = picks, len(picks)
	return p
}

func (m *machine) locateElement(e *types.Expr) place {
	whole := e.Args[0].Type
	switch {
	case whole.Kind == types.Heap:
		return m.temporary(m.subscriptOf(e.Args[1]))
	case whole.Kind == types.Object && whole.Object.Register != 0:
		buffer := m.eval(e.Args[0])[0]
		return m.locateStructure(e, buffer, m.subscriptOf(e.Args[1])[0], e.Type)
	}
	p := m.locate(e.Args[0])
	index := m.subscriptOf(e.Args[1])[0]
	size, length := e.Type.Leaves(), 0
	switch _, isBound := p.memory.(*resourceMemory); {
	case size > 0 && isBound && whole.Kind == types.Array && whole.Leaves() == 0:
		length = math.MaxInt32
	case size == 0 || p.count == 0 || whole.Kind == types.Object:
		return m.lost(e)
	default:
		length = p.count / size
	}
	shifts, lanes := m.columnFor(index, p.shift)
	for _, lane := range lanes {
		i, shift := index.at(lane), p.shiftOf(lane)
		shift.origin = m.origins.join(shift.origin, i.origin)
		switch {
		case i.bits >= uint64(length):
			shift.bits = outside
			shift.origin = m.origins.join(shift.origin, m.outOfRange(e, i, length))
		case shift.bits != outside:
			shift.bits += uint64(p.leaf(int(i.bits)*size) - p.first)
		}
		shifts[lane] = shift
	}
	p.shift, p.picks, p.count = shifts, nil, size
	if bound, isBound := p.memory.(*resourceMemory); isBound && e.Type.HoldsResource() {
		p.memory = bound.selectedBy(m, index)
	}
	return p
}

func (m *machine) subscriptOf(e *types.Expr) value {
	return m.evalAs(e, types.ScalarOf(types.Int64))
}

// outOfRange is the fault of a subscript. A read counts only if what it gives is used, as behind a guard in select it is not.
func (m *machine) outOfRange(e *types.Expr, index cell, length int) origin {
	return m.faultOnce(OutOfRange, e, func() string {
		return fmt.Sprintf("element %d of %s is out of range, since it has %d%s",
			int64(index.bits), brief(e.Args[0]), length, m.given(index.origin))
	})
}

func (m *machine) read(p place) value {
	if p.count > maxLeaves {
		m.stop("this value passes the limit of %d scalars", maxLeaves)
	}
	m.spend(p.count)
	v := make(value, p.count)
	if shift := p.shiftOf(0); p.variable != nil && len(p.shift) <= 1 && shift.bits != outside {
		for i := range v {
			v[i] = p.variable.columns[p.leaf(i)+int(shift.bits)]
		}
		return m.tinted(v, shift.origin)
	}
	for i := range v {
		var lanes lanes
		if p.memory != nil && p.memory.uniform() {
			v[i], lanes = m.columnFor(p.shift)
		} else {
			v[i], lanes = m.newColumn(), m.active
		}
		m.spend(len(lanes) * memoryCost)
		for _, lane := range lanes {
			v[i][lane] = m.load(&p, lane, i)
		}
	}
	return v
}

func (m *machine) load(p *place, lane, i int) (c cell) {
	shift := p.shiftOf(lane)
	switch leaf := p.leaf(i) + int(shift.bits); {
	case shift.bits == outside:
	case p.memory != nil:
		c = p.memory.load(m, lane, leaf)
	default:
		c = p.variable.columns[leaf].at(lane)
	}
	c.origin = m.origins.join(c.origin, shift.origin)
	return c
}

// assign is write for what the shader itself stores.
func (m *machine) assign(p place, v value) { m.write(p, m.tinted(v, m.control)) }

func (m *machine) write(p place, v value) {
	if len(v) != p.count || p.count == 0 {
		return
	}
	if p.field != nil {
		v = value{m.narrowed(v[0], p.field.Type.Basic, p.field.BitWidth)}
	}
	if p.shift != nil {
		m.matters(value{p.shift})
	}
	switch {
	case p.memory != nil:
		m.writeMemory(&p, v)
	case len(p.shift) <= 1:
		m.writeVariable(&p, p.shiftOf(0).bits, m.active, v)
	default:
		for rest := m.active; len(rest) > 0; {
			shift := p.shift[rest[0]].bits
			var alike lanes
			alike, rest = rest.split(func(lane int) bool { return p.shift[lane].bits == shift })
			m.writeVariable(&p, shift, alike, v)
		}
	}
}

func (m *machine) writeVariable(p *place, shift uint64, writing lanes, v value) {
	if shift == outside {
		return
	}
	m.spend(len(v))
	for i, fresh := range v {
		held := &p.variable.columns[p.leaf(i)+int(shift)]
		if len(writing) == p.variable.lanes {
			*held = fresh
			continue
		}
		merged := m.newColumn()
		for lane := range merged {
			merged[lane] = held.at(lane)
		}
		for _, lane := range writing {
			merged[lane] = fresh.at(lane)
		}
		*held = merged
	}
}

func (m *machine) writeMemory(p *place, v value) {
	m.spend(len(v) * len(m.active) * memoryCost)
	for _, lane := range m.active {
		if shift := p.shiftOf(lane); shift.bits != outside && !m.threads[lane].helper {
			for i, c := range v {
				p.memory.store(m, lane, p.leaf(i)+int(shift.bits), c.at(lane))
			}
		}
	}
}
