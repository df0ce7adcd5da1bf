// Package picture shows a sampler's result: as a small PNG, as a grid of text, and beside a thumbnail of a whole mip.
package picture

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"hlsl-lsp/analysis/sampler"
)

// The layout, in pixels.
const (
	panelSide     = 100
	swatchSide    = 56
	margin        = 6
	captionHeight = 17
	fewestCells   = 4
	// mostCells keeps the picture small when a gather's offsets are far apart.
	mostCells = 84
)

var (
	background = color.RGBA{32, 32, 36, 255}
	ink        = color.RGBA{235, 235, 235, 255}
	shadow     = color.RGBA{0, 0, 0, 255}
	passed     = color.RGBA{70, 230, 110, 255}
	failed     = color.RGBA{255, 80, 80, 255}
	marker     = color.RGBA{255, 220, 40, 255}
)

// PNG draws the texels around the location in each mip that was read, with the taps outlined and their weights
// in percent, the pixel's footprint, and a swatch of the value. A tap of a comparison is green if it passed and
// red if not. The picture is under 30 KB. It is nil if the call read no mip, as a level-of-detail query does not.
func PNG(result *sampler.Result) []byte {
	if len(result.Levels) == 0 {
		return nil
	}
	var panels []*panel
	var shown []sampler.Color
	for _, level := range result.Levels {
		p := newPanel(result, level)
		panels = append(panels, p)
		for _, texel := range p.texels {
			shown = append(shown, texel.Value)
		}
	}
	tones := newTones(&result.Texture.Format, shown)
	height := swatchSide
	for _, p := range panels {
		height = max(height, p.rows*p.cell)
	}
	c := newCanvas(len(panels)*(panelSide+margin)+swatchSide+2*margin, height+captionHeight+2*margin)
	c.fill(c.Bounds(), background)
	origin := image.Pt(margin, margin+captionHeight)
	for _, p := range panels {
		c.text(origin.Sub(image.Pt(0, captionHeight)), p.caption(), ink)
		p.draw(c.clipped(image.Rect(0, 0, p.columns*p.cell, p.rows*p.cell).Add(origin)), origin, tones)
		origin.X += panelSide + margin
	}
	c.text(origin.Sub(image.Pt(0, captionHeight)), "result", ink)
	drawSwatch(c, image.Rect(0, 0, swatchSide, swatchSide).Add(origin), result, tones)
	return c.encode()
}

// panel is a window on one mip, and of a volume on the slice that the location is in.
type panel struct {
	result *sampler.Result
	level  sampler.Level
	places []place
	// first is the grid position of the upper left cell, and cell the side of one in pixels.
	first               [3]int
	columns, rows, cell int
	texels              []sampler.Tap
}

func newPanel(result *sampler.Result, level sampler.Level) *panel {
	p := &panel{result: result, level: level, places: placesOf(result, level.Mip)}
	var low, high [2]int
	for axis := range low {
		low[axis], high[axis] = p.places[0].grid[axis], p.places[0].grid[axis]
		for _, place := range p.places {
			low[axis], high[axis] = min(low[axis], place.grid[axis]), max(high[axis], place.grid[axis])
		}
	}
	p.columns = min(max(fewestCells, high[0]-low[0]+3, high[1]-low[1]+3), mostCells)
	p.rows, p.cell = p.columns, panelSide/p.columns
	heaviest := slices.MaxFunc(p.places, func(a, b place) int { return cmp.Compare(a.weight, b.weight) })
	p.first = [3]int{(low[0] + high[0] + 1 - p.columns) >> 1, (low[1] + high[1] + 1 - p.rows) >> 1, heaviest.grid[2]}
	if result.Texture.Type.Shape == sampler.Shape1D {
		p.rows, p.first[1] = 1, 0
	}
	for i := range p.rows * p.columns {
		p.texels = append(p.texels, result.TapAt(level.Mip, [3]int{p.first[0] + i%p.columns, p.first[1] + i/p.columns, p.first[2]}))
	}
	return p
}

func (p *panel) caption() string {
	caption := fmt.Sprint("mip ", p.level.Mip)
	switch p.result.Texture.Type.Shape {
	case sampler.Shape3D:
		caption += fmt.Sprint(", z ", p.first[2])
	case sampler.ShapeCube:
		caption += ", face " + sampler.FaceName(p.result.Face)
	}
	if len(p.result.Levels) > 1 {
		caption += ": " + percent(p.level.Weight) + "%"
	}
	return caption
}

func (p *panel) draw(c canvas, origin image.Point, tones tones) {
	cellAt := func(grid [3]int) image.Rectangle {
		return image.Rect(0, 0, p.cell, p.cell).Add(origin).Add(image.Pt(grid[0]-p.first[0], grid[1]-p.first[1]).Mul(p.cell))
	}
	size := p.result.Texture.MipSize(p.level.Mip)
	for _, texel := range p.texels {
		cell := cellAt(texel.Grid)
		if p.cell >= 8 {
			cell.Max = cell.Max.Sub(image.Pt(1, 1))
		}
		if !texel.Corner {
			c.fill(cell, tones.color(texel.Value))
		}
		if texel.Outside || texel.Unmapped {
			c.hatch(cell)
		}
	}
	edges := image.Rectangle{cellAt([3]int{}).Min, cellAt([3]int{size[0], size[1]}).Min}
	c.outline(edges.Inset(-1), shadow, 2)
	for _, place := range p.places {
		if place.grid[2] == p.first[2] {
			c.outline(cellAt(place.grid), place.color(p.result), min(2, p.cell/4+1))
		}
	}
	p.drawFootprint(c, origin)
	for _, place := range p.places {
		if label := place.label(p.result); place.grid[2] == p.first[2] && glyphWidth*len(label)+4 <= p.cell && p.cell >= glyphHeight+2 {
			c.label(cellAt(place.grid), label)
		}
	}
	x, y := p.toPixels(origin, p.level.Point[0], p.level.Point[1])
	c.dot(x, y, 2, shadow)
	c.dot(x, y, 1, marker)
}

func (p *panel) toPixels(origin image.Point, x, y float64) (float64, float64) {
	if p.rows == 1 {
		y = 0.5
	}
	return float64(origin.X) + (x-float64(p.first[0]))*float64(p.cell), float64(origin.Y) + (y-float64(p.first[1]))*float64(p.cell)
}

// drawFootprint dashes the ellipse in two colours, so that it shows on any texels.
func (p *panel) drawFootprint(c canvas, origin image.Point) {
	point, texture := p.level.Point, p.result.Texture
	if lod, size := p.result.LOD, texture.MipSize(p.level.Mip); lod != nil {
		const dots = 360
		for i := range dots {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / dots)
			var at [2]float64
			for axis := range at {
				at[axis] = point[axis] + (lod.Major[axis]*cos+lod.Minor[axis]*sin)/2*float64(size[axis])/float64(texture.Size[axis])
			}
			x, y := p.toPixels(origin, at[0], at[1])
			c.dot(x, y, 0, [...]color.RGBA{marker, shadow}[i/15%2])
		}
	}
}

func drawSwatch(c canvas, box image.Rectangle, result *sampler.Result, t tones) {
	if result.Compared {
		t = tones{gray: true, white: 1}
	}
	switch {
	case result.Gathered:
		// Each component lies where its texel does.
		t.gray = true
		for component, corner := range []image.Point{{0, 1}, {1, 1}, {1, 0}, {0, 0}} {
			quarter := image.Rect(0, 0, swatchSide/2, swatchSide/2).Add(box.Min).Add(corner.Mul(swatchSide / 2))
			c.fill(quarter, t.color(sampler.Color{result.Value[component]}))
			c.label(quarter, "xyzw"[component:component+1])
		}
	default:
		var value sampler.Color
		copy(value[:], result.Value)
		c.fill(box, t.color(value))
	}
	c.outline(box, ink, 1)
}
