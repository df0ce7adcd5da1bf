package config

import (
	"path/filepath"
	"strings"
	"testing"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

var testRules = []string{"divergent-gradient", "offset-range"}

func commentsOf(t *testing.T, text string) (*source.File, Comments) {
	file, err := source.NewStore().Open("a.hlsl", text, 0)
	if err != nil {
		t.Fatal(err)
	}
	return file, ParseComments(file, preprocess.NewCache().Scan(file).Comments, testRules)
}

func TestComments(t *testing.T) {
	file, c := commentsOf(t, `// hlsl-lsp: target -Tvs_6_6 -E mainVS -I inc
Texture2D albedo; // hlsl-lsp: texture "art\a b.png"
  // hlsl-lsp: probe uv=(0.3, 0.7f) lod = 2
  // Why.
  //hlsl-lsp: ignore offset-range, divergent-gradient -- on purpose
call("// hlsl-lsp: no"); /* hlsl-lsp: no */ // hlsl-lsp: sampler filter=linear`)
	if len(c.Errors) > 0 {
		t.Fatal(c.Errors)
	}
	got := target.Default()
	_, err := c.Targets[0].Apply(&got)
	expectEqual(t, []any{err, got.Profile(), got.Entry, got.IncludeDirs, file.Slice(c.Targets[0].Profile)},
		[]any{nil, "vs_6_6", "mainVS", []string{filepath.Join(file.Dir(), "inc")}, "vs_6_6"})
	expectEqual(t, []int{c.Textures[0].Line, c.Probes[0].Line, c.Ignores[0].Line, c.Samplers[0].Line}, []int{2, 6, 6, 6})
	expectEqual(t, c.Textures[0].Path, filepath.Join(file.Dir(), "art", "a b.png"))
	uv, _ := c.Probes[0].Options[0].Numbers()
	expectEqual(t, []any{uv, file.Slice(c.Probes[0].Options[1].ValueSpan), c.Samplers[0].Options[0].Value},
		[]any{[]float64{0.3, 0.7}, "2", "linear"})
	expectEqual(t, []any{len(c.Ignores[0].Rules), file.Slice(c.Ignores[0].Rules[1].Span)}, []any{2, "divergent-gradient"})
}

func TestCommentErrors(t *testing.T) {
	for _, c := range [][3]string{
		{"ignroe x", "", `did you mean "ignore"?`}, {"ignore", "", "names of the rules"},
		{"ignore offset-rnage", "offset-rnage", `"offset-range"`},
		{"target -E m -T ps_9_9", "ps_9_9", "unknown profile"}, {"target ps_6_0", "ps_6_0", "not a flag"},
		{"target @x", "@x", "response file"},
		{"texture", "", "one path"}, {"texture a.png gamma", "gamma", "srgb or linear"},
		{"probe uv=(1, 2", "(1, 2", "closing"}, {"sampler linear", "linear", "key=value"}, {"sampler a=1 a=2", "a", "twice"},
	} {
		file, got := commentsOf(t, "// hlsl-lsp: "+c[0])
		if len(got.Errors) != 1 || !strings.Contains(got.Errors[0].Message, c[2]) || c[1] != "" && file.Slice(got.Errors[0].Span) != c[1] {
			t.Errorf("%s: %v", c[0], got.Errors)
		}
	}
}

func FuzzComments(f *testing.F) {
	f.Add(`target -T "ps_6_0" -D\"a`)
	f.Add("probe uv=(1, 2) x\n// hlsl-lsp: ignore a,b -- c")
	f.Fuzz(func(t *testing.T, text string) {
		file, comments := commentsOf(t, "// hlsl-lsp: "+text)
		for _, err := range comments.Errors {
			if err.Span.Start > err.Span.End || err.Line > file.LineCount() {
				t.Fatalf("%+v is outside the file", err.Place)
			}
		}
	})
}
