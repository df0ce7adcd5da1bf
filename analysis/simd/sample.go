package simd

/*
#cgo noescape simd_sample
#cgo nocallback simd_sample
#include "simd.h"
*/
import "C"

import (
	"math"
	"sync/atomic"
	"unsafe"

	"hlsl-lsp/analysis/sampler"
)

// Method is a family of texture methods.
type Method int32

// The families.
const (
	Filter Method = C.SAMPLE_FILTER
	Gather Method = C.SAMPLE_GATHER
	Load   Method = C.SAMPLE_LOAD
	Query  Method = C.SAMPLE_QUERY
)

// Arguments describes a texture call. What it lacks is register 0.
type Arguments struct {
	Method                                          Method
	FromGradients, Compares, FourOffsets, Unclamped bool
	Channel                                         int

	// The rest are registers. A Load has integers for its Location and Slice.
	Location, Ddx, Ddy                              [3]int32
	Slice, Lod, Bias, Clamp, Reference, Mip, Sample int32
	Offsets                                         [4][3]int32
	// Results get floats, or the integers of an integer format. ChosenLOD gets the level that was read.
	Results   [4]int32
	ChosenLOD int32
}

// Call is Arguments that are known to be safe to run.
type Call struct {
	code *Code
	c    C.sample_call
}

// NewCall prepares a call for the machines of some code.
func (c *Code) NewCall(a *Arguments) *Call {
	register := func(r int32) C.int32_t {
		c.checkRegisters(r)
		return C.int32_t(r)
	}
	result := func(r int32) C.int32_t {
		if r != 0 {
			c.checkRegisters(r - c.pinned)
		}
		return register(r)
	}
	call := C.sample_call{
		kind: C.int32_t(a.Method), level: C.LEVEL_FROM_ARGUMENT, compares: flag(a.Compares), channel: C.int32_t(a.Channel),
		four_offsets: flag(a.FourOffsets), unclamped: flag(a.Unclamped), lod: register(a.Lod), bias: register(a.Bias), clamp: register(a.Clamp),
		reference: register(a.Reference), mip: register(a.Mip), sample: register(a.Sample), chosen_lod: result(a.ChosenLOD),
	}
	if a.FromGradients {
		call.level = C.LEVEL_FROM_GRADIENTS
	}
	call.location[3] = register(a.Slice)
	for axis := range 3 {
		call.location[axis], call.ddx[axis], call.ddy[axis] = register(a.Location[axis]), register(a.Ddx[axis]), register(a.Ddy[axis])
	}
	for i := range 4 {
		call.results[i] = result(a.Results[i])
		for axis := range 3 {
			call.offsets[i][axis] = register(a.Offsets[i][axis])
		}
	}
	return &Call{c, call}
}

// Sampler is a sampler's state as it applies to one texture in one call.
type Sampler struct {
	texels *Texels
	c      C.sampler_state
}

// outcomes has the bits of C.sampler_state.compare.
var outcomes = [...]C.int32_t{
	sampler.Never: 0, sampler.Less: 1, sampler.Equal: 2, sampler.LessEqual: 3, sampler.Greater: 4, sampler.NotEqual: 13,
	sampler.GreaterEqual: 6, sampler.Always: 15,
}

// Sampler is nil for a combination that only the reference sampler has rules for.
func (t *Texels) Sampler(state sampler.State, call *Call) *Sampler {
	format := &t.Texture.Format
	filters := Method(call.c.kind) == Filter && call.c.compares == 0
	if filters && state.Reduction != sampler.WeightedAverage || format.IsInteger() && call.c.compares != 0 {
		return nil
	}
	if filters && format.IsInteger() {
		if state.Min == sampler.Anisotropic {
			return nil
		}
		state.Min, state.Mag, state.Mip = sampler.Point, sampler.Point, sampler.Point
	}
	s := &Sampler{t, C.sampler_state{
		min: C.int32_t(state.Min), mag: C.int32_t(state.Mag), mip: C.int32_t(state.Mip), compare: outcomes[state.Compare],
		max_anisotropy: C.float(min(max(state.MaxAnisotropy, 1), 16)), bias: C.float(min(max(state.MipLODBias, -16), 15.99)),
		min_lod: C.float(state.MinLOD), max_lod: C.float(state.MaxLOD),
	}}
	for axis, mode := range state.Address {
		s.c.address[axis] = C.int32_t(mode)
	}
	if bits := format.Channels[call.c.channel&3].Bits; format.Kind == sampler.Unorm && bits > 0 {
		s.c.compare_steps = C.float(uint64(1)<<bits - 1)
	}
	EncodeWords(format, format.Border(state.Border), (*[4]uint32)(unsafe.Pointer(&s.c.border))[:])
	EncodeWords(format, format.Zero(), (*[4]uint32)(unsafe.Pointer(&s.c.zero))[:])
	return s
}

// Sample runs a call for the lanes of a mask, and leaves the other lanes of its results as they are. It returns the first
// lane whose load is out of range, or -1.
//
// room is the bytes that may still go to new pages. With none left, or with nil, texels are decoded one by one and not
// kept, which gives the same bits.
func (m *Machine) Sample(call *Call, s *Sampler, mask int32, room *atomic.Int64) (outside int) {
	if call.code != m.code {
		panic("simd: the call is of other code")
	}
	m.code.checkRegisters(mask)
	c, t := call.c, s.texels
	c.mask = C.int32_t(mask)
	for room != nil && t.table() != nil {
		supply := m.sampleWith(&c, s, t.addresses, nil)
		if supply.wanted == 0 {
			return int(supply.outside)
		}
		if room.Load() <= 0 {
			break
		}
		for _, index := range m.wanted[:min(supply.wanted, supply.room)] {
			if t.decodePage(int(index) / pageTexels) {
				room.Add(-pageBytes)
			}
		}
	}
	noPages := []uintptr{0}
	supply := m.sampleWith(&c, s, noPages, nil)
	if supply.wanted > supply.room {
		m.wanted = make([]int32, supply.wanted)
		m.sampleWith(&c, s, noPages, nil)
	}
	if size := 4 * int(supply.wanted); len(m.given) < size {
		m.given = make([]uint32, size)
	}
	for i, index := range m.wanted[:supply.wanted] {
		t.decode(int(index), m.given[4*i:][:4])
	}
	return int(m.sampleWith(&c, s, noPages, m.given[:4*supply.wanted]).outside)
}

func (m *Machine) sampleWith(call *C.sample_call, s *Sampler, pages []uintptr, given []uint32) C.texel_supply {
	if m.wanted == nil {
		m.wanted = make([]int32, 8*m.Lanes())
	}
	supply := C.texel_supply{room: C.int32_t(len(m.wanted)), given: C.int32_t(len(given) / 4), outside: -1}
	if len(pages) > 1 {
		supply.page_mask = math.MaxInt32
	}
	C.simd_sample(m.path(), &m.state, (*C.uint32_t)(&m.heads[0]), (*C.uint32_t)(&m.columns[0]), &m.registers[0], call, &s.texels.shape, &s.c,
		(*C.uintptr_t)(unsafe.Pointer(&pages[0])), &supply, (*C.int32_t)(&m.wanted[0]), (*C.float)(unsafe.Pointer(unsafe.SliceData(given))))
	return supply
}
