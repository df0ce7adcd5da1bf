package run

import (
	"fmt"
	"math"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/sampler"
)

// Argument is what one lane passes for a parameter of a texture call.
type Argument struct {
	code.Parameter
	Value []float64
}

// NewArgument has zeros.
func NewArgument(p code.Parameter) Argument { return Argument{p, make([]float64, p.Width)} }

// SamplerMethod is the sampler's name for what an overload does. A store finds its texel as a load does.
func SamplerMethod(overload *catalog.Overload) string {
	switch overload.Op {
	case catalog.OpLoad, catalog.OpStore:
		return "Load"
	// Direct3D 9 has other names for these four.
	case catalog.OpSample:
		return "Sample"
	case catalog.OpSampleBias:
		return "SampleBias"
	case catalog.OpSampleLevel:
		return "SampleLevel"
	case catalog.OpSampleGrad:
		return "SampleGrad"
	}
	return overload.Method.Name
}

// NewRequest puts a call to the sampler.
func NewRequest(overload *catalog.Overload, arguments []Argument) sampler.Request {
	request := sampler.Request{Method: SamplerMethod(overload)}
	if overload.Has(catalog.FourOffsets) {
		request.Offsets = &[4][2]int{}
	}
	offsets := 0
	for _, a := range arguments {
		switch first := a.Value[0]; a.Role {
		case catalog.Location:
			request.Location = a.Value
		case catalog.Ddx:
			copy(request.Ddx[:], a.Value)
		case catalog.Ddy:
			copy(request.Ddy[:], a.Value)
		case catalog.Lod:
			request.Lod = first
		case catalog.Bias:
			request.Bias = first
		case catalog.Clamp:
			request.Clamp = first
		case catalog.CompareValue:
			request.CompareValue = first
		case catalog.MipLevel:
			request.Mip = Whole(first)
		case catalog.SampleIndex:
			request.Sample = Whole(first)
		case catalog.Offset:
			offset := request.Offset[:]
			if request.Offsets != nil {
				offset, offsets = request.Offsets[offsets][:], offsets+1
			}
			for i, value := range a.Value {
				offset[i] = Whole(value)
			}
		}
	}
	return request
}

// Whole converts alike on every processor.
func Whole(value float64) int {
	if math.IsNaN(value) {
		return 0
	}
	return int(min(max(value, math.MinInt32), math.MaxInt32))
}

// Tuple writes numbers as "(1, 2)".
func Tuple[T any](items []T) string {
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(items), "[]"), " ", ", ") + ")"
}
