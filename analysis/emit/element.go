package emit

import (
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/target"
)

// Element is a resource's template arguments. The zero value is the default: float4, or uint for a byte-address Load.
type Element struct {
	Scalar Scalar
	// Width is the number of components. A structured buffer of anything but scalars or vectors has 0.
	Width int
	// Norm is "unorm", "snorm" or empty.
	Norm string
	// Samples is the declared sample count of a multisampled texture, or 0.
	Samples int
}

// Scalar is the component type of an element.
type Scalar uint8

// The scalars. Half and the minimum-precision ones become 16 bits wide under -enable-16bit-types.
const (
	Float32 Scalar = iota
	Int32
	Uint32
	Bool
	Half
	MinFloat
	MinInt
	MinUint
	Float16
	Int16
	Uint16
	Float64
	Int64
	Uint64
)

// ParseElement reads a type as HLSL spells it without typedefs: "float", "unorm float4", "uint16_t2".
func ParseElement(name string) (Element, bool) {
	element := Element{Width: 1}
	if norm, rest, ok := strings.Cut(name, " "); ok && (norm == "unorm" || norm == "snorm") {
		element.Norm, name = norm, rest
	}
	if last := len(name) - 1; last > 0 && '1' <= name[last] && name[last] <= '4' {
		element.Width, name = int(name[last]-'0'), name[:last]
	}
	switch name {
	case "float", "float32_t":
		element.Scalar = Float32
	case "int", "int32_t":
		element.Scalar = Int32
	case "uint", "dword", "uint32_t":
		element.Scalar = Uint32
	case "bool":
		element.Scalar = Bool
	case "half":
		element.Scalar = Half
	case "min16float", "min10float":
		element.Scalar = MinFloat
	case "min16int", "min12int":
		element.Scalar = MinInt
	case "min16uint":
		element.Scalar = MinUint
	case "float16_t":
		element.Scalar = Float16
	case "int16_t":
		element.Scalar = Int16
	case "uint16_t":
		element.Scalar = Uint16
	case "double", "float64_t":
		element.Scalar = Float64
	case "int64_t":
		element.Scalar = Int64
	case "uint64_t":
		element.Scalar = Uint64
	default:
		return Element{}, false
	}
	return element, true
}

func (e Element) isVector() bool { return 1 <= e.Width && e.Width <= 4 }

// resolved fills in the default and applies -enable-16bit-types.
func (e Element) resolved(overload *catalog.Overload, t *target.Target) Element {
	switch {
	case overload.Returns >= catalog.ReturnsUint2:
		e.Scalar, e.Width = Uint32, 2+int(overload.Returns-catalog.ReturnsUint2)
	case !e.isVector() && overload.Object.Shape == catalog.ShapeByteAddress:
		e.Scalar, e.Width = Uint32, 1
	case !e.isVector():
		e.Width = 4
	}
	if t.Native16Bit {
		switch e.Scalar {
		case Half, MinFloat:
			e.Scalar = Float16
		case MinInt:
			e.Scalar = Int16
		case MinUint:
			e.Scalar = Uint16
		}
	}
	return e
}

func (s Scalar) isFloat() bool {
	return s == Float32 || s == Half || s == MinFloat || s == Float16 || s == Float64
}
func (s Scalar) isSigned() bool  { return s == Int32 || s == MinInt || s == Int16 || s == Int64 }
func (s Scalar) isMinimum() bool { return MinFloat <= s && s <= MinUint }
func (s Scalar) is16Bit() bool   { return Float16 <= s && s <= Uint16 }
func (s Scalar) is64Bit() bool   { return s >= Float64 }

// as32Bit is the 32-bit scalar of the same kind.
func (s Scalar) as32Bit() Scalar {
	switch {
	case s.isFloat():
		return Float32
	case s.isSigned():
		return Int32
	}
	return Uint32
}
