package types

import (
	"math"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/builtin"
)

// A larger table is not worth folding, and could cost without bound.
const maxConstantLeaves = 4096

// Constant is the value of an expression that the compiler's front end can fold, component by component.
func Constant(e *Expr) ([]float64, bool) {
	if !e.Type.Innermost().IsNumeric() {
		return nil, false
	}
	switch e.Op {
	case OpLiteral:
		return []float64{e.Number}, true
	case OpVariable:
		return e.Symbol.Value, e.Symbol.Value != nil
	case OpConvert:
		return ConstantAs(e.Args[0], e.Type)
	case OpSwizzle:
		whole, ok := Constant(e.Args[0])
		if !ok {
			return nil, false
		}
		values := make([]float64, e.Type.Width())
		for i := range values {
			values[i] = whole[e.Lanes[i]]
		}
		return values, true
	case OpIndex:
		whole, ok := Constant(e.Args[0])
		if !ok {
			return nil, false
		}
		i, ok := integerConstant(e.Args[1])
		size := e.Type.Leaves()
		if !ok || i < 0 || size == 0 || (i+1)*size > len(whole) {
			return nil, false
		}
		return whole[i*size : (i+1)*size], true
	case OpConstruct:
		return constructed(e)
	case OpUnary:
		return foldEach(e.Args, e.Type, func(v []float64) (float64, bool) { return Fold(e.Operator, e.Type.Basic, v[0], 0) })
	case OpBinary:
		operands := OperandType(e.Operator, e.Args[0].Type, e.Args[1].Type)
		if e.Type.Kind == Scalar && (e.Operator == And || e.Operator == Or) {
			if left, ok := Truth(e.Args[0]); ok && left == (e.Operator == Or) {
				return []float64{truth(left)}, true
			}
		}
		return foldEach(e.Args, operands, func(v []float64) (float64, bool) { return Fold(e.Operator, operands.Basic, v[0], v[1]) })
	case OpConditional:
		holds, ok := Truth(e.Args[0])
		if !ok {
			return nil, false
		}
		return ConstantAs(e.Args[2-int(truth(holds))], e.Type)
	case OpIntrinsic:
		if intrinsic := e.Builtin.Intrinsic; intrinsic.Traits&builtin.PerComponent != 0 && len(e.Args) > 0 {
			return foldEach(e.Args, e.Type.WithBasic(Double), func(v []float64) (float64, bool) { return FoldIntrinsic(intrinsic.Name, e.Type.Basic, v) })
		}
	}
	return nil, false
}

// ConstantAs is Constant after a conversion.
func ConstantAs(e *Expr, to *Type) ([]float64, bool) {
	whole, ok := Constant(e)
	size := to.Leaves()
	if !ok || size == 0 || size > maxConstantLeaves || !to.Innermost().IsNumeric() {
		return nil, false
	}
	values := make([]float64, size)
	for i := range values {
		from := SourceLeaf(e.Type, to, i)
		if from >= len(whole) {
			return nil, false
		}
		if values[i], ok = Convert(whole[from], to.Innermost().Basic); !ok {
			return nil, false
		}
	}
	return values, true
}

// Truth is the value of a scalar condition that is a constant.
func Truth(e *Expr) (holds, ok bool) {
	if e.Type.Kind != Scalar {
		return false, false
	}
	values, ok := Constant(e)
	return ok && values[0] != 0, ok
}

func integerConstant(e *Expr) (int, bool) {
	values, ok := Constant(e)
	if !ok || len(values) != 1 || !(math.Abs(values[0]) <= math.MaxUint32) {
		return 0, false
	}
	return int(values[0]), true
}

func constructed(e *Expr) ([]float64, bool) {
	var values []float64
	var add func(parts []*Expr) bool
	add = func(parts []*Expr) bool {
		for _, part := range parts {
			if part.Op == OpConstruct && part.Type.Kind == Unknown {
				if !add(part.Args) {
					return false
				}
				continue
			}
			more, ok := Constant(part)
			if values = append(values, more...); !ok || len(values) > maxConstantLeaves {
				return false
			}
		}
		return true
	}
	ok := add(e.Args) && len(values) == e.Type.Leaves() && len(values) > 0
	for i := 0; ok && i < len(values); i++ {
		values[i], ok = Convert(values[i], e.Type.Innermost().Basic)
	}
	return values, ok
}

// foldEach converts the operands to one type and applies a function to each of their components.
func foldEach(operands []*Expr, as *Type, apply func([]float64) (float64, bool)) ([]float64, bool) {
	var columns [3][]float64
	if len(operands) > len(columns) {
		return nil, false
	}
	ok := true
	for i, operand := range operands {
		if columns[i], ok = ConstantAs(operand, as); !ok {
			return nil, false
		}
	}
	values, row := make([]float64, len(columns[0])), make([]float64, len(operands))
	for i := 0; ok && i < len(values); i++ {
		for j := range row {
			row[j] = columns[j][i]
		}
		values[i], ok = apply(row)
	}
	return values, ok
}

// parseNumber reads a literal. exact is false for one that a float64 cannot hold.
func parseNumber(text string, native16Bit bool) (value float64, b Basic, exact bool) {
	if len(text) == 1 {
		return float64(text[0] - '0'), LiteralInt, true
	}
	text = strings.ToLower(text)
	if !strings.HasPrefix(text, "0x") && strings.ContainsAny(text, ".efh") {
		return parseFloat(text, native16Bit)
	}
	digits := strings.TrimRight(text, "ul")
	b = LiteralInt
	switch suffix := text[len(digits):]; {
	case suffix == "u":
		b = Uint
	case strings.Contains(suffix, "u"):
		b = Uint64
	case suffix != "":
		b = Int64
	}
	n, err := strconv.ParseUint(digits, 0, 64)
	return float64(n), b, err == nil && n <= maxExactInteger
}

func parseFloat(text string, native16Bit bool) (float64, Basic, bool) {
	if strings.Contains(text, "#inf") {
		return math.Inf(1), LiteralFloat, true
	}
	digits, b := strings.TrimRight(text, "fhl"), LiteralFloat
	switch text[len(digits):] {
	case "f":
		b = Float
	case "h":
		b, _ = basicNamed("half", native16Bit)
	case "l":
		b = Double
	}
	value, err := strconv.ParseFloat(digits, 64)
	value, _ = Convert(value, b)
	return value, b, err == nil
}
