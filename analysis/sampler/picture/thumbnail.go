package picture

import (
	"fmt"

	"hlsl-lsp/analysis/sampler"
)

const largestThumbnail = 1024

// quickSource is a source whose exact texels are too costly to read a whole mip of.
type quickSource interface {
	QuickTexel(at sampler.Position) sampler.Color
}

// Thumbnail draws as a PNG the whole plane that a position's Mip, Layer, Face, Sample and Z select: a pixel for each
// texel, or if a side is longer than longestSide, a pixel for some of them. Enlarging it is left to the viewer.
func Thumbnail(texture *sampler.Texture, plane sampler.Position, longestSide int) ([]byte, error) {
	size := texture.MipSize(max(plane.Mip, 0))
	for i, count := range []int{texture.Mips, texture.Layers, texture.Type.Faces(), texture.Samples, size[2]} {
		if index := []int{plane.Mip, plane.Layer, plane.Face, plane.Sample, plane.Z}[i]; index < 0 || index >= count {
			return nil, fmt.Errorf("a %s has no %s %d", texture, []string{"mip", "layer", "face", "sample", "depth slice"}[i], index)
		}
	}
	longest := max(size[0], size[1])
	side := min(max(longestSide, 1), largestThumbnail, longest)
	width, height := max(1, size[0]*side/longest), max(1, size[1]*side/longest)
	read := texture.Source.Texel
	if quick, ok := texture.Source.(quickSource); ok {
		read = quick.QuickTexel
	}
	values := make([]sampler.Color, width*height)
	for i := range values {
		plane.X, plane.Y = (2*(i%width)+1)*size[0]/(2*width), (2*(i/width)+1)*size[1]/(2*height)
		values[i] = read(plane)
	}
	c, tones := newCanvas(width, height), newTones(&texture.Format, values)
	for i, value := range values {
		c.SetRGBA(i%width, i/width, tones.color(value))
	}
	return c.encode(), nil
}
