package assist

import (
	"strings"
	"testing"

	"hlsl-lsp/analysis/source"
)

// Each «old→new» is a formatter's edit.
func TestKeepingTokens(t *testing.T) {
	for marked, want := range map[string]string{
		"a«→ »=«  → »1;":                            "a = 1;",
		"a«→ »= b + -« →»-c;":                       "a = b + - -c;",
		"a«→ »= 1.«→ »#INF;":                        "a = 1.#INF;",
		"a«→ »= \"x«  → »y\";":                      "a = \"x  y\";",
		"if (a)«→ {» b;«→ }»«→\n»":                  "if (a) b;\n",
		"#define F«→ »(x) x\n#define G« →»(x)«→ »x": "#define F(x) x\n#define G (x) x",
		"#define A 1«\n→ »int«  → »a;":              "#define A 1\nint  a;",
		"#define A 1« →\n»2\nint a«→ »;":            "#define A 1 2\nint a ;",
		"#define A 1« → \\\n  »2":                   "#define A 1 \\\n  2",
		"#include <a«→ »/b.h>\nint a«→ »;":          "#include <a/b.h>\nint a ;",
		"a; // one« →\n»two\nb«→ »; c«→ »;":         "a; // one two\nb; c ;",
	} {
		var text string
		var edits []source.Edit
		for i, part := range strings.Split(strings.ReplaceAll(marked, "»", "«"), "«") {
			old, replacement, _ := strings.Cut(part, "→")
			if i%2 == 1 {
				edits = append(edits, source.Edit{Start: uint32(len(text)), End: uint32(len(text) + len(old)), Text: replacement})
			}
			text += old
		}
		if got := applied(text, keepingTokens(&source.File{Text: text}, edits)); got != want {
			t.Errorf("%q gives %q, want %q", marked, got, want)
		}
	}
}
