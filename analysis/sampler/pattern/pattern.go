// Package pattern makes the textures that stand in where a shader names no file.
// A texel's value says where it is, so a result shows which place and mip were read.
package pattern

import "hlsl-lsp/analysis/sampler"

// The size of a pattern.
const (
	Side    = 32
	Layers  = 4
	Samples = 4
)

// New makes a pattern of a type with a full mip chain, in 32-bit floats or, for Uint and Sint, integers.
// Legend says what its channels hold.
func New(t sampler.Type, kind sampler.Kind) *sampler.Texture {
	texture := &sampler.Texture{Type: t, Size: [3]int{1, 1, 1}, Layers: 1, Mips: 1, Samples: Samples}
	for axis := range t.Axes() {
		texture.Size[axis] = Side
	}
	if t.Arrayed {
		texture.Layers = Layers
	}
	if !t.Multisampled {
		texture.Mips, texture.Samples = sampler.FullMips(texture.Size), 1
	}
	suffix := "FLOAT"
	switch kind {
	case sampler.Uint:
		suffix = "UINT"
	case sampler.Sint:
		suffix = "SINT"
	}
	texture.Format, _ = sampler.ParseFormat("R32G32B32A32_" + suffix)
	texture.Source = sampler.SourceFunc(func(at sampler.Position) sampler.Color {
		level, slice := float64(at.Mip+at.Sample), float64(at.Layer*t.Faces()+at.Face)
		if texture.Format.IsInteger() {
			return sampler.Color{float64(at.X), float64(at.Y), level, slice + float64(at.Z)}
		}
		size := texture.MipSize(at.Mip)
		centre := func(index, axis int) float64 { return (float64(index) + 0.5) / float64(size[axis]) }
		color := sampler.Color{centre(at.X, 0), centre(at.Y, 1), level / 10, 1 - slice/100}
		if t.Shape == sampler.Shape3D {
			color[3] = centre(at.Z, 2)
		}
		return color
	})
	return texture
}

// Sized is New with a width and a height, which a volume and a cube do not take.
func Sized(t sampler.Type, kind sampler.Kind, size [2]int) *sampler.Texture {
	texture := New(t, kind)
	if t.Shape <= sampler.Shape2D {
		copy(texture.Size[:t.Axes()], size[:])
	}
	if !t.Multisampled {
		texture.Mips = sampler.FullMips(texture.Size)
	}
	return texture
}

// Legend says what the channels of a pattern hold, as in "red is u, green is v, blue is the mip / 10".
func Legend(pattern *sampler.Texture) string {
	t, level, slice := pattern.Type, "the mip", ""
	if t.Multisampled {
		level = "the sample"
	}
	switch {
	case t.Shape == sampler.ShapeCube && t.Arrayed:
		slice = "(6 × the cube + the face)"
	case t.Shape == sampler.ShapeCube:
		slice = "the face"
	case t.Arrayed:
		slice = "the slice"
	}
	axes := "xyz"
	if !pattern.Format.IsInteger() {
		axes, level = "uvw", level+" / 10"
		if slice != "" {
			slice = "1 - " + slice + " / 100"
		}
	}
	legend := "red is " + axes[:1]
	if t.Shape != sampler.Shape1D {
		legend += ", green is " + axes[1:2]
	}
	legend += ", blue is " + level
	if t.Shape == sampler.Shape3D {
		slice = axes[2:]
	}
	if slice != "" {
		legend += ", alpha is " + slice
	}
	return legend
}
