package compile

import (
	"math"
	"slices"
	"strings"

	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/types"
)

// bitFunction has the intrinsics that take the bits of their arguments apart. They are rare, so Go works them out.
func bitFunction(name string) implementation {
	switch {
	case name == "frexp":
		return (*invocation).splitExponent
	case name == "AddUint64":
		return (*invocation).addWords
	case name == "msad4":
		return (*invocation).maskedDifferences
	case strings.HasPrefix(name, "dot4add_"):
		return (*invocation).dotOfBytes
	case strings.HasPrefix(name, "pack_"):
		return (*invocation).pack
	case strings.HasPrefix(name, "unpack_"):
		return (*invocation).unpack
	}
	return nil
}

// rearrange makes count scalars of a type from all the scalars of a value.
func (c *compiler) rearrange(v value, b types.Basic, count int, of func(args []types.Value, i int) uint64) value {
	out := make(value, count)
	for i := range out {
		function := func(b types.Basic, args []types.Value) types.Value { return types.FromBits(b, of(args, i)) }
		out[i] = c.compute(code.Operation{Function: function}, concrete(b), v...)
	}
	return out
}

// splitExponent follows DXC, whose mantissa has no sign.
func (in *invocation) splitExponent() value {
	x, b := in.args[0], concrete(in.params[0].Basic)
	in.give(1, in.rearrange(x, b, len(x), func(args []types.Value, i int) uint64 {
		_, exponent := math.Frexp(args[i].Float())
		return types.FromInt(b, int64(exponent)).Bits
	}))
	return in.rearrange(x, b, len(x), func(args []types.Value, i int) uint64 {
		mantissa, _ := math.Frexp(math.Abs(args[i].Float()))
		return types.FromFloat(b, mantissa).Bits
	})
}

func (in *invocation) splitDouble() value {
	var low, high value
	for _, s := range in.args[0] {
		s = in.convert(s, types.Double)
		low, high = append(low, retyped(s, types.Uint)), append(high, code.Scalar{Low: s.High, Basic: types.Uint})
	}
	in.give(1, low)
	in.give(2, high)
	return nil
}

func (in *invocation) addWords() value {
	n := len(in.args[0])
	if n%2 != 0 {
		return nil
	}
	return in.rearrange(slices.Concat(in.args...), types.Uint, n, func(args []types.Value, i int) uint64 {
		low := i &^ 1
		sum := (args[low+1].Bits<<32 | args[low].Bits) + (args[n+low+1].Bits<<32 | args[n+low].Bits)
		return sum >> (32 * (i & 1))
	})
}

// byteOf is one of the four bytes of a word, extended to 64 bits.
func byteOf(word uint64, i int, signed bool) uint64 {
	if signed {
		return uint64(int64(int8(word >> (8 * i))))
	}
	return word >> (8 * i) & 0xff
}

func (in *invocation) maskedDifferences() value {
	return in.rearrange(slices.Concat(in.args...), types.Uint, 4, func(args []types.Value, i int) uint64 {
		window, sum := (args[2].Bits<<32|args[1].Bits)>>(8*i), args[3+i].Bits
		for j := range 4 {
			if reference, source := byteOf(args[0].Bits, j, false), byteOf(window, j, false); reference != 0 {
				sum += max(reference, source) - min(reference, source)
			}
		}
		return sum
	})
}

func (in *invocation) dotOfBytes() value {
	signed := !in.e.Type.Basic.IsUnsigned()
	return in.rearrange(slices.Concat(in.args...), in.e.Type.Basic, 1, func(args []types.Value, _ int) uint64 {
		sum := args[2].Bits
		for j := range 4 {
			sum += byteOf(args[0].Bits, j, signed) * byteOf(args[1].Bits, j, signed)
		}
		return sum
	})
}

func (in *invocation) pack() value {
	lowest, highest := int64(math.MinInt64), int64(math.MaxInt64)
	switch in.name {
	case "pack_clamp_s8":
		lowest, highest = math.MinInt8, math.MaxInt8
	case "pack_clamp_u8":
		lowest, highest = 0, math.MaxUint8
	}
	return in.rearrange(in.args[0], types.Uint, 1, func(args []types.Value, _ int) (word uint64) {
		for j, component := range args {
			word |= uint64(min(max(int64(component.Bits), lowest), highest)) & 0xff << (8 * j)
		}
		return word
	})
}

func (in *invocation) unpack() value {
	b := in.e.Type.Basic
	return in.rearrange(in.args[0], b, 4, func(args []types.Value, i int) uint64 { return byteOf(args[0].Bits, i, !b.IsUnsigned()) })
}
