package types

import (
	"math"
	"math/bits"
)

// ComponentFunction works out one component of an intrinsic. The arguments are known, and have the
// types of its parameters.
type ComponentFunction func(result Basic, args []Value) Value

// ComponentFunctionOf is the arithmetic of an intrinsic that works component by component and has no
// output parameter. It is nil for any other.
func ComponentFunctionOf(name string) ComponentFunction {
	if f := floatFunctionOf(name); f != nil {
		return func(result Basic, a []Value) Value { return FromFloat(result, f(a[0].Float())) }
	}
	switch name {
	case "abs":
		return absolute
	case "sign":
		return sign
	case "min":
		return func(_ Basic, a []Value) Value { return extreme(Less, a[0], a[1]) }
	case "max":
		return func(_ Basic, a []Value) Value { return extreme(Greater, a[0], a[1]) }
	case "clamp":
		return func(_ Basic, a []Value) Value { return extreme(Less, extreme(Greater, a[0], a[1]), a[2]) }
	case "mad":
		return func(_ Basic, a []Value) Value { return apply(Add, apply(Multiply, a[0], a[1]), a[2]) }
	case "fma":
		return func(b Basic, a []Value) Value {
			return FromFloat(b, math.FMA(a[0].Float(), a[1].Float(), a[2].Float()))
		}
	case "lerp":
		return func(_ Basic, a []Value) Value {
			return apply(Add, a[0], apply(Multiply, a[2], apply(Subtract, a[1], a[0])))
		}
	case "smoothstep":
		return smoothstep
	case "step":
		return func(b Basic, a []Value) Value { return FromInt(b, BoolValue(!compare(Less, a[1], a[0])).Int()) }
	case "fmod":
		return func(_ Basic, a []Value) Value { return apply(Remainder, a[0], a[1]) }
	case "pow":
		return power
	case "ldexp":
		return func(b Basic, a []Value) Value { return FromFloat(b, a[0].Float()*math.Exp2(a[1].Float())) }
	case "atan2":
		return func(b Basic, a []Value) Value { return FromFloat(b, math.Atan2(a[0].Float(), a[1].Float())) }
	case "and":
		return func(_ Basic, a []Value) Value { return apply(And, a[0], a[1]) }
	case "or":
		return func(_ Basic, a []Value) Value { return apply(Or, a[0], a[1]) }
	case "select":
		return choose
	}
	return bitFunctionOf(name)
}

func floatFunctionOf(name string) func(float64) float64 {
	switch name {
	case "floor":
		return math.Floor
	case "ceil":
		return math.Ceil
	case "trunc":
		return math.Trunc
	case "round":
		return math.RoundToEven
	case "frac":
		return func(x float64) float64 { return x - math.Floor(x) }
	case "saturate":
		return saturate
	case "rcp":
		return func(x float64) float64 { return 1 / x }
	case "sqrt":
		return math.Sqrt
	case "rsqrt":
		return func(x float64) float64 { return 1 / math.Sqrt(x) }
	case "exp":
		return math.Exp
	case "exp2":
		return math.Exp2
	case "log":
		return math.Log
	case "log2":
		return math.Log2
	case "log10":
		return math.Log10
	case "degrees":
		return func(x float64) float64 { return x * 180 / math.Pi }
	case "radians":
		return func(x float64) float64 { return x * math.Pi / 180 }
	}
	return trigonometry[name]
}

var trigonometry = map[string]func(float64) float64{
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
}

// bitFunctionOf is ComponentFunctionOf for the intrinsics that look at a value's encoding.
func bitFunctionOf(name string) ComponentFunction {
	switch name {
	case "asfloat", "asint", "asuint", "asfloat16", "asint16", "asuint16":
		return func(b Basic, a []Value) Value { return FromBits(b, a[0].Bits) }
	case "asdouble":
		return func(b Basic, a []Value) Value { return FromBits(b, a[1].Bits<<32|a[0].Bits) }
	case "f16tof32":
		return func(b Basic, a []Value) Value { return FromFloat(b, FromBits(Float16, a[0].Bits).Float()) }
	case "f32tof16":
		return func(b Basic, a []Value) Value { return FromBits(b, HalfTowardZero(a[0].Float()).Bits) }
	case "isnan":
		return func(_ Basic, a []Value) Value { return BoolValue(math.IsNaN(a[0].Float())) }
	case "isinf":
		return func(_ Basic, a []Value) Value { return BoolValue(math.IsInf(a[0].Float(), 0)) }
	case "isfinite":
		return func(_ Basic, a []Value) Value { return BoolValue(isFinite(a[0].Float())) }
	case "isnormal":
		return isNormal
	case "countbits":
		return func(b Basic, a []Value) Value { return FromInt(b, int64(bits.OnesCount64(a[0].ownBits()))) }
	case "reversebits":
		return func(b Basic, a []Value) Value { return FromBits(b, bits.Reverse64(a[0].Bits)>>(64-b.HeldBits())) }
	case "firstbitlow":
		return firstBitLow
	case "firstbithigh":
		return firstBitHigh
	}
	return nil
}

func apply(op Operator, x, y Value) Value {
	result, _ := Apply(op, x, y)
	return result
}

// ownBits is the value's bits without the extension of its sign.
func (v Value) ownBits() uint64 {
	spare := 64 - v.Basic.HeldBits()
	return v.Bits << spare >> spare
}

func absolute(b Basic, a []Value) Value {
	switch x := a[0]; {
	case b.IsFloat():
		return FromBits(b, x.Bits&^b.signBit())
	case x.Float() < 0:
		return apply(Negate, x, x)
	default:
		return x
	}
}

func sign(b Basic, a []Value) Value {
	switch x := a[0].Float(); {
	case x > 0:
		return FromInt(b, 1)
	case x < 0:
		return FromInt(b, -1)
	}
	return FromInt(b, 0)
}

// extreme is min for Less and max for Greater. Direct3D has a NaN give way to the other value.
func extreme(op Operator, x, y Value) Value {
	if compare(op, y, x) || math.IsNaN(x.Float()) {
		return y
	}
	return x
}

func saturate(x float64) float64 {
	if x > 0 {
		return min(x, 1)
	}
	return 0 // Also for a NaN.
}

func smoothstep(b Basic, a []Value) Value {
	low, high, x := a[0].Float(), a[1].Float(), a[2].Float()
	t := saturate((x - low) / (high - low))
	return FromFloat(b, t*t*(3-2*t))
}

// power is exp2(y * log2(x)) on a GPU, so a negative x has no power. The compiler turns a square into a product.
func power(b Basic, a []Value) Value {
	x, y := a[0].Float(), a[1].Float()
	if x < 0 && y != 2 {
		return FromFloat(b, math.NaN())
	}
	return FromFloat(b, math.Pow(x, y))
}

func choose(_ Basic, a []Value) Value {
	if a[0].IsTrue() {
		return a[1]
	}
	return a[2]
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func isNormal(_ Basic, a []Value) Value {
	smallest := 0x1p-126
	if a[0].Basic == Float16 {
		smallest = 0x1p-14
	}
	x := a[0].Float()
	return BoolValue(isFinite(x) && math.Abs(x) >= smallest)
}

func firstBitLow(b Basic, a []Value) Value {
	if a[0].Bits == 0 {
		return FromInt(b, -1)
	}
	return FromInt(b, int64(bits.TrailingZeros64(a[0].Bits)))
}

// firstBitHigh looks for the highest bit that differs from the sign.
func firstBitHigh(b Basic, a []Value) Value {
	x := a[0].Bits
	if a[0].Float() < 0 {
		x = ^x
	}
	return FromInt(b, int64(bits.Len64(x))-1)
}

// HalfTowardZero converts as Direct3D does. Only an infinity becomes one.
func HalfTowardZero(x float64) Value {
	nearest := FromFloat(Float16, x)
	if math.Abs(nearest.Float()) > math.Abs(x) {
		return FromBits(Float16, nearest.Bits-1)
	}
	return nearest
}
