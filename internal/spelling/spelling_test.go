package spelling

import "testing"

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
