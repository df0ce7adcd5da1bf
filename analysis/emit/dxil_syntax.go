package emit

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// dxilOperand is one operand of a dx.op call, or several of one type that belong together.
type dxilOperand struct {
	label, llvmType string
	values          []string
}

func handle(label, name string) dxilOperand {
	return dxilOperand{label, "%dx.types.Handle", []string{"%" + name}}
}

func (d *dxil) texture() dxilOperand { return handle("resource", nameOf(d.Texture.Name, "resource")) }
func (d *dxil) sampler() dxilOperand { return handle("sampler", nameOf(d.Sampler.Name, "sampler")) }

func immediate(label, llvmType string, value int) dxilOperand {
	return dxilOperand{label, llvmType, []string{strconv.Itoa(value)}}
}

// padded fills the slots that the vector leaves over with undef.
func padded(label string, v vector, scalar Scalar, slots int) dxilOperand {
	operand := dxilOperand{label, llvmTypes[scalar], make([]string, slots)}
	for i := range slots {
		operand.values[i] = "undef"
		if i < v.width() {
			operand.values[i] = dxilValue(v.parts[i], scalar)
		}
	}
	return operand
}

func (d *dxil) line(format string, args ...any) {
	d.lines = append(d.lines, fmt.Sprintf(format, args...))
}

// read writes a call that returns four components and a status.
func (d *dxil) read(result string, op dxilOp, scalar Scalar, operands ...dxilOperand) {
	d.requireScalar(scalar)
	d.call(result, "%dx.types.ResRet."+dxilSuffix(scalar), op, dxilSuffix(scalar), operands...)
}

func (d *dxil) call(result, returns string, op dxilOp, suffix string, operands ...dxilOperand) {
	var line strings.Builder
	if result != "" {
		line.WriteString("%" + result + " = ")
	}
	if suffix != "" {
		suffix = "." + suffix
	}
	fmt.Fprintf(&line, "call %s @dx.op.%s%s(i32 %d", returns, op.name, suffix, op.code)
	labelled := []Labelled{{"opcode", strconv.Itoa(op.code)}}
	for _, operand := range operands {
		for _, value := range operand.values {
			line.WriteString(", " + operand.llvmType + " " + value)
		}
		labelled = append(labelled, Labelled{operand.label, readable(operand.values)})
	}
	line.WriteString(")")
	d.lines = append(d.lines, line.String())
	d.record(op.name, line.String(), labelled)
}

// readable respells LLVM's floats, which are hard to read, for a label.
func readable(values []string) string {
	plain := make([]string, len(values))
	for i, text := range values {
		plain[i] = text
		if digits, ok := strings.CutPrefix(text, "0x"); ok {
			if bits, err := strconv.ParseUint(digits, 16, 64); err == nil {
				plain[i] = strconv.FormatFloat(math.Float64frombits(bits), 'g', -1, 32)
			}
		} else if value, err := strconv.ParseFloat(text, 64); err == nil && strings.Contains(text, "e") {
			plain[i] = strconv.FormatFloat(value, 'g', -1, 64)
		}
	}
	return strings.Join(plain, ", ")
}

var llvmTypes = [...]string{
	Float32: "float", Half: "float", MinFloat: "half", Float16: "half", Float64: "double",
	Int32: "i32", Uint32: "i32", Bool: "i32", MinInt: "i16", MinUint: "i16", Int16: "i16", Uint16: "i16", Int64: "i64", Uint64: "i64",
}

func dxilSuffix(scalar Scalar) string {
	switch llvmTypes[scalar] {
	case "half":
		return "f16"
	case "float":
		return "f32"
	case "double":
		return "f64"
	}
	return llvmTypes[scalar]
}

// dxilValue writes a component as LLVM does: integers signed, and floats in decimal only where that is exact.
func dxilValue(c component, scalar Scalar) string {
	if !c.known {
		return "%" + c.name
	}
	value := c.value
	switch llvmTypes[scalar] {
	case "i16":
		return strconv.Itoa(int(int16(integer(value))))
	case "i32":
		return strconv.Itoa(int(int32(integer(value))))
	case "i64":
		return strconv.FormatInt(integer(value), 10)
	case "half":
		return fmt.Sprintf("0xH%04X", halfBits(value))
	case "float":
		value = float64(float32(value))
	}
	if math.IsNaN(value) {
		return "0x7FF8000000000000"
	}
	text := strconv.FormatFloat(value, 'e', 6, 64)
	if back, _ := strconv.ParseFloat(text, 64); back == value && !math.IsInf(value, 0) {
		return text
	}
	return fmt.Sprintf("0x%016X", math.Float64bits(value))
}

// halfBits rounds to the nearest 16-bit float.
func halfBits(value float64) uint16 {
	const infinity, quietNaN = 0x7c00, 0x7e00
	if math.IsNaN(value) {
		return quietNaN
	}
	sign := uint16(math.Float64bits(value)>>48) & 0x8000
	magnitude := min(math.Abs(value), 65536)
	// Rounding up to 2048 steps carries into the exponent, and below 2^-14 the steps stay the same size.
	_, exponent := math.Frexp(max(magnitude, 0x1p-14))
	steps := int(math.RoundToEven(math.Ldexp(magnitude, 11-exponent)))
	return sign | uint16(min((exponent+13)<<10+steps, infinity))
}
