package pipeline

import (
	"image"
	"math"
	"slices"

	"hlsl-lsp/analysis/effect"
)

// Vertices snap to this many steps in a pixel.
const subpixels = 256

// guardBand is how far a vertex may lie from the centre, in halves of the view, before its triangle is cut at the sides.
const guardBand = 64

// primitive is one of the mesh's triangles.
type primitive struct {
	vertices [3]int
	// w is the clip w of each.
	w  [3]float64
	id int
}

// triangle is a primitive, or a piece of one that is left after clipping. Its corners run clockwise.
type triangle struct {
	*primitive
	corners [3]screenCorner
	// area is twice the triangle's, in subpixels.
	area    int64
	isFront bool
	bounds  image.Rectangle
}

type screenCorner struct {
	x, y            int64
	depth, inverseW float64
	// shares is what each of the primitive's vertices adds to the corner.
	shares [3]float64
}

// clipCorner is a corner of the polygon that is being clipped.
type clipCorner struct {
	position [4]float64
	shares   [3]float64
}

// clipPlanes keeps depth from 0 to 1, and the rest within the guard band.
var clipPlanes = [...][4]float64{
	{0, 0, 1, 0}, {0, 0, -1, 1}, {1, 0, 0, guardBand}, {-1, 0, 0, guardBand}, {0, 1, 0, guardBand}, {0, -1, 0, guardBand},
}

func (r *raster) distance(p *primitive, c *clipCorner, plane int) (distance float64) {
	if plane < len(clipPlanes) {
		for i, factor := range clipPlanes[plane] {
			distance += float64(factor * c.position[i])
		}
		return distance
	}
	for i, vertex := range p.vertices {
		distance += float64(c.shares[i] * r.vertices.float(vertex, r.vertices.clips[plane-len(clipPlanes)]))
	}
	return distance
}

// between always goes from the corner that is kept, so that two triangles cut their common edge at the same place.
func between(inside, outside *clipCorner, t float64) (c clipCorner) {
	for i := range c.position {
		c.position[i] = inside.position[i] + float64(t*(outside.position[i]-inside.position[i]))
	}
	for i := range c.shares {
		c.shares[i] = inside.shares[i] + float64(t*(outside.shares[i]-inside.shares[i]))
	}
	return c
}

// clip cuts a polygon by every plane. A corner that is not a number lies outside them all.
func (r *raster) clip(p *primitive, polygon []clipCorner) []clipCorner {
	for plane := range len(clipPlanes) + len(r.vertices.clips) {
		isOutside := func(c clipCorner) bool { return !(r.distance(p, &c, plane) >= 0) }
		if !slices.ContainsFunc(polygon, isOutside) {
			continue
		}
		var kept []clipCorner
		for i := range polygon {
			a, b := &polygon[i], &polygon[(i+1)%len(polygon)]
			from, to := r.distance(p, a, plane), r.distance(p, b, plane)
			if from >= 0 {
				kept = append(kept, *a)
			}
			if from > 0 && to < 0 {
				kept = append(kept, between(a, b, from/(from-to)))
			} else if from < 0 && to > 0 {
				kept = append(kept, between(b, a, to/(to-from)))
			}
		}
		polygon = kept
	}
	return polygon
}

func (r *raster) isCulledByDistance(p *primitive) bool {
	return slices.ContainsFunc(r.vertices.culls, func(offset int) bool {
		return !slices.ContainsFunc(p.vertices[:], func(vertex int) bool { return r.vertices.float(vertex, offset) >= 0 })
	})
}

// add clips and culls a primitive, and keeps what is left.
func (r *raster) add(p *primitive, cull effect.Cull) {
	var room [3]clipCorner
	for i, vertex := range p.vertices {
		room[i].position, room[i].shares[i] = r.vertices.clipPosition(vertex), 1
		p.w[i] = room[i].position[3]
	}
	if r.isCulledByDistance(p) {
		return
	}
	polygon := r.clip(p, room[:])
	if slices.ContainsFunc(polygon, func(c clipCorner) bool { return !(c.position[3] > 0 && c.position[3] <= math.MaxFloat32) }) {
		return
	}
	for i := 2; i < len(polygon); i++ {
		t := triangle{primitive: p, corners: [3]screenCorner{r.onScreen(&polygon[0]), r.onScreen(&polygon[i-1]), r.onScreen(&polygon[i])}}
		a, b, c := &t.corners[0], &t.corners[1], &t.corners[2]
		t.area = (b.x-a.x)*(c.y-a.y) - (b.y-a.y)*(c.x-a.x)
		t.isFront = t.area > 0
		if !t.isFront {
			*b, *c, t.area = *c, *b, -t.area
		}
		t.bounds = image.Rect(pixelOf(min(a.x, b.x, c.x)), pixelOf(min(a.y, b.y, c.y)), pixelOf(max(a.x, b.x, c.x))+1, pixelOf(max(a.y, b.y, c.y))+1)
		switch {
		case t.area == 0 || !t.bounds.Overlaps(image.Rect(0, 0, r.size[0], r.size[1])):
		case cull == effect.CullBack && !t.isFront, cull == effect.CullFront && t.isFront:
			r.culled++
		default:
			r.triangles = append(r.triangles, t)
		}
	}
}

func pixelOf(steps int64) int { return int(steps >> 8) }

func (r *raster) onScreen(c *clipCorner) screenCorner {
	w := c.position[3]
	snapped := func(place float64, side int) int64 {
		return int64(math.RoundToEven(place * float64(side) * (subpixels / 2)))
	}
	return screenCorner{snapped(1+c.position[0]/w, r.size[0]), snapped(1-c.position[1]/w, r.size[1]), c.position[2] / w, 1 / w, c.shares}
}
