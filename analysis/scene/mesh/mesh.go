// Package mesh makes and reads the geometry that a shader is drawn on.
package mesh

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// MaxVertices bounds the vertices of a draw over all its instances, and also its triangles.
const MaxVertices = 1 << 20

// Attribute has up to four numbers for each vertex. Those that were not given are 0, or 1 for the last.
type Attribute [][4]float32

// The attributes that every mesh of this package has, but for one made of plain attributes.
const (
	Position = "POSITION0"
	Normal   = "NORMAL0"
	Tangent  = "TANGENT0"
	UV       = "TEXCOORD0"
	// Colour may be missing.
	Colour = "COLOR0"
)

// Mesh is triangles. The front of one is clockwise.
type Mesh struct {
	Name string
	// Attributes is keyed by a semantic in upper case, with its index.
	Attributes          map[string]Attribute
	Vertices, Instances int
	// Indices may be nil.
	Indices []uint32
	IsStrip bool
	// IsPlain says that the attributes were given by semantic, so that nothing is guessed from an input's name.
	IsPlain bool
}

// Key is the key of a semantic in Attributes.
func Key(semantic string) string {
	semantic = strings.ToUpper(semantic)
	if strings.TrimRight(semantic, "0123456789") == semantic {
		return semantic + "0"
	}
	return semantic
}

// Triangles counts those of one instance.
func (m *Mesh) Triangles() int {
	corners := m.Vertices
	if m.Indices != nil {
		corners = len(m.Indices)
	}
	if m.IsStrip {
		return max(corners-2, 0)
	}
	return corners / 3
}

// Triangle gives the vertices of one. Its flat values come from the first.
func (m *Mesh) Triangle(n int) [3]int {
	corners := [3]int{3 * n, 3*n + 1, 3*n + 2}
	if m.IsStrip {
		corners = [3]int{n, n + 1 + n%2, n + 2 - n%2}
	}
	for i := 0; i < 3 && m.Indices != nil; i++ {
		corners[i] = int(m.Indices[corners[i]])
	}
	return corners
}

// Check finds what would keep the mesh from being drawn.
func (m *Mesh) Check() error {
	if most := max(m.Vertices, m.Triangles()); most > MaxVertices || m.Instances > MaxVertices || most*m.Instances > MaxVertices {
		return fmt.Errorf("the mesh passes the limit of %d vertices or triangles, over all its instances", MaxVertices)
	}
	for _, name := range slices.Sorted(maps.Keys(m.Attributes)) {
		if count := len(m.Attributes[name]); count != m.Vertices {
			return fmt.Errorf("%s has %d vertices, and the mesh has %d", name, count, m.Vertices)
		}
	}
	for i, index := range m.Indices {
		if int(index) >= m.Vertices {
			return fmt.Errorf("index %d is %d, and the mesh has only %d vertices", i, index, m.Vertices)
		}
	}
	if m.Triangles() == 0 {
		return errors.New("the mesh has no triangle")
	}
	return nil
}

// Shapes lists the meshes that need no file.
func Shapes() []string { return []string{"sphere", "cube", "floor", "quad"} }

// Load gives a shape by its name, or reads an OBJ file. A path starts from a folder.
func Load(name, folder string) (*Mesh, error) {
	switch name {
	case "sphere":
		return Sphere(), nil
	case "cube":
		return cube(), nil
	case "floor":
		return floor(), nil
	case "quad":
		return quad(), nil
	}
	path := name
	if !filepath.IsAbs(path) {
		path = filepath.Join(folder, filepath.FromSlash(strings.ReplaceAll(name, `\`, "/")))
	}
	if !strings.EqualFold(filepath.Ext(path), ".obj") {
		return nil, fmt.Errorf("a mesh is %s, or a file whose name ends in .obj, not %q", strings.Join(Shapes(), ", "), name)
	}
	m, err := loadOBJ(path)
	if err != nil {
		return nil, err
	}
	if err := m.Check(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	m.Name = filepath.Base(path)
	m.fit()
	m.complete()
	return m, nil
}
