package sampler

import "math"

// signedAxis is an axis of a direction, taken forwards or backwards.
type signedAxis struct {
	axis int
	sign float64
}

func (a signedAxis) of(direction [3]float64) float64 { return a.sign * direction[a.axis] }

// faces gives the directions of each face's normal, and of u and v on it.
var faces = [6]struct{ normal, u, v signedAxis }{
	{signedAxis{0, +1}, signedAxis{2, -1}, signedAxis{1, -1}},
	{signedAxis{0, -1}, signedAxis{2, +1}, signedAxis{1, -1}},
	{signedAxis{1, +1}, signedAxis{0, +1}, signedAxis{2, +1}},
	{signedAxis{1, -1}, signedAxis{0, +1}, signedAxis{2, -1}},
	{signedAxis{2, +1}, signedAxis{0, +1}, signedAxis{1, -1}},
	{signedAxis{2, -1}, signedAxis{0, -1}, signedAxis{1, -1}},
}

// faceOf is the face that a direction points at. In a tie, Z beats Y and Y beats X (7.18.7).
func faceOf(direction [3]float64) int {
	major := 2
	for axis := 1; axis >= 0; axis-- {
		if math.Abs(direction[axis]) > math.Abs(direction[major]) {
			major = axis
		}
	}
	if direction[major] < 0 {
		return 2*major + 1
	}
	return 2 * major
}

// projectOnCube turns the direction and its gradients into coordinates on a face.
func (r *run) projectOnCube() {
	direction := r.point
	r.Face = faceOf(direction)
	face := faces[r.Face]
	distance := face.normal.of(direction)
	project := func(d [3]float64) (onFace [3]float64) {
		for i, along := range []signedAxis{face.u, face.v} {
			onFace[i] = 0.5 * (distance*along.of(d) - along.of(direction)*face.normal.of(d)) / (distance * distance)
		}
		return onFace
	}
	usesGradients := r.level == fromGradients && r.op != opGather
	if usesGradients && face.normal.sign < 0 && (face.normal.of(r.ddx) != 0 || face.normal.of(r.ddy) != 0) {
		r.note("On a negative face, Direct3D's formula and the true derivative differ for a gradient along the face's normal. " +
			"This is the true one.")
	}
	r.point = [3]float64{face.u.of(direction)/distance*0.5 + 0.5, face.v.of(direction)/distance*0.5 + 0.5}
	r.ddx, r.ddy = project(r.ddx), project(r.ddy)
}

// acrossSeam finds a texel of a face's grid, on the adjacent face if it lies past one edge. Past two there is none.
func acrossSeam(face int, grid [3]int, size int) (onFace int, index [3]int, found bool) {
	// In half texels from the face's centre, texel centres are whole numbers and the edges are at ±size.
	n := float64(size)
	u, v := float64(2*grid[0]+1-size), float64(2*grid[1]+1-size)
	pastU, pastV := math.Abs(u)-n, math.Abs(v)-n
	if pastU > 0 && pastV > 0 || max(pastU, pastV) > 2*n {
		return face, grid, false
	}
	// Folding the grid over the edge turns the distance past it into depth.
	var direction [3]float64
	from := faces[face]
	direction[from.normal.axis] = from.normal.sign * (n - max(pastU, pastV, 0))
	direction[from.u.axis] = from.u.sign * min(max(u, -n), n)
	direction[from.v.axis] = from.v.sign * min(max(v, -n), n)
	onFace = faceOf(direction)
	to := faces[onFace]
	return onFace, [3]int{int(to.u.of(direction)+n) / 2, int(to.v.of(direction)+n) / 2}, true
}

// AroundFace is a texel of a cube's face, or one that lies a step past its edge. Past a corner it is the mean of the
// three that meet there.
func (t *Texture) AroundFace(at Position) (color Color) {
	size := t.MipSize(at.Mip)[0]
	face, index, found := acrossSeam(at.Face, [3]int{at.X, at.Y}, size)
	if found {
		at.Face, at.X, at.Y = face, index[0], index[1]
		return t.Source.Texel(at)
	}
	x, y := min(max(at.X, 0), size-1), min(max(at.Y, 0), size-1)
	for _, meeting := range [3][2]int{{x, y}, {at.X, y}, {x, at.Y}} {
		at.X, at.Y = meeting[0], meeting[1]
		for i, channel := range t.AroundFace(at) {
			color[i] += channel / 3
		}
	}
	return color
}
