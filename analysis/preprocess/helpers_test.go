package preprocess

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// project is a set of open buffers in a folder that does not exist.
type project struct {
	t       testing.TB
	root    string
	store   *source.Store
	cache   *Cache
	target  target.Target
	options Options
}

// newProject takes names and texts in turn.
func newProject(t testing.TB, files ...string) *project {
	p := &project{t: t, root: source.Absolute("no-such-folder"), store: source.NewStore(), cache: NewCache(), target: target.Default()}
	for i := 0; i < len(files); i += 2 {
		p.write(files[i], files[i+1])
	}
	return p
}

func (p *project) path(name string) string { return filepath.Join(p.root, name) }

func (p *project) write(name, text string) *source.File {
	file, err := p.store.Open(p.path(name), text, 0)
	if err != nil {
		p.t.Fatal(err)
	}
	return file
}

func (p *project) run(name string) *Result { return p.runWith(p.cache, name) }

func (p *project) runWith(cache *Cache, name string) *Result {
	view := p.store.View()
	file, err := view.Read(p.path(name))
	if err != nil {
		p.t.Fatal(err)
	}
	return cache.Run(context.Background(), view, file, &p.target, p.options)
}

func preprocessText(t testing.TB, text string) *Result {
	return newProject(t, "main.hlsl", text).run("main.hlsl")
}

func spell(tokens []Token) string {
	words := make([]string, len(tokens))
	for i, t := range tokens {
		words[i] = t.String()
	}
	return strings.Join(words, " ")
}

func (r *Result) text(span source.Span) string { return r.File(span.File).Slice(span) }

func expectOutput(t *testing.T, r *Result, want string) {
	t.Helper()
	if got := spell(r.Tokens()); got != want || len(r.Problems) > 0 {
		t.Errorf("got  %s\nwant %s\nproblems: %+v", got, want, r.Problems)
	}
}

// describe writes out everything that a caller can learn from a result.
func describe(r *Result) string {
	var out strings.Builder
	macro := func(m *Macro) string {
		if m == nil {
			return "none"
		}
		return fmt.Sprint(m.Signature(), m.Body(), m.Span)
	}
	for _, run := range r.Runs {
		for _, t := range run.Tokens {
			spelled, ok := t.Spelled()
			fmt.Fprintln(&out, t, t.Site(), spelled, ok, t.flags)
		}
		fmt.Fprintln(&out, "end of run", run.File)
	}
	fmt.Fprintln(&out, r.Problems, r.Incomplete, slices.Collect(r.Includes()), slices.Collect(r.Pragmas()))
	for use := range r.Uses() {
		fmt.Fprintln(&out, use.Kind, use.Name, use.Span, use.NameSpan, macro(use.Macro))
	}
	for _, id := range slices.Sorted(maps.Keys(r.Files())) {
		fmt.Fprintln(&out, id, r.Inactive(id))
	}
	macros := r.Macros()
	for _, name := range slices.Sorted(maps.Keys(macros)) {
		if !macros[name].Predefined {
			fmt.Fprintln(&out, macro(macros[name]))
		}
	}
	return out.String()
}
