package types

import (
	"fmt"
	"strings"
	"testing"
)

// placesOf writes each scalar's offset, with the first bit of a bit-field, and then the whole size.
func placesOf(l *Layout) string {
	var words []string
	for _, slot := range l.Slots() {
		switch {
		case slot.Resource:
			words = append(words, "-")
		case slot.Bits > 0:
			words = append(words, fmt.Sprintf("%d.%d", slot.Offset, slot.FirstBit))
		default:
			words = append(words, fmt.Sprint(slot.Offset))
		}
	}
	return fmt.Sprintf("%s in %d", strings.Join(words, " "), l.Size)
}

func TestLayoutOfAStruct(t *testing.T) {
	const shared = "struct Pair { float a; half b; }; struct Empty {};"
	for _, c := range []struct{ fields, structured, constant string }{
		{"{ float2 a; float3 b; }", "0 4 8 12 16 in 20", "0 4 16 20 24 in 28"},
		{"{ half a; double b; bool c; }", "0 8 16 in 24", "0 8 16 in 20"},
		{"{ float a; float b[2]; float c; }", "0 4 8 12 in 16", "0 16 32 36 in 40"},
		{"{ float a; Pair p; half c; }", "0 4 8 12 in 16", "0 16 20 22 in 24"},
		{"{ float a; Empty e; Texture2D t; float b; }", "0 - 4 in 8", "0 - 4 in 8"},
		{": Pair { half c; }", "0 4 8 in 12", "0 4 6 in 8"},
		{"{ float2x3 m; }", "0 8 16 4 12 20 in 24", "0 16 32 4 20 36 in 40"},
		{"{ row_major float2x3 m; }", "0 4 8 12 16 20 in 24", "0 4 8 16 20 24 in 28"},
		{"{ float a; float2x1 m; }", "0 4 8 in 12", "0 4 8 in 12"},
		{"{ uint a : 8; int b : 20; uint c : 8; uint16_t d : 1; }", "0.0 0.8 4.0 8.0 in 12", "0.0 0.8 4.0 8.0 in 10"},
	} {
		s := declare(t, shared+"struct S "+c.fields+"; S s;").Variables[0].Type
		if got := placesOf(LayoutRules{}.Of(s)); got != c.structured {
			t.Errorf("%s in a structured buffer: %s, want %s", c.fields, got, c.structured)
		}
		if got := placesOf(LayoutRules{Constant: true}.Of(s)); got != c.constant {
			t.Errorf("%s in a constant buffer: %s, want %s", c.fields, got, c.constant)
		}
	}
}

func TestLayoutOfABuffersMembers(t *testing.T) {
	for _, c := range []struct {
		text     string
		rowMajor bool
		want     string
	}{
		{"cbuffer B { float a; static float s; Texture2D t; float2 b; }", false, "0 4 8 in 12"},
		{"cbuffer B { float a : packoffset(c1.y); float2 b : packoffset(c0.z); }", false, "20 8 12 in 24"},
		{"cbuffer B { float2x2 m; column_major float2x2 n; }", true, "0 4 16 20 32 48 36 52 in 56"},
		{"float a; float b : register(c2); cbuffer B { float c; }", false, "36 32 in 40"},
	} {
		p := declare(t, c.text)
		members := p.BufferMembers(BufferOf(p.Variables[0]))
		if got := placesOf(LayoutRules{Constant: true, RowMajor: c.rowMajor}.OfMembers(members)); got != c.want {
			t.Errorf("%s: %s, want %s", c.text, got, c.want)
		}
	}
}

func TestAnUnknownPartLeavesNoLayout(t *testing.T) {
	p := declare(t, "cbuffer B { Missing a; float b; }")
	if l := (LayoutRules{Constant: true}).OfMembers(p.BufferMembers(BufferOf(p.Variables[0]))); l != nil {
		t.Errorf("got %s", placesOf(l))
	}
}

func TestMinimumPrecisionHasRowsOfItsOwn(t *testing.T) {
	members := declare(t, "float a, b, c, d;").Variables
	// The test's target has native 16-bit types, which min16float would name.
	members[1].Type, members[2].Type = ScalarOf(Min16Float), ScalarOf(Min16Float)
	if got, want := placesOf(LayoutRules{Constant: true}.OfMembers(members)), "0 16 20 32 in 36"; got != want {
		t.Errorf("%s, want %s", got, want)
	}
}
