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

func decodePNG(data []byte, options Options) (*sampler.Texture, int64, error) {
	// Deflate shrinks data at most 1032 times, and a texel is at least one bit.
	return decodeImage("PNG", png.DecodeConfig, png.Decode, 8*1032, data, options)
}

func decodeJPEG(data []byte, options Options) (*sampler.Texture, int64, error) {
	// A block of 64 texels takes at least one bit.
	return decodeImage("JPEG", jpeg.DecodeConfig, jpeg.Decode, 8*64, data, options)
}

func decodeImage(kind string, decodeConfig func(io.Reader) (image.Config, error), decodePixels func(io.Reader) (image.Image, error),
	mostTexelsPerByte int64, data []byte, options Options) (*sampler.Texture, int64, error) {
	explain := func(err error) error {
		if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
			return fmt.Errorf("the %s file is truncated", kind)
		}
		return fmt.Errorf("the %s file cannot be decoded: %w", kind, err)
	}
	config, err := decodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, 0, explain(err)
	}
	format, bytesPerTexel, highest := rgba8, 4, 255.0
	if m := config.ColorModel; m == color.RGBA64Model || m == color.NRGBA64Model || m == color.Gray16Model {
		format, bytesPerTexel, highest = rgba16, 8, 65535
	}
	texture, cost, err := flat(config.Width, config.Height, bytesPerTexel, format, options)
	if err != nil {
		return nil, 0, err
	}
	if int64(config.Width)*int64(config.Height) > mostTexelsPerByte*int64(len(data)) {
		return nil, 0, fmt.Errorf("the %s file is truncated: %d bytes cannot hold %d by %d texels", kind, len(data), config.Width, config.Height)
	}
	pixels, err := decodePixels(bytes.NewReader(data))
	if err != nil {
		return nil, 0, explain(err)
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
