// Package bc decodes one texel of a block-compressed format, BC1 to BC7, without decoding the rest of its block.
//
// Each function takes a block and a texel's number in it, from 0 to 15 by rows. It returns red, green, blue and
// alpha as an 8-bit format would store them, 0 to 255 or -127 to 127, with any fraction kept. BC6H returns floats.
package bc

import "encoding/binary"

// BC1 decodes colour with one bit of alpha from 8 bytes.
func BC1(block []byte, texel int) [4]float64 { return color(block, texel, true) }

// BC2 decodes colour with four bits of alpha from 16 bytes.
func BC2(block []byte, texel int) [4]float64 {
	value := color(block[8:], texel, false)
	value[3] = 17 * float64(block[texel/2]>>(texel%2*4)&15)
	return value
}

// BC3 decodes colour with interpolated alpha from 16 bytes.
func BC3(block []byte, texel int) [4]float64 {
	value := color(block[8:], texel, false)
	value[3] = channel(block, texel, false)
	return value
}

// BC4 decodes red from 8 bytes.
func BC4(block []byte, texel int) [4]float64 { return [4]float64{channel(block, texel, false)} }

// BC4Signed is BC4 for SNORM.
func BC4Signed(block []byte, texel int) [4]float64 { return [4]float64{channel(block, texel, true)} }

// BC5 decodes red and green from 16 bytes.
func BC5(block []byte, texel int) [4]float64 {
	return [4]float64{channel(block, texel, false), channel(block[8:], texel, false)}
}

// BC5Signed is BC5 for SNORM.
func BC5Signed(block []byte, texel int) [4]float64 {
	return [4]float64{channel(block, texel, true), channel(block[8:], texel, true)}
}

func color(block []byte, texel int, hasCutout bool) [4]float64 {
	first, second := binary.LittleEndian.Uint16(block), binary.LittleEndian.Uint16(block[2:])
	index := block[4+texel/4] >> (texel % 4 * 2) & 3
	along := [4]float64{0, 1, 1.0 / 3, 2.0 / 3}[index]
	// The order of the endpoints selects between four colours, and three with transparent black.
	if hasCutout && first <= second && index >= 2 {
		along = 0.5
		if index == 3 {
			return [4]float64{}
		}
	}
	blend := func(shift, highest uint16) float64 {
		return 255 * ((1-along)*float64(first>>shift&highest) + along*float64(second>>shift&highest)) / float64(highest)
	}
	return [4]float64{blend(11, 31), blend(5, 63), blend(0, 31), 255}
}

func channel(block []byte, texel int, signed bool) float64 {
	first, second, lowest, highest := float64(block[0]), float64(block[1]), 0.0, 255.0
	if signed {
		first, second, lowest, highest = float64(int8(block[0])), float64(int8(block[1])), -127, 127
	}
	// The order of the endpoints selects between six values between them, and four with the two extremes.
	intervals := 5.0
	if first > second {
		intervals = 7
	}
	first, second = max(first, lowest), max(second, lowest)
	switch index := float64(binary.LittleEndian.Uint64(block) >> (16 + 3*texel) & 7); {
	case index == 0:
		return first
	case index == 1:
		return second
	case index <= intervals:
		return first + (second-first)*(index-1)/intervals
	case index == 6:
		return lowest
	}
	return highest
}

// bitField is the 128 bits of a BC6H or BC7 block.
type bitField struct{ low, high uint64 }

func bitsOf(block []byte) bitField {
	return bitField{binary.LittleEndian.Uint64(block), binary.LittleEndian.Uint64(block[8:])}
}

func (b bitField) at(start, count int) int {
	if start >= 64 {
		return int(b.high >> (start - 64) & (1<<count - 1))
	}
	return int((b.low>>start | b.high<<(64-start)) & (1<<count - 1))
}

// weight reads a texel's index from the list that begins at start, and gives the second endpoint's share in 64ths.
func (b bitField) weight(start, width int, p partition, texel int) int {
	start += texel * width
	for before := range texel {
		if p.isAnchor(before) {
			start--
		}
	}
	highest := 1<<width - 1
	if p.isAnchor(texel) {
		width--
	}
	return (b.at(start, width)*64 + highest/2) / highest
}

func interpolate(first, second, weight int) int { return (first*(64-weight) + second*weight + 32) >> 6 }
