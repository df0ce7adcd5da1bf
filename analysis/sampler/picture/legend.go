package picture

import (
	"image"
	"image/color"
	"image/draw"
	"strconv"
)

// AddLegend draws a row of numbered colours, one for each mip from the first, in a picture's lower left corner.
func AddLegend(picture draw.Image, firstMip int, colours []color.NRGBA) {
	const title, cell = "mip", 20
	start := glyphWidth*len(title) + 8
	c := newCanvas(start+cell*len(colours), cell)
	c.fill(c.Bounds(), background)
	c.label(image.Rect(0, 0, start, cell), title)
	for i, colour := range colours {
		box := image.Rect(0, 0, cell, cell).Add(image.Pt(start+i*cell, 0))
		c.fill(box, color.RGBA(colour))
		c.label(box, strconv.Itoa(firstMip+i))
	}
	draw.Draw(picture, c.Bounds().Add(image.Pt(0, picture.Bounds().Dy()-cell)), c.RGBA, image.Point{}, draw.Src)
}
