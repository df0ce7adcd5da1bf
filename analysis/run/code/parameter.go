package code

import (
	"strconv"

	"hlsl-lsp/analysis/catalog"
)

// Parameter is a numeric input of a texture call. The gradients of a method such as Sample count as such.
type Parameter struct {
	// Name is location, ddx, ddy, lod, bias, clamp, compareValue, offset, offset1 to offset4, mip or sampleIndex.
	Name  string
	Role  catalog.Role
	Width int
}

var parameterNames = map[catalog.Role]string{
	catalog.Location: "location", catalog.CompareValue: "compareValue", catalog.Bias: "bias", catalog.Lod: "lod", catalog.Ddx: "ddx",
	catalog.Ddy: "ddy", catalog.Offset: "offset", catalog.Clamp: "clamp", catalog.SampleIndex: "sampleIndex", catalog.MipLevel: "mip",
}

// ParameterOf is parameter i of an overload. It has no name if that is no numeric input.
func ParameterOf(overload *catalog.Overload, i int) Parameter {
	param := &overload.Params[i]
	name := parameterNames[param.Role]
	if param.Role == catalog.Offset && overload.Has(catalog.FourOffsets) {
		name += strconv.Itoa(i - overload.Index(catalog.Offset) + 1)
	}
	return Parameter{name, param.Role, param.Width}
}

// GradientOf is the implicit Ddx or Ddy of an overload.
func GradientOf(overload *catalog.Overload, role catalog.Role) Parameter {
	return Parameter{parameterNames[role], role, overload.Object.Shape.Axes()}
}
