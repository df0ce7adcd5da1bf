package run

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/sampler"
)

// Argument is a numeric input of a texture call. The gradients of a method such as Sample count as arguments.
type Argument struct {
	// Name is location, ddx, ddy, lod, bias, clamp, compareValue, offset, offset1 to offset4, mip or sampleIndex.
	Name  string
	Role  catalog.Role
	Value []float64
}

var argumentNames = map[catalog.Role]string{
	catalog.Location: "location", catalog.CompareValue: "compareValue", catalog.Bias: "bias", catalog.Lod: "lod", catalog.Ddx: "ddx",
	catalog.Ddy: "ddy", catalog.Offset: "offset", catalog.Clamp: "clamp", catalog.SampleIndex: "sampleIndex", catalog.MipLevel: "mip",
}

// NewArgument is parameter i of an overload, with zeros. It has no name if the parameter is no numeric input.
func NewArgument(overload *catalog.Overload, i int) Argument {
	param := &overload.Params[i]
	name := argumentNames[param.Role]
	if param.Role == catalog.Offset && overload.Has(catalog.FourOffsets) {
		name += strconv.Itoa(i - overload.Index(catalog.Offset) + 1)
	}
	return Argument{name, param.Role, make([]float64, param.Width)}
}

// NewGradient is the implicit Ddx or Ddy of an overload, with zeros.
func NewGradient(overload *catalog.Overload, role catalog.Role) Argument {
	return Argument{argumentNames[role], role, make([]float64, overload.Object.Shape.Axes())}
}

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

func tuple[T any](items []T) string {
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(items), "[]"), " ", ", ") + ")"
}
