package explain_test

import (
	"regexp"
	"testing"

	"hlsl-lsp/analysis/explain"
	"hlsl-lsp/internal/recorded"
)

func TestPreviewsOfWholeShadersMatchDXC(t *testing.T) {
	for set, want := range map[string]int{"overloads": 1181, "constants": 372, "values": 172} {
		matched := 0
		for _, c := range recorded.Cases(set) {
			if c.Emits == nil {
				continue
			}
			var texts, requires []string
			for _, op := range explain.All(analyze(t, c.Files["main.hlsl"], c.Args...)).Operations {
				if preview, err := op.Preview(op.Compiler()); err == nil {
					texts, requires = append(texts, preview.Text), append(requires, preview.Requires...)
				}
				if unmet := op.Needs().Verdicts[0].Unmet; unmet != nil {
					t.Errorf("%s/%s compiles, yet %q", set, c.ID, unmet)
				}
			}
			if got := c.Reduce(texts, requires); got.Equal(*c.Emits) {
				matched++
			} else {
				t.Errorf("%s/%s:\n got %v\nwant %v", set, c.ID, got, *c.Emits)
			}
		}
		if matched != want {
			t.Errorf("%s: %d cases matched, want %d", set, matched, want)
		}
	}
}

func TestNeedsAreMetWhereDXCAccepts(t *testing.T) {
	cases := recorded.Cases("gates")
	if len(cases) == 0 {
		t.Fatal("no cases")
	}
	// DXC fails to check these, and they cannot work, so a need is rightly not met.
	overlooked := regexp.MustCompile(`^RasterizerOrdered|^RWTexture2DMS.Load/(patch-constant|lib-export)/|/node-coalescing/`)
	for _, c := range cases {
		met := true
		for _, op := range explain.All(analyze(t, c.Files["main.hlsl"], c.Args...)).Operations {
			if op.Overload == nil {
				met = false
				continue
			}
			for _, verdict := range op.Needs().Verdicts {
				met = met && verdict.Unmet == nil
			}
		}
		if met != c.Accepted() && (met || !overlooked.MatchString(c.ID)) {
			t.Errorf("%s: needs met is %v, and DXC's verdict is %s", c.ID, met, c.Verdict)
		}
	}
}
