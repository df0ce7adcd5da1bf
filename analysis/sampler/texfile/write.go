package texfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"hlsl-lsp/analysis/sampler"
)

// WritePNG writes the first slice of mip 0 with 8 bits a channel. Values from 0 to 1, or integers from 0 to 255, are
// stored as they are, and a single channel as grey.
func WritePNG(w io.Writer, t *sampler.Texture) error {
	picture := image.NewNRGBA(image.Rect(0, 0, t.Size[0], t.Size[1]))
	for y := range t.Size[1] {
		for x := range t.Size[0] {
			texel := t.Source.Texel(sampler.Position{X: x, Y: y})
			if t.Format.Channels[1].Bits == 0 {
				texel[1], texel[2] = texel[0], texel[0]
			}
			level := func(channel int) uint8 { return byteOf(&t.Format, texel[channel], channel) }
			picture.SetNRGBA(x, y, color.NRGBA{level(0), level(1), level(2), level(3)})
		}
	}
	return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, picture)
}

func byteOf(format *sampler.Format, value float64, channel int) uint8 {
	if format.SRGB && channel < 3 {
		value = sampler.SRGBOfLinear(value)
	}
	if !format.IsInteger() || channel == 3 && format.Channels[3].Bits == 0 {
		value *= math.MaxUint8
	}
	if !(value > 0) {
		return 0
	}
	return uint8(math.Round(min(value, math.MaxUint8)))
}

// WriteDDS writes every slice of mip 0 with four channels of 32 bits, which loses nothing.
func WriteDDS(w io.Writer, t *sampler.Texture) error {
	const requiredFlags, floatNumber, uintNumber, sintNumber, capsTexture, capsOffset = 0x1007, 2, 3, 4, 0x1000, 108
	header := ddsHeader{Size: 124, Flags: requiredFlags, Width: uint32(t.Size[0]), Height: uint32(t.Size[1]), Depth: uint32(t.Size[2])}
	header.Magic, header.Pixel.Flags, header.Pixel.FourCC = binary.LittleEndian.Uint32([]byte("DDS ")), pixelFourCC, [4]byte([]byte("DX10"))
	extension, name := ddsExtension{Format: floatNumber, Dimension: dimension2D, Layers: uint32(t.Layers)}, "R32G32B32A32_FLOAT"
	switch t.Format.Kind {
	case sampler.Uint:
		extension.Format, name = uintNumber, "R32G32B32A32_UINT"
	case sampler.Sint:
		extension.Format, name = sintNumber, "R32G32B32A32_SINT"
	}
	if t.Type.Shape == sampler.Shape3D {
		header.Flags, header.Caps2, extension.Dimension = header.Flags|flagVolume, caps2Volume, dimension3D
	}
	var start bytes.Buffer
	err := errors.Join(binary.Write(&start, binary.LittleEndian, header), binary.Write(&start, binary.LittleEndian, extension))
	if err != nil {
		return err
	}
	// The reader skips these two fields, but other programs insist on them.
	const pixelFormatOffset, pixelFormatSize = 76, 32
	binary.LittleEndian.PutUint32(start.Bytes()[pixelFormatOffset:], pixelFormatSize)
	binary.LittleEndian.PutUint32(start.Bytes()[capsOffset:], capsTexture)
	if _, err := start.WriteTo(w); err != nil {
		return err
	}
	format, err := sampler.ParseFormat(name)
	row := make([]byte, t.Size[0]*format.Bytes)
	for i := 0; err == nil && i < t.Layers*t.Size[2]*t.Size[1]; i++ {
		at := sampler.Position{Y: i % t.Size[1], Z: i / t.Size[1] % t.Size[2], Layer: i / t.Size[1] / t.Size[2]}
		for ; at.X < t.Size[0]; at.X++ {
			format.Encode(t.Source.Texel(at), row[at.X*format.Bytes:])
		}
		_, err = w.Write(row)
	}
	return err
}
