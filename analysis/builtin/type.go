// Package builtin is HLSL's built-in vocabulary: intrinsics, object types, constants, system values,
// attributes and keywords. Textures, samplers and typed buffers are left to package catalog.
//
// The tables are static data, and a signature is parsed when its name is first looked up, so the
// package costs nothing at start-up. Results are shared and must not be changed. Names in a namespace
// are looked up in full, as in "vk::RawBufferLoad".
package builtin

import (
	"fmt"
	"slices"
	"strings"
)

// Scalar is the type of a value's components, or the rule that gives it.
type Scalar uint8

// The fixed scalar types, then the rules.
const (
	Void Scalar = iota
	Bool
	Int
	Uint
	Float
	Double
	Int16
	Uint16
	Float16
	Int64
	Uint64
	PackedInt8
	PackedUint8

	// Common is the common type of the arguments whose parameters are Common or Floating.
	Common
	// Floating is the same, but float where that would be an integer or bool.
	Floating
	// Element is the object's whole element type, the T of StructuredBuffer<T>.
	Element
	// Explicit is the call's own template argument, the T of Load<T>. It defaults to uint.
	Explicit
	// Any admits every type and takes no part in deduction.
	Any
)

var scalarNames = [...]string{
	Void: "void", Bool: "bool", Int: "int", Uint: "uint", Float: "float", Double: "double",
	Int16: "int16_t", Uint16: "uint16_t", Float16: "float16_t", Int64: "int64_t", Uint64: "uint64_t",
	PackedInt8: "int8_t4_packed", PackedUint8: "uint8_t4_packed",
	Common: "T", Floating: "F", Element: "E", Explicit: "X", Any: "any",
}

// Shape is a value's dimensions, or the rule that gives them.
type Shape uint8

// The shapes.
const (
	// ScalarShape is one component. It is also the shape of the types that have none of their own:
	// Void, Element, Explicit, Any and named types.
	ScalarShape Shape = iota
	// Vector has Columns components.
	Vector
	// Matrix has Rows by Columns components.
	Matrix
	// CommonShape is the common shape of the arguments whose parameters have this shape.
	CommonShape
	// Special is for the caller to work out: mul and transpose.
	Special
)

// Type is the type of a parameter, result or field.
type Type struct {
	Scalar        Scalar
	Shape         Shape
	Rows, Columns uint8
	// Named is a built-in type such as "RayDesc". With it, Scalar is Element if the type takes the
	// object's element as its template argument, and Void otherwise.
	Named string
}

// IsVoid reports whether there is no value.
func (t Type) IsVoid() bool { return t == Type{} }

// String writes the type for display. T stands for a deduced type, and N for a deduced shape.
func (t Type) String() string {
	switch {
	case t.Named != "" && t.Scalar == Element:
		return t.Named + "<T>"
	case t.Named != "":
		return t.Named
	case t.Scalar == Common && t.Shape == ScalarShape:
		return "scalar"
	case t.Scalar == Common && t.Shape == Vector:
		return fmt.Sprintf("vector<T, %d>", t.Columns)
	case t.Scalar == Common, t.Scalar == Element, t.Scalar == Explicit:
		return "T"
	}
	name := scalarNames[t.Scalar]
	if t.Scalar == Floating {
		name = "float"
	}
	switch t.Shape {
	case Vector:
		return fmt.Sprintf("%s%d", name, t.Columns)
	case Matrix:
		return fmt.Sprintf("%s%dx%d", name, t.Rows, t.Columns)
	case CommonShape:
		return name + "N"
	}
	return name
}

// parseType reads the tables' notation: one of scalarNames, then "3", "3x4", "*" for CommonShape or
// "?" for Special. Any other word is a named type, and may end in "<E>".
func parseType(word string) Type {
	if name, ok := strings.CutSuffix(word, "<E>"); ok {
		return Type{Scalar: Element, Named: name}
	}
	var t Type
	base, n := word, len(word)
	switch last := word[n-1]; {
	case last == '*':
		base, t.Shape = word[:n-1], CommonShape
	case last == '?':
		base, t.Shape = word[:n-1], Special
	case isDigit(last) && n > 3 && word[n-2] == 'x':
		base, t = word[:n-3], Type{Shape: Matrix, Rows: word[n-3] - '0', Columns: last - '0'}
	case isDigit(last):
		base, t = word[:n-1], Type{Shape: Vector, Rows: 1, Columns: last - '0'}
	}
	scalar := slices.Index(scalarNames[:], base)
	if scalar < 0 {
		return Type{Named: word}
	}
	t.Scalar = Scalar(scalar)
	return t
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
