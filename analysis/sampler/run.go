package sampler

import (
	"math"
	"slices"
)

// Run performs a call. A nil texture is an unbound one. The error says why the texture has no such call.
func Run(texture *Texture, state State, request Request) (*Result, error) {
	m, err := methodNamed(request.Method)
	if err != nil {
		return nil, err
	}
	result := &Result{Value: make([]float64, 4), Mapped: true, Gathered: m.op == opGather, Compared: m.compares, Texture: texture,
		state: state}
	if m.op == opQuery || m.op == opSample && m.compares {
		result.Value = result.Value[:1]
	}
	if texture == nil {
		result.note("No texture is bound, so every component is 0.")
		return result, nil
	}
	if err := texture.CheckLimits(); err != nil {
		return nil, err
	}
	if err := m.check(texture, &request); err != nil {
		return nil, err
	}
	r := run{Result: result, method: m, request: &request}
	switch m.op {
	case opLoad:
		r.load()
	case opGather:
		r.gather()
	case opQuery:
		r.query()
	default:
		r.filter()
	}
	r.Mapped = !slices.ContainsFunc(r.Taps, func(tap Tap) bool { return tap.Unmapped })
	if texture.MipNote != "" && slices.ContainsFunc(r.Levels, func(level Level) bool { return level.Mip > 0 }) {
		r.note("%s", texture.MipNote)
	}
	return result, nil
}

// run is one call under way.
type run struct {
	*Result
	method
	request *Request
	// point is the location within its slice or face, from 0 to 1, and ddx and ddy are its gradients there.
	point, ddx, ddy [3]float64
}

func single(value float64) float64 { return float64(float32(value)) }

// locate finds the slice and face, and the location and gradients on it.
func (r *run) locate() {
	t := r.Texture
	n := t.Type.directions()
	for i := range n {
		r.point[i], r.ddx[i], r.ddy[i] = single(r.request.Location[i]), single(r.request.Ddx[i]), single(r.request.Ddy[i])
	}
	if len(r.request.Location) > n {
		r.Layer = int(minNumber(maxNumber(math.RoundToEven(single(r.request.Location[n])), 0), float64(t.Layers-1)))
	}
	if t.Type.Shape == ShapeCube {
		r.projectOnCube()
	}
}

// minNumber and maxNumber drop a NaN, as Direct3D's min and max do (3.1.3.1).
func minNumber(a, b float64) float64 {
	if a < b || math.IsNaN(b) {
		return a
	}
	return b
}

func maxNumber(a, b float64) float64 { return -minNumber(-a, -b) }

// offset keeps the low bits of each axis, as a signed number.
func (r *run) offset(written [3]int, bits int) (offset [3]int) {
	for axis := range r.Texture.Type.Axes() {
		offset[axis] = int(int64(written[axis]) << (64 - bits) >> (64 - bits))
		if offset[axis] != written[axis] {
			r.note("An offset keeps only its low %d bits, so %d acts as %d.", bits, written[axis], offset[axis])
		}
	}
	return offset
}

func (r *run) load() {
	t, location := r.Texture, r.request.Location
	whole := func(i int) int {
		if math.IsNaN(location[i]) {
			return 0
		}
		return int(min(max(location[i], math.MinInt32), math.MaxInt32))
	}
	level, grid, next := Level{Mip: r.request.Mip, Weight: 1}, r.offset(r.request.Offset, 4), t.Type.Axes()
	for axis := range next {
		grid[axis] += whole(axis)
		level.Point[axis] = float64(grid[axis]) + 0.5
	}
	if t.Type.Arrayed {
		r.Layer, next = whole(next), next+1
	}
	if next < len(location) {
		level.Mip = whole(next)
	}
	if t.Type.Multisampled {
		r.sample = r.request.Sample
	}
	// Beyond its edges a load reads zeros, which is what a border of zeros does.
	r.state = State{Address: [3]AddressMode{Border, Border, Border}}
	position := Position{Mip: level.Mip, Layer: r.Layer, Sample: r.sample, X: grid[0], Y: grid[1], Z: grid[2]}
	tap := Tap{Position: position, Grid: grid, Value: t.Format.Zero(), Outside: true}
	hasSample := 0 <= r.sample && r.sample < t.Samples
	if hasSample && 0 <= level.Mip && level.Mip < t.Mips && 0 <= r.Layer && r.Layer < t.Layers {
		r.Levels, tap = []Level{level}, r.TapAt(level.Mip, grid)
	}
	if !hasSample {
		r.note("There is no sample %d, so the result is undefined.", r.sample)
	} else if tap.Outside {
		r.note("The load is out of range, so the format's channels are 0. Vulkan promises that only with robust image access.")
	}
	tap.Weight = 1
	r.Taps = []Tap{tap}
	copy(r.Value, tap.Value[:])
}

func (r *run) filter() {
	r.locate()
	r.chooseLOD()
	t := r.Texture
	if r.level == fromGradients && r.request.Clamp > float64(t.Mips-1) {
		r.note("The clamp of %g is past the last mip, which leaves none to read. Hardware may read the last one instead.", r.request.Clamp)
		zero := t.Format.Zero()
		copy(r.Value, zero[:])
		return
	}
	r.chooseFilterAndMips()
	offset := r.offset(r.request.Offset, 4)
	for i := range r.Levels {
		level := &r.Levels[i]
		level.Point = r.texelPoint(r.point, level.Mip, offset)
		probes := r.probes()
		for _, probe := range probes {
			r.addFootprint(level.Mip, probe, offset, level.Weight/float64(len(probes)))
		}
	}
	r.compare()
	r.combine()
}

// probes are the places at which the anisotropic filter samples: evenly along the footprint's major axis.
func (r *run) probes() [][3]float64 {
	count := int(math.Ceil(r.LOD.Anisotropy - 1e-6))
	if r.Filter != Anisotropic || count <= 1 {
		return [][3]float64{r.point}
	}
	r.note("Hardware chooses the number and weights of anisotropic taps. These are %d of equal weight along the footprint.", count)
	probes := make([][3]float64, count)
	for i := range probes {
		along := (float64(i)+0.5)/float64(count) - 0.5
		for axis := range 2 {
			probes[i][axis] = r.point[axis] + along*r.LOD.Major[axis]/float64(r.Texture.Size[axis])
		}
	}
	return probes
}

func (r *run) gather() {
	r.locate()
	r.Filter = Linear
	r.Levels = []Level{{Weight: 1, Point: r.texelPoint(r.point, 0, [3]int{})}}
	for component, corner := range [4][2]int{{0, 1}, {1, 1}, {1, 0}, {0, 0}} {
		written := r.request.Offset
		if offsets := r.request.Offsets; offsets != nil {
			written = [3]int{offsets[component][0], offsets[component][1]}
			r.note("This is how DXIL gathers with four offsets. " +
				"SPIR-V's ConstOffsets reads the upper left texel at each, so only w agrees.")
		}
		offset := r.offset(written, 6)
		if r.request.Offsets == nil {
			r.Levels[0].Point = r.texelPoint(r.point, 0, offset)
		}
		grid, _ := r.snap(r.point, 0, offset)
		grid[0], grid[1] = grid[0]+corner[0], grid[1]+corner[1]
		for _, tap := range r.tapsAt(0, grid, 1) {
			tap.Component = component
			r.Taps = append(r.Taps, tap)
		}
	}
	r.compare()
	for _, tap := range r.Taps {
		// Adding to zero would lose the sign of a texel of -0.
		if value := r.contribution(&tap)[r.channel]; tap.Corner {
			r.Value[tap.Component] += tap.Weight * value
		} else {
			r.Value[tap.Component] = value
		}
		if r.raw {
			r.Raw = append(r.Raw, r.Texture.Format.encode(tap.Value))
			r.Value[tap.Component] = float64(r.Raw[tap.Component])
		}
	}
}

func (r *run) compare() {
	if !r.compares {
		return
	}
	reference := r.Texture.Format.reference(r.request.CompareValue, r.channel)
	if math.Abs(reference-single(r.request.CompareValue)) > 1e-7 {
		r.note("%s holds only certain values, so the compare value becomes %.6g.", r.Texture.Format.Name, reference)
	}
	for i := range r.Taps {
		r.Taps[i].Passed = r.state.Compare.passes(single(reference), single(r.Taps[i].Value[r.channel]))
	}
}

func (r *run) contribution(tap *Tap) Color {
	switch {
	case !r.compares:
		return tap.Value
	case tap.Passed:
		return Color{1, 1, 1, 1}
	}
	return Color{}
}

// combine blends the taps, or takes their extreme whatever their weights (5.9.4.5.6).
// A comparison filter is never also a minimum or maximum one.
func (r *run) combine() {
	for i := range r.Taps {
		tap := &r.Taps[i]
		value := r.contribution(tap)
		for c := range r.Value {
			switch reduction := r.state.Reduction; {
			case (reduction == WeightedAverage || r.compares) && len(r.Taps) > 1:
				r.Value[c] += tap.Weight * value[c]
			case i == 0:
				r.Value[c] = value[c]
			case reduction == Minimum:
				r.Value[c] = minNumber(r.Value[c], value[c])
			default:
				r.Value[c] = maxNumber(r.Value[c], value[c])
			}
		}
	}
}
