package types

import "testing"

func TestFold(t *testing.T) {
	for _, c := range []struct {
		op         Operator
		basic      Basic
		x, y, want float64
		undefined  bool
	}{
		{op: Subtract, basic: Uint, x: 0, y: 1, want: 4294967295},
		{op: Multiply, basic: Uint, x: 4294967295, y: 4294967295, want: 1},
		{op: Add, basic: Int, x: 2147483647, y: 1, want: -2147483648},
		{op: Divide, basic: Int, x: -7, y: 2, want: -3},
		{op: ShiftLeft, basic: Uint, x: 1, y: 33, want: 2},
		{op: ShiftRight, basic: Int, x: -8, y: 1, want: -4},
		{op: Add, basic: Float, x: 16777216, y: 1, want: 16777216},
		{op: Remainder, basic: Int, x: 1, y: 0, undefined: true},
		{op: ShiftLeft, basic: Uint64, x: 1, y: 60, undefined: true},
	} {
		if got, ok := Fold(c.op, c.basic, c.x, c.y); ok == c.undefined || ok && got != c.want {
			t.Errorf("%+v gives %v, %v", c, got, ok)
		}
	}
}
