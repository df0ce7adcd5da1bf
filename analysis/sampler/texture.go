// Package sampler runs Direct3D's texture sampling rules on the CPU and reports how it reached the result.
//
// It follows the Direct3D 11.3 functional specification, whose section numbers the comments cite, and the
// additions of shader models 6.7 and 6.8. Where hardware is free to differ, a result says so in its notes.
// Texels come from packages texfile and pattern, and package picture draws a result.
package sampler

import (
	"fmt"
	"math/bits"
	"strings"
)

// Shape is how one slice of a texture is addressed.
type Shape uint8

// The shapes.
const (
	Shape1D Shape = iota
	Shape2D
	Shape3D
	ShapeCube
)

// Type is a kind of texture.
type Type struct {
	Shape                 Shape
	Arrayed, Multisampled bool
}

var types = [...]Type{
	{Shape: Shape1D}, {Shape: Shape1D, Arrayed: true},
	{Shape: Shape2D}, {Shape: Shape2D, Arrayed: true},
	{Shape: Shape2D, Multisampled: true}, {Shape: Shape2D, Arrayed: true, Multisampled: true},
	{Shape: Shape3D},
	{Shape: ShapeCube}, {Shape: ShapeCube, Arrayed: true},
}

// ParseType reads a name such as "Texture2DArray".
func ParseType(name string) (Type, error) {
	var names []string
	for _, t := range types {
		if t.String() == name {
			return t, nil
		}
		names = append(names, t.String())
	}
	return Type{}, fmt.Errorf("unknown texture type %q: use one of %s", name, strings.Join(names, ", "))
}

// String is the name of the type in HLSL.
func (t Type) String() string {
	name := "Texture" + [...]string{"1D", "2D", "3D", "Cube"}[t.Shape]
	if t.Multisampled {
		name += "MS"
	}
	if t.Arrayed {
		name += "Array"
	}
	return name
}

// Axes is the number of axes of one slice or face.
func (t Type) Axes() int { return [...]int{1, 2, 3, 2}[t.Shape] }

// Faces is 6 for a cube and otherwise 1.
func (t Type) Faces() int {
	if t.Shape == ShapeCube {
		return 6
	}
	return 1
}

// directions is the width of a gradient, and of a location without its slice.
func (t Type) directions() int { return [...]int{1, 2, 3, 3}[t.Shape] }

// Color is a texel as a shader sees it: linear, with 0 for a missing colour channel and 1 for a missing alpha.
type Color [4]float64

// Position names one texel. Layer counts slices or whole cubes, and the faces are +X, -X, +Y, -Y, +Z, -Z.
type Position struct {
	Mip, Layer, Face, Sample int
	X, Y, Z                  int
}

// FaceName is the name of a cube's face, such as "+X".
func FaceName(face int) string { return "+-"[face%2:][:1] + "XYZ"[face/2:][:1] }

// Source supplies texels. It is asked only for positions inside the texture, from any goroutine.
type Source interface {
	Texel(at Position) Color
}

// SourceFunc makes a Source of a function.
type SourceFunc func(at Position) Color

// Texel calls the function.
func (f SourceFunc) Texel(at Position) Color { return f(at) }

// Texture is a resource with a view of all of it.
type Texture struct {
	Type   Type
	Format Format
	// Size is that of mip 0. An axis that the shape lacks is 1.
	Size [3]int
	// Layers, Mips and Samples are each at least 1.
	Layers, Mips, Samples int
	Source                Source
	// Unmapped lists the tiles of a tiled resource that have no memory.
	Unmapped []Region
	// MipNote, if not empty, is added to the notes of a result that reads a mip other than 0.
	MipNote string
}

// Region is a box of texels in one mip of one layer, on every face. To is exclusive.
type Region struct {
	Mip, Layer int
	From, To   [3]int
}

// MipSize is the size of a mip.
func (t *Texture) MipSize(mip int) [3]int {
	return [3]int{max(1, t.Size[0]>>mip), max(1, t.Size[1]>>mip), max(1, t.Size[2]>>mip)}
}

// FullMips is the length of the mip chain that ends at one texel.
func FullMips(size [3]int) int { return bits.Len(uint(max(size[0], size[1], size[2]))) }

// Direct3D's limits on a resource.
const (
	maxSide       = 16384
	maxVolumeSide = 2048
	maxSlices     = 2048
	maxSamples    = 32
)

// CheckLimits says why Direct3D could not create a texture of this type and size. It does not look at the texels.
func (t *Texture) CheckLimits() error {
	limit := maxSide
	if t.Type.Shape == Shape3D {
		limit = maxVolumeSide
	}
	for axis, side := range t.Size {
		if axis >= t.Type.Axes() {
			limit = 1
		}
		if side < 1 || side > limit {
			names := [...]string{"width", "height", "depth"}
			return fmt.Errorf("a %s of %d is outside Direct3D's range for a %s, 1 to %d", names[axis], side, t.Type, limit)
		}
	}
	layers, mips, samples := 1, FullMips(t.Size), 1
	if t.Type.Arrayed {
		layers = maxSlices / t.Type.Faces()
	}
	if t.Type.Multisampled {
		mips, samples = 1, maxSamples
	}
	switch {
	case t.Type.Shape == ShapeCube && t.Size[0] != t.Size[1]:
		return fmt.Errorf("the faces of a cube must be square, not %d by %d", t.Size[0], t.Size[1])
	case t.Layers < 1 || t.Layers > layers:
		return fmt.Errorf("a %s has 1 to %d layers, not %d", t.Type, layers, t.Layers)
	case t.Mips < 1 || t.Mips > mips:
		return fmt.Errorf("a %s of this size has 1 to %d mips, not %d", t.Type, mips, t.Mips)
	case t.Samples < 1 || t.Samples > samples:
		return fmt.Errorf("a %s has 1 to %d samples, not %d", t.Type, samples, t.Samples)
	}
	return nil
}

// As gives the texture as another type where nothing is lost by that: one slice as an array or the reverse,
// a single row as one-dimensional, cubes as an array of their faces.
func (t *Texture) As(want Type) (*Texture, error) {
	view := *t
	view.Type = want
	switch have := t.Type.Shape; {
	case have == want.Shape, have == Shape1D && want.Shape == Shape2D, have == Shape2D && want.Shape == Shape1D:
	case have == ShapeCube && want.Shape == Shape2D:
		view.Layers *= 6
		view.Source = SourceFunc(func(at Position) Color {
			at.Layer, at.Face = at.Layer/6, at.Layer%6
			return t.Source.Texel(at)
		})
	default:
		view.Layers = 0
	}
	if t.Type.Multisampled != want.Multisampled || view.CheckLimits() != nil {
		return nil, fmt.Errorf("it holds a %s, which cannot be read as a %s", t, want)
	}
	return &view, nil
}

// String describes the texture: "64×64 Texture2DArray of 3 (BC7_UNORM, 7 mips)".
func (t *Texture) String() string {
	text := fmt.Sprint(t.Size[0])
	for _, side := range t.Size[1:t.Type.Axes()] {
		text += fmt.Sprint("×", side)
	}
	text += " " + t.Type.String()
	if t.Type.Arrayed {
		text += fmt.Sprint(" of ", t.Layers)
	}
	switch {
	case t.Type.Multisampled:
		return fmt.Sprintf("%s (%s, %d samples)", text, t.Format.Name, t.Samples)
	case t.Mips == 1:
		return fmt.Sprintf("%s (%s, 1 mip)", text, t.Format.Name)
	}
	return fmt.Sprintf("%s (%s, %d mips)", text, t.Format.Name, t.Mips)
}

func (t *Texture) isMapped(at Position) bool {
	for _, r := range t.Unmapped {
		if r.Mip == at.Mip && r.Layer == at.Layer && r.From[0] <= at.X && at.X < r.To[0] &&
			r.From[1] <= at.Y && at.Y < r.To[1] && r.From[2] <= at.Z && at.Z < r.To[2] {
			return false
		}
	}
	return true
}
