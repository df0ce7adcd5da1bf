package spelling

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	names := []string{"Sample", "SampleLevel", "Samples", "Load", "x"}
	for word, want := range map[string]string{
		"samples": "Samples", "Smaple": "Sample", "SampleLvl": "SampleLevel", "Laod": "Load",
		"Gather": "", "y": "", "": "",
	} {
		if got, ok := Nearest(word, names); got != want || ok != (want != "") {
			t.Errorf("Nearest(%q) = %q, %v; want %q", word, got, ok, want)
		}
	}
}

func TestSievePassesEveryNearWord(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func() string {
		letters := make([]byte, 1+random.IntN(9))
		for i := range letters {
			letters[i] = "aAbB_1"[random.IntN(6)]
		}
		return string(letters)
	}
	near := 0
	for range 20000 {
		a, b := word(), word()
		if distance(strings.ToLower(a), strings.ToLower(b)) > slipsAllowed(a) {
			continue
		}
		near++
		if !Sieve(a)(b) {
			t.Fatalf("%q is near %q, and was sieved out", b, a)
		}
	}
	if near < 100 || Sieve("albedo")("normal") {
		t.Errorf("%d near pairs were tried, and albedo passes normal: %v", near, Sieve("albedo")("normal"))
	}
}

func TestIsSlip(t *testing.T) {
	for word, want := range map[string]bool{"nromal": true, "nomal": true, "norrmal": true, "normal2": false, "normals": false, "Normal": false} {
		if IsSlip(word, "normal") != want {
			t.Errorf("IsSlip(%q, normal) is not %v", word, want)
		}
	}
}

func TestCompare(t *testing.T) {
	for _, c := range []struct {
		word, meant string
		want        Closeness
	}{
		{"t_aMsk", "t_Mask", Mistyped},
		{"vu", "uv", Mistyped},
		{"nomal", "normal", Mistyped},
		{"FOG_STRT", "FOG_START", Mistyped},
		{"layerndex", "layerIndex", Near},
		{"Albedo", "albedo", Near},
		{"TILE_SIZES", "TILE_SIZE", Near},
		{"MATRIX_IVP", "MATRIX_VP", Apart},
		{"GROUP_X", "GROUP_Y", Apart},
		{"SHADOW2", "SHADOW1", Apart},
		{"tex10", "tex01", Apart},
		{"LoadH", "Load", Apart},
		{"y", "x", Apart},
	} {
		if got := Compare(c.word, c.meant); got != c.want {
			t.Errorf("Compare(%q, %q) is %d, want %d", c.word, c.meant, got, c.want)
		}
	}
}

func TestAFilterHoldsEveryWordAndFewOthers(t *testing.T) {
	var text strings.Builder
	for i := range 500 {
		fmt.Fprintf(&text, "    float4 name%d = source.Sample(smooth, uv) * weight;\n", i)
	}
	filter, mistaken := NewFilter(text.String()), 0
	for i := range 500 {
		if !filter.MayHold(KeyOf(fmt.Sprint("name", i))) {
			t.Fatalf("name%d is lost", i)
		}
		if filter.MayHold(KeyOf(fmt.Sprint("other", i))) {
			mistaken++
		}
	}
	if mistaken > 5 {
		t.Errorf("%d of 500 absent words pass", mistaken)
	}
}
