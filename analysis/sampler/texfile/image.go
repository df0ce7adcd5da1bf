package texfile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"

	"hlsl-lsp/analysis/sampler"
)

const rgba8, rgba16 = "R8G8B8A8_UNORM", "R16G16B16A16_UNORM"

// mostDeflated is how many times smaller deflate can make data.
const mostDeflated = 1032

// codec is a kind of file that one of Go's image packages reads.
type codec struct {
	name   string
	config func(io.Reader) (image.Config, error)
	pixels func(io.Reader) (image.Image, error)
	// mostTexelsPerByte tells a file that cannot hold what its header claims.
	mostTexelsPerByte int64
}

func decodePNG(data []byte, options Options) (*sampler.Texture, int64, error) {
	// A texel is at least one bit.
	return codec{"PNG", png.DecodeConfig, png.Decode, 8 * mostDeflated}.decode(data, options, pngIsSRGB(data))
}

func decodeJPEG(data []byte, options Options) (*sampler.Texture, int64, error) {
	// A block of 64 texels takes at least one bit.
	return codec{"JPEG", jpeg.DecodeConfig, jpeg.Decode, 8 * 64}.decode(data, options, jpegIsSRGB(data))
}

func (c codec) explain(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s file is truncated", c.name)
	}
	return fmt.Errorf("the %s file cannot be decoded: %w", c.name, err)
}

func (c codec) checkRoom(data []byte, width, height int) error {
	if int64(width)*int64(height) > c.mostTexelsPerByte*int64(len(data)) {
		return fmt.Errorf("the %s file is truncated: %d bytes cannot hold %d by %d texels", c.name, len(data), width, height)
	}
	return nil
}

func (c codec) decode(data []byte, options Options, markedSRGB bool) (*sampler.Texture, int64, error) {
	config, err := c.config(bytes.NewReader(data))
	if err != nil {
		return nil, 0, c.explain(err)
	}
	// Direct3D has sRGB formats only for colour of 8 bits, so the mark of any other file is lost.
	format, bytesPerTexel, highest := rgba8, 4, 255.0
	if m := config.ColorModel; m == color.RGBA64Model || m == color.NRGBA64Model || m == color.Gray16Model {
		format, bytesPerTexel, highest = rgba16, 8, 65535
	} else if m != color.GrayModel {
		options = options.marked(markedSRGB)
	}
	texture, cost, err := flat(config.Width, config.Height, bytesPerTexel, format, options)
	if err != nil {
		return nil, 0, err
	}
	if err := c.checkRoom(data, config.Width, config.Height); err != nil {
		return nil, 0, err
	}
	pixels, err := c.pixels(bytes.NewReader(data))
	if err != nil {
		return nil, 0, c.explain(err)
	}
	texture.Source = sampler.SourceFunc(func(at sampler.Position) sampler.Color {
		return texture.Format.FromStored(straight(pixels.At(at.X, at.Y), highest))
	})
	return texture, cost, nil
}

// straight gives the stored channels. Color.RGBA would multiply by alpha, which loses the colour of a clear texel.
func straight(c color.Color, highest float64) [4]float64 {
	switch c := c.(type) {
	case color.NRGBA:
		return [4]float64{float64(c.R), float64(c.G), float64(c.B), float64(c.A)}
	case color.NRGBA64:
		return [4]float64{float64(c.R), float64(c.G), float64(c.B), float64(c.A)}
	}
	r, g, b, a := c.RGBA()
	if highest == 255 {
		r, g, b, a = r>>8, g>>8, b>>8, a>>8
	}
	return [4]float64{float64(r), float64(g), float64(b), float64(a)}
}
