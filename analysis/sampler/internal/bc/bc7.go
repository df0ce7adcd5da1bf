package bc

import "math/bits"

// bc7Modes gives the width in bits of each field of a mode, in the order that they are stored.
// A parity bit is the lowest bit of every channel of an endpoint, or of both endpoints of a subset.
var bc7Modes = [8]struct {
	subsets, partition, rotation, selector, color, alpha, endpointParity, subsetParity, index, secondIndex int
}{
	{3, 4, 0, 0, 4, 0, 1, 0, 3, 0},
	{2, 6, 0, 0, 6, 0, 0, 1, 3, 0},
	{3, 6, 0, 0, 5, 0, 0, 0, 2, 0},
	{2, 6, 0, 0, 7, 0, 1, 0, 2, 0},
	{1, 0, 2, 1, 5, 6, 0, 0, 2, 3},
	{1, 0, 2, 0, 7, 8, 0, 0, 2, 2},
	{1, 0, 0, 0, 7, 7, 1, 0, 4, 0},
	{2, 6, 0, 0, 5, 5, 1, 0, 2, 0},
}

// BC7 decodes colour and alpha from 16 bytes. A block of the reserved mode is transparent black.
func BC7(block []byte, texel int) (value [4]float64) {
	if block[0] == 0 {
		return value
	}
	b, at := bitsOf(block), bits.TrailingZeros8(block[0])+1
	mode := &bc7Modes[at-1]
	skip := func(count int) (start int) {
		at += count
		return at - count
	}
	shape := b.at(skip(mode.partition), mode.partition)
	p := [...]partition{oneSubset, twoSubsets[shape], threeSubsets[shape]}[mode.subsets-1]
	rotation, selector := b.at(skip(mode.rotation), mode.rotation), b.at(skip(mode.selector), mode.selector)
	endpoints, subset := 2*mode.subsets, p.subset(texel)
	colorsAt := skip(endpoints * (3*mode.color + mode.alpha))
	parityAt := skip(endpoints*mode.endpointParity + mode.subsets*mode.subsetParity)

	colorWeight := b.weight(skip(16*mode.index-mode.subsets), mode.index, p, texel)
	alphaWeight := colorWeight
	if mode.secondIndex > 0 {
		alphaWeight = b.weight(at, mode.secondIndex, p, texel)
	}
	if selector == 1 {
		colorWeight, alphaWeight = alphaWeight, colorWeight
	}

	endpoint := func(channel, width, which int) int {
		level := b.at(colorsAt+channel*endpoints*mode.color+which*width, width)
		if mode.endpointParity+mode.subsetParity > 0 {
			level, width = level<<1|b.at(parityAt+which>>mode.subsetParity, 1), width+1
		}
		level <<= 8 - width
		return level | level>>width
	}
	for channel := range 3 {
		value[channel] = float64(interpolate(endpoint(channel, mode.color, 2*subset), endpoint(channel, mode.color, 2*subset+1),
			colorWeight))
	}
	value[3] = 255
	if mode.alpha > 0 {
		value[3] = float64(interpolate(endpoint(3, mode.alpha, 2*subset), endpoint(3, mode.alpha, 2*subset+1), alphaWeight))
	}
	if rotation > 0 {
		value[3], value[rotation-1] = value[rotation-1], value[3]
	}
	return value
}
