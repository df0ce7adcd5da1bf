package types

import "math"

// Operator is a unary or binary operator.
type Operator uint8

// The operators. Those from Less to Or give a bool.
const (
	NoOperator Operator = iota
	Add
	Subtract
	Multiply
	Divide
	Remainder
	ShiftLeft
	ShiftRight
	BitAnd
	BitOr
	BitXor
	Less
	LessEqual
	Greater
	GreaterEqual
	Equal
	NotEqual
	And
	Or
	Negate
	Not
	Complement
	Plus
)

func binaryOperator(text string) Operator {
	switch text {
	case "+":
		return Add
	case "-":
		return Subtract
	case "*":
		return Multiply
	case "/":
		return Divide
	case "%":
		return Remainder
	case "<<":
		return ShiftLeft
	case ">>":
		return ShiftRight
	case "&":
		return BitAnd
	case "|":
		return BitOr
	case "^":
		return BitXor
	case "<":
		return Less
	case "<=":
		return LessEqual
	case ">":
		return Greater
	case ">=":
		return GreaterEqual
	case "==":
		return Equal
	case "!=":
		return NotEqual
	case "&&":
		return And
	case "||":
		return Or
	}
	return NoOperator
}

// GivesBool reports whether the operator is a comparison or a logical one.
func (o Operator) GivesBool() bool { return o >= Less && o <= Or || o == Not }

// Constants are held as float64, which is exact for every type but 64-bit integers.
// Those past this bound are treated as not constant.
const maxExactInteger = 1 << 53

// Convert gives the value that v has as a b. It fails where the result is undefined or not exact.
func Convert(v float64, b Basic) (float64, bool) {
	switch {
	case b == Bool:
		return truth(v != 0), true
	case b == LiteralFloat || b == Double:
		return v, true
	case b.IsFloat():
		return float64(float32(v)), true
	case math.IsNaN(v) || math.Abs(v) > maxExactInteger:
		return 0, false
	}
	return wrap(int64(v), b)
}

func wrap(v int64, b Basic) (float64, bool) {
	switch b {
	case Int16, Min16Int, Min12Int:
		return float64(int16(v)), true
	case Uint16, Min16Uint:
		return float64(uint16(v)), true
	case Int:
		return float64(int32(v)), true
	case Uint:
		return float64(uint32(v)), true
	}
	return float64(v), v <= maxExactInteger && v >= -maxExactInteger && (v >= 0 || b != Uint64)
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// Fold applies an operator to constants of type b. A unary operator ignores y.
func Fold(op Operator, b Basic, x, y float64) (float64, bool) {
	switch op {
	case Less:
		return truth(x < y), true
	case LessEqual:
		return truth(x <= y), true
	case Greater:
		return truth(x > y), true
	case GreaterEqual:
		return truth(x >= y), true
	case Equal:
		return truth(x == y), true
	case NotEqual:
		return truth(x != y), true
	case And:
		return truth(x != 0 && y != 0), true
	case Or:
		return truth(x != 0 || y != 0), true
	case Not:
		return truth(x == 0), true
	case Plus:
		return x, true
	}
	if b.IsFloat() {
		return foldFloat(op, b, x, y)
	}
	return foldInteger(op, b, int64(x), int64(y))
}

func foldFloat(op Operator, b Basic, x, y float64) (float64, bool) {
	switch op {
	case Add:
		return Convert(x+y, b)
	case Subtract:
		return Convert(x-y, b)
	case Multiply:
		return Convert(x*y, b)
	case Divide:
		return Convert(x/y, b)
	case Remainder:
		return Convert(math.Mod(x, y), b)
	case Negate:
		return -x, true
	}
	return 0, false
}

func foldInteger(op Operator, b Basic, x, y int64) (float64, bool) {
	wide := b.Bits() == 64 || b == LiteralInt
	if !wide && (op == ShiftLeft || op == ShiftRight) {
		y &= int64(max(b.Bits(), 16) - 1)
	}
	switch op {
	case Add:
		return wrap(x+y, b)
	case Subtract:
		return wrap(x-y, b)
	case Multiply:
		if wide && math.Abs(float64(x)*float64(y)) > maxExactInteger {
			return 0, false
		}
		return wrap(x*y, b)
	case Divide, Remainder:
		if y == 0 {
			return 0, false
		}
		if op == Divide {
			return wrap(x/y, b)
		}
		return wrap(x%y, b)
	case ShiftLeft:
		if wide && (y < 0 || y > 53 || math.Abs(math.Ldexp(float64(x), int(y))) > maxExactInteger) {
			return 0, false
		}
		return wrap(x<<y, b)
	case ShiftRight:
		return wrap(x>>(y&63), b)
	case BitAnd:
		return wrap(x&y, b)
	case BitOr:
		return wrap(x|y, b)
	case BitXor:
		return wrap(x^y, b)
	case Negate:
		return wrap(-x, b)
	case Complement:
		return wrap(^x, b)
	}
	return 0, false
}

// FoldIntrinsic applies an intrinsic that works component by component to constants.
// It fails for those that it does not know.
func FoldIntrinsic(name string, result Basic, args []float64) (float64, bool) {
	var v float64
	switch len(args) {
	case 1:
		apply := unaryIntrinsic(name)
		if apply == nil {
			return 0, false
		}
		v = apply(args[0])
	case 2:
		x, y := args[0], args[1]
		switch name {
		case "min":
			v = min(x, y)
		case "max":
			v = max(x, y)
		case "pow":
			v = math.Pow(x, y)
		case "step":
			v = truth(y >= x)
		case "and":
			v = truth(x != 0 && y != 0)
		case "or":
			v = truth(x != 0 || y != 0)
		default:
			return 0, false
		}
	case 3:
		x, y, z := args[0], args[1], args[2]
		switch name {
		case "clamp":
			v = min(max(x, y), z)
		case "lerp":
			v = x + (y-x)*z
		case "mad":
			v = x*y + z
		case "select":
			v = z
			if x != 0 {
				v = y
			}
		default:
			return 0, false
		}
	default:
		return 0, false
	}
	if math.IsNaN(v) {
		return 0, false
	}
	return Convert(v, result)
}

func unaryIntrinsic(name string) func(float64) float64 {
	switch name {
	case "abs":
		return math.Abs
	case "floor":
		return math.Floor
	case "ceil":
		return math.Ceil
	case "trunc":
		return math.Trunc
	case "round":
		return math.RoundToEven
	case "sqrt":
		return math.Sqrt
	case "exp2":
		return math.Exp2
	case "log2":
		return math.Log2
	case "sin":
		return math.Sin
	case "cos":
		return math.Cos
	case "frac":
		return func(x float64) float64 { return x - math.Floor(x) }
	case "rcp":
		return func(x float64) float64 { return 1 / x }
	case "saturate":
		return func(x float64) float64 { return min(max(x, 0), 1) }
	case "sign":
		return func(x float64) float64 { return truth(x > 0) - truth(x < 0) }
	}
	return nil
}
