package simd

// #include "simd.h"
import "C"

// Op is an operation on the 32 bits that a register holds for each lane. A bool is all ones or all zeros.
type Op int32

// Operations on all lanes, whatever the Mask. Result comes from A, B and C, in that order.
const (
	// Host is not run. Run stops at it.
	Host Op = C.OP_HOST

	Copy   Op = C.OP_COPY
	Select Op = C.OP_SELECT

	Add         Op = C.OP_ADD
	Subtract    Op = C.OP_SUBTRACT
	Multiply    Op = C.OP_MULTIPLY
	MultiplyAdd Op = C.OP_MULTIPLY_ADD // It rounds twice.
	Lerp        Op = C.OP_LERP
	Negate      Op = C.OP_NEGATE
	Abs         Op = C.OP_ABS
	Min         Op = C.OP_MIN
	Max         Op = C.OP_MAX
	Saturate    Op = C.OP_SATURATE
	Floor       Op = C.OP_FLOOR
	Ceil        Op = C.OP_CEIL
	Trunc       Op = C.OP_TRUNC
	Round       Op = C.OP_ROUND
	Frac        Op = C.OP_FRAC
	Sin         Op = C.OP_SIN
	Cos         Op = C.OP_COS
	Tan         Op = C.OP_TAN
	Atan        Op = C.OP_ATAN
	Atan2       Op = C.OP_ATAN2
	Tanh        Op = C.OP_TANH

	Less          Op = C.OP_LESS
	LessEqual     Op = C.OP_LESS_EQUAL
	Equal         Op = C.OP_EQUAL
	NotEqual      Op = C.OP_NOT_EQUAL
	IntLess       Op = C.OP_INT_LESS
	IntLessEqual  Op = C.OP_INT_LESS_EQUAL
	UintLess      Op = C.OP_UINT_LESS
	UintLessEqual Op = C.OP_UINT_LESS_EQUAL
	IntEqual      Op = C.OP_INT_EQUAL
	IntNotEqual   Op = C.OP_INT_NOT_EQUAL

	IntAdd         Op = C.OP_INT_ADD
	IntSubtract    Op = C.OP_INT_SUBTRACT
	IntMultiply    Op = C.OP_INT_MULTIPLY
	IntMin         Op = C.OP_INT_MIN
	IntMax         Op = C.OP_INT_MAX
	UintMin        Op = C.OP_UINT_MIN
	UintMax        Op = C.OP_UINT_MAX
	ShiftLeft      Op = C.OP_SHIFT_LEFT
	IntShiftRight  Op = C.OP_INT_SHIFT_RIGHT
	UintShiftRight Op = C.OP_UINT_SHIFT_RIGHT
	And            Op = C.OP_AND
	Or             Op = C.OP_OR
	Xor            Op = C.OP_XOR

	IntToFloat  Op = C.OP_INT_TO_FLOAT
	UintToFloat Op = C.OP_UINT_TO_FLOAT
	FloatToInt  Op = C.OP_FLOAT_TO_INT
	FloatToUint Op = C.OP_FLOAT_TO_UINT
	HalfToFloat Op = C.OP_HALF_TO_FLOAT
	FloatToHalf Op = C.OP_FLOAT_TO_HALF // It rounds toward zero.
	RoundToHalf Op = C.OP_ROUND_TO_HALF
)

// These also raise the flag of their Site, if a lane of the Mask gets a NaN or an infinity, or divides an integer by zero.
const (
	Divide        Op = C.OP_DIVIDE
	Remainder     Op = C.OP_REMAINDER
	Fmod          Op = C.OP_FMOD
	Sqrt          Op = C.OP_SQRT
	Rsqrt         Op = C.OP_RSQRT
	Exp           Op = C.OP_EXP
	Exp2          Op = C.OP_EXP2
	Log           Op = C.OP_LOG
	Log2          Op = C.OP_LOG2
	Log10         Op = C.OP_LOG10
	Pow           Op = C.OP_POW
	Asin          Op = C.OP_ASIN
	Acos          Op = C.OP_ACOS
	Sinh          Op = C.OP_SINH
	Cosh          Op = C.OP_COSH
	IntDivide     Op = C.OP_INT_DIVIDE
	IntRemainder  Op = C.OP_INT_REMAINDER
	UintDivide    Op = C.OP_UINT_DIVIDE
	UintRemainder Op = C.OP_UINT_REMAINDER
)

// The derivatives of A among the lanes of the Mask, where each four lanes are a quad.
const (
	Ddx     Op = C.OP_DDX
	Ddy     Op = C.OP_DDY
	DdxFine Op = C.OP_DDX_FINE
	DdyFine Op = C.OP_DDY_FINE
)

// Operations on masks. Only these make a register that can be a Mask, since they count its lanes.
const (
	MaskAnd    Op = C.OP_MASK_AND
	MaskAndNot Op = C.OP_MASK_AND_NOT
	MaskOr     Op = C.OP_MASK_OR

	// Store copies A to Result in the lanes of the Mask. B is the mask of all the lanes that will ever read Result.
	Store Op = C.OP_STORE
)

// These have no Result.
const (
	// Skip goes on at Target if the Mask is empty.
	Skip Op = C.OP_SKIP
	// EnterLoop starts a count of rounds at its Site. Repeat adds one, and goes back to Target.
	EnterLoop Op = C.OP_ENTER_LOOP
	Repeat    Op = C.OP_REPEAT
	// These raise their flag if, in a lane of the Mask, A is false, is true, or is a NaN or an infinity.
	CoverFalse Op = C.OP_COVER_FALSE
	CoverTrue  Op = C.OP_COVER_TRUE
	Check      Op = C.OP_CHECK

	// OpCount is one more than the last operation.
	OpCount Op = C.OP_COUNT
)

// CanFail reports whether an operation with a Result may raise a flag.
func (op Op) CanFail() bool {
	return op >= Divide && op <= Pow || op == Asin || op == Acos || op == Sinh || op == Cosh || op.IsIntegerDivision()
}

// IsIntegerDivision includes remainders.
func (op Op) IsIntegerDivision() bool { return op >= IntDivide && op <= UintRemainder }

// IsDerivative reports whether an operation reads the other lanes of a quad.
func (op Op) IsDerivative() bool { return op >= Ddx && op <= DdyFine }

// IsFloatArithmetic reports whether an operation makes a float of floats.
func (op Op) IsFloatArithmetic() bool { return op >= Add && op <= DdyFine }

// MakesMask reports whether an operation's Result is a mask.
func (op Op) MakesMask() bool { return op >= MaskAnd && op <= MaskOr }

// HasResult reports whether an operation of this package writes a register.
func (op Op) HasResult() bool { return op > Host && op < Skip }
