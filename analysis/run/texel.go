package run

import (
	"fmt"
	"math"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/types"
)

// storedTexels is mip 0 of a texture as tightly packed bytes.
type storedTexels struct {
	texture *sampler.Texture
	data    []byte
}

func (s storedTexels) Texel(at sampler.Position) sampler.Color {
	return s.texture.Format.Decode(s.data[indexOf(s.texture, at)*s.texture.Format.Bytes:])
}

func texelCount(t *sampler.Texture) int {
	return t.Layers * t.Type.Faces() * volume(t.Size) * t.Samples
}

func indexOf(t *sampler.Texture, at sampler.Position) int {
	return ((((at.Layer*t.Type.Faces()+at.Face)*t.Size[2]+at.Z)*t.Size[1]+at.Y)*t.Size[0]+at.X)*t.Samples + at.Sample
}

// positionOf is the inverse of indexOf, for a texture that is no cube.
func positionOf(t *sampler.Texture, index int) sampler.Position {
	texel := index / t.Samples
	row := texel / t.Size[0]
	return sampler.Position{Sample: index % t.Samples, X: texel % t.Size[0], Y: row % t.Size[1], Z: row / t.Size[1] % t.Size[2],
		Layer: row / t.Size[1] / t.Size[2]}
}

// makeWritable copies a texture's first mip into bytes of its own.
func (j *job) makeWritable(r *resource) {
	original, t := r.texture, *r.texture
	if t.Mips = 1; t.Format.Bytes == 0 {
		t.Format = formatFor(types.VectorOf(types.Float, 4))
	}
	r.data = j.allocate(r, texelCount(&t)*t.Format.Bytes)
	for i := 0; original.Source != nil && i < texelCount(&t); i++ {
		t.Format.Encode(original.Source.Texel(positionOf(&t, i)), r.data[i*t.Format.Bytes:])
	}
	t.Source, r.texture = storedTexels{&t, r.data}, &t
}

// texelMemory is one texel of a writable texture or one element of a typed buffer, for each lane.
type texelMemory struct {
	call      *types.TextureCall
	resources column
	// indexes holds what indexOf gives, or outside.
	indexes column
	slots   []types.Slot
	// step is the traced lane's, or nil.
	step *Step
}

func (*texelMemory) uniform() bool { return false }

func (m *machine) locateTexel(call *types.TextureCall) place {
	return m.texelsOf(m.readArguments(call))
}

func (m *machine) texelsOf(c *textureArguments) place {
	memory := &texelMemory{call: c.TextureCall, resources: c.textures, slots: m.slotsOf(c.Expr.Type, false).slots}
	memory.indexes = m.perLane(func(lane int) cell {
		c.forLane(m, lane)
		index, h := cell{bits: outside, origin: c.origin}, m.handleAt(c.textures, lane, c.TextureCall)
		if h == nil {
			return index
		}
		if at, inside := h.indexAt(c.numbers(catalog.Location), c.numbers(catalog.SampleIndex)); inside {
			index.bits = uint64(at)
		} else {
			index.origin = m.origins.join(index.origin, m.outsideTexture(c, h))
		}
		if lane == m.traced {
			memory.step = m.trace.add(m, c, h, nil)
		}
		return index
	})
	return place{memory: memory, count: min(len(memory.slots), 4)}
}

func (h *handle) indexAt(location, sample []float64) (index int, inside bool) {
	t := h.texture
	if h.isTypedBuffer() {
		index = int(uint32(int64(location[0])))
		return index, h.data == nil || (index+1)*t.Format.Bytes <= len(h.data)
	}
	var at [5]int
	limits := [5]int{t.Size[0], t.Size[1], t.Size[2], t.Layers, t.Samples}
	for axis := range t.Type.Axes() {
		at[axis] = int(location[axis])
	}
	if t.Type.Arrayed {
		at[3] = int(location[t.Type.Axes()])
	}
	if sample != nil {
		at[4] = int(sample[0])
	}
	for i := range at {
		if at[i] < 0 || at[i] >= limits[i] {
			return 0, false
		}
	}
	return indexOf(t, sampler.Position{X: at[0], Y: at[1], Z: at[2], Layer: at[3], Sample: at[4]}), true
}

func (m *machine) outsideTexture(c *textureArguments, h *handle) origin {
	return m.faultOnce(OutOfRange, c.Expr, func() string {
		var location []int32
		for _, number := range c.numbers(catalog.Location) {
			location = append(location, int32(int64(number)))
		}
		why := m.given(m.origins.join(c.origin, h.origin))
		if h.isTypedBuffer() {
			return fmt.Sprintf("element %d of %s is out of range, since it has %d%s",
				location[0], h.name, len(h.data)/h.texture.Format.Bytes, why)
		}
		return fmt.Sprintf("texel %s of %s is out of range, since it is a %s%s", tuple(location), h.name, h.texture, why)
	})
}

// rawSlot is the place of a component whose bits the format stores as they are.
func (t *texelMemory) rawSlot(format *sampler.Format, leaf int) (slot types.Slot, isRaw bool) {
	slot = types.Slot{Basic: t.slots[leaf].Basic, Offset: format.Channels[leaf].Shift / 8}
	if slot.Basic.Bytes() == 8 {
		slot.Offset = 8 * leaf
		return slot, slot.Offset+8 <= format.Bytes
	}
	return slot, slot.Basic.Bits() == 32 && format.Channels[leaf].Bits == 32 && (format.Kind == sampler.Float || format.IsInteger())
}

// cellOfTexel converts a channel as a load does. An integer keeps its bits, whatever its sign.
func cellOfTexel(b types.Basic, number float64) cell {
	if b.IsInteger() && number == math.Trunc(number) && math.Abs(number) < 1<<62 {
		return cell{bits: types.FromBits(b, uint64(int64(number))).Bits}
	}
	return cell{bits: types.FromFloat(b, number).Bits}
}

func (t *texelMemory) load(m *machine, lane, leaf int) cell {
	index := t.indexes[lane]
	var c cell
	if index.bits != outside {
		c = t.loadInside(m, m.handleAt(t.resources, lane, t.call), int(index.bits), leaf)
	}
	c.origin = m.origins.join(c.origin, index.origin)
	t.noteValue(m, lane, leaf, c)
	return c
}

func (t *texelMemory) loadInside(m *machine, h *handle, index, leaf int) cell {
	b := t.slots[leaf].Basic
	c, wasWritten := h.written[4*index+leaf]
	switch {
	case h.data != nil:
		c.bits = t.decode(h, index, leaf)
	case wasWritten:
	case !h.isTypedBuffer():
		c = cellOfTexel(b, h.texture.Source.Texel(positionOf(h.texture, index))[leaf])
	case !h.isWritable():
		return m.assumedElement(h, t.call.Expr.Type)[leaf]
	}
	if !wasWritten {
		if c.origin = h.origin; m.tape != nil && leaf == 0 && b.IsFloat() && !h.isTypedBuffer() {
			c.node = m.tape.texel(h.resource, positionOf(h.texture, index))
		}
	}
	return c
}

func (t *texelMemory) decode(h *handle, index, leaf int) uint64 {
	format := &h.texture.Format
	if slot, isRaw := t.rawSlot(format, leaf); isRaw {
		return decode(h.data, index*format.Bytes, slot)
	}
	return cellOfTexel(t.slots[leaf].Basic, format.Decode(h.data[index*format.Bytes:])[leaf]).bits
}

func (t *texelMemory) store(m *machine, lane, leaf int, c cell) {
	index := t.indexes[lane]
	m.mattersTo(lane, index.origin)
	t.noteValue(m, lane, leaf, c)
	if index.bits == outside {
		return
	}
	h := m.handleAt(t.resources, lane, t.call)
	m.mattersTo(lane, c.origin)
	if h.data != nil {
		format := &h.texture.Format
		texel := h.data[int(index.bits)*format.Bytes:]
		if slot, isRaw := t.rawSlot(format, leaf); isRaw {
			encode(texel, 0, slot, c.bits)
		} else {
			color := format.Decode(texel)
			color[leaf] = c.as(t.slots[leaf].Basic).Float()
			format.Encode(color, texel)
		}
	}
	if m.trace == nil {
		return
	}
	m.noteWritten(h, 4*int(index.bits)+leaf, c)
	if h.isTypedBuffer() {
		m.trace.noteStore(m, lane, c)
	} else if lane == m.traced {
		m.trace.noteTexelStore(h.texture, positionOf(h.texture, int(index.bits)), c)
	}
}

func (t *texelMemory) noteValue(m *machine, lane, leaf int, c cell) {
	if lane != m.traced || t.step == nil {
		return
	}
	if t.step.Value == nil {
		t.step.Value = make([]float64, len(t.slots))
	}
	t.step.Value[leaf] = c.as(t.slots[leaf].Basic).Float()
}
