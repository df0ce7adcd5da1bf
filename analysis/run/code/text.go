package code

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Number writes a value with the digits that a float holds.
func Number(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) < 1<<53 {
		return strconv.FormatInt(int64(value), 10)
	}
	return strconv.FormatFloat(value, 'g', -1, 32)
}

// Rounded keeps some significant digits.
func Rounded(value float64, digits int) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	return value
}

// Vector writes numbers in brackets, or one without. Those that are not whole keep some significant digits.
func Vector(values []float64, digits int) string {
	parts := make([]string, len(values))
	for i, value := range values {
		if value != math.Trunc(value) {
			value = Rounded(value, digits)
		}
		parts[i] = Number(value)
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// String is the assumption in a few words.
func (a *Assumption) String() string {
	switch {
	case a.Value == nil:
		return a.Name + " (" + a.Reason + ")"
	case !a.Settable():
		return fmt.Sprintf("%s=%s (%s)", a.Name, a.ValueText(), a.Reason)
	}
	return a.Name + "=" + a.ValueText()
}

// ValueText is the first few numbers, or what stands in for a resource.
func (a *Assumption) ValueText() string {
	const mostNumbers = 4
	side := int(math.Sqrt(float64(len(a.Value))))
	isIdentity := side > 2 && side*side == len(a.Value)
	for i, value := range a.Value {
		isIdentity = isIdentity && (value == 1) == (i%(side+1) == 0) && (value == 0 || value == 1)
	}
	switch {
	case a.Value == nil:
		return a.Reason
	case isIdentity:
		return "identity"
	case len(a.Value) > mostNumbers:
		return strings.TrimSuffix(Vector(a.Value[:mostNumbers], 4), ")") + ", …)"
	}
	return Vector(a.Value, 4)
}
