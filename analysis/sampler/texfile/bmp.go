package texfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"golang.org/x/image/bmp"

	"hlsl-lsp/analysis/sampler"
)

var bmpCodec = codec{"BMP", bmp.DecodeConfig, bmp.Decode, 8}

// bmpHeader is the file's header and the start of the image's.
type bmpHeader struct {
	_                   [10]byte
	PixelsAt, InfoBytes uint32
	Width, Height       int32
	Planes, Bits        uint16
	Compression         uint32
	_                   [5]uint32
}

const bmpPlain, bmpMasked = 0, 3

// decodeBMP reads pixels that are described by masks, which Go's package cannot, and leaves the rest to it.
func decodeBMP(data []byte, options Options) (*sampler.Texture, int64, error) {
	var header bmpHeader
	masksAt, err := binary.Decode(data, binary.LittleEndian, &header)
	if err != nil {
		return nil, 0, bmpCodec.explain(io.EOF)
	}
	pixel := ddsPixelFormat{Flags: pixelRGB | pixelHasAlpha, Bits: uint32(header.Bits)}
	const smallestInfo, smallestInfoWithAlpha = 40, 56
	switch {
	case header.InfoBytes < smallestInfo:
		return nil, 0, errors.New("a BMP file of OS/2's kind is not supported")
	case header.Compression == bmpMasked:
		masks := pixel.Masks[:]
		if header.InfoBytes < smallestInfoWithAlpha {
			masks = masks[:3]
		}
		if _, err := binary.Decode(data[masksAt:], binary.LittleEndian, masks); err != nil {
			return nil, 0, bmpCodec.explain(io.EOF)
		}
	case header.Compression != bmpPlain:
		return nil, 0, fmt.Errorf("BMP compression %d is not supported; save the file without compression", header.Compression)
	case header.Bits == 16:
		pixel.Masks = [4]uint32{0x7c00, 0x03e0, 0x001f}
	case header.Bits == 32:
		pixel.Masks = [4]uint32{0xff0000, 0xff00, 0xff}
	default:
		return bmpCodec.decode(data, options, false)
	}
	stored, ok := pixel.maskedFormat("_UNORM")
	if !ok {
		return nil, 0, fmt.Errorf("BMP pixels of %d bits with the masks %#x are not supported", pixel.Bits, pixel.Masks)
	}
	return header.maskedTexture(data, stored, options)
}

func (h *bmpHeader) maskedTexture(data []byte, stored sampler.Format, options Options) (*sampler.Texture, int64, error) {
	// The rows run upward, unless the height is negative.
	width, height := int(h.Width), int(max(h.Height, -h.Height))
	texture, _, err := flat(width, height, stored.Bytes, stored.Name, options)
	if err != nil {
		return nil, 0, err
	}
	rowBytes := (width*stored.Bytes + 3) / 4 * 4
	pixels := sliceAt(data, int64(h.PixelsAt), int64(rowBytes)*int64(height))
	if pixels == nil {
		return nil, 0, bmpCodec.explain(io.EOF)
	}
	texture.Source = sampler.SourceFunc(func(at sampler.Position) sampler.Color {
		if h.Height > 0 {
			at.Y = height - 1 - at.Y
		}
		return texture.Format.Decode(pixels[at.Y*rowBytes+at.X*stored.Bytes:])
	})
	return texture, int64(len(data)), nil
}
