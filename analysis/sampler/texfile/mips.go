package texfile

import (
	"math/rand/v2"
	"sync"

	"hlsl-lsp/analysis/sampler"
)

const (
	// exactTexels is the most texels of mip 0 that one generated texel averages. Beyond it they are a sample,
	// so that reading the last mip does not decode the whole file.
	exactTexels = 1024
	// quickTexels is the same for a thumbnail, which reads a whole mip.
	quickTexels = 4

	rememberedTexels = 4096
	bytesPerMemory   = 128
)

// generateMips gives a texture of one mip a full chain, and returns the memory that this may take.
func generateMips(texture *sampler.Texture) int64 {
	base := *texture
	texture.Mips = sampler.FullMips(texture.Size)
	texture.Source = &generated{base: &base, memory: map[sampler.Position]sampler.Color{}}
	texture.MipNote = "The file has no mips, so they were generated with a box filter. Yours may differ."
	return rememberedTexels * bytesPerMemory
}

type generated struct {
	base *sampler.Texture

	mutex  sync.Mutex
	memory map[sampler.Position]sampler.Color
}

func (g *generated) Texel(at sampler.Position) sampler.Color {
	if at.Mip == 0 {
		return g.base.Source.Texel(at)
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	color, remembered := g.memory[at]
	if !remembered {
		if len(g.memory) >= rememberedTexels {
			clear(g.memory)
		}
		color = g.average(at, exactTexels)
		g.memory[at] = color
	}
	return color
}

// QuickTexel is a rougher and cheaper Texel.
func (g *generated) QuickTexel(at sampler.Position) sampler.Color { return g.average(at, quickTexels) }

// average is the mean, in linear light, of the box of mip 0 that a texel covers.
func (g *generated) average(at sampler.Position, limit int) (mean sampler.Color) {
	size := g.base.MipSize(at.Mip)
	var from, extent [3]int
	for axis, index := range [3]int{at.X, at.Y, at.Z} {
		from[axis] = index * g.base.Size[axis] / size[axis]
		extent[axis] = (index+1)*g.base.Size[axis]/size[axis] - from[axis]
	}
	// Integers are often names rather than amounts, so their mips take one texel.
	if g.base.Format.IsInteger() {
		limit = 1
	}
	cells := extent
	for int64(cells[0])*int64(cells[1])*int64(cells[2]) > int64(limit) {
		for axis := range cells {
			cells[axis] = (cells[axis] + 1) / 2
		}
	}
	count := cells[0] * cells[1] * cells[2]
	var jitter rand.PCG
	jitter.Seed(uint64(at.X), uint64(at.Y))
	for n := range count {
		var texel [3]int
		for axis, cell := range [3]int{n % cells[0], n / cells[0] % cells[1], n / cells[0] / cells[1]} {
			start, end := cell*extent[axis]/cells[axis], (cell+1)*extent[axis]/cells[axis]
			// A regular choice within each cell would alias with a regular pattern.
			texel[axis] = from[axis] + start + int(jitter.Uint64()%uint64(end-start))
		}
		color := g.base.Source.Texel(sampler.Position{Layer: at.Layer, Face: at.Face, X: texel[0], Y: texel[1], Z: texel[2]})
		for channel := range mean {
			mean[channel] += color[channel]
		}
	}
	for channel := range mean {
		mean[channel] /= float64(count)
	}
	return mean
}
