package sampler

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Kind is how a format's bits stand for numbers.
type Kind uint8

// The kinds.
const (
	Float Kind = iota
	Unorm
	Snorm
	Uint
	Sint
)

// Format is a DXGI format.
type Format struct {
	Name string
	Kind Kind
	SRGB bool
	// Channels are red, green, blue and alpha.
	Channels [4]Channel
	// Bytes is the size of a texel, or 0 for a compressed format.
	Bytes int

	// sharedExponent marks R9G9B9E5, whose channels are mantissas.
	sharedExponent bool
}

// Channel is where a channel lies in a little-endian texel. A missing one has no bits.
type Channel struct{ Shift, Bits int }

// partlyRead spells the formats of which a shader reads only the depth or only the stencil, with the rest as padding.
var partlyRead = map[string]string{
	"D24_UNORM_S8_UINT":        "R24X8_UNORM",
	"R24_UNORM_X8_TYPELESS":    "R24X8_UNORM",
	"R24G8_TYPELESS":           "R24X8_UNORM",
	"X24_TYPELESS_G8_UINT":     "X24G8_UINT",
	"D32_FLOAT_S8X24_UINT":     "R32X32_FLOAT",
	"R32_FLOAT_X8X24_TYPELESS": "R32X32_FLOAT",
	"R32G8X24_TYPELESS":        "R32X32_FLOAT",
	"X32_TYPELESS_G8X24_UINT":  "X32G8X24_UINT",
}

// ParseFormat reads the name of an uncompressed format, such as "R8G8B8A8_UNORM_SRGB" or "DXGI_FORMAT_D32_FLOAT".
func ParseFormat(name string) (Format, error) {
	unknown := fmt.Errorf("unknown format %q: use a DXGI name such as R8G8B8A8_UNORM, R16G16_FLOAT or R32_UINT", name)
	f := Format{Name: strings.TrimPrefix(name, "DXGI_FORMAT_")}
	if f.Name == "R9G9B9E5_SHAREDEXP" {
		f.Channels, f.Bytes, f.sharedExponent = [4]Channel{{0, 9}, {9, 9}, {18, 9}}, 4, true
		return f, nil
	}
	layout, kind, _ := strings.Cut(cmp.Or(partlyRead[f.Name], f.Name), "_")
	switch kind {
	case "FLOAT":
		f.Kind = Float
	case "UNORM", "UNORM_SRGB":
		f.Kind, f.SRGB = Unorm, kind != "UNORM"
	case "SNORM":
		f.Kind = Snorm
	case "UINT":
		f.Kind = Uint
	case "SINT":
		f.Kind = Sint
	default:
		return Format{}, unknown
	}
	shift := 0
	for layout != "" {
		rest := strings.TrimLeft(layout[1:], "0123456789")
		bits, err := strconv.Atoi(layout[1 : len(layout)-len(rest)])
		// Depth is read as red, and X is padding.
		channel := strings.IndexByte("RGBADX", layout[0])
		validFloat := bits == 10 || bits == 11 || bits == 16 || bits == 32
		if err != nil || channel < 0 || bits < 1 || bits > 32 || f.Kind == Float && !validFloat || f.Kind == Snorm && bits < 2 {
			return Format{}, unknown
		}
		if layout[0] != 'X' {
			f.Channels[channel%4] = Channel{shift, bits}
		}
		layout, shift = rest, shift+bits
	}
	f.Bytes = shift / 8
	if f.channelCount() == 0 || shift%8 != 0 || f.Bytes > 16 {
		return Format{}, unknown
	}
	return f, nil
}

// IsInteger reports whether texels are read as integers, which cannot be filtered.
func (f *Format) IsInteger() bool { return f.Kind == Uint || f.Kind == Sint }

func (f *Format) channelCount() int {
	count := 0
	for _, channel := range f.Channels {
		if channel.Bits > 0 {
			count++
		}
	}
	return count
}

// Decode reads one texel of Bytes bytes.
func (f *Format) Decode(texel []byte) Color {
	var stored [4]float64
	for i, channel := range f.Channels {
		if channel.Bits == 0 {
			continue
		}
		var word uint64
		for at := (channel.Shift + channel.Bits - 1) / 8; at >= channel.Shift/8; at-- {
			word = word<<8 | uint64(texel[at])
		}
		word = word >> (channel.Shift % 8) & (1<<channel.Bits - 1)
		switch f.Kind {
		case Unorm, Uint:
			stored[i] = float64(word)
		case Snorm, Sint:
			stored[i] = float64(int64(word<<(64-channel.Bits)) >> (64 - channel.Bits))
		case Float:
			if f.sharedExponent {
				stored[i] = scaleMantissa(float64(word), int(texel[3]>>3))
			} else {
				stored[i] = floatOfBits(uint32(word), channel.Bits)
			}
		}
	}
	return f.FromStored(stored)
}

// sharedExponentBias takes in the 9 bits of a mantissa, which has no implied 1.
const sharedExponentBias = 15 + 9

func scaleMantissa(mantissa float64, exponent int) float64 {
	return math.Ldexp(mantissa, exponent-sharedExponentBias)
}

// encodeSharedExponent takes the lowest exponent at which the largest channel fits.
func encodeSharedExponent(color Color) uint64 {
	const largestMantissa, largestExponent = 511, 31
	exponent, largest := 0, max(color[0], color[1], color[2])
	for exponent < largestExponent && largest >= scaleMantissa(largestMantissa+0.5, exponent) {
		exponent++
	}
	texel := uint64(exponent) << 27
	for channel := range 3 {
		mantissa := math.Round(color[channel] / scaleMantissa(1, exponent))
		texel |= uint64(minNumber(maxNumber(mantissa, 0), largestMantissa)) << (9 * channel)
	}
	return texel
}

// floatOfBits reads a float of 32 or 16 bits, or one of the unsigned floats of 11 and 10, which are a half's upper bits.
func floatOfBits(word uint32, bits int) float64 {
	if bits == 32 {
		return float64(math.Float32frombits(word))
	}
	if bits < 16 {
		word <<= 15 - bits
	}
	return HalfToFloat(uint16(word))
}

// HalfToFloat widens a 16-bit float.
func HalfToFloat(half uint16) float64 {
	exponent, fraction := int(half>>10&31), float64(half&1023)
	var value float64
	switch {
	case exponent == 31 && fraction != 0:
		return math.NaN()
	case exponent == 31:
		value = math.Inf(1)
	case exponent == 0:
		value = math.Ldexp(fraction, -24)
	default:
		value = math.Ldexp(1024+fraction, exponent-25)
	}
	if half>>15 != 0 {
		return -value
	}
	return value
}

// FromStored converts the numbers that a texel stores, such as 0 to 255, to what a shader reads (3.2.3).
func (f *Format) FromStored(stored [4]float64) Color {
	color := Color{3: 1}
	for i, channel := range f.Channels {
		switch _, highest := f.storedRange(i); {
		case channel.Bits == 0:
		case f.Kind == Unorm && f.SRGB && i < 3:
			color[i] = LinearOfSRGB(stored[i] / highest)
		case f.Kind == Unorm || f.Kind == Snorm:
			color[i] = max(stored[i]/highest, -1)
		default:
			color[i] = stored[i]
		}
	}
	return color
}

func (f *Format) storedRange(channel int) (lowest, highest float64) {
	switch count := float64(uint64(1) << f.Channels[channel].Bits); f.Kind {
	case Unorm, Uint:
		return 0, count - 1
	case Snorm, Sint:
		return -count / 2, count/2 - 1
	}
	return math.Inf(-1), math.Inf(1)
}

// LinearOfSRGB decodes one channel.
func LinearOfSRGB(c float64) float64 {
	if c <= 0.04045 {
		return c / 12.92
	}
	return math.Pow((c+0.055)/1.055, 2.4)
}

// SRGBOfLinear encodes a colour channel as an sRGB format stores it, from 0 to 1.
func SRGBOfLinear(c float64) float64 {
	if c <= 0.0031308 {
		return c * 12.92
	}
	return 1.055*math.Pow(c, 1/2.4) - 0.055
}

// Zero is what a read outside the texture gives: 0 in the format's channels, and the defaults in the others.
func (f *Format) Zero() Color { return f.FromStored([4]float64{}) }

// Border clamps a border colour to the format's range and keeps only the format's channels (7.18.9.1).
func (f *Format) Border(border Color) Color {
	color := f.Zero()
	for i, channel := range f.Channels {
		if channel.Bits > 0 {
			color[i] = f.clamp(float64(float32(border[i])), i)
		}
	}
	return color
}

func (f *Format) clamp(value float64, channel int) float64 {
	lowest, highest := f.storedRange(channel)
	switch {
	case f.Kind == Float:
		return value
	case math.IsNaN(value):
		return 0
	case f.IsInteger():
		value = math.Trunc(value)
	default:
		lowest, highest = max(lowest, -1), 1
	}
	return min(max(value, lowest), highest)
}

// reference is what a comparison sets against texels: for UNORM, the nearest value that the format holds (22.4.19).
func (f *Format) reference(value float64, channel int) float64 {
	value = float64(float32(value))
	if f.Kind != Unorm || f.Channels[channel].Bits == 0 || math.IsNaN(value) {
		return value
	}
	_, highest := f.storedRange(channel)
	return math.Round(f.clamp(value, channel)*highest) / highest
}

// encode is the inverse of Decode for texels of up to 64 bits.
func (f *Format) encode(color Color) uint64 {
	if f.sharedExponent {
		return encodeSharedExponent(color)
	}
	var texel uint64
	for i, channel := range f.Channels {
		texel |= f.storedWord(color[i], i) & (1<<channel.Bits - 1) << channel.Shift
	}
	return texel
}

// storedWord has in its low bits what a channel stores for a value.
func (f *Format) storedWord(value float64, channel int) uint64 {
	if f.SRGB && channel < 3 {
		value = SRGBOfLinear(value)
	}
	if _, highest := f.storedRange(channel); f.Kind == Unorm || f.Kind == Snorm {
		value *= highest
	}
	if bits := f.Channels[channel].Bits; f.Kind == Float && bits > 0 {
		return bitsOfFloat(value, bits)
	}
	return uint64(int64(math.Round(value)))
}

func bitsOfFloat(value float64, bits int) uint64 {
	if bits == 32 {
		return uint64(math.Float32bits(float32(value)))
	}
	half := uint64(0x7e00)
	if !math.IsNaN(value) {
		magnitude := min(math.Abs(value), 65536)
		_, exponent := math.Frexp(max(magnitude, 0x1p-14))
		sign, mantissa := math.Float64bits(value)>>48&0x8000, uint64(math.RoundToEven(math.Ldexp(magnitude, 11-exponent)))
		// The mantissa's leading 1 carries into the exponent.
		half = sign | (uint64(exponent+13)<<10 + mantissa)
	}
	if bits < 16 {
		return half >> (15 - bits)
	}
	return half
}
