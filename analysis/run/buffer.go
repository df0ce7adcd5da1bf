package run

import (
	"fmt"
	"strings"

	"hlsl-lsp/analysis/types"
)

// assumedLength is the number of elements that a buffer which is not given says it has. Any index reads the same from it.
const assumedLength = 4

// decode reads a scalar from a buffer. Past the end it is 0.
func decode(data []byte, start int, slot types.Slot) uint64 {
	at, size := start+slot.Offset, slot.Basic.Bytes()
	if slot.Resource || at+size > len(data) {
		return 0
	}
	word := wordAt(data[at : at+size])
	if slot.Bits > 0 {
		word = lowBits(word>>slot.FirstBit, slot.Basic, int(slot.Bits))
	}
	return types.FromBits(slot.Basic, word).Bits
}

func wordAt(data []byte) (word uint64) {
	for i, b := range data {
		word |= uint64(b) << (8 * i)
	}
	return word
}

func encode(data []byte, start int, slot types.Slot, word uint64) {
	at, size := start+slot.Offset, slot.Basic.Bytes()
	if slot.Resource || at+size > len(data) {
		return
	}
	if slot.Bits > 0 {
		mask := (uint64(1)<<slot.Bits - 1) << slot.FirstBit
		word = wordAt(data[at:at+size])&^mask | word<<slot.FirstBit&mask
	}
	for i := range size {
		data[at+i] = byte(word >> (8 * i))
	}
}

// bufferMemory is one value in a structured or byte-address buffer, for each lane.
type bufferMemory struct {
	buffers column
	// starts holds offsets in bytes, or outside.
	starts column
	t      *types.Type
	slots  []types.Slot
}

func (b *bufferMemory) uniform() bool { return len(b.buffers) == 1 && len(b.starts) == 1 }

// keyOf tells a scalar from all others in its buffer, bit-fields too.
func (b *bufferMemory) keyOf(start cell, leaf int) int {
	return (int(start.bits)+b.slots[leaf].Offset)<<6 | int(b.slots[leaf].FirstBit)
}

func (b *bufferMemory) load(m *machine, lane, leaf int) cell {
	h, start := m.handleAt(b.buffers, lane, nil), b.starts.at(lane)
	c := cell{origin: b.buffers.at(lane).origin}
	if h != nil && start.bits != outside {
		var wasWritten bool
		switch c, wasWritten = h.written[b.keyOf(start, leaf)]; {
		case h.data != nil && wasWritten:
			c.bits = decode(h.data, int(start.bits), b.slots[leaf])
		case wasWritten:
			c.bits = types.FromBits(b.slots[leaf].Basic, c.bits).Bits
		case h.data != nil || h.isWritable():
			c = cell{bits: decode(h.data, int(start.bits), b.slots[leaf]), origin: h.origin}
		default:
			// Every element is the same, so the index makes no difference.
			return m.assumedElement(h, b.t)[leaf]
		}
	}
	c.origin = m.origins.join(c.origin, start.origin)
	return c
}

func (m *machine) assumedElement(h *handle, t *types.Type) []cell {
	if h.elements[t] == nil {
		h.elements[t] = m.supply(h.name+"[]", t, nil, nil)
	}
	return h.elements[t]
}

func (b *bufferMemory) store(m *machine, lane, leaf int, c cell) {
	h, start := m.handleAt(b.buffers, lane, nil), b.starts.at(lane)
	m.mattersTo(lane, start.origin)
	if h == nil || start.bits == outside {
		return
	}
	m.mattersTo(lane, c.origin)
	encode(h.data, int(start.bits), b.slots[leaf], c.bits)
	if m.trace != nil {
		m.noteWritten(h, b.keyOf(start, leaf), c)
		m.trace.noteStore(m, lane, c)
	}
}

// maxWritten bounds the stores whose origins one resource keeps.
const maxWritten = 1 << 18

func (m *machine) noteWritten(h *handle, key int, c cell) {
	if h.written == nil {
		h.written = map[int]cell{}
	}
	if _, known := h.written[key]; known || len(h.written) < maxWritten {
		h.written[key] = c
	} else if c.node != 0 {
		m.tape.full = true
	}
}

func (m *machine) locateStructure(e *types.Expr, buffers, index column, t *types.Type) place {
	return m.locateBytes(e, buffers, index, m.slotsOf(t, false).size, t)
}

// locateBytes finds a value at an index, in units of some bytes.
func (m *machine) locateBytes(e *types.Expr, buffers, index column, unit int, t *types.Type) place {
	list := m.slotsOf(t, false)
	starts, lanes := m.columnFor(buffers, index)
	for _, lane := range lanes {
		h, i := m.handleAt(buffers, lane, nil), index.at(lane)
		start := cell{bits: uint64(uint32(i.bits)) * uint64(unit), origin: i.origin}
		if h != nil && h.data != nil && int(start.bits)+list.size > len(h.data) {
			start.origin = m.origins.join(start.origin, m.pastTheEnd(e, h, i, unit))
			// The part of a byte-address access that fits still takes place.
			if unit > 1 {
				start.bits = outside
			}
		}
		starts[lane] = start
	}
	return place{memory: &bufferMemory{buffers, starts, t, list.slots}, count: len(list.slots)}
}

func (m *machine) pastTheEnd(e *types.Expr, h *handle, index cell, unit int) origin {
	return m.faultOnce(OutOfRange, e, func() string {
		what, why := "element", m.given(m.origins.join(index.origin, h.origin))
		if unit <= 1 {
			what = "the value at byte"
		}
		return fmt.Sprintf("%s %d of %s is out of range, since it has %d%s", what, int32(index.bits), h.name, len(h.data)/max(unit, 1), why)
	})
}

func (m *machine) method(e *types.Expr) value {
	object := e.Args[0].Type
	switch {
	case e.Builtin.Form == nil || e.Builtin.Params == nil && len(e.Args) > 1:
		return m.notUnderstood(e)
	case !strings.HasSuffix(object.Object.Name, "Buffer"):
		return m.notRun(e, cannotRun)
	}
	buffers := m.eval(e.Args[0])[0]
	in := m.invoke(e, e.Args[1:])
	switch name := in.name; {
	case name == "GetDimensions":
		in.bufferDimensions(buffers, object.Elem)
	case strings.HasPrefix(name, "Load"):
		return m.read(m.locateInBuffer(e, object, buffers, in.args[0][0], e.Type))
	case strings.HasPrefix(name, "Store"):
		m.write(m.locateBytes(e, buffers, in.args[0][0], 1, in.params[1]), in.args[1])
	case strings.HasPrefix(name, "Interlocked"):
		b := in.params[1].Basic
		in.atomic(m.locateBytes(e, buffers, in.args[0][0], 1, types.ScalarOf(b)), b)
	case name == "Append":
		m.write(m.locateStructure(e, buffers, m.count(buffers, true), object.Elem), in.args[0])
	case name == "Consume":
		return m.read(m.locateStructure(e, buffers, m.count(buffers, false), object.Elem))
	default:
		return value{m.count(buffers, name == "IncrementCounter")}
	}
	return nil
}

func (m *machine) locateInBuffer(e *types.Expr, buffer *types.Type, buffers, index column, t *types.Type) place {
	if buffer.Elem == nil {
		return m.locateBytes(e, buffers, index, 1, t)
	}
	return m.locateStructure(e, buffers, index, t)
}

// count steps each lane's buffer's counter. It gives the value before a step up, or after a step down.
func (m *machine) count(buffers column, up bool) column {
	return m.perLane(func(lane int) cell {
		h := m.handleAt(buffers, lane, nil)
		switch {
		case h == nil || m.threads[lane].helper:
			return cell{}
		case up:
			h.count++
			return cell{bits: uint64(h.count - 1), origin: m.absent}
		}
		h.count--
		return cell{bits: uint64(h.count), origin: m.absent}
	})
}

func (in *invocation) bufferDimensions(buffers column, element *types.Type) {
	stride := 1
	if element != nil {
		stride = max(in.slotsOf(element, false).size, 1)
		in.output(1, value{constant(types.Uint, float64(stride))})
	}
	in.output(0, value{in.perLane(func(lane int) cell { return in.lengthOf(in.handleAt(buffers, lane, nil), stride) })})
}

func (m *machine) lengthOf(h *handle, stride int) cell {
	switch {
	case h == nil:
		return cell{}
	case h.data == nil:
		length := &Assumption{Name: "the length of " + h.name, Value: []float64{assumedLength}, Reason: "the buffer is not given"}
		return cell{bits: assumedLength, origin: m.assume(length)}
	}
	return cell{bits: uint64(len(h.data) / stride), origin: h.origin}
}
