package sampler

import (
	"math"
	"slices"
)

// scaled is one coordinate in the texels of a mip.
func (r *run) scaled(point [3]float64, mip, axis int) float64 {
	u := point[axis]
	if r.Texture.Type.Shape != ShapeCube {
		u = r.state.Address[axis].reduce(u)
	}
	return u * float64(r.Texture.MipSize(mip)[axis])
}

func (r *run) texelPoint(point [3]float64, mip int, offset [3]int) (texels [3]float64) {
	for axis := range r.Texture.Type.Axes() {
		texels[axis] = r.scaled(point, mip, axis)
		if math.IsNaN(texels[axis]) {
			texels[axis] = 0.5
		}
		texels[axis] += float64(offset[axis])
	}
	return texels
}

// snap gives the first texel of a filter's footprint and the weight of the next one on each axis (7.18.7, 7.18.8).
func (r *run) snap(point [3]float64, mip int, offset [3]int) (first [3]int, fraction [3]float64) {
	for axis := range r.Texture.Type.Axes() {
		x := r.scaled(point, mip, axis)
		if r.Filter != Point {
			x -= 0.5
		}
		if math.IsNaN(x) {
			r.note("A coordinate is NaN or has no fraction, so it becomes 0.")
			x = 0
		}
		x = math.RoundToEven(x*steps) / steps
		whole := math.Floor(x)
		first[axis] = int(whole) + offset[axis]
		if r.Filter != Point {
			fraction[axis] = x - whole
		} else if r.Texture.Type.Shape == ShapeCube {
			first[axis] = min(first[axis], r.Texture.MipSize(mip)[axis]-1)
		}
		if x == whole && (r.Filter == Point || r.Gathered) && r.Texture.MipSize(mip)[axis] > 1 {
			r.note("The location is exactly where the choice of texel changes, so a rounding error could select the neighbour.")
		}
	}
	return first, fraction
}

// addFootprint adds the taps of one point or linear filter.
func (r *run) addFootprint(mip int, point [3]float64, offset [3]int, share float64) {
	first, fraction := r.snap(point, mip, offset)
	if r.Filter == Anisotropic {
		r.keepBeside(&first, point, mip)
	}
	for corner := range 8 {
		grid, weight := first, share
		for axis := range grid {
			if corner>>axis&1 == 1 {
				grid[axis], weight = grid[axis]+1, weight*fraction[axis]
			} else {
				weight *= 1 - fraction[axis]
			}
		}
		if weight == 0 {
			continue
		}
		for _, tap := range r.tapsAt(mip, grid, weight) {
			if i := slices.IndexFunc(r.Taps, func(t Tap) bool { return t.Position == tap.Position && t.Grid == grid }); i >= 0 {
				r.Taps[i].Weight += tap.Weight
			} else {
				r.Taps = append(r.Taps, tap)
			}
		}
	}
}

// keepBeside undoes the whole repeats by which a probe was reduced differently from the location,
// so that the taps of a footprint that crosses an edge stay neighbours in the trace.
func (r *run) keepBeside(first *[3]int, probe [3]float64, mip int) {
	for axis := range 2 {
		if mode := r.state.Address[axis]; mode == Wrap || mode == Mirror {
			repeats := (probe[axis] - mode.reduce(probe[axis])) - (r.point[axis] - mode.reduce(r.point[axis]))
			if math.Abs(repeats) <= 64 {
				first[axis] += int(math.Round(repeats)) * r.Texture.MipSize(mip)[axis]
			}
		}
	}
}

// tapsAt is the one tap at a place in the filter's grid, or the three that meet at a cube's corner (7.18.12).
func (r *run) tapsAt(mip int, grid [3]int, weight float64) []Tap {
	tap := r.TapAt(mip, grid)
	tap.Weight = weight
	if !tap.Corner {
		return []Tap{tap}
	}
	r.note("Only three texels meet at a cube's corner, and their mean stands in for the fourth. Hardware may use two of them.")
	last := r.Texture.MipSize(mip)[0] - 1
	x, y := min(max(grid[0], 0), last), min(max(grid[1], 0), last)
	var taps []Tap
	for _, meeting := range [][3]int{{x, y}, {grid[0], y}, {x, grid[1]}} {
		tap := r.TapAt(mip, meeting)
		tap.Grid, tap.Weight, tap.Corner = grid, weight/3, true
		taps = append(taps, tap)
	}
	return taps
}

// TapAt is what the call would find at a place in the grid of one of its Levels, with no weight.
// It lets a picture show the texels around the taps. Beyond a cube's corner it gives only Corner and Outside.
func (r *Result) TapAt(mip int, grid [3]int) Tap {
	t := r.Texture
	size := t.MipSize(mip)
	tap := Tap{Grid: grid, Position: Position{Mip: mip, Layer: r.Layer, Face: r.Face, Sample: r.sample}}
	index := grid
	if t.Type.Shape == ShapeCube {
		var found bool
		tap.Face, index, found = acrossSeam(r.Face, grid, size[0])
		if !found {
			tap.Corner, tap.Outside = true, true
			return tap
		}
	} else {
		for axis := range t.Type.Axes() {
			var inside bool
			index[axis], inside = r.state.Address[axis].apply(grid[axis], size[axis])
			tap.Outside = tap.Outside || !inside
		}
	}
	tap.X, tap.Y, tap.Z = index[0], index[1], index[2]
	switch {
	case tap.Outside:
		tap.Value = t.Format.Border(r.state.Border)
	case !t.isMapped(tap.Position):
		tap.Unmapped, tap.Value = true, t.Format.Zero()
	default:
		tap.Value = t.Source.Texel(tap.Position)
	}
	return tap
}
