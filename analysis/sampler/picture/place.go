package picture

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"hlsl-lsp/analysis/sampler"
)

// place is the taps at one position of the filter's grid: several at a cube's corner, or where a gather's offsets meet.
type place struct {
	grid             [3]int
	weight           float64
	components       string
	passed, failed   bool
	outside, missing bool
}

func placesOf(result *sampler.Result, mip int) []place {
	var places []place
	for _, tap := range result.Taps {
		if tap.Mip != mip {
			continue
		}
		i := slices.IndexFunc(places, func(p place) bool { return p.grid == tap.Grid })
		if i < 0 {
			i, places = len(places), append(places, place{grid: tap.Grid})
		}
		p := &places[i]
		p.weight += tap.Weight
		p.passed, p.failed = p.passed || tap.Passed, p.failed || !tap.Passed
		p.outside, p.missing = p.outside || tap.Outside, p.missing || tap.Unmapped
		if letter := "xyzw"[tap.Component]; !slices.Contains([]byte(p.components), letter) {
			p.components += string(letter)
		}
	}
	return places
}

func (p *place) label(result *sampler.Result) string {
	if result.Gathered {
		return p.components
	}
	return percent(p.weight)
}

func (p *place) color(result *sampler.Result) color.RGBA {
	switch {
	case !result.Compared || p.passed && p.failed:
		return ink
	case p.passed:
		return passed
	}
	return failed
}

func percent(weight float64) string {
	if weight < 0.005 {
		return "<1"
	}
	return strconv.Itoa(int(math.Round(100 * weight)))
}
