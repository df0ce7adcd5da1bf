package texfile

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"golang.org/x/image/tiff"

	"hlsl-lsp/analysis/sampler"
)

// The tags of TIFF 6.0 that describe an image.
const (
	tagWidth, tagHeight, tagBitsPerSample, tagCompression, tagPhotometric = 256, 257, 258, 259, 262
	tagStripOffsets, tagSamplesPerPixel, tagRowsPerStrip, tagStripBytes   = 273, 277, 278, 279
	tagPlanar, tagPredictor, tagExtraSamples, tagSampleFormat             = 284, 317, 338, 339
	tagTileWidth, tagTileHeight, tagTileOffsets, tagTileBytes             = 322, 323, 324, 325
	tagFillOrder, tagOrientation                                          = 266, 274
)

// Values of those tags.
const (
	tiffGrey, tiffRGB                   = 1, 2
	tiffUnsigned, tiffFloat             = 1, 3
	tiffPremultiplied, tiffPlanesApart  = 1, 2
	tiffDifferences, tiffFloatPredictor = 2, 3
	tiffLowestBitFirst                  = 2
)

// mostTIFFSamples bounds the samples of a pixel. Those after alpha are passed over.
const mostTIFFSamples = 16

// LZW, the best of TIFF's compressions, makes data less than 4,096 times smaller.
var tiffCodec = codec{"TIFF", tiff.DecodeConfig, tiff.Decode, 8 * 4096}

// tiffImage is a grey or RGB image whose samples are whole bytes.
type tiffImage struct {
	tiffDirectory
	width, height int
	// colours is 1 or 3. The next sample, if there is one, is alpha.
	colours, samples, sampleBytes int
	float                         bool
	// pixels holds the samples side by side, in the file's byte order.
	pixels []byte
}

// decodeTIFF turns an image as its Orientation says, so that its first row is the one that a viewer shows on top.
func decodeTIFF(data []byte, options Options) (*sampler.Texture, int64, error) {
	d := firstDirectory(data)
	stored, cost, err := decodeStoredTIFF(d.inUsualBitOrder(), options)
	orientation := d.value(tagOrientation, 1)
	if err != nil || orientation < 2 || orientation > 8 {
		return stored, cost, err
	}
	turned, size := *stored, stored.Size
	isTransposed := orientation > 4
	fromRight, fromBottom := slices.Contains([]int64{2, 3, 7, 8}, orientation), slices.Contains([]int64{3, 4, 6, 7}, orientation)
	if isTransposed {
		turned.Size[0], turned.Size[1] = size[1], size[0]
	}
	turned.Source = sampler.SourceFunc(func(at sampler.Position) sampler.Color {
		if isTransposed {
			at.X, at.Y = at.Y, at.X
		}
		if fromRight {
			at.X = size[0] - 1 - at.X
		}
		if fromBottom {
			at.Y = size[1] - 1 - at.Y
		}
		return stored.Source.Texel(at)
	})
	return &turned, cost, nil
}

// inUsualBitOrder is the file, or a copy with the bits of its image's bytes reversed if its FillOrder says that they are.
func (d tiffDirectory) inUsualBitOrder() []byte {
	if d.value(tagFillOrder, 1) != tiffLowestBitFirst {
		return d.file
	}
	file := slices.Clone(d.file)
	for _, tags := range [][2]uint16{{tagStripOffsets, tagStripBytes}, {tagTileOffsets, tagTileBytes}} {
		offsets, lengths, room := d.numbers(tags[0]), d.numbers(tags[1]), int64(len(file))
		for i := 0; i < min(offsets.len(), lengths.len()) && room > 0; i++ {
			for at, value := range sliceAt(d.file, offsets.at(i), lengths.at(i)) {
				file[offsets.at(i)+int64(at)] = bits.Reverse8(value)
			}
			room -= lengths.at(i)
		}
	}
	return file
}

// decodeStoredTIFF leaves palettes and one-bit images to Go's package. That cannot read what texture tools write most: floats,
// separate planes, grey with alpha, and the alpha channel that Photoshop saves as an unspecified extra sample.
func decodeStoredTIFF(data []byte, options Options) (*sampler.Texture, int64, error) {
	d := firstDirectory(data)
	if len(d.entries) == 0 {
		return nil, 0, errors.New("the TIFF file is truncated: its table of tags is missing")
	}
	photometric, bits := d.value(tagPhotometric, 0), d.value(tagBitsPerSample, 1)
	if photometric != tiffGrey && photometric != tiffRGB || bits < 8 {
		return tiffCodec.decode(data, options, d.isSRGB())
	}
	count := func(tag uint16, fallback int64) int { return int(min(d.value(tag, fallback), math.MaxInt32)) }
	m := &tiffImage{
		tiffDirectory: d, width: count(tagWidth, 0), height: count(tagHeight, 0),
		colours: 1, samples: count(tagSamplesPerPixel, 1), sampleBytes: int(bits / 8), float: count(tagSampleFormat, 0) == tiffFloat,
	}
	if photometric == tiffRGB {
		m.colours = 3
		options = options.marked(bits == 8 && d.isSRGB())
	}
	format, err := m.format(bits)
	if err != nil {
		return nil, 0, err
	}
	texture, cost, err := flat(m.width, m.height, m.samples*m.sampleBytes, format, options)
	if err != nil {
		return nil, 0, err
	}
	if err := m.readPixels(); err != nil {
		return nil, 0, tiffCodec.explain(err)
	}
	premultiplied := m.samples > m.colours && d.value(tagExtraSamples, 0) == tiffPremultiplied
	texture.Source = sampler.SourceFunc(func(at sampler.Position) sampler.Color {
		return texture.Format.FromStored(m.stored(at.X, at.Y, premultiplied))
	})
	return texture, cost + int64(len(data)), nil
}

func (m *tiffImage) format(bits int64) (string, error) {
	if m.samples < m.colours || m.samples > mostTIFFSamples {
		return "", fmt.Errorf("the TIFF file has %d samples a pixel, and needs %d to %d", m.samples, m.colours, mostTIFFSamples)
	}
	kind := m.value(tagSampleFormat, tiffUnsigned)
	switch {
	case kind == tiffUnsigned && bits == 8:
		return rgba8, nil
	case kind == tiffUnsigned && bits == 16:
		return rgba16, nil
	case kind == tiffFloat && bits == 16:
		return "R16G16B16A16_FLOAT", nil
	case kind == tiffFloat && bits == 32:
		return "R32G32B32A32_FLOAT", nil
	}
	return "", fmt.Errorf("TIFF samples of %d bits in sample format %d are not supported", bits, kind)
}

// stored is a pixel's red, green, blue and alpha in the range of its samples, with alpha not multiplied in.
func (m *tiffImage) stored(x, y int, premultiplied bool) (pixel [4]float64) {
	first, opaque := (y*m.width+x)*m.samples, 1.0
	if !m.float {
		opaque = float64(uint32(1)<<(8*m.sampleBytes) - 1)
	}
	pixel[3] = opaque
	if m.samples > m.colours {
		pixel[3] = m.sample(first + m.colours)
	}
	for channel := range 3 {
		pixel[channel] = m.sample(first + min(channel, m.colours-1))
		if !premultiplied || pixel[3] == 0 {
			continue
		}
		pixel[channel] *= opaque / pixel[3]
		if !m.float {
			pixel[channel] = min(math.Round(pixel[channel]), opaque)
		}
	}
	return pixel
}

func (m *tiffImage) sample(index int) float64 {
	word := wordOf(m.pixels[index*m.sampleBytes:], m.sampleBytes, m.order)
	switch {
	case !m.float:
		return float64(word)
	case m.sampleBytes == 2:
		return sampler.HalfToFloat(uint16(word))
	}
	return float64(math.Float32frombits(word))
}
