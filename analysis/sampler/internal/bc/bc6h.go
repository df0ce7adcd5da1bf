package bc

import (
	"strconv"
	"strings"
	"sync"

	"hlsl-lsp/analysis/sampler"
)

// bc6Layouts lists, by a block's mode bits, where the following bits go. "gy0-3" is bits 0 to 3 of the green
// of endpoint y. Endpoints w and x belong to the first subset, and y and z to the second.
var bc6Layouts = [32]string{
	0b00:    "gy4 by4 bz4 rw0-9 gw0-9 bw0-9 rx0-4 gz4 gy0-3 gx0-4 bz0 gz0-3 bx0-4 bz1 by0-3 ry0-4 bz2 rz0-4 bz3",
	0b01:    "gy5 gz4-5 rw0-6 bz0-1 by4 gw0-6 by5 bz2 gy4 bw0-6 bz3 bz5-4 rx0-5 gy0-3 gx0-5 gz0-3 bx0-5 by0-3 ry0-5 rz0-5",
	0b00010: "rw0-9 gw0-9 bw0-9 rx0-4 rw10 gy0-3 gx0-3 gw10 bz0 gz0-3 bx0-3 bw10 bz1 by0-3 ry0-4 bz2 rz0-4 bz3",
	0b00110: "rw0-9 gw0-9 bw0-9 rx0-3 rw10 gz4 gy0-3 gx0-4 gw10 gz0-3 bx0-3 bw10 bz1 by0-3 ry0-3 bz0 bz2 rz0-3 gy4 bz3",
	0b01010: "rw0-9 gw0-9 bw0-9 rx0-3 rw10 by4 gy0-3 gx0-3 gw10 bz0 gz0-3 bx0-4 bw10 by0-3 ry0-3 bz1-2 rz0-3 bz4-3",
	0b01110: "rw0-8 by4 gw0-8 gy4 bw0-8 bz4 rx0-4 gz4 gy0-3 gx0-4 bz0 gz0-3 bx0-4 bz1 by0-3 ry0-4 bz2 rz0-4 bz3",
	0b10010: "rw0-7 gz4 by4 gw0-7 bz2 gy4 bw0-7 bz3-4 rx0-5 gy0-3 gx0-4 bz0 gz0-3 bx0-4 bz1 by0-3 ry0-5 rz0-5",
	0b10110: "rw0-7 bz0 by4 gw0-7 gy5-4 bw0-7 gz5 bz4 rx0-4 gz4 gy0-3 gx0-5 gz0-3 bx0-4 bz1 by0-3 ry0-4 bz2 rz0-4 bz3",
	0b11010: "rw0-7 bz1 by4 gw0-7 by5 gy4 bw0-7 bz5-4 rx0-4 gz4 gy0-3 gx0-4 bz0 gz0-3 bx0-5 by0-3 ry0-4 bz2 rz0-4 bz3",
	0b11110: "rw0-5 gz4 bz0-1 by4 gw0-5 gy5 by5 bz2 gy4 bw0-5 gz5 bz3 bz5-4 rx0-5 gy0-3 gx0-5 gz0-3 bx0-5 by0-3 ry0-5 rz0-5",
	0b00011: "rw0-9 gw0-9 bw0-9 rx0-9 gx0-9 bx0-9",
	0b00111: "rw0-9 gw0-9 bw0-9 rx0-8 rw10 gx0-8 gw10 bx0-8 bw10",
	0b01011: "rw0-9 gw0-9 bw0-9 rx0-7 rw11-10 gx0-7 gw11-10 bx0-7 bw11-10",
	0b01111: "rw0-9 gw0-9 bw0-9 rx0-3 rw15-10 gx0-3 gw15-10 bx0-3 bw15-10",
}

type bc6Mode struct {
	bits []bc6Bit
	// width is the number of bits of each channel of each endpoint.
	width [4][3]int
}

type bc6Bit struct{ endpoint, channel, place uint8 }

var bc6Modes = sync.OnceValue(func() *[32]bc6Mode {
	var modes [32]bc6Mode
	for i, layout := range bc6Layouts {
		for field := range strings.FieldsSeq(layout) {
			channel, endpoint := strings.IndexByte("rgb", field[0]), strings.IndexByte("wxyz", field[1])
			from, to, isRange := strings.Cut(field[2:], "-")
			if !isRange {
				to = from
			}
			first, _ := strconv.Atoi(from)
			last, _ := strconv.Atoi(to)
			for n := range max(last-first, first-last) + 1 {
				place := first + n
				if last < first {
					place = first - n
				}
				modes[i].bits = append(modes[i].bits, bc6Bit{uint8(endpoint), uint8(channel), uint8(place)})
				modes[i].width[endpoint][channel]++
			}
		}
	}
	return &modes
})

// BC6H decodes unsigned high-dynamic-range colour from 16 bytes. A block of a reserved mode is black.
func BC6H(block []byte, texel int) [4]float64 { return bc6h(block, texel, false) }

// BC6HSigned is BC6H for signed floats.
func BC6HSigned(block []byte, texel int) [4]float64 { return bc6h(block, texel, true) }

func bc6h(block []byte, texel int, signed bool) (value [4]float64) {
	b, at := bitsOf(block), 5
	if block[0]&2 == 0 {
		at = 2
	}
	mode := &bc6Modes()[b.at(0, at)]
	if mode.bits == nil {
		return value
	}
	var stored [4][3]int
	for _, bit := range mode.bits {
		stored[bit.endpoint][bit.channel] |= b.at(at, 1) << bit.place
		at++
	}
	p, indexWidth := oneSubset, 4
	if mode.width[2][0] > 0 {
		p, indexWidth, at = twoSubsets[b.at(at, 5)], 3, at+5
	}
	weight, subset := b.weight(at, indexWidth, p, texel), p.subset(texel)
	for channel := range 3 {
		endpoint := func(which int) int {
			level, width := stored[which][channel], mode.width[0][channel]
			// An endpoint that is narrower than the first is a difference from it.
			if own := mode.width[which][channel]; own < width {
				level = (stored[0][channel] + signExtend(level, own)) & (1<<width - 1)
			}
			return widen(level, width, signed)
		}
		value[channel] = sampler.HalfToFloat(toHalf(interpolate(endpoint(2*subset), endpoint(2*subset+1), weight), signed))
	}
	return value
}

func signExtend(value, width int) int { return int(int32(value) << (32 - width) >> (32 - width)) }

// widen scales an endpoint to 16 bits, with the extremes kept exact.
func widen(level, width int, signed bool) int {
	sign, full := 1, 16
	if signed {
		level = signExtend(level, width)
		if level < 0 {
			sign, level = -1, -level
		}
		width, full = width-1, 15
	}
	switch {
	case width >= 15 || level == 0:
		return sign * level
	case level >= 1<<width-1:
		return sign * (1<<full - 1)
	}
	return sign * ((2*level + 1) << (full - 1) >> width)
}

// toHalf scales by 31/32 of the range, which keeps the result below infinity.
func toHalf(level int, signed bool) uint16 {
	switch {
	case !signed:
		return uint16(level * 31 >> 6)
	case level < 0:
		return 0x8000 | uint16(-level*31>>5)
	}
	return uint16(level * 31 >> 5)
}
