package texfile

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/internal/bc"
)

// coding is how a format's texels lie in a file. An uncompressed format has blocks of one texel.
type coding struct {
	format                 sampler.Format
	blockShift, blockBytes int
	// decode is nil where format.Decode does the work.
	decode func(block []byte, texel int) [4]float64
}

func (c *coding) blocks(texels int) int { return (texels + 1<<c.blockShift - 1) >> c.blockShift }

// dxgiNames has each layout at its first DXGI_FORMAT number, followed by the kinds of that and the next numbers.
// A typeless format is read as the kind that follows it.
var dxgiNames = [...]string{
	1:   "R32G32B32A32 FLOAT FLOAT UINT SINT",
	5:   "R32G32B32 FLOAT FLOAT UINT SINT",
	9:   "R16G16B16A16 FLOAT FLOAT UNORM UINT SNORM SINT",
	15:  "R32G32 FLOAT FLOAT UINT SINT",
	23:  "R10G10B10A2 UNORM UNORM UINT",
	26:  "R11G11B10 FLOAT",
	27:  "R8G8B8A8 UNORM UNORM UNORM_SRGB UINT SNORM SINT",
	33:  "R16G16 FLOAT FLOAT UNORM UINT SNORM SINT",
	39:  "R32 FLOAT FLOAT FLOAT UINT SINT",
	44:  "R24X8 UNORM UNORM UNORM",
	48:  "R8G8 UNORM UNORM UINT SNORM SINT",
	53:  "R16 FLOAT FLOAT UNORM UNORM UINT SNORM SINT",
	60:  "R8 UNORM UNORM UINT SNORM SINT",
	65:  "A8 UNORM",
	67:  "R9G9B9E5 SHAREDEXP",
	70:  "BC1 UNORM UNORM UNORM_SRGB",
	73:  "BC2 UNORM UNORM UNORM_SRGB",
	76:  "BC3 UNORM UNORM UNORM_SRGB",
	79:  "BC4 UNORM UNORM SNORM",
	82:  "BC5 UNORM UNORM SNORM",
	85:  "B5G6R5 UNORM",
	86:  "B5G5R5A1 UNORM",
	87:  "B8G8R8A8 UNORM",
	88:  "B8G8R8X8 UNORM",
	90:  "B8G8R8A8 UNORM UNORM_SRGB",
	92:  "B8G8R8X8 UNORM UNORM_SRGB",
	94:  "BC6H UF16 UF16 SF16",
	97:  "BC7 UNORM UNORM UNORM_SRGB",
	115: "B4G4R4A4 UNORM",
}

func dxgiCoding(number uint32) (coding, error) {
	for first, names := range dxgiNames {
		if words, i := strings.Fields(names), int64(number)-int64(first)+1; 1 <= i && i < int64(len(words)) {
			return codingNamed(words[0] + "_" + words[i])
		}
	}
	return coding{}, fmt.Errorf("DXGI format %d is not supported", number)
}

func codingNamed(name string) (c coding, err error) {
	layout, kind, _ := strings.Cut(name, "_")
	c = coding{blockShift: 2, blockBytes: 16}
	// The uncompressed format with the same channels and range.
	like := "R8G8B8A8_" + kind
	switch signed := kind == "SNORM" || kind == "SF16"; layout {
	case "BC1":
		c.decode, c.blockBytes = bc.BC1, 8
	case "BC2":
		c.decode = bc.BC2
	case "BC3":
		c.decode = bc.BC3
	case "BC4":
		if c.decode, c.blockBytes, like = bc.BC4, 8, "R8_"+kind; signed {
			c.decode = bc.BC4Signed
		}
	case "BC5":
		if c.decode, like = bc.BC5, "R8G8_"+kind; signed {
			c.decode = bc.BC5Signed
		}
	case "BC6H":
		if c.decode, like = bc.BC6H, "R16G16B16_FLOAT"; signed {
			c.decode = bc.BC6HSigned
		}
	case "BC7":
		c.decode = bc.BC7
	case "R9G9B9E5":
		c, like = coding{blockBytes: 4, decode: sharedExponent}, "R16G16B16_FLOAT"
	default:
		format, err := sampler.ParseFormat(name)
		return coding{format: format, blockBytes: format.Bytes}, err
	}
	c.format, err = sampler.ParseFormat(like)
	c.format.Name, c.format.Bytes = name, 0
	return c, err
}

func sharedExponent(texel []byte, _ int) (value [4]float64) {
	word := binary.LittleEndian.Uint32(texel)
	for channel := range 3 {
		value[channel] = math.Ldexp(float64(word>>(9*channel)&511), int(word>>27)-15-9)
	}
	return value
}

// The flags of a pixel format.
const (
	pixelHasAlpha, pixelOnlyAlpha, pixelFourCC = 0x1, 0x2, 0x4
	pixelRGB, pixelLuminance, pixelSigned      = 0x40, 0x20000, 0x80000
)

// coding reads a format as files from before Direct3D 10 give it.
func (p *ddsPixelFormat) coding() (coding, error) {
	if p.Flags&pixelFourCC == 0 {
		return p.maskedCoding()
	}
	// The numbers are those of Direct3D 9's D3DFORMAT.
	code := string(p.FourCC[:])
	if number := binary.LittleEndian.Uint32(p.FourCC[:]); number < 256 {
		code = strconv.Itoa(int(number))
	}
	name, known := map[string]string{
		"DXT1": "BC1_UNORM", "DXT2": "BC2_UNORM", "DXT3": "BC2_UNORM", "DXT4": "BC3_UNORM", "DXT5": "BC3_UNORM",
		"ATI1": "BC4_UNORM", "BC4U": "BC4_UNORM", "BC4S": "BC4_SNORM", "ATI2": "BC5_UNORM", "BC5U": "BC5_UNORM", "BC5S": "BC5_SNORM",
		"36": "R16G16B16A16_UNORM", "110": "R16G16B16A16_SNORM", "111": "R16_FLOAT", "112": "R16G16_FLOAT",
		"113": "R16G16B16A16_FLOAT", "114": "R32_FLOAT", "115": "R32G32_FLOAT", "116": "R32G32B32A32_FLOAT",
	}[code]
	if !known {
		return coding{}, fmt.Errorf("DDS format %q is not supported", code)
	}
	return codingNamed(name)
}

// maskedCoding spells the masks as a DXGI name. Luminance becomes red and its alpha green, as loaders for Direct3D 10 and later have it.
func (p *ddsPixelFormat) maskedCoding() (coding, error) {
	unsupported := fmt.Errorf("the DDS pixel format (flags %#x, %d bits, masks %#x) is not supported", p.Flags, p.Bits, p.Masks)
	masks, kind := p.Masks, "_UNORM"
	switch {
	case p.Bits > 32:
		return coding{}, unsupported
	case p.Flags&pixelSigned != 0:
		kind = "_SNORM"
	case p.Flags&pixelLuminance != 0:
		masks = [4]uint32{masks[0], masks[3]}
	case p.Flags&pixelRGB != 0 && p.Flags&pixelHasAlpha == 0:
		masks[3] = 0
	case p.Flags&(pixelRGB|pixelOnlyAlpha) == 0:
		return coding{}, unsupported
	}
	layout := ""
	for at := 0; at < int(p.Bits); {
		letter, width := "X", int(p.Bits)-at
		for channel, mask := range masks {
			switch start := bits.TrailingZeros32(mask); {
			case start == at:
				letter, width = "RGBA"[channel:channel+1], bits.OnesCount32(mask)
			case start > at && letter == "X":
				width = min(width, start-at)
			}
		}
		layout, at = layout+letter+strconv.Itoa(width), at+width
	}
	c, err := codingNamed(layout + kind)
	if err != nil || c.blockBytes*8 != int(p.Bits) {
		return coding{}, unsupported
	}
	return c, nil
}
