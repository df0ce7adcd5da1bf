package run

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/simd"
	"hlsl-lsp/analysis/types"
)

// Inputs gives a run its numbers and resources as it comes to need them. Several machines may ask at once, and the same
// question always has the same answer. An answer that would pass a limit is a code.Stop.
type Inputs interface {
	// Numbers is the leaves of a global or of a uniform parameter.
	Numbers(*types.Symbol) *Block
	// Resource need not have its contents yet. It is nil if the selection is no resource.
	Resource(code.Selection) *Resource
	// Held is the texture that a sampler of Direct3D 9 holds.
	Held(*Resource, *catalog.Object) *Resource
	// Fill gives a resource its contents. The call that first uses it may be nil.
	Fill(*Resource, *types.TextureCall)
	// Contents is a constant buffer as a type, or else every element of a buffer that has no Data.
	Contents(*Resource, *types.Type) *Block
	// Sampler is a sampler's state in a call on a texture. The assumption may be nil.
	Sampler(state, texture *Resource, call *types.TextureCall) (sampler.State, *code.Assumption)
}

// Block is the leaves of an input. Assumed, unless it is nil, has an entry for each.
type Block struct {
	Values  []types.Value
	Assumed []*code.Assumption
}

// Resource is a buffer, a texture or a sampler. It outlives a run, so that one pass can read what another wrote.
type Resource struct {
	Name string
	// Type is nil for a cbuffer.
	Type *types.Type
	// Assumed is set if nothing says what it holds.
	Assumed *code.Assumption
	// Data is nil for a sampled texture, for a buffer that is only read and not given, and for what is written and not kept.
	Data    []byte
	Counter uint32
	// Texture also describes a typed buffer, by its Format. Texels is nil for one that only the reference sampler can read.
	Texture *sampler.Texture
	Texels  *simd.Texels
	// IsCoherent says that groups may hand values to one another through it, and IsOrdered that pixels may.
	IsCoherent, IsOrdered bool
}

// IsWritable reports whether a shader may store in the resource.
func (r *Resource) IsWritable() bool { return r.Type != nil && r.Type.RegisterClass() == 'u' }

// IsTypedBuffer reports whether the resource is a Buffer<T> or one of its kin.
func (r *Resource) IsTypedBuffer() bool {
	return r.Type != nil && r.Type.Kind == types.Texture && r.Type.Texture.Shape == catalog.ShapeBuffer
}

// handle is one machine's view of a resource. A register holds its index.
type handle struct {
	*Resource
	isFilled bool
	// origin is that of the contents.
	origin uint32
	// written holds the stores of an observed batch, whose tags the bytes would lose.
	written  map[int]Cell
	contents map[*types.Type]*Block
	held     map[*catalog.Object]uint32
	codec    codec
	records  *accessRecords
}

func (m *Machine) numberOf(r *Resource) uint32 {
	if r == nil {
		return 0
	}
	if m.handleOf[r] == 0 {
		m.handleOf[r], m.handles = uint32(len(m.handles)), append(m.handles, &handle{Resource: r})
	}
	return m.handleOf[r]
}

func (m *Machine) selectResource(selection code.Selection) uint32 {
	number, isKnown := m.selected[selection]
	if !isKnown {
		number = m.numberOf(m.pass.Inputs.Resource(selection))
		m.selected[selection] = number
	}
	return number
}

// handleAt is nil for a resource variable that is unset. call may be nil.
func (m *Machine) handleAt(resource code.Scalar, lane int, call *types.TextureCall) *handle {
	return m.handleNumbered(m.core.Read(resource.Low).At(lane), call)
}

func (m *Machine) handleNumbered(number uint32, call *types.TextureCall) *handle {
	if number == 0 || int(number) >= len(m.handles) {
		return nil
	}
	h := m.handles[number]
	if !h.isFilled {
		m.pass.Inputs.Fill(h.Resource, call)
		h.isFilled, h.origin = true, m.assume(h.Assumed).Origin
		if h.Texture != nil {
			h.codec = codecOf(&h.Texture.Format)
		}
	}
	return h
}

// textureNumbered is the texture of a call, which for Direct3D 9 is the one that the sampler holds. It may be nil.
func (m *Machine) textureNumbered(number uint32, call *types.TextureCall) *handle {
	if call.Object.Legacy && number != 0 && int(number) < len(m.handles) {
		holder := m.handles[number]
		if holder.held == nil {
			holder.held = map[*catalog.Object]uint32{}
		}
		if holder.held[call.Object] == 0 {
			holder.held[call.Object] = m.numberOf(m.pass.Inputs.Held(holder.Resource, call.Object))
		}
		number = holder.held[call.Object]
	}
	h := m.handleNumbered(number, call)
	if h == nil || h.Texture == nil && !h.IsTypedBuffer() {
		return nil
	}
	return h
}

func (m *Machine) contentsOf(h *handle, t *types.Type) *Block {
	if h == nil {
		return &Block{}
	}
	if h.contents == nil {
		h.contents = map[*types.Type]*Block{}
	}
	if h.contents[t] == nil {
		h.contents[t] = m.pass.Inputs.Contents(h.Resource, t)
	}
	return h.contents[t]
}

func (m *Machine) blockOf(u *code.Uniform) *Block {
	block := m.blocks[u]
	switch {
	case block != nil:
		return block
	case u.Symbol != nil:
		block = m.pass.Inputs.Numbers(u.Symbol)
	case u.Buffer != nil:
		block = m.contentsOf(m.handleNumbered(m.selectResource(*u.Buffer), nil), u.Type)
	default:
		block = &Block{Values: u.Values}
	}
	m.blocks[u] = block
	return block
}

func (m *Machine) cellOf(block *Block, leaf int) (c Cell) {
	if leaf < len(block.Values) {
		c.Value = block.Values[leaf]
	}
	if m.observer != nil && leaf < len(block.Assumed) {
		c.Tag = m.assume(block.Assumed[leaf])
	}
	return c
}

// blockRead is the part of a block that a load read.
type blockRead struct {
	block *Block
	shift int
}

// selectorOf names the assumed input that an index comes from, or is empty.
func (m *Machine) selectorOf(index *code.Provenance) string {
	if index == nil {
		return ""
	}
	read := m.lastReads[index.Load]
	if index.Uniform != nil {
		read.block = m.blockOf(index.Uniform)
	}
	if leaf := index.Leaf + read.shift; read.block != nil && leaf < len(read.block.Assumed) && read.block.Assumed[leaf] != nil {
		return read.block.Assumed[leaf].Name
	}
	return ""
}
