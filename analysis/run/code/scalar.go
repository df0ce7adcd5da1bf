package code

import (
	"math"

	"hlsl-lsp/analysis/simd"
	"hlsl-lsp/analysis/types"
)

// Scalar is where one number or one resource is held.
//
// A bool is all ones or all zeros, a float of 16 bits is held as one of 32, and an integer of 16 is extended by its sign.
type Scalar struct {
	// High is used only by a type of 64 bits.
	Low, High Register
	Basic     types.Basic
}

// IsWide reports whether a type takes two registers.
func IsWide(b types.Basic) bool { return b.HeldBits() == 64 }

// Encode is a value as registers hold it.
func Encode(v types.Value) (low, high uint32) {
	switch {
	case v.Basic == types.Bool && v.Bits != 0:
		return simd.True, 0
	case v.Basic == types.Float16:
		return math.Float32bits(float32(v.Float())), 0
	case IsWide(v.Basic):
		return uint32(v.Bits), uint32(v.Bits >> 32)
	}
	return uint32(v.Bits), 0
}

// Decode is the inverse of Encode.
func Decode(b types.Basic, low, high uint32) types.Value {
	switch b {
	case types.Float, types.Uint:
		return types.Value{Bits: uint64(low), Basic: b, Known: true}
	case types.Float16:
		return types.FromFloat(b, float64(math.Float32frombits(low)))
	}
	if IsWide(b) {
		return types.FromBits(b, uint64(high)<<32|uint64(low))
	}
	return types.FromBits(b, uint64(low))
}

// Word is the type of 32 bits in which a stage's input or output, or a texel's channel, holds a type.
func Word(b types.Basic) types.Basic {
	switch {
	case b.IsFloat():
		return types.Float
	case b.IsInteger() && !b.IsUnsigned():
		return types.Int
	}
	return types.Uint
}

// LowBits keeps what a bit-field of some width holds of an integer.
func LowBits(bits uint64, b types.Basic, width int) uint64 {
	spare := 64 - min(width, 64)
	if b.IsUnsigned() || b == types.Bool {
		return bits << spare >> spare
	}
	return uint64(int64(bits<<spare) >> spare)
}

// Operation is arithmetic on one lane's scalars. Its Name is an operator's or an intrinsic's.
type Operation struct {
	Name     string
	Function types.ComponentFunction
}

// Operator is the Operation of an operator. A unary one takes its operand twice.
func Operator(op types.Operator) Operation {
	return Operation{op.String(), func(_ types.Basic, args []types.Value) types.Value {
		result, _ := types.Apply(op, args[0].Flushed(), args[len(args)-1].Flushed())
		return result.Flushed()
	}}
}

// DividesByZero reports whether some operands make the operation an integer division by zero.
func (op Operation) DividesByZero(args []types.Value) bool {
	return (op.Name == "/" || op.Name == "%") && args[1].Basic.IsInteger() && args[1].IsZero()
}

// Intrinsic is the Operation of an intrinsic that works component by component. For any other it has no Function.
func Intrinsic(name string) Operation { return Operation{name, types.ComponentFunctionOf(name)} }
