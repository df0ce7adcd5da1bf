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
	_                                                     [11]uint32
	Pixel                                                 ddsPixelFormat
	_, Caps2                                              uint32
	_                                                     [3]uint32
}

type ddsPixelFormat struct {
	Size, Flags uint32
	FourCC      [4]byte
	Bits        uint32
	Masks       [4]uint32
}

// ddsExtension follows the header when the four-character code is DX10.
type ddsExtension struct{ Format, Dimension, Flags, Layers, _ uint32 }

const (
	caps2Cube, caps2AllFaces, caps2Volume = 0x200, 0xfc00, 0x200000
	dimension1D, dimension2D, dimension3D = 2, 3, 4
	extensionCube                         = 4
)

var errTruncatedDDSHeader = errors.New("the DDS file is truncated within its header")

func decodeDDS(data []byte, options Options) (*sampler.Texture, int64, error) {
	reader := bytes.NewReader(data)
	var header ddsHeader
	if binary.Read(reader, binary.LittleEndian, &header) != nil {
		return nil, 0, errTruncatedDDSHeader
	}
	if header.Size != 124 {
		return nil, 0, fmt.Errorf("the DDS header gives its own size as %d, not 124", header.Size)
	}
	texture, coding, err := header.describe(reader)
	if err != nil {
		return nil, 0, err
	}
	if err := texture.CheckLimits(); err != nil {
		return nil, 0, err
	}
	options.apply(&coding.format)
	texture.Format = coding.format
	source := &ddsSource{coding: coding, faces: texture.Type.Faces(), data: data[len(data)-reader.Len():]}
	for mip := range texture.Mips {
		size := texture.MipSize(mip)
		level := ddsLevel{start: source.chainBytes, rowBytes: int64(coding.blocks(size[0]) * coding.blockBytes)}
		level.sliceBytes = level.rowBytes * int64(coding.blocks(size[1]))
		source.levels, source.chainBytes = append(source.levels, level), source.chainBytes+level.sliceBytes*int64(size[2])
	}
	if need := source.chainBytes * int64(texture.Layers*source.faces); need > int64(len(source.data)) {
		return nil, 0, fmt.Errorf("the DDS file is truncated: a %s needs %d bytes of texels, and there are %d", texture, need, len(source.data))
	}
	texture.Source = source
	return texture, int64(len(data)), nil
}

func (h *ddsHeader) describe(rest *bytes.Reader) (texture *sampler.Texture, c coding, err error) {
	count := func(field uint32) int { return int(min(field, math.MaxInt32)) }
	texture = &sampler.Texture{Type: sampler.Type{Shape: sampler.Shape2D}, Size: [3]int{count(h.Width), count(h.Height), 1},
		Layers: 1, Mips: max(1, count(h.Mips)), Samples: 1}
	shape := &texture.Type.Shape
	if h.Pixel.Flags&pixelFourCC != 0 && string(h.Pixel.FourCC[:]) == "DX10" {
		var extension ddsExtension
		if binary.Read(rest, binary.LittleEndian, &extension) != nil {
			return nil, c, errTruncatedDDSHeader
		}
		switch {
		case extension.Dimension == dimension1D:
			*shape, texture.Size[1] = sampler.Shape1D, 1
		case extension.Dimension == dimension3D:
			*shape = sampler.Shape3D
		case extension.Dimension != dimension2D:
			return nil, c, fmt.Errorf("DDS resource dimension %d is not that of a texture", extension.Dimension)
		case extension.Flags&extensionCube != 0:
			*shape = sampler.ShapeCube
		}
		texture.Layers = max(1, count(extension.Layers))
		texture.Type.Arrayed = texture.Layers > 1 && *shape != sampler.Shape3D
		c, err = dxgiCoding(extension.Format)
	} else {
		switch {
		case h.Caps2&caps2Volume != 0:
			*shape = sampler.Shape3D
		case h.Caps2&caps2Cube != 0 && h.Caps2&caps2AllFaces != caps2AllFaces:
			return nil, c, errors.New("the DDS cube map lacks some of its six faces")
		case h.Caps2&caps2Cube != 0:
			*shape = sampler.ShapeCube
		}
		c, err = h.Pixel.coding()
	}
	if *shape == sampler.Shape3D {
		texture.Size[2] = count(h.Depth)
	}
	return texture, c, err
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
	level, shift := &s.levels[at.Mip], s.blockShift
	offset := int64(at.Layer*s.faces+at.Face)*s.chainBytes + level.start + int64(at.Z)*level.sliceBytes +
		int64(at.Y>>shift)*level.rowBytes + int64(at.X>>shift*s.blockBytes)
	if s.decode == nil {
		return s.format.Decode(s.data[offset:])
	}
	return s.format.FromStored(s.decode(s.data[offset:], at.Y%4*4+at.X%4))
}
