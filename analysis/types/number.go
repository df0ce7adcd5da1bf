package types

import (
	"math"
	"strconv"
	"strings"
)

// parseNumber reads a literal. The value is not known if the text is no number of the language.
func (p *Program) parseNumber(text string) Value {
	if len(text) == 1 && !p.Only(DXC202x) {
		return FromBits(LiteralInt, uint64(text[0]-'0'))
	}
	text = strings.ToLower(text)
	floatMarks := ".efh"
	if strings.HasPrefix(text, "0x") {
		floatMarks = ".p"
	}
	if strings.ContainsAny(text, floatMarks) {
		return p.parseFloat(text)
	}
	return p.parseInteger(text)
}

func (p *Program) parseInteger(text string) Value {
	digits := strings.TrimRight(text, "ul")
	n, err := strconv.ParseUint(digits, 0, 64)
	suffix := text[len(digits):]
	unsigned, long := strings.Contains(suffix, "u"), strings.Contains(suffix, "l")
	switch decimal := digits[0] != '0'; {
	case err != nil || strings.Count(suffix, "u") > 1 || strings.Count(suffix, "l") > 2:
		return Value{}
	case unsigned && (long || n > math.MaxUint32):
		return FromBits(Uint64, n)
	case unsigned:
		return FromBits(Uint, n)
	case long:
		return FromBits(Int64, n)
	case !p.Only(DXC202x):
		return FromBits(LiteralInt, n)
	// From HLSL 202x a literal has the first type that holds it, as in C.
	case n <= math.MaxInt32:
		return FromBits(Int, n)
	case n <= math.MaxUint32 && !decimal:
		return FromBits(Uint, n)
	case n <= math.MaxInt64:
		return FromBits(Int64, n)
	}
	return FromBits(Uint64, n)
}

func (p *Program) parseFloat(text string) Value {
	if strings.Contains(text, "#inf") {
		return FromFloat(LiteralFloat, math.Inf(1))
	}
	half, digits, basic := Float, text, LiteralFloat
	if p.options.Target.Native16Bit {
		half = Float16
	}
	if p.Only(DXC202x) {
		basic = Float
	}
	for _, suffix := range []struct {
		text  string
		basic Basic
	}{{"f16", half}, {"f32", Float}, {"f64", Double}, {"lf", Double}, {"f", Float}, {"h", half}, {"l", Double}} {
		if before, found := strings.CutSuffix(text, suffix.text); found {
			digits, basic = before, suffix.basic
			break
		}
	}
	x, err := strconv.ParseFloat(digits, max(basic.HeldBits(), 32))
	if err != nil && !math.IsInf(x, 0) {
		return Value{}
	}
	return FromFloat(basic, x)
}
