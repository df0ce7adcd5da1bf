package infer

import (
	"strings"
	"testing"
)

func TestIncludedNames(t *testing.T) {
	for text, want := range map[string]string{
		"#include \"a.h\"\r\n  # include <b/c.h>":                      "a.h b/c.h",
		`#include_with_pragmas "a.h"`:                                  "a.h",
		"// #include \"a.h\"\n/*\n#include \"b.h\"\n*/ #include <c.h>": "c.h",
		"#if 0\n#if X\n#endif\n#include <a.h>\n#else\n#include <b.h>":  "b.h",
		"#if SOMETIMES\n#include <a.h>\n#endif":                        "a.h",
		"// Reads shaders/*.h\n#include <a.h>":                         "a.h",
		"#include NAMED_BY_A_MACRO":                                    "",
	} {
		if got := strings.Join(IncludedNames(text), " "); got != want {
			t.Errorf("%q includes %q, want %q", text, got, want)
		}
	}
}
