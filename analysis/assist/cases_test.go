package assist_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/assist"
	"hlsl-lsp/analysis/source"
)

// shader is a text in which ‸ marks the cursor, and «» each span that a question should give.
type shader struct {
	*analysis.Document
	cursor uint32
	marked []source.Span
	scope  analysis.Scope
}

func open(t *testing.T, marked string) *shader {
	t.Helper()
	return openAs(t, "a.hlsl", marked)
}

func openAs(t *testing.T, name, marked string) *shader {
	t.Helper()
	s, text := &shader{}, ""
	for _, r := range marked {
		switch at := uint32(len(text)); r {
		case '‸':
			s.cursor = at
		case '«':
			s.marked = append(s.marked, source.Span{Start: at})
		case '»':
			s.marked[len(s.marked)-1].End = at
		default:
			text += string(r)
		}
	}
	w := analysis.NewEditorWorkspace()
	t.Cleanup(w.Shutdown)
	file, err := w.Open(filepath.Join(t.TempDir(), name), text, 1)
	if err != nil {
		t.Fatal(err)
	}
	if s.Document, err = w.Snapshot().Document(t.Context(), file, analysis.Choice{}); err != nil {
		t.Fatal(err)
	}
	for i := range s.marked {
		s.marked[i].File = file.ID
	}
	s.scope = analysis.Scope{Snapshot: s.Snapshot, Open: []string{file.Path}, Flags: func(string) *analysis.Flags { return nil }}
	return s
}

func (s *shader) wantMarked(t *testing.T, got []source.Span) {
	t.Helper()
	slices.SortFunc(got, func(a, b source.Span) int { return int(a.Start) - int(b.Start) })
	if !slices.Equal(got, s.marked) {
		t.Errorf("got %v, want %v in\n%s", got, s.marked, s.File.Text)
	}
}

func TestDefinition(t *testing.T) {
	for _, marked := range []string{
		"float x; float f(float «x») { return ‸x; }",
		"float f(int i); float «f»(int i) { return 0; } float f(float x) { return ‸f(1); }",
		"struct S { float «a»; }; float a; float f(S s) { return s.‸a; }",
		"#define «TWICE»(x) x * 2\nfloat f() { return ‸TWICE(1); }",
		"#define DECLARE(n) Texture2D n\nDECLARE(«art»); float4 f() { return ‸art.Load(0); }",
		"namespace n { float «v»; } float v; float f() { return n::‸v; }",
	} {
		s := open(t, marked)
		s.wantMarked(t, s.Definition(t.Context(), s.cursor))
	}
}

func TestReferences(t *testing.T) {
	for _, marked := range []string{
		"float «‸x»; float f(float x) { return x; } float g() { return «x»; }",
		"struct A { float «v»; }; struct B { float v; }; float f(A a, B b) { return a.«‸v» + b.v; }",
		"#define «‸N» 2\n#if «N» > 1\nfloat a[«N»];\n#endif",
		"float «‸gain»;\n#define LOUD («gain» * 2)\nfloat f() { return LOUD; }",
	} {
		s := open(t, marked)
		found, err := s.References(t.Context(), s.cursor, s.scope)
		if err != nil {
			t.Fatal(err)
		}
		var spans []source.Span
		for _, occurrence := range found {
			spans = append(spans, occurrence.Span)
		}
		s.wantMarked(t, spans)
	}
}

func TestRenameRefusesWithTheReason(t *testing.T) {
	for marked, want := range map[string]string{
		"float ‸a; float b;":                       "'b' is already declared at a.hlsl:1",
		"float ‸a; float f(float b) { return a; }": "'b' is already used at a.hlsl:1",
		"#define b 1\nfloat ‸a;":                   "'b' is a macro",
		"float f() { return ‸sin(1); }":            "it is built in",
	} {
		s := open(t, marked)
		if _, err := s.Rename(t.Context(), s.cursor, "b", s.scope); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", marked, err, want)
		}
	}
}

func TestRenameKeepsClearOfBuiltInWords(t *testing.T) {
	for _, c := range []struct{ marked, to string }{
		{"cbuffer C { float ‸a; }; float f(float x) { return saturate(x); }", "saturate"},
		{"struct S { float ‸a; float f(float x) { return length(x); } };", "length"},
		{"float ‸a;", "line"},
	} {
		s := open(t, c.marked)
		if _, err := s.Rename(t.Context(), s.cursor, c.to, s.scope); err == nil {
			t.Errorf("%s: %s is accepted", c.marked, c.to)
		}
	}
	s := open(t, "struct S { float ‸a; }; float f(float x) { return length(x); }")
	if _, err := s.Rename(t.Context(), s.cursor, "length", s.scope); err != nil {
		t.Error(err)
	}
}

func TestHover(t *testing.T) {
	for marked, want := range map[string]string{
		"// In metres.\nfloat height; float f() { return ‸height; }": "In metres.",
		"static const int n = 2 * 3; int f() { return ‸n; }":         "6",
		"#define SQ(x) x * x\nfloat f() { return ‸SQ(3); }":          "3 * 3",
		"float f(float3 v) { return ‸dot(v, v); }":                   "dot(",
	} {
		s := open(t, marked)
		if got := s.Hover(t.Context(), s.cursor); got == nil || !strings.Contains(fmt.Sprint(got.Blocks), want) {
			t.Errorf("%s: got %v, want %q", marked, got, want)
		}
	}
}

func TestCompletion(t *testing.T) {
	for _, c := range []struct{ marked, offered, absent string }{
		{"struct S { float near; }; float far; float f(S s) { return s.‸ }", "near", "far"},
		{"float f(float2 v) { return v.‸ }", "y", "z"},
		{"Texture2DMS<float4> t; float4 f() { return t.‸ }", "Load", "Sample"},
		{"float f() { float early; e‸; float eventual; }", "early", "eventual"},
	} {
		s := open(t, c.marked)
		items := s.Complete(t.Context(), s.cursor, false).Items
		has := func(label string) bool {
			return slices.ContainsFunc(items, func(item assist.Completion) bool { return item.Label == label })
		}
		if !has(c.offered) || has(c.absent) {
			t.Errorf("%s: %s is offered: %v, and %s: %v", c.marked, c.offered, has(c.offered), c.absent, has(c.absent))
		}
	}
}

func TestSignatureHelpFollowsTheArgument(t *testing.T) {
	s := open(t, "float mix(float a) { return a; } float mix(float a, float b) { return a; } float f() { return mix(1, ‸")
	help := s.SignatureHelp(t.Context(), s.cursor)
	if help == nil || help.Argument != 1 || help.Signatures[help.Active].Label != "float mix(float a, float b)" {
		t.Errorf("got %+v", help)
	}
}

func outlineText(entries []*assist.Entry) string {
	var names []string
	for _, e := range entries {
		if e.Children == nil {
			names = append(names, e.Name)
		} else {
			names = append(names, e.Name+"{"+outlineText(e.Children)+"}")
		}
	}
	return strings.Join(names, " ")
}

func TestOutlineNestsDeclarations(t *testing.T) {
	s := open(t, "#define N 2\ncbuffer Frame { float time; }\nnamespace n { struct S { float a; }; }\nfloat f() { float local; }")
	if got := outlineText(s.Outline(t.Context())); got != "N Frame{time} n{S{a}} f" {
		t.Errorf("got %s", got)
	}
}
