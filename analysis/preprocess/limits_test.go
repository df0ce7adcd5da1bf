package preprocess

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// chain writes n definitions from a format that is given a level and the level below it.
func chain(n int, format string) string {
	var text strings.Builder
	for level := 1; level <= n; level++ {
		fmt.Fprintf(&text, format+"\n", level, level-1)
	}
	return text.String()
}

func nest(n int, opening, inner, closing string) string {
	return strings.Repeat(opening, n) + inner + strings.Repeat(closing, n)
}

func includeChain(n, times int) []string {
	files := []string{"main.hlsl", "#include \"0.h\"\nlast", fmt.Sprint(n, ".h"), ""}
	for i := range n {
		files = append(files, fmt.Sprint(i, ".h"), strings.Repeat(fmt.Sprintf("#include \"%d.h\"\n", i+1), times))
	}
	return files
}

func TestLimits(t *testing.T) {
	main := func(text string) []string { return []string{"main.hlsl", text + "\nlast"} }
	doubling := chain(60, "#define M%d M%[2]d M%[2]d")
	for _, c := range []struct {
		name      string
		files     []string
		message   string
		continues bool
	}{
		{"doubling", main(doubling + "M60"), "expansion limit", true},
		{"doubling in a condition", main(doubling + "#if M60\n#endif"), "expansion limit", true},
		{"doubling an argument", main("#define D(x) x x\n" + nest(60, "D(", "1", ")")), "expansion limit", true},
		{"doubling a name", main("#define C(x) x##x\n#define D(x) C(x)\n" + nest(60, "D(", "a", ")")), "expansion limit", true},
		{"doubling a string", main("#define S(x) #x\n#define D(x) S(x x)\n" + nest(60, "D(", "a", ")")), "expansion limit", true},
		{"nested arguments", main("#define I(x) x\n" + nest(300_000, "I(", "1", ")")), "expansion limit", true},
		{"nested macros", main("#define I(x) x\n" + chain(2000, "#define M%d I(M%d)") + "M2000"), "nesting limit", true},
		{"nested brackets", main("#if " + nest(300_000, "(", "1", ")") + "\n#endif"), "nesting limit", true},
		{"nested operators", main("#if " + nest(300_000, "!", "1", "") + "\n#endif"), "nesting limit", true},
		{"total work", main(doubling + strings.Repeat("M60 ", 1000)), "work limit", false},
		{"long file", main(strings.Repeat(";", MaxTokens+5)), "limit of 4000000 tokens", false},
		{"long output", main("#define A " + strings.Repeat(";", 10_000) + "\n" + strings.Repeat("A ", 500)), "limit of 4000000 tokens",
			false},
		{"many problems", main(strings.Repeat("#error\n", 2*MaxProblems)), "limit of 500", true},
		{"include depth", includeChain(300, 1), "depth limit", true},
		{"include count", includeChain(60, 2), "limit of 100000 includes", false},
		{"itself twice", main("#include \"main.hlsl\"\n#include \"main.hlsl\""), "includes itself without end", true},
		{"itself twice, changing", main("#undef A\n#define A\n#include \"main.hlsl\"\n#include \"main.hlsl\""), "depth limit", true},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := newProject(t, c.files...)
			r := p.run("main.hlsl")
			if len(r.Problems) > MaxProblems+1 ||
				!slices.ContainsFunc(r.Problems, func(p Problem) bool { return strings.Contains(p.Message, c.message) }) {
				t.Fatalf("%d problems, none with %q: %.300v", len(r.Problems), c.message, fmt.Sprint(r.Problems))
			}
			if c.continues && !strings.HasSuffix(spell(r.Runs[len(r.Runs)-1].Tokens), "last") {
				t.Error("the rest of the file was not read")
			}
			p.write("main.hlsl", "#define M0 fine\n#define I(x) x\nI(M0) M1")
			expectOutput(t, p.run("main.hlsl"), "fine M1")
		})
	}
}

func TestWarningsDoNotHideAnError(t *testing.T) {
	problems := preprocessText(t, strings.Repeat("#warning\n", 2*MaxProblems)+"#error").Problems
	if len(problems) != MaxProblems+2 || !problems[MaxProblems].Warning || problems[MaxProblems+1].Kind != ErrorDirective {
		t.Errorf("%d problems, ending in %+v", len(problems), problems[len(problems)-1])
	}
}

func TestDeepConditionalsAndBoundedRecursionAreLegal(t *testing.T) {
	expectOutput(t, preprocessText(t, nest(300_000, "#if 1\n", "x\n", "#endif\n")), "x")
	expectOutput(t, preprocessText(t, "#ifndef A\n#define A\n#include \"main.hlsl\"\nouter\n#else\ninner\n#endif"), "inner outer")
}

func TestCancellationCachesNothing(t *testing.T) {
	p := newProject(t, "h.h", chain(16, "#define M%d M%[2]d M%[2]d")+"#include \"cancel.h\"\nM16 end", "elsewhere/cancel.h", "")
	file := p.write("main.hlsl", `#include "h.h"`)
	ctx, cancel := context.WithCancel(t.Context())
	p.options.Fallback = func(string, string) (string, bool) {
		cancel()
		return p.path("elsewhere/cancel.h"), true
	}
	if r := p.cache.Run(ctx, p.store.View(), file, &p.target, p.options); !r.Cancelled {
		t.Error("the run went on")
	}
	if r := p.run("main.hlsl"); r.Cancelled || len(r.Tokens()) != 1<<16+1 {
		t.Errorf("the next run has %d tokens", len(r.Tokens()))
	}
}

func FuzzRun(f *testing.F) {
	f.Add(
		"#define F(a,...) #a a##__VA_ARGS__ G\n#include \"h\"\nF(1,F(\n#if 1\n2))\n#endif",
		"#pragma once\n#define G(x) _Pragma(#x) __LINE__\nG(a)",
		false,
	)
	f.Add(
		"#if defined(A) || __has_include(<h>) ? 'a' : 1<<2\n#line 3 \"x\"\n#elif\n#else\n/*",
		"#ifndef H\n#include <h>\n#error \\\n'\n#endif",
		true,
	)
	f.Fuzz(func(t *testing.T, main, header string, fxc bool) {
		p := newProject(t, "main.hlsl", main, "h", header)
		if fxc {
			p.target.Model = target.Model50
		}
		r := p.run("main.hlsl")
		check := func(span source.Span) {
			if file := r.File(span.File); file == nil || span.Start > span.End || int(span.End) > len(file.Text) {
				t.Fatalf("the span %v is outside its file", span)
			}
		}
		tokens := r.Tokens()
		if len(tokens) > 10_000 {
			return
		}
		for _, token := range tokens {
			check(token.Site())
			if span, ok := token.Spelled(); ok && token.FromMacro() && r.text(span) != token.String() {
				t.Fatalf("%q is said to be written as %q", token, r.text(span))
			}
		}
		for _, problem := range r.Problems {
			check(problem.Span)
		}
		for use := range r.Uses() {
			check(use.Span)
		}
		if again := p.run("main.hlsl"); describe(again) != describe(r) {
			t.Fatal("a second run differs")
		}
	})
}
