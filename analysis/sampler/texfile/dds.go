package texfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"hlsl-lsp/analysis/sampler"
)

type ddsHeader struct {
	Magic, Size, Flags, Height, Width, Pitch, Depth, Mips uint32

	_        [9]uint32
	Writer   [4]byte
	_        uint32
	Pixel    ddsPixelFormat
	_, Caps2 uint32
	_        [3]uint32
}

// ddsExtension follows the header when the four-character code is DX10.
type ddsExtension struct{ Format, Dimension, Flags, Layers, _ uint32 }

const (
	caps2Cube, caps2AllFaces, caps2Volume = 0x200, 0xfc00, 0x200000
	dimension1D, dimension2D, dimension3D = 2, 3, 4
	dimensionLeftOut                      = 0
	flagVolume                            = 0x800000
	extensionCube                         = 4
)

var errTruncatedDDSHeader = errors.New("the DDS file is truncated within its header")

func decodeDDS(data []byte, options Options) (*sampler.Texture, int64, error) {
	reader := bytes.NewReader(data)
	var header ddsHeader
	if binary.Read(reader, binary.LittleEndian, &header) != nil {
		return nil, 0, errTruncatedDDSHeader
	}
	// A known writer drops the first digit.
	if header.Size != 124 && header.Size != 24 {
		return nil, 0, fmt.Errorf("the DDS header gives its own size as %d, not 124", header.Size)
	}
	texture, coding, err := header.describe(reader)
	if err != nil {
		return nil, 0, err
	}
	// Old writers count too many mips for a texture that is not square.
	if texture.Layers == 1 && texture.Type.Shape != sampler.ShapeCube {
		texture.Mips = max(1, min(texture.Mips, sampler.FullMips(texture.Size)))
	}
	if err := texture.CheckLimits(); err != nil {
		return nil, 0, err
	}
	options.apply(&coding.format)
	texture.Format = coding.format
	source := &ddsSource{coding: coding, faces: texture.Type.Faces(), data: data[len(data)-reader.Len():]}
	for mip := range texture.Mips {
		size := texture.MipSize(mip)
		across, down := (size[0]+coding.blockWidth-1)/coding.blockWidth, (size[1]+coding.blockHeight-1)/coding.blockHeight
		level := ddsLevel{start: source.chainBytes, rowBytes: int64(across * coding.blockBytes)}
		level.sliceBytes = level.rowBytes * int64(down)
		source.levels = append(source.levels, level)
		source.chainBytes += level.sliceBytes * int64(size[2])
	}
	if need := source.chainBytes * int64(texture.Layers*source.faces); need > int64(len(source.data)) {
		const truncated = "the DDS file is truncated: a %s needs %d bytes of texels, and there are %d"
		return nil, 0, fmt.Errorf(truncated, texture, need, len(source.data))
	}
	texture.Source = source
	return texture, int64(len(data)), nil
}

func (h *ddsHeader) describe(rest *bytes.Reader) (texture *sampler.Texture, c coding, err error) {
	texture = &sampler.Texture{
		Type: sampler.Type{Shape: sampler.Shape2D}, Size: [3]int{countOf(h.Width), countOf(h.Height), 1},
		Layers: 1, Mips: max(1, countOf(h.Mips)), Samples: 1,
	}
	if h.Pixel.Flags&pixelFourCC != 0 && string(h.Pixel.FourCC[:]) == "DX10" {
		c, err = describeExtended(texture, rest)
	} else {
		c, err = h.describeLegacy(texture, rest)
	}
	if texture.Type.Shape == sampler.Shape3D {
		texture.Size[2] = countOf(h.Depth)
	}
	return texture, c, err
}

func countOf(field uint32) int { return int(min(field, math.MaxInt32)) }

func describeExtended(texture *sampler.Texture, rest *bytes.Reader) (coding, error) {
	var extension ddsExtension
	if binary.Read(rest, binary.LittleEndian, &extension) != nil {
		return coding{}, errTruncatedDDSHeader
	}
	switch {
	case extension.Dimension == dimension1D:
		texture.Type.Shape, texture.Size[1] = sampler.Shape1D, 1
	case extension.Dimension == dimension3D:
		texture.Type.Shape = sampler.Shape3D
	case extension.Dimension != dimension2D && extension.Dimension != dimensionLeftOut:
		return coding{}, fmt.Errorf("DDS resource dimension %d is not that of a texture", extension.Dimension)
	case extension.Flags&extensionCube != 0:
		texture.Type.Shape = sampler.ShapeCube
	}
	texture.Layers = max(1, countOf(extension.Layers))
	texture.Type.Arrayed = texture.Layers > 1 && texture.Type.Shape != sampler.Shape3D
	return dxgiCoding(extension.Format)
}

func (h *ddsHeader) describeLegacy(texture *sampler.Texture, rest *bytes.Reader) (coding, error) {
	switch {
	case h.Flags&flagVolume != 0 && h.Depth > 0, h.Caps2&caps2Volume != 0:
		texture.Type.Shape = sampler.Shape3D
	case h.Caps2&caps2Cube != 0 && h.Caps2&caps2AllFaces != caps2AllFaces:
		return coding{}, errors.New("the DDS cube map lacks some of its six faces")
	case h.Caps2&caps2Cube != 0:
		texture.Type.Shape = sampler.ShapeCube
	}
	c, err := h.Pixel.coding(rest)
	if string(h.Writer[:]) == "NVTT" && h.Pixel.Flags&pixelSRGB != 0 && c.format.Channels[2].Bits == 8 {
		Options{SRGB: true}.apply(&c.format)
	}
	return c, err
}

// ddsSource reads texels in place. The file holds the whole mip chain of each face of each layer in turn.
type ddsSource struct {
	coding
	data       []byte
	faces      int
	levels     []ddsLevel
	chainBytes int64
}

type ddsLevel struct{ start, rowBytes, sliceBytes int64 }

func (s *ddsSource) Texel(at sampler.Position) sampler.Color {
	level := &s.levels[at.Mip]
	offset := int64(at.Layer*s.faces+at.Face)*s.chainBytes + level.start + int64(at.Z)*level.sliceBytes +
		int64(at.Y/s.blockHeight)*level.rowBytes + int64(at.X/s.blockWidth*s.blockBytes)
	if s.decode == nil {
		return s.format.Decode(s.data[offset:])
	}
	return s.format.FromStored(s.decode(s.data[offset:], at.Y%s.blockHeight*s.blockWidth+at.X%s.blockWidth))
}
