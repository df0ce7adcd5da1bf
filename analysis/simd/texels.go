package simd

// #include "simd.h"
import "C"

import (
	"math"
	"sync"
	"sync/atomic"
	"unsafe"

	"hlsl-lsp/analysis/sampler"
)

const (
	pageTexels = 1 << C.PAGE_BITS
	pageBytes  = 16 * pageTexels
	// maxPages bounds a page table. A larger texture is read texel by texel.
	maxPages = 1 << 20
)

// page holds four words for each texel: floats, or the integers of an integer format.
type page [4 * pageTexels]uint32

// RowSource is a sampler.Source that can decode a stretch of a row more quickly than texel by texel.
type RowSource interface {
	// Row fills words with the texels from a position on, four for each, as EncodeWords would.
	Row(from sampler.Position, words []uint32)
}

// EncodeWords writes a colour as the kernels hold it.
func EncodeWords(format *sampler.Format, color sampler.Color, words []uint32) {
	for i, channel := range color {
		if format.IsInteger() {
			words[i] = uint32(int64(channel))
		} else {
			words[i] = math.Float32bits(float32(channel))
		}
	}
}

// Texels is a texture as the kernels read it. A page is decoded when it is first needed, and kept. Any goroutine may use it.
type Texels struct {
	Texture *sampler.Texture
	shape   C.texture_shape

	makeTable sync.Once
	// addresses is what the kernels read. pages keeps the same memory from being collected; Go's heap does not move.
	addresses []uintptr
	pages     []atomic.Pointer[page]
	decoded   atomic.Int64
}

// NewTexels is nil for a texture that only the reference sampler can read.
func NewTexels(texture *sampler.Texture) *Texels {
	if texture.CheckLimits() != nil || len(texture.Unmapped) > 0 {
		return nil
	}
	t := &Texels{Texture: texture}
	t.shape = C.texture_shape{
		axes: C.int32_t(texture.Type.Axes()), cube: flag(texture.Type.Shape == sampler.ShapeCube), arrayed: flag(texture.Type.Arrayed),
		layers: C.int32_t(texture.Layers), mips: C.int32_t(texture.Mips), samples: C.int32_t(texture.Samples),
	}
	for axis, side := range texture.Size {
		t.shape.size[axis] = C.int32_t(side)
	}
	count := pageTexels
	for mip := range texture.Mips {
		size := t.storedSize(mip)
		t.shape.first[mip] = C.int32_t(count)
		count += size[0] * size[1] * size[2] * texture.Samples * texture.Type.Faces() * texture.Layers
		if count > math.MaxInt32 {
			return nil
		}
	}
	t.shape.count = C.int32_t(count)
	return t
}

func flag(holds bool) C.int32_t {
	if holds {
		return 1
	}
	return 0
}

// Bytes is the memory of the pages that have been decoded.
func (t *Texels) Bytes() int64 { return t.decoded.Load() * pageBytes }

// storedSize includes the frame around a cube's face.
func (t *Texels) storedSize(mip int) [3]int {
	size, frame := t.Texture.MipSize(mip), 2*int(t.shape.cube)
	return [3]int{size[0] + frame, size[1] + frame, size[2]}
}

// table is nil for a texture that is too large to have one.
func (t *Texels) table() []uintptr {
	t.makeTable.Do(func() {
		if count := int(t.shape.count)/pageTexels + 1; count <= maxPages {
			t.addresses, t.pages = make([]uintptr, count), make([]atomic.Pointer[page], count)
			t.publish(0, &page{})
		}
	})
	return t.addresses
}

func (t *Texels) publish(number int, p *page) {
	if t.pages[number].CompareAndSwap(nil, p) {
		t.decoded.Add(1)
	}
	atomic.StoreUintptr(&t.addresses[number], uintptr(unsafe.Pointer(t.pages[number].Load())))
}

// decodePage reports whether the page was missing.
func (t *Texels) decodePage(number int) bool {
	if atomic.LoadUintptr(&t.addresses[number]) != 0 {
		return false
	}
	p, first := &page{}, number*pageTexels
	t.decode(first, p[:4*min(pageTexels, int(t.shape.count)-first)])
	t.publish(number, p)
	return true
}

// decode fills words with the texels from an index on.
func (t *Texels) decode(index int, words []uint32) {
	texture := t.Texture
	rows, hasRows := texture.Source.(RowSource)
	for len(words) > 0 {
		at, left := t.positionOf(index)
		count := min(left, len(words)/4)
		if hasRows && t.shape.cube == 0 {
			rows.Row(at, words[:4*count])
		} else {
			for i := range count {
				EncodeWords(&texture.Format, t.texel(at), words[4*i:])
				at.X++
			}
		}
		index, words = index+count, words[4*count:]
	}
}

// positionOf also gives the texels from there to the end of the row. In a cube's frame, X or Y lies outside the face.
func (t *Texels) positionOf(index int) (at sampler.Position, left int) {
	for at.Mip+1 < t.Texture.Mips && index >= int(t.shape.first[at.Mip+1]) {
		at.Mip++
	}
	index -= int(t.shape.first[at.Mip])
	take := func(count int) (part int) {
		part, index = index%count, index/count
		return part
	}
	size := t.storedSize(at.Mip)
	at.X = take(size[0])
	left = size[0] - at.X
	at.X, at.Y = at.X-int(t.shape.cube), take(size[1])-int(t.shape.cube)
	at.Z, at.Sample, at.Face = take(size[2]), take(t.Texture.Samples), take(t.Texture.Type.Faces())
	at.Layer = index
	return at, left
}

func (t *Texels) texel(at sampler.Position) sampler.Color {
	if t.shape.cube != 0 {
		return t.Texture.AroundFace(at)
	}
	return t.Texture.Source.Texel(at)
}
