package types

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

var operatorTexts = [...]string{
	NoOperator: "", Add: "+", Subtract: "-", Multiply: "*", Divide: "/", Remainder: "%", ShiftLeft: "<<", ShiftRight: ">>",
	BitAnd: "&", BitOr: "|", BitXor: "^", Less: "<", LessEqual: "<=", Greater: ">", GreaterEqual: ">=", Equal: "==", NotEqual: "!=",
	And: "&&", Or: "||", Negate: "-", Not: "!", Complement: "~", Plus: "+",
}

// String is the operator as it is written.
func (o Operator) String() string { return operatorTexts[o] }

func binaryOperator(text string) Operator {
	for op := Add; op <= Or; op++ {
		if operatorTexts[op] == text {
			return op
		}
	}
	return NoOperator
}

func unaryOperator(text string) Operator {
	for op := Negate; op <= Plus; op++ {
		if operatorTexts[op] == text {
			return op
		}
	}
	return NoOperator
}

// GivesBool reports whether the operator is a comparison or a logical one.
func (o Operator) GivesBool() bool { return o >= Less && o <= Or || o == Not }

// IsComparison reports whether the operator is one of < <= > >= == !=.
func (o Operator) IsComparison() bool { return o >= Less && o <= NotEqual }

// IsLogical reports whether the operator is && or ||.
func (o Operator) IsLogical() bool { return o == And || o == Or }

// IsBitwise reports whether the operator works on the bits of integers.
func (o Operator) IsBitwise() bool { return o >= ShiftLeft && o <= BitXor || o == Complement }

func (o Operator) isShift() bool { return o == ShiftLeft || o == ShiftRight }
