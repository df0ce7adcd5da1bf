package sampler

import "math"

// Encode writes a colour into a texel of Bytes bytes, as a shader's store does. A value that the format cannot hold
// becomes the nearest that it can.
func (f *Format) Encode(color Color, texel []byte) {
	if f.sharedExponent {
		putBits(texel, Channel{0, 32}, encodeSharedExponent(color))
		return
	}
	for i, channel := range f.Channels {
		if channel.Bits == 0 {
			continue
		}
		value := f.clamp(color[i], i)
		if f.Kind == Float && channel.Bits < 16 {
			value = math.Max(value, 0)
		}
		putBits(texel, channel, f.storedWord(value, i))
	}
}

func putBits(texel []byte, channel Channel, word uint64) {
	mask := (uint64(1)<<channel.Bits - 1) << (channel.Shift % 8)
	word = word << (channel.Shift % 8) & mask
	for at := channel.Shift / 8; mask != 0; at, mask, word = at+1, mask>>8, word>>8 {
		texel[at] = texel[at]&^byte(mask) | byte(word)
	}
}

// UnmarshalJSON reads a texture as a request of `hlsl-lsp sample` has it.
func (t *Texture) UnmarshalJSON(text []byte) error { return t.decode(text) }

// DecodeObject reads a JSON object into a struct. It refuses unknown keys, and words its errors for users.
func DecodeObject(text []byte, into any) error { return decodeObject(text, into) }
