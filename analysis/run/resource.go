package run

import (
	"fmt"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/pattern"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// Use is a texture call's use of a resource.
type Use struct {
	Call *types.TextureCall
	// Global is the variable that the resource comes from, or nil.
	Global *types.Symbol
	// HasRegister says that Register and Space are set.
	HasRegister     bool
	Register, Space int
}

// Supplier tells what a shader, its comments and its configuration say about resources. It is asked one question at a time.
type Supplier interface {
	// Texture is nil if nothing names one.
	Texture(Use) *sampler.Texture
	Sampler(Use) (state sampler.State, assumed bool)
}

// resource is a buffer, a texture or a sampler. All of a job's machines share it.
type resource struct {
	resourceKey
	name string
	t    *types.Type
	// given says that the inputs or the supplier say what it holds.
	given bool

	// data is nil for a sampled texture, and for a buffer that is only read and not given.
	data    []byte
	counter uint32
	// texture also describes a typed buffer, as one row.
	texture *sampler.Texture
	state   sampler.State
}

type resourceKey struct {
	// declaration is nil for what comes from a heap.
	declaration *declaration
	element     int
	// selector names the assumed inputs that the index came from. Two that are assumed alike still select different resources.
	selector string
	// legacy is set for the texture that a Direct3D 9 sampler holds.
	legacy *catalog.Object
}

// handle is one machine's view of a resource.
type handle struct {
	*resource
	// origin is that of the contents.
	origin origin
	// written holds the stores of a traced run, whose origins and nodes the bytes would lose.
	written map[int]cell
	// elements holds what a constant buffer has as each type, or what is assumed of every element of another buffer.
	elements map[*types.Type][]cell
	states   map[*types.TextureCall]*samplerState
	count    uint32
}

type samplerState struct {
	sampler.State
	origin origin
}

func (r *resource) isWritable() bool { return r.t != nil && r.t.RegisterClass() == 'u' }

func (r *resource) isTypedBuffer() bool {
	return r.t != nil && r.t.Kind == types.Texture && r.t.Texture.Shape == catalog.ShapeBuffer
}

func (r *resource) use(call *types.TextureCall) Use {
	if d := r.declaration; d != nil {
		return Use{Call: call, Global: d.global, HasRegister: d.placed, Register: d.register + r.element, Space: d.space}
	}
	return Use{Call: call}
}

func (r *resource) span(fallback *types.Function) source.Span {
	if r.declaration != nil && r.declaration.global != nil {
		return syntax.Span(r.declaration.global.Tokens)
	}
	return fallback.Symbol.Name.Site()
}

func (d *declaration) resource(element int, selector string) *resource {
	r := &resource{resourceKey: resourceKey{declaration: d, element: element, selector: selector}, name: d.name, t: d.t}
	switch {
	case selector != "":
		r.name += "[" + selector + "]"
	case d.isArray:
		r.name += fmt.Sprintf("[%d]", element)
	}
	return r
}

// share returns the job's one resource for a key. A new one has nothing in it yet.
func (j *job) share(fresh *resource) *resource {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	plain := fresh.resourceKey
	plain.selector = ""
	if given := j.resources[plain]; given != nil && given.given {
		return given
	}
	if j.resources[fresh.resourceKey] == nil {
		if len(j.resources) == maxResources {
			stopAt(fresh.span(j.entry), "the shader uses more than the limit of %d resources", maxResources)
		}
		j.resources[fresh.resourceKey] = fresh
	}
	return j.resources[fresh.resourceKey]
}

// cellOf is the scalar that stands for a resource.
func (m *machine) cellOf(r *resource) cell {
	if m.handleOf[r] == 0 {
		m.handleOf[r], m.handles = uint64(len(m.handles)), append(m.handles, &handle{resource: r, count: r.counter})
	}
	return cell{bits: m.handleOf[r]}
}

// handleAt is nil for a resource variable that is unset. call may be nil.
func (m *machine) handleAt(resources column, lane int, call *types.TextureCall) *handle {
	index := resources.at(lane).bits
	if index == 0 || index >= uint64(len(m.handles)) {
		return nil
	}
	h := m.handles[index]
	if h.elements == nil {
		h.elements = map[*types.Type][]cell{}
		if reason := m.fill(h.resource, call); reason != "" {
			h.origin = m.assume(&Assumption{Name: h.name, Reason: reason, Resource: true})
		}
	}
	return h
}

// fill gives a resource its contents on its first use. It says what is assumed of them, if anything is.
func (j *job) fill(r *resource, call *types.TextureCall) (assumed string) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if reason, filled := j.filled[r]; filled {
		return reason
	}
	switch {
	case r.t == nil || r.t.Kind == types.Sampler:
	case r.t.Kind == types.Texture && !r.isTypedBuffer():
		assumed = j.fillTexture(r, call)
	case !r.given && r.isWritable():
		assumed = j.fillBuffer(r)
	}
	j.filled[r] = assumed
	return assumed
}

func (j *job) fillTexture(r *resource, call *types.TextureCall) (assumed string) {
	if r.texture == nil {
		r.texture = j.suppliedTexture(r, call)
		r.given = r.texture != nil
	}
	switch {
	case r.texture != nil:
	case r.isWritable() && !j.options.brief:
		r.texture = pattern.Sized(TextureType(r.t.Texture), TexelKind(r.t), j.size)
		r.texture.Format, r.texture.Mips, r.texture.Source = formatFor(r.t.Elem), 1, nil
		assumed = "zeros"
	default:
		r.texture = pattern.Sized(TextureType(r.t.Texture), TexelKind(r.t), j.size)
		assumed = "a test pattern"
	}
	if r.isWritable() && !j.options.brief && r.data == nil {
		j.makeWritable(r)
	}
	if assumed != "" {
		assumed += " in a " + r.texture.String()
	}
	return assumed
}

// suppliedTexture asks about every call that names the resource's variable, so that all of them see one texture.
func (j *job) suppliedTexture(r *resource, call *types.TextureCall) *sampler.Texture {
	if j.options.Supplier == nil {
		return nil
	}
	calls := []*types.TextureCall{call}
	if d := r.declaration; d != nil && d.fields == nil {
		calls = append(calls, j.callsOn(d.global)...)
	}
	for _, call := range calls {
		if call == nil || call.Overload == nil || call.Object != r.t.Texture {
			continue
		}
		if texture := j.options.Supplier.Texture(r.use(call)); texture != nil && texture.Type == TextureType(r.t.Texture) {
			return texture
		}
	}
	return nil
}

func (p *Program) callsOn(global *types.Symbol) (calls []*types.TextureCall) {
	for _, body := range p.reached {
		for _, call := range body.Textures {
			if root := call.Receiver.Root(); root.Op == types.OpVariable && root.Symbol == global {
				calls = append(calls, call)
			}
		}
	}
	return calls
}

// assumedBufferBytes is the room that each thread has in a byte-address buffer that is not given.
const assumedBufferBytes = 16

// fillBuffer gives a writable buffer an element for each thread.
func (j *job) fillBuffer(r *resource) (assumed string) {
	if j.options.brief {
		return "zeros"
	}
	stride := assumedBufferBytes
	if r.isTypedBuffer() {
		r.texture = &sampler.Texture{Format: formatFor(r.t.Elem)}
		stride = r.texture.Format.Bytes
	} else if r.t.Elem != nil {
		stride, _ = types.SizeOf(r.t.Elem)
	}
	r.data = j.allocate(r, stride*j.threadCount())
	return fmt.Sprintf("%d bytes of zeros", len(r.data))
}

func (j *job) allocate(r *resource, bytes int) []byte {
	j.allocated += bytes
	if j.allocated > maxResourceBytes {
		stopAt(r.span(j.entry), "with %s, the output and the writable resources pass the limit of %d MB", r.name, maxResourceBytes>>20)
	}
	return make([]byte, bytes)
}

// TextureType is the sampler's name for the type of a texture.
func TextureType(object *catalog.Object) sampler.Type {
	shape := sampler.Shape2D
	switch object.Shape {
	case catalog.Shape1D:
		shape = sampler.Shape1D
	case catalog.Shape3D:
		shape = sampler.Shape3D
	case catalog.ShapeCube:
		shape = sampler.ShapeCube
	}
	return sampler.Type{Shape: shape, Arrayed: object.Arrayed, Multisampled: object.Multisampled}
}

// TexelKind is Float, Sint or Uint, as a texture's element type asks.
func TexelKind(t *types.Type) sampler.Kind { return kindOf(t.Elem) }

func kindOf(element *types.Type) sampler.Kind {
	switch {
	case element == nil || !element.IsNumeric() || element.Basic.IsFloat():
		return sampler.Float
	case element.Basic.IsInteger() && !element.Basic.IsUnsigned():
		return sampler.Sint
	}
	return sampler.Uint
}

// formatFor is the format with 32 bits for each of an element's components, or two such channels for each of 64 bits.
func formatFor(element *types.Type) sampler.Format {
	channels, kind := min(max(element.Leaves(), 1), 4), kindOf(element)
	if element.IsNumeric() && element.Basic.Bytes() == 8 {
		channels, kind = min(2*channels, 4), sampler.Uint
	}
	suffix := map[sampler.Kind]string{sampler.Float: "_FLOAT", sampler.Uint: "_UINT", sampler.Sint: "_SINT"}[kind]
	format, _ := sampler.ParseFormat("R32G32B32A32"[:len("R32")*channels] + suffix)
	return format
}

// resourceMemory is a global that holds resources.
type resourceMemory struct {
	global *types.Symbol
	// numbers is the other leaves, if it is a struct that has some.
	numbers  []cell
	selector string
}

func (*resourceMemory) uniform() bool                  { return true }
func (*resourceMemory) store(*machine, int, int, cell) {}

func (r *resourceMemory) load(m *machine, _, leaf int) cell {
	if d, element := m.resourceAt(r.global, leaf); d != nil {
		return m.cellOf(m.share(d.resource(element, r.selector)))
	}
	if leaf < len(r.numbers) {
		return r.numbers[leaf]
	}
	return cell{}
}

func (r *resourceMemory) selectedBy(m *machine, index column) *resourceMemory {
	selected := *r
	selected.selector += m.selectorOf(index)
	return &selected
}

func (m *machine) selectorOf(index column) string {
	if len(m.active) == 0 {
		return ""
	}
	var names []string
	for _, assumption := range m.origins.assumptions(index.at(m.active[0]).origin) {
		names = append(names, assumption.Name)
	}
	return strings.Join(names[max(0, len(names)-1):], "")
}

// fromHeap gives a descriptor heap's elements the type that they are used as.
func (m *machine) fromHeap(index column, from, to *types.Type) column {
	selector := m.selectorOf(index)
	out, lanes := m.columnFor(index)
	for _, lane := range lanes {
		element := int(uint32(index.at(lane).bits))
		name := fmt.Sprintf("%s[%d]", from.Name, element)
		if selector != "" {
			name = from.Name + "[" + selector + "]"
		}
		out[lane] = m.standIn(name, element, to)
	}
	return out
}

// texturesOf gives the textures that Direct3D 9 samplers hold.
func (m *machine) texturesOf(samplers column, object *catalog.Object) column {
	out, lanes := m.columnFor(samplers)
	for _, lane := range lanes {
		if h := m.handleAt(samplers, lane, nil); h != nil {
			out[lane] = m.cellOf(m.share(h.heldTexture(object)))
		}
	}
	return out
}

func (r *resource) heldTexture(object *catalog.Object) *resource {
	texture := &resource{resourceKey: r.resourceKey, name: r.name}
	texture.legacy, texture.t = object, &types.Type{Kind: types.Texture, Texture: object, Elem: types.VectorOf(types.Float, 4)}
	return texture
}

// standIn is a resource that the shader does not declare.
func (m *machine) standIn(name string, element int, t *types.Type) cell {
	m.spend(sampleCost)
	return m.cellOf(m.share(&resource{resourceKey: resourceKey{element: element, selector: t.String() + " " + name}, name: name, t: t}))
}
