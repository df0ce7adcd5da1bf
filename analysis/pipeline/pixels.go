package pipeline

import (
	"image"
	"math"
	"slices"

	"hlsl-lsp/analysis/inputs"
	"hlsl-lsp/analysis/run"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/types"
)

// Pixels is a render target, or the part of one that was shaded.
type Pixels struct {
	// Name is a texture's, or the target's semantic.
	Name   string
	Bounds image.Rectangle
	// Components is the width of the target's type.
	Components int
	Image      *inputs.Image
	// IsCleared says that a pixel which was not drawn has a colour too.
	IsCleared bool

	texels *run.StoredTexels
	drawn  []bool
}

// NewPixels draws into an image that is as large as the bounds.
func NewPixels(name string, bounds image.Rectangle, components int, into *inputs.Image) *Pixels {
	return &Pixels{
		Name: name, Bounds: bounds, Components: components, Image: into,
		texels: run.NewStoredTexels(into.Texture, into.Data), drawn: make([]bool, bounds.Dx()*bounds.Dy()),
	}
}

// pixelsFor has 32 bits for each of some components.
func pixelsFor(name string, bounds image.Rectangle, b types.Basic, components int) *Pixels {
	format := inputs.FormatFor(types.VectorOf(b, max(components, 1)))
	return NewPixels(name, bounds, components, inputs.NewImage(format, [3]int{bounds.Dx(), bounds.Dy(), 1}))
}

// Clear gives every pixel a colour, though none counts as drawn.
func (p *Pixels) Clear(colour sampler.Color) {
	data, format := p.Image.Data, &p.Image.Texture.Format
	format.Encode(colour, data)
	for filled := format.Bytes; filled < len(data); filled *= 2 {
		copy(data[filled:], data[:filled])
	}
	p.IsCleared = true
}

func (p *Pixels) indexOf(x, y int) int { return (y-p.Bounds.Min.Y)*p.Bounds.Dx() + x - p.Bounds.Min.X }

// At is a pixel within Bounds. A component that the target lacks is 0, or 1 for alpha. A pixel with no colour is all zeros.
func (p *Pixels) At(x, y int) (color sampler.Color, isDrawn bool) {
	index := p.indexOf(x, y)
	if !p.drawn[index] && !p.IsCleared {
		return color, false
	}
	for i, word := range p.texels.At(index) {
		switch p.Image.Texture.Format.Kind {
		case sampler.Uint:
			color[i] = float64(word)
		case sampler.Sint:
			color[i] = float64(int32(word))
		default:
			color[i] = float64(math.Float32frombits(word))
		}
	}
	return color, p.drawn[index]
}

// Texture shows the pixels from the upper left of Bounds.
func (p *Pixels) Texture() *sampler.Texture {
	t := *p.Image.Texture
	t.Source = sampler.SourceFunc(func(at sampler.Position) sampler.Color {
		color, _ := p.At(p.Bounds.Min.X+at.X, p.Bounds.Min.Y+at.Y)
		return color
	})
	return &t
}

// IsBlank reports whether no pixel was drawn.
func (p *Pixels) IsBlank() bool { return !slices.Contains(p.drawn, true) }

// PixelsOf shows the first slice of a texture that is held as bytes, with every pixel drawn.
func PixelsOf(name string, t *sampler.Texture, data []byte) *Pixels {
	components := 1
	for i, channel := range t.Format.Channels {
		if channel.Bits > 0 {
			components = i + 1
		}
	}
	p := NewPixels(name, image.Rect(0, 0, t.Size[0], t.Size[1]), components, &inputs.Image{Texture: t, Data: data})
	for i := range p.drawn {
		p.drawn[i] = true
	}
	return p
}
