package mesh

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"hlsl-lsp/analysis/scene"
)

func newMesh(name string) *Mesh {
	return &Mesh{Name: name, Attributes: map[string]Attribute{}, Instances: 1, Indices: []uint32{}}
}

func attributeOf(v scene.Vector, last float32) [4]float32 {
	return [4]float32{float32(v[0]), float32(v[1]), float32(v[2]), last}
}

func vectorOf(a [4]float32) scene.Vector {
	return scene.Vector{float64(a[0]), float64(a[1]), float64(a[2])}
}

// point is one vertex of a patch. Its tangent is the way in which u grows.
type point struct{ position, normal, tangent scene.Vector }

// addPatch adds a grid. Seen from the front, u runs to the right and v down, each from 0 to repeats.
func (m *Mesh) addPatch(columns, rows int, repeats float64, at func(u, v float64) point) {
	first := uint32(m.Vertices)
	for row := range rows + 1 {
		for column := range columns + 1 {
			u, v := float64(column)/float64(columns), float64(row)/float64(rows)
			p := at(u, v)
			m.add(Position, attributeOf(p.position, 1))
			m.add(Normal, attributeOf(p.normal, 0))
			m.add(Tangent, attributeOf(p.tangent, 1))
			m.add(UV, [4]float32{float32(u * repeats), float32(v * repeats), 0, 1})
			m.Vertices++
			if corner := first + uint32(row*(columns+1)+column); row < rows && column < columns {
				below := corner + uint32(columns+1)
				m.Indices = append(m.Indices, corner, corner+1, below, below, corner+1, below+1)
			}
		}
	}
}

func (m *Mesh) add(name string, value [4]float32) {
	m.Attributes[name] = append(m.Attributes[name], value)
}

// addSquare adds a flat patch around a centre. right and down reach from there to its edges.
func (m *Mesh) addSquare(centre, right, down scene.Vector, cells int, repeats float64) {
	m.addPatch(cells, cells, repeats, func(u, v float64) point {
		return point{centre.Plus(2*u-1, right).Plus(2*v-1, down), right.Cross(down).Unit(), right.Unit()}
	})
}

// Sphere has its seam at the back. Probe is one with just enough vertices to tell where a vertex shader puts it.
var Sphere, Probe = sync.OnceValue(func() *Mesh { return ball(48, 24) }), sync.OnceValue(func() *Mesh { return ball(6, 4) })

func ball(columns, rows int) *Mesh {
	m := newMesh("sphere")
	m.addPatch(columns, rows, 1, func(u, v float64) point {
		sin, cos := math.Sincos(2 * math.Pi * u)
		ring, height := math.Sincos(math.Pi * v)
		position := scene.Vector{-sin * ring, height, cos * ring}
		return point{position, position, scene.Vector{-cos, 0, -sin}}
	})
	return m
}

// cube is turned, so that three of its faces show.
var cube = sync.OnceValue(func() *Mesh {
	const half = 0.65
	m := newMesh("cube")
	sin, cos := math.Sincos(0.55)
	x, y, z := scene.Vector{cos, 0, sin}.Times(half), scene.Vector{0, half, 0}, scene.Vector{-sin, 0, cos}.Times(half)
	for _, side := range [2]float64{1, -1} {
		m.addSquare(z.Times(-side), x.Times(side), y.Times(-1), 4, 1)
		m.addSquare(x.Times(side), z.Times(side), y.Times(-1), 4, 1)
		m.addSquare(y.Times(side), x, z.Times(-side), 4, 1)
	}
	return m
})

// floor runs from under the camera towards the horizon, and repeats its texture every two units.
var floor = sync.OnceValue(func() *Mesh {
	const half = 32
	m := newMesh("floor")
	m.addSquare(scene.Vector{0, -1, half - 8}, scene.Vector{half, 0, 0}, scene.Vector{0, 0, -half}, 16, half)
	return m
})

var quad = sync.OnceValue(func() *Mesh {
	m := newMesh("quad")
	m.addSquare(scene.Vector{}, scene.Vector{1, 0, 0}, scene.Vector{0, -1, 0}, 1, 1)
	return m
})

// Screen is a quad in clip space that covers the target.
func Screen() *Mesh {
	screen := *quad()
	screen.Name = "screen"
	return &screen
}

// fit moves a mesh to the origin, and scales it to the size of the sphere.
func (m *Mesh) fit() {
	positions := m.Attributes[Position]
	low, high := vectorOf(positions[0]), vectorOf(positions[0])
	for _, p := range positions {
		for axis := range low {
			low[axis], high[axis] = min(low[axis], float64(p[axis])), max(high[axis], float64(p[axis]))
		}
	}
	centre, radius := low.Plus(1, high).Times(0.5), 1e-30
	for _, p := range positions {
		offset := vectorOf(p).Plus(-1, centre)
		radius = max(radius, math.Sqrt(offset.Dot(offset)))
	}
	for i, p := range positions {
		positions[i] = attributeOf(vectorOf(p).Plus(-1, centre).Times(1/radius), 1)
	}
}

// complete makes the normals, coordinates and tangents that a file lacks. A missing normal is one of no length.
func (m *Mesh) complete() {
	positions, normals, uvs := m.Attributes[Position], m.Attributes[Normal], m.Attributes[UV]
	if !slices.ContainsFunc(uvs, func(uv [4]float32) bool { return uv != uvs[0] }) {
		for i, p := range positions {
			uvs[i] = [4]float32{0.5 + p[0]/2, 0.5 - p[1]/2, 0, 1}
		}
	}
	facing, along, down := make([]scene.Vector, m.Vertices), make([]scene.Vector, m.Vertices), make([]scene.Vector, m.Vertices)
	for n := range m.Triangles() {
		t := m.Triangle(n)
		edge := func(a Attribute, to int) scene.Vector { return vectorOf(a[t[to]]).Plus(-1, vectorOf(a[t[0]])) }
		first, second, firstUV, secondUV := edge(positions, 1), edge(positions, 2), edge(uvs, 1), edge(uvs, 2)
		sign := math.Copysign(1, firstUV.Cross(secondUV)[2])
		for _, vertex := range t {
			facing[vertex] = facing[vertex].Plus(1, first.Cross(second))
			along[vertex] = along[vertex].Plus(sign*secondUV[1], first).Plus(-sign*firstUV[1], second)
			down[vertex] = down[vertex].Plus(sign*firstUV[0], second).Plus(-sign*secondUV[0], first)
		}
	}
	tangents := make(Attribute, m.Vertices)
	for i := range tangents {
		normal := cmp.Or(vectorOf(normals[i]), facing[i], scene.Vector{0, 1, 0}).Unit()
		tangent := cmp.Or(along[i].Plus(-along[i].Dot(normal), normal), normal.Cross(scene.Vector{0.6, 0, 0.8})).Unit()
		normals[i], tangents[i] = attributeOf(normal, 0), attributeOf(tangent, float32(math.Copysign(1, normal.Cross(tangent).Dot(down[i]))))
	}
	m.Attributes[Tangent] = tangents
}
