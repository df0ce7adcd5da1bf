package run

import (
	"slices"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/types"
)

// textureArguments is a texture call with its arguments worked out.
type textureArguments struct {
	*types.TextureCall
	textures, samplers column
	// inputs and basics have an entry for each of arguments.
	inputs []value
	basics []types.Basic
	// outputs has one for each parameter.
	outputs []place

	// These hold what the lane last given to forLane passes.
	arguments []Argument
	origin    origin
}

func (m *machine) readArguments(call *types.TextureCall) *textureArguments {
	overload := call.Overload
	c := &textureArguments{TextureCall: call, textures: m.eval(call.Receiver)[0], outputs: make([]place, len(overload.Params))}
	c.samplers = c.textures // A combined object holds its own.
	if call.Object.Legacy {
		c.textures = m.texturesOf(c.samplers, call.Object)
	}
	add := func(a Argument, b types.Basic, v value) {
		c.arguments, c.basics, c.inputs = append(c.arguments, a), append(c.basics, b), append(c.inputs, v)
		m.matters(v)
	}
	var unpacked []value
	if call.IsPacked() {
		unpacked = m.packedArguments(call)
	}
	for i, arg := range call.Expr.Args[1:] {
		switch param, t := &overload.Params[i], types.ParamType(&overload.Params[i]); {
		case unpacked != nil:
			add(NewArgument(overload, i), t.Basic, unpacked[i])
		case param.Out:
			c.outputs[i] = m.locate(arg)
		case t.Resolved():
			add(NewArgument(overload, i), t.Basic, m.evalAs(arg, t))
		default:
			if v := m.eval(arg); param.Role.IsSampler() && len(v) == 1 {
				c.samplers = v[0]
			}
		}
	}
	if overload.Has(catalog.ImplicitDerivatives) {
		coordinates := c.input(catalog.Location)[:overload.Object.Shape.Axes()]
		add(NewGradient(overload, catalog.Ddx), types.Float, m.differences(coordinates, types.Float, acrossX, false))
		add(NewGradient(overload, catalog.Ddy), types.Float, m.differences(coordinates, types.Float, acrossY, false))
	}
	return c
}

func (c *textureArguments) indexOf(role catalog.Role) int {
	return slices.IndexFunc(c.arguments, func(a Argument) bool { return a.Role == role })
}

func (c *textureArguments) input(role catalog.Role) value { return c.inputs[c.indexOf(role)] }

// numbers is nil if the call has no such argument.
func (c *textureArguments) numbers(role catalog.Role) []float64 {
	if i := c.indexOf(role); i >= 0 {
		return c.arguments[i].Value
	}
	return nil
}

func (c *textureArguments) forLane(m *machine, lane int) {
	c.origin = 0
	for i, input := range c.inputs {
		for j, component := range input {
			scalar := component.at(lane)
			c.arguments[i].Value[j], c.origin = scalar.as(c.basics[i]).Float(), m.origins.join(c.origin, scalar.origin)
		}
	}
}

func (m *machine) textureCall(call *types.TextureCall) value {
	e, overload := call.Expr, call.Overload
	switch {
	case overload == nil || call.Receiver.Type.Leaves() != 1:
		return m.notUnderstood(e)
	case call.Object.Feedback || overload.Op == catalog.OpSubpassLoad:
		return m.notRun(e, cannotRun)
	}
	c := m.readArguments(call)
	if i := overload.Index(catalog.Status); i >= 0 {
		// Nothing here is tiled, so every access is mapped.
		m.giveOutput(c, i, constant(types.Uint, 1))
	}
	switch {
	case overload.Op == catalog.OpGetDimensions:
		m.dimensions(c)
		return nil
	case overload.Op == catalog.OpGetSamplePosition:
		return m.samplePosition(c)
	case call.Object.Shape > catalog.ShapeSubpass:
		return m.read(m.locateInBuffer(e, call.Receiver.Type, c.textures, c.inputs[0][0], e.Type))
	case call.Object.Writable || call.Object.Shape == catalog.ShapeBuffer:
		return m.read(m.texelsOf(c))
	}
	return m.sample(c)
}

func (m *machine) giveOutput(c *textureArguments, i int, number column) {
	arg := c.Expr.Args[i+1]
	m.assign(c.outputs[i], m.cast(value{number}, types.ScalarOf(types.Uint), arg.Type, arg))
}

func (m *machine) sample(c *textureArguments) value {
	slots := m.slotsOf(c.Expr.Type, false).slots
	out := make(value, len(slots))
	for i := range out {
		out[i] = m.newColumn()
	}
	for _, lane := range m.active {
		c.forLane(m, lane)
		h := m.handleAt(c.textures, lane, c.TextureCall)
		if h == nil {
			continue
		}
		state := m.stateOf(c, lane)
		result, err := sampler.Run(h.texture, state.State, NewRequest(c.Overload, c.arguments))
		if err != nil {
			return m.assumedFor(c.Expr, err.Error(), false)
		}
		m.spend(sampleCost + tapCost*len(result.Taps))
		from := m.origins.join(c.origin, m.origins.join(h.origin, state.origin))
		if c.Overload.Op == catalog.OpLoad && result.Taps[0].Outside {
			from = m.origins.join(from, m.outsideTexture(c, h))
		}
		for i := range min(len(out), len(result.Value)) {
			scalar := cellOfTexel(slots[i].Basic, result.Value[i])
			if result.Raw != nil {
				scalar.bits = types.FromBits(slots[i].Basic, result.Raw[i]).Bits
			}
			if scalar.origin = from; m.tape != nil && slots[i].Basic.IsFloat() {
				scalar.node = m.tape.blend(m.nodeOfTaps(c, h, state, result, i), 1, m.nodeOfMove(c, h, state, lane, i), 1)
			}
			out[i][lane] = scalar
		}
		if lane == m.traced {
			if step := m.trace.add(m, c, h, result); step != nil {
				step.Value = out.numbers(c.Expr.Type.Basic, lane)
			}
		}
	}
	return out
}

var noSampler = &samplerState{State: sampler.DefaultState()}

// stateOf asks about a sampler once for each call, since a comment at a call may describe it.
func (m *machine) stateOf(c *textureArguments, lane int) *samplerState {
	h := m.handleAt(c.samplers, lane, c.TextureCall)
	if h == nil || c.Overload.Op == catalog.OpLoad {
		return noSampler
	}
	if state := h.states[c.TextureCall]; state != nil {
		return state
	}
	state := &samplerState{State: h.state}
	if !h.given || h.t.Kind != types.Sampler {
		var assumed bool
		if state.State, assumed = m.suppliedState(h.use(c.TextureCall)); assumed {
			state.origin = m.assume(&Assumption{Name: h.name, Reason: state.String(), Resource: true})
		}
	}
	if h.states == nil {
		h.states = map[*types.TextureCall]*samplerState{}
	}
	h.states[c.TextureCall] = state
	return state
}

func (j *job) suppliedState(use Use) (state sampler.State, assumed bool) {
	if j.options.Supplier == nil {
		return sampler.DefaultState(), true
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return j.options.Supplier.Sampler(use)
}

// nodeOfTaps ties a component of a result to the first channels of the texels that it blends.
func (m *machine) nodeOfTaps(c *textureArguments, h *handle, state *samplerState, result *sampler.Result, component int) (sum node) {
	if c.Overload.Channel != 0 || !result.Gathered && component != 0 {
		return 0
	}
	// A minimum or maximum filter gives one texel's value whole.
	isExtreme := state.Reduction != sampler.WeightedAverage && !result.Gathered && !result.Compared
	for _, tap := range result.Taps {
		switch {
		case tap.Outside || result.Gathered && tap.Component != component:
		case !isExtreme:
			sum = m.tape.blend(sum, 1, m.tape.texel(h.resource, tap.Position), tap.Weight)
		case tap.Value[0] == result.Value[0]:
			return m.tape.texel(h.resource, tap.Position)
		}
	}
	return sum
}

// nodeOfMove ties a filtered result to the texels that its coordinates were made from.
func (m *machine) nodeOfMove(c *textureArguments, h *handle, state *samplerState, lane, component int) (sum node) {
	if !c.Overload.Has(catalog.Filtered) || state.Mag == sampler.Point {
		return 0
	}
	location := c.numbers(catalog.Location)
	for axis := range c.Object.Shape.Axes() {
		moved, centre := c.input(catalog.Location)[axis].at(lane).node, location[axis]
		if moved == 0 {
			continue
		}
		step, slope := 1/float64(16*h.texture.Size[min(axis, h.texture.Type.Axes()-1)]), 0.0
		for _, side := range [2]float64{-1, 1} {
			location[axis] = centre + side*step
			if result, err := sampler.Run(h.texture, state.State, NewRequest(c.Overload, c.arguments)); err == nil {
				slope += side * result.Value[component] / (2 * step)
			}
		}
		m.spend(2 * sampleCost)
		location[axis], sum = centre, m.tape.blend(sum, 1, moved, slope)
	}
	return sum
}

func (m *machine) dimensions(c *textureArguments) {
	for i, param := range c.Overload.Params {
		if !param.Out {
			continue
		}
		sizes, lanes := m.columnFor(append(slices.Concat(c.inputs...), c.textures)...)
		for _, lane := range lanes {
			c.forLane(m, lane)
			if h := m.handleAt(c.textures, lane, c.TextureCall); h != nil {
				sizes[lane] = m.dimension(h, param.Name, c.numbers(catalog.MipLevel))
			}
		}
		m.giveOutput(c, i, sizes)
	}
}

func (m *machine) dimension(h *handle, name string, level []float64) cell {
	t, mip := h.texture, 0
	if h.isTypedBuffer() && t == nil {
		return m.lengthOf(h, 1)
	}
	if h.isTypedBuffer() {
		return m.lengthOf(h, t.Format.Bytes)
	}
	if level != nil {
		mip = Whole(level[0])
	}
	size := t.MipSize(mip)
	number := map[string]int{"width": size[0], "height": size[1], "depth": size[2], "elements": t.Layers, "samples": t.Samples}[name]
	switch {
	case name == "levels":
		number = t.Mips
	case mip >= t.Mips:
		number = 0
	}
	return cell{bits: uint64(number), origin: h.origin}
}

// standardPositions is Direct3D's pattern for each count of samples, in sixteenths of a pixel from its centre.
var standardPositions = map[int][][2]float64{
	2: {{4, 4}, {-4, -4}},
	4: {{-2, -6}, {6, -2}, {-6, 2}, {2, 6}},
	8: {{1, -3}, {-1, 3}, {5, 1}, {-3, -5}, {-5, 5}, {-7, -1}, {3, 7}, {7, -7}},
	16: {{1, 1}, {-1, -3}, {-3, 2}, {4, -1}, {-5, -2}, {2, 5}, {5, 3}, {3, -5},
		{-2, 6}, {0, -7}, {-4, -6}, {-6, 4}, {-8, 0}, {7, -4}, {6, 7}, {-7, -8}},
}

func (m *machine) samplePosition(c *textureArguments) value {
	out := make(value, 2)
	for axis := range out {
		out[axis] = m.perLane(func(lane int) cell {
			h, index := m.handleAt(c.textures, lane, c.TextureCall), c.inputs[0][0].at(lane)
			if h == nil || index.bits >= uint64(len(standardPositions[h.texture.Samples])) {
				return cell{}
			}
			offset := standardPositions[h.texture.Samples][index.bits][axis] / 16
			return cell{bits: types.FromFloat(types.Float, offset).Bits, origin: index.origin}
		})
	}
	return out
}
