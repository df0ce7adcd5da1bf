package run

import (
	"math"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/simd"
	"hlsl-lsp/analysis/types"
)

// preparedCall is what a machine keeps of one texture call.
type preparedCall struct {
	arguments simd.Arguments
	call      *simd.Call
	// bindings is keyed by the numbers of the texture and the sampler.
	bindings map[[2]uint32]*binding
	// fetch is reused from lane to lane.
	fetch Fetch
}

// binding is a texture with a sampler, as one call uses them.
type binding struct {
	// texture is nil for a variable that is unset.
	texture *handle
	state   sampler.State
	origin  uint32
	// kernels is nil where only the reference sampler will do.
	kernels *simd.Sampler
}

func (m *Machine) textureCall(action *code.Texture, host *code.Host) {
	switch op := action.Call.Overload.Op; {
	case action.Locates:
		m.locate(action, host)
	case op == catalog.OpGetDimensions:
		m.dimensions(action, host)
	case op == catalog.OpGetSamplePosition:
		m.samplePosition(action, host)
	default:
		m.sample(action, host)
	}
}

func (m *Machine) preparedFor(action *code.Texture, host *code.Host) *preparedCall {
	if prepared := m.calls[m.at.Target]; prepared != nil {
		return prepared
	}
	prepared := &preparedCall{arguments: kernelArguments(action, host), bindings: map[[2]uint32]*binding{}}
	if m.WatchedCall != nil && m.WatchedCall(action.Call) {
		prepared.arguments.ChosenLOD = m.schedule.LOD
	}
	prepared.call = m.schedule.Code.NewCall(&prepared.arguments)
	m.calls[m.at.Target] = prepared
	return prepared
}

// kernelArguments sorts a call's registers by what the kernels take.
func kernelArguments(action *code.Texture, host *code.Host) simd.Arguments {
	overload := action.Call.Overload
	a := simd.Arguments{
		Compares: overload.Has(catalog.Comparison), FourOffsets: overload.Has(catalog.FourOffsets), Channel: overload.Channel,
		Unclamped: overload.Op == catalog.OpCalculateLODUnclamped,
	}
	switch {
	case overload.Op == catalog.OpLoad:
		a.Method = simd.Load
	case overload.Has(catalog.Gather):
		a.Method = simd.Gather
	case overload.Has(catalog.Query):
		a.Method = simd.Query
	}
	for i, out := range host.Out[:min(len(host.Out), 4)] {
		a.Results[i] = out.Low
	}
	rest, offsets := host.In[2:], 0
	for _, parameter := range action.Arguments {
		var r [5]code.Register
		for i, s := range rest[:parameter.Width] {
			r[i] = s.Low
		}
		rest = rest[parameter.Width:]
		switch parameter.Role {
		case catalog.Location:
			after := r[copy(a.Location[:], r[:max(overload.Object.Shape.Axes(), 1)]):]
			if overload.Object.Arrayed {
				a.Slice, after = after[0], after[1:]
			}
			a.Mip = max(a.Mip, after[0])
		case catalog.Ddx:
			a.Ddx, a.FromGradients = [3]code.Register(r[:3]), true
		case catalog.Ddy:
			a.Ddy = [3]code.Register(r[:3])
		case catalog.Offset:
			a.Offsets[offsets], offsets = [3]code.Register(r[:3]), offsets+1
		case catalog.Lod:
			a.Lod = r[0]
		case catalog.Bias:
			a.Bias = r[0]
		case catalog.Clamp:
			a.Clamp = r[0]
		case catalog.CompareValue:
			a.Reference = r[0]
		case catalog.MipLevel:
			a.Mip = r[0]
		case catalog.SampleIndex:
			a.Sample = r[0]
		}
	}
	return a
}

// bindingOf asks about a sampler once for each call, since a comment at a call may describe it.
func (m *Machine) bindingOf(prepared *preparedCall, call *types.TextureCall, numbers [2]uint32) *binding {
	if b := prepared.bindings[numbers]; b != nil {
		return b
	}
	b := &binding{texture: m.textureNumbered(numbers[0], call), state: sampler.DefaultState()}
	prepared.bindings[numbers] = b
	if b.texture == nil || b.texture.Texture == nil {
		b.texture = nil
		return b
	}
	b.origin = b.texture.origin
	if h := m.handleNumbered(numbers[1], call); h != nil && call.Overload.Op != catalog.OpLoad {
		state, assumed := m.pass.Inputs.Sampler(h.Resource, b.texture.Resource, call)
		b.state, b.origin = state, m.join(b.origin, m.assume(assumed).Origin)
	}
	if b.texture.Texels != nil && call.Overload.Op != catalog.OpGatherRaw {
		b.kernels = b.texture.Texels.Sampler(b.state, prepared.call)
	}
	return b
}

// sample runs a call once for each pair of a texture and a sampler that its lanes have.
func (m *Machine) sample(action *code.Texture, host *code.Host) {
	prepared := m.preparedFor(action, host)
	textures, samplers := m.core.Read(host.In[0].Low), m.core.Read(host.In[1].Low)
	m.Spend(sampleCost * len(m.active))
	m.hasAllLODs = m.StopsAtLOD && prepared.arguments.ChosenLOD != 0 && len(m.active) == m.batch.Lanes
	if len(textures) == 1 && len(samplers) == 1 {
		m.sampleWith(action, host, m.bindingOf(prepared, action.Call, [2]uint32{textures[0], samplers[0]}), m.at.Mask, m.active)
		return
	}
	for rest := m.active; len(rest) > 0; {
		numbers := [2]uint32{textures.At(rest[0]), samplers.At(rest[0])}
		var alike, others []int
		mask := m.core.Write(m.schedule.Spare)
		clear(mask)
		for _, lane := range rest {
			if numbers == [2]uint32{textures.At(lane), samplers.At(lane)} {
				alike, mask[lane] = append(alike, lane), simd.True
			} else {
				others = append(others, lane)
			}
		}
		m.Spend(len(rest))
		m.sampleWith(action, host, m.bindingOf(prepared, action.Call, numbers), m.schedule.Spare, alike)
		rest = others
	}
}

func (m *Machine) sampleWith(action *code.Texture, host *code.Host, b *binding, mask code.Register, lanes []int) {
	if b.kernels == nil {
		m.sampleByReference(action, host, b, lanes)
	} else if outside := m.core.Sample(m.calls[m.at.Target].call, b.kernels, mask, m.pass.Room); outside >= 0 && m.observer == nil {
		m.core.Raise(m.at.Site, outside)
	}
	if m.observer == nil {
		return
	}
	for _, lane := range lanes {
		origin, nodes := m.tagAt(host.In[0].Low, lane).Origin, [4]uint32{}
		if b.texture != nil {
			origin, nodes = m.observeSample(action, host, b, lane)
		}
		for i, out := range host.Out {
			if out.Low != 0 {
				m.changeTags(out.Low)[lane] = Tag{origin, nodes[i]}
			}
		}
	}
}

func (m *Machine) observeSample(action *code.Texture, host *code.Host, b *binding, lane int) (origin uint32, nodes [4]uint32) {
	fetch := m.fetchOf(action, host, b.texture, lane)
	fetch.State, fetch.Value = &b.state, make([]float64, len(host.Out))
	for i, out := range host.Out {
		fetch.Value[i] = m.Cell(out, lane).Float()
	}
	origin = m.join(fetch.Origin, b.origin)
	if action.Call.Overload.Op == catalog.OpLoad {
		result, err := sampler.Run(b.texture.Texture, b.state, NewRequest(action.Call.Overload, fetch.Arguments))
		if err == nil && result.Taps[0].Outside {
			origin = m.join(origin, m.outsideTexture(fetch, b.texture))
		}
	}
	return origin, m.observer.Fetch(fetch)
}

// sampleByReference gives zeros for what even the reference sampler has no rules for.
func (m *Machine) sampleByReference(action *code.Texture, host *code.Host, b *binding, lanes []int) {
	const cost = 200
	m.Spend(cost * len(lanes))
	writers := make([]writer, len(host.Out))
	for i, out := range host.Out {
		writers[i] = m.writerOf(out, false)
	}
	for _, lane := range lanes {
		result := &sampler.Result{}
		if b.texture != nil {
			request := NewRequest(action.Call.Overload, m.fetchOf(action, host, b.texture, lane).Arguments)
			if sampled, err := sampler.Run(b.texture.Texture, b.state, request); err == nil {
				result = sampled
			}
		}
		if action.Call.Overload.Op == catalog.OpLoad && len(result.Taps) > 0 && result.Taps[0].Outside {
			m.raise(lane)
		}
		if m.calls[m.at.Target].arguments.ChosenLOD != 0 && result.LOD != nil {
			level := min(max(result.LOD.Clamped, 0), float64(b.texture.Texture.Mips-1))
			m.core.Change(m.schedule.LOD)[lane] = math.Float32bits(float32(level))
		}
		for i := range writers {
			writers[i].set(lane, Cell{Value: channelValue(host.Out[i].Basic, result, i)})
		}
	}
}

// fetchOf reads one lane's arguments, all of which matter.
func (m *Machine) fetchOf(action *code.Texture, host *code.Host, h *handle, lane int) *Fetch {
	f := &m.calls[m.at.Target].fetch
	if f.Arguments == nil {
		for _, parameter := range action.Arguments {
			f.Arguments = append(f.Arguments, NewArgument(parameter))
		}
	}
	*f = Fetch{Site: m.site(), Call: action.Call, Lane: lane, Resource: h.Resource, Arguments: f.Arguments, Location: f.Location[:0]}
	rest := host.In[2:]
	for _, a := range f.Arguments {
		for i := range a.Value {
			c := m.Cell(rest[i], lane)
			a.Value[i], f.Origin = c.Float(), m.join(f.Origin, c.Origin)
			if a.Role == catalog.Location {
				f.Location = append(f.Location, c.Tag)
			}
		}
		rest = rest[len(a.Value):]
	}
	m.matters(lane, f.Origin)
	return f
}

func (m *Machine) dimensions(action *code.Texture, host *code.Host) {
	var names []string
	for _, param := range action.Call.Overload.Params {
		if param.Out {
			names = append(names, param.Name)
		}
	}
	mip := m.preparedFor(action, host).arguments.Mip
	m.each(host, func(lane, i int) Cell {
		h := m.textureNumbered(m.core.Read(host.In[0].Low).At(lane), action.Call)
		switch {
		case h == nil:
			return Cell{}
		case h.IsTypedBuffer() && h.Texture == nil:
			return m.lengthOf(h, 1)
		case h.IsTypedBuffer():
			return m.lengthOf(h, h.Texture.Format.Bytes)
		}
		return bitsCell(uint64(dimension(h.Texture, names[i], m.core.Read(mip).At(lane))), h.origin)
	})
}

func (m *Machine) size(action *code.Size, host *code.Host) {
	m.each(host, func(lane, axis int) Cell {
		h := m.textureNumbered(m.core.Read(host.In[0].Low).At(lane), action.Call)
		if h == nil || h.Texture == nil {
			return Cell{}
		}
		return bitsCell(uint64(h.Texture.Size[axis]), h.origin)
	})
}

func dimension(t *sampler.Texture, name string, mip uint32) int {
	switch {
	case name == "levels":
		return t.Mips
	case mip >= uint32(t.Mips):
		return 0
	}
	switch size := t.MipSize(int(mip)); name {
	case "width":
		return size[0]
	case "height":
		return size[1]
	case "depth":
		return size[2]
	case "elements":
		return t.Layers
	}
	return t.Samples
}

// standardPositions is Direct3D's pattern for each count of samples, in sixteenths of a pixel from its centre.
var standardPositions = map[int][][2]float64{
	2: {{4, 4}, {-4, -4}},
	4: {{-2, -6}, {6, -2}, {-6, 2}, {2, 6}},
	8: {{1, -3}, {-1, 3}, {5, 1}, {-3, -5}, {-5, 5}, {-7, -1}, {3, 7}, {7, -7}},
	16: {{1, 1}, {-1, -3}, {-3, 2}, {4, -1}, {-5, -2}, {2, 5}, {5, 3}, {3, -5},
		{-2, 6}, {0, -7}, {-4, -6}, {-6, 4}, {-8, 0}, {7, -4}, {6, 7}, {-7, -8}},
}

func (m *Machine) samplePosition(action *code.Texture, host *code.Host) {
	m.each(host, func(lane, axis int) Cell {
		h, index := m.textureNumbered(m.core.Read(host.In[0].Low).At(lane), action.Call), m.Cell(host.In[2], lane)
		if h == nil || h.Texture == nil || index.Bits >= uint64(len(standardPositions[h.Texture.Samples])) {
			return Cell{}
		}
		return Cell{types.FromFloat(types.Float, standardPositions[h.Texture.Samples][index.Bits][axis]/16), Tag{Origin: index.Origin}}
	})
}
