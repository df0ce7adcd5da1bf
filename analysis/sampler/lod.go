package sampler

import "math"

// steps is the precision of a level of detail and of a position within a texel: the 8 bits that Direct3D requires.
const steps = 256

// chooseLOD applies 7.18.11.
func (r *run) chooseLOD() {
	lod := &LOD{Anisotropy: 1}
	r.LOD = lod
	switch r.level {
	case fromGradients:
		r.measureFootprint()
	case fromArgument:
		lod.Base = single(r.request.Lod)
	}
	lod.Biased = lod.Base + r.bias(r.state.MipLODBias)
	if r.biased {
		lod.Biased += r.bias(r.request.Bias)
	}
	lod.Clamped = maxNumber(r.state.MinLOD, minNumber(r.state.MaxLOD, lod.Biased))
	if r.state.MinLOD > r.state.MaxLOD {
		r.note("The sampler's minimum level is above its maximum. Direct3D takes the minimum; in Vulkan the result is undefined.")
	}
	if math.IsNaN(lod.Biased) {
		r.note("The level of detail is NaN, which the sampler's limits turn into its maximum.")
	}
	if r.op == opSample && r.level == fromGradients && r.request.Clamp > 0 {
		lod.Clamped = max(lod.Clamped, single(r.request.Clamp))
	}
	lod.Minified = lod.Clamped > 0
}

func (r *run) bias(written float64) float64 {
	bias := min(max(written, -16), 15.99)
	if bias != written && !math.IsNaN(written) {
		r.note("A bias must be from -16 to 15.99, so %g is taken as %g.", written, bias)
	}
	return single(bias)
}

func (r *run) measureFootprint() {
	t, lod := r.Texture, r.LOD
	var x, y [3]float64
	for axis := range t.Type.Axes() {
		x[axis], y[axis] = r.ddx[axis]*float64(t.Size[axis]), r.ddy[axis]*float64(t.Size[axis])
	}
	lod.Major, lod.Minor = ellipseAxes(x, y)
	major := length(lod.Major)
	lod.Base = math.Log2(major)
	if rough := math.Log2(max(length(x), length(y))); lod.Base-rough > 1.0/steps {
		r.note("The gradients are skewed. Hardware may measure their lengths and not their ellipse, for a level lower by up to %.2f.",
			lod.Base-rough)
	}
	if r.state.Min != Anisotropic || major == 0 || math.IsInf(major, 0) || math.IsNaN(major) {
		return
	}
	if t.Type.Shape != Shape2D {
		r.note("Direct3D requires anisotropic filtering only of two-dimensional textures, so this is trilinear. Hardware may do better.")
		return
	}
	area := math.Abs(x[0]*y[1] - x[1]*y[0])
	lod.Anisotropy = max(1, min(major*major/area, float64(min(r.state.MaxAnisotropy, 16))))
	minor := major / lod.Anisotropy
	lod.Base = math.Log2(minor)
	if minor < 1 {
		lod.Anisotropy = max(1, lod.Anisotropy*minor)
	}
}

func dot(a, b [3]float64) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
func length(a [3]float64) float64 { return math.Sqrt(dot(a, a)) }

// ellipseAxes gives the axes of the ellipse that two gradients span, or where they span none
// the gradients themselves, the longer first.
func ellipseAxes(x, y [3]float64) (major, minor [3]float64) {
	xx, xy, yy := dot(x, x), dot(x, y), dot(y, y)
	// The margin keeps gradients that are parallel but for float rounding from counting as an ellipse.
	if spansArea := xx*yy-xy*xy > 1e-10*xx*yy; !spansArea || xy == 0 {
		if yy > xx || math.IsNaN(yy) {
			return y, x
		}
		return x, y
	}
	// The point x cos t + y sin t of the ellipse is furthest from the centre at this t.
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	for i := range major {
		major[i], minor[i] = x[i]*cos+y[i]*sin, y[i]*cos-x[i]*sin
	}
	return major, minor
}

// chooseFilterAndMips applies 7.18.10. Whether the texture is minified does not depend on how many mips it has.
func (r *run) chooseFilterAndMips() {
	mipFilter := r.state.Mip
	r.Filter = min(r.state.Mag, Linear)
	if r.LOD.Minified {
		r.Filter = min(r.state.Min, Linear)
	}
	if r.LOD.Anisotropy > 1 {
		r.Filter = Anisotropic
	}
	if r.Texture.Format.IsInteger() && !r.compares && (r.Filter != Point || mipFilter != Point) {
		r.note("An integer format allows only point filters, so they are used in place of the sampler's.")
		r.Filter, mipFilter = Point, Point
	}
	lod := math.RoundToEven(min(max(r.LOD.Clamped, 0), float64(r.Texture.Mips-1))*steps) / steps
	mip, fraction := math.Modf(lod)
	switch {
	case mipFilter == Point:
		if fraction == 0.5 {
			r.note("Halfway between two mips, Direct3D's point filter takes the smaller one and Vulkan's may take either.")
		}
		r.Levels = []Level{{Mip: int(lod + 0.5), Weight: 1}}
	case fraction == 0:
		r.Levels = []Level{{Mip: int(mip), Weight: 1}}
	default:
		r.Levels = []Level{{Mip: int(mip), Weight: 1 - fraction}, {Mip: int(mip) + 1, Weight: fraction}}
	}
}

// query applies 22.5.6.
func (r *run) query() {
	r.locate()
	r.chooseLOD()
	r.Value[0] = r.LOD.Biased
	if !r.unclampedOnly {
		r.Value[0] = min(max(r.LOD.Clamped, 0), float64(r.Texture.Mips-1))
	}
	if r.state.Mip == Point {
		r.note("With a point mip filter Direct3D leaves the result of this query undefined.")
	}
	if math.IsInf(r.Value[0], -1) {
		r.note("The gradients are zero. Hardware may return any large negative level.")
	}
}
