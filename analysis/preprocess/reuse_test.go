package preprocess

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"hlsl-lsp/analysis/target"
)

func TestHeadersAreSharedWhenTheirMacrosAgree(t *testing.T) {
	p := newProject(t, "all.h", "#include \"part.h\"", "part.h", "QUALITY free\n#ifdef FLAG\n#endif",
		"a.hlsl", "#define QUALITY 1\n#define FLAG x\n#include \"all.h\"")
	shared := p.run("a.hlsl").Runs[0]
	for text, want := range map[string]bool{
		"#define FLAG y\n#define OTHER\n#define QUALITY  1": true,
		"#define FLAG\n#define QUALITY 2":                   false,
		"#define QUALITY 1":                                 false,
		"#define FLAG\n#define QUALITY 1\n#define free":     false,
	} {
		file := p.write("b.hlsl", text+"\n#include \"all.h\"")
		r := p.run("b.hlsl")
		if got := r.Runs[0] == shared; got != want {
			t.Errorf("%q: shared = %v", text, got)
		}
		if use := slices.Collect(r.Uses())[0]; use.Macro.Span.File != file.ID {
			t.Errorf("%q: %s leads to another shader's definition", text, use.Name)
		}
	}
	p.write("part.h", "changed")
	expectOutput(t, p.run("a.hlsl"), "changed")
}

func TestAHeaderThatCountsIsSharedOnlyAtTheSameCount(t *testing.T) {
	p := newProject(t, "h.h", "__COUNTER__", "main.hlsl", "#include \"h.h\"\n#include \"h.h\"\n__COUNTER__")
	expectOutput(t, p.run("main.hlsl"), "0 1 2")
	expectOutput(t, p.run("main.hlsl"), "0 1 2")
}

var generatedFiles = []string{"m0.hlsl", "sub/m1.hlsl", "h0.h", "h1.h", "sub/h2.h", "sub/h3.h", "inc/h1.h", "inc/h4.h"}

// generate writes a file that is dense in whatever a header can depend on.
func generate(random *rand.Rand, index int) string {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	name := func() string { return pick("A", "B", "C", "AB", "F") }
	var lines []string
	for range random.IntN(7) {
		header := pick("h0.h", "h1.h", "h2.h", "sub/h2.h", "sub/h3.h", "h3.h", "h4.h")
		line := pick("#define "+name()+" "+pick("1", "2", "", name()), "#define F(x) "+pick("x##B", "#x", "x "+name()),
			"#undef "+name(), name()+" x", "F("+name()+")", `#include "`+header+`"`, `#include "`+header+`"`,
			pick("#pragma once", "__COUNTER__", "__INCLUDE_LEVEL__", "#error e", "#include <"+header+">", "__LINE__", "F("))
		if random.IntN(3) == 0 {
			line = pick("#ifdef "+name(), "#if "+name()+"+0", `#if __has_include("`+header+`")`) + "\n" + line + "\n#endif"
		}
		lines = append(lines, line)
	}
	if index < 2 {
		lines = append(lines, `#include "`+pick("", "../")+pick("h0.h", "h1.h")+`"`, `#include "`+pick("sub/", "")+`h2.h"`, name())
	}
	text := strings.Join(lines, "\n")
	if random.IntN(3) > 0 {
		text = fmt.Sprintf("#ifndef G%d\n#define G%[1]d\n%s\n#endif", index, text)
	}
	return text
}

func TestCachedAndUncachedRunsAgree(t *testing.T) {
	reused := 0
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		p, seen := newProject(t), map[*Run]bool{}
		for i, name := range generatedFiles {
			p.write(name, generate(random, i))
		}
		for step := range 20 {
			switch i := random.IntN(len(generatedFiles)); random.IntN(8) {
			case 0, 1:
				p.write(generatedFiles[i], generate(random, i))
			case 2:
				p.write(generatedFiles[i%2], generate(random, i%2))
			case 3:
				p.store.Close(p.path(generatedFiles[max(i, 2)]))
			case 4:
				p.target.IncludeDirs = []string{p.path("inc"), p.root}[:i%3]
			case 5:
				p.target.Defines = []target.Define{{Name: "A", Value: "1"}, {Name: "B", Value: "C"}}[:i%3]
				p.target.LegacyMacroExpansion = i%2 == 0
			}
			reference := NewCache()
			reference.neverReuse = true
			main := generatedFiles[random.IntN(2)]
			cached := p.run(main)
			if got, want := describe(cached), describe(p.runWith(reference, main)); got != want {
				t.Fatalf("seed %d, step %d:\n%s\nwithout the cache:\n%s", seed, step, got, want)
			}
			for _, run := range cached.Runs {
				if seen[run] {
					reused++
				}
				seen[run] = true
			}
		}
	}
	if reused < 500 {
		t.Errorf("only %d runs were reused, which proves little", reused)
	}
}

func TestRelexingAgreesWithLexing(t *testing.T) {
	pieces := []string{
		"\n",
		"\n",
		"\n",
		"\r\n",
		" ",
		"#",
		"#if",
		"#endif",
		"name",
		"a_rather_long_identifier",
		"1.",
		"x",
		"/",
		"*",
		"/*",
		"*/",
		"//",
		"\\",
		"\\\n",
		`"`,
		"+",
		"é",
	}
	random := rand.New(rand.NewPCG(1, 0))
	phrase := func(n int) (text string) {
		for range n {
			text += pieces[random.IntN(len(pieces))]
		}
		return text
	}
	p, l := newProject(t), new(lexer)
	for range 100 {
		old := l.lexFile(p.write("a.h", phrase(400)), nil)
		for range 30 {
			text := old.file.Text
			start := random.IntN(len(text) + 1)
			file := p.write("a.h", text[:start]+phrase(random.IntN(3))+text[min(start+random.IntN(6), len(text)):])
			got, want := l.relex(old, file), l.lexFile(file, nil)
			if !slices.Equal(got.tokens, want.tokens) || !slices.Equal(got.directives, want.directives) ||
				!slices.Equal(got.comments, want.comments) || got.openComment != want.openComment {
				t.Fatalf("from %q\nto   %q", text, file.Text)
			}
			old = got
		}
	}
}

func TestConcurrentRunsAndEdits(t *testing.T) {
	p := newProject(t, "h.h", "#define T(x) x##N\nT(N) N")
	var group sync.WaitGroup
	for worker := range 4 {
		group.Go(func() {
			name := fmt.Sprint(worker, ".hlsl")
			for i := range 100 {
				p.write(name, fmt.Sprintf("#define N %d\n#include \"h.h\"\nT(w%d_%d)", i%3, worker, i))
				expectOutput(t, p.run(name), fmt.Sprintf("NN %d w%d_%dN", i%3, worker, i))
			}
		})
	}
	group.Wait()
}

func TestMemoryIsFlatOverEdits(t *testing.T) {
	p := newProject(t, "all.h", "#include \"edited.h\"\n"+strings.Repeat("VALUE + ", 50))
	heapAfter := func(from, to int) int64 {
		for i := from; i < to; i++ {
			p.write("edited.h", fmt.Sprint("x // ", i/100))
			p.write("main.hlsl", fmt.Sprintf("%*s#define VALUE v\n#include \"all.h\"", i%500, ""))
			p.run("main.hlsl")
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	if early, late := heapAfter(0, 1000), heapAfter(1000, 10_000); late-early > 200<<10 {
		t.Errorf("the heap grew from %d to %d bytes", early, late)
	}
	runtime.KeepAlive(p)
}
