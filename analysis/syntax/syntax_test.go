package syntax

import (
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

func split(t *testing.T, text string) []*Decl {
	store, flags := source.NewStore(), target.Default()
	file, err := store.Open(filepath.Join(t.TempDir(), "a.hlsl"), text, 1)
	if err != nil {
		t.Fatal(err)
	}
	return Split(preprocess.NewCache().Run(t.Context(), store.View(), file, &flags, preprocess.Options{}).Runs)
}

func TestSplit(t *testing.T) {
	for _, want := range [][]string{
		{"cbuffer C : register(b0) { float x; }", "float f() { return x; }"},
		{"struct S { float f() { return 1; } } s;", "namespace n {", "float x;", "}"},
		{`float x < string name = "x"; > = 1;`, "technique T { pass P { } }", "float y;"},
		{"SamplerState s : register(s0) { Filter = POINT; };", "template<typename T = float> T f(T x = (T) 0);"},
		{"float open() { if (1) { return 0; }", "float next() { return 1; }"},
		{"struct Unended { float x; }", "float next() { return 1; }"},
	} {
		text := ""
		var got, wanted []string
		for _, decl := range want {
			text += decl + "\n"
			wanted = append(wanted, Text(split(t, decl+" ")[0].Tokens))
		}
		for _, decl := range split(t, text) {
			got = append(got, Text(decl.Tokens))
		}
		if !slices.Equal(got, wanted) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRepairKeepsTheOtherStatements(t *testing.T) {
	editing := &Editing{}
	defer editing.Close()
	parser := Parser{Cache: &Cache{}, Editing: editing}
	for body, want := range map[string]string{
		"{ a = 1; float4 b = t.; c = 2; }": "{ a = 1; float4 b; c = 2; }",
		"{ a = f(1, ; c = 2; }":            "{ c = 2; }",
		"{ if (a { b = 1; } c = 2; }":      "{ { b = 1; } c = 2; }",
		"{ a = 1\n c = 2; }":               "{ a = 1; c = 2; }",
		"{ BRANCH if (a) b = 1; }":         "{ if (a) b = 1; }",
		"{ a = 1; c = 2;":                  "{ a = 1; c = 2; }",
	} {
		tree := parser.Body(split(t, "void f() "+body)[0])
		if got := Text(tree.Root().Tokens()); got != want || tree.Errors == nil {
			t.Errorf("%s became %s with the errors %v", body, got, tree.Errors)
		}
	}
}

func TestSkimKeepsStructureAndTypes(t *testing.T) {
	parser := Parser{Cache: &Cache{}}
	decl := split(t, "void f() { float2 a = g(1, 2), b = a; const int k = 2; a += b; if (a.x) b = 1; else b = t.Load(k); }")[0]
	tree := parser.Skim(decl, func(name preprocess.Name) bool { return name.String() == "Load" })
	if got, want := Text(tree.Root().Tokens()), "{ float2 a, b; const int k = 2; if (a.x); else b = t.Load(k); }"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestComposedBodiesEqualWholeOnes(t *testing.T) {
	statements := []string{
		"a = b - c / 2;", "float2 x = f(a, 1).xy, y;", "T<int> z = { 1, { 2 } };", "return;", "break;", ";", "a.b[1] *= (int)-c;",
		"struct S { float f() { return 1; } };", "typedef float F;", "case 1: i++;", "default: discard;",
	}
	var statement func(t *rapid.T, depth int) string
	statement = func(t *rapid.T, depth int) string {
		if depth == 0 {
			return rapid.SampledFrom(statements).Draw(t, "statement")
		}
		form := rapid.SampledFrom([]string{
			"%s %s", "if (a < b) { %s } else %s", "[unroll] for (int i = 0; i < 2; i++) %s %s",
			"do { %s } while (a); %s", "switch (a) { %s %s }",
		}).Draw(t, "form")
		return fmt.Sprintf(form, statement(t, rapid.IntRange(0, depth-1).Draw(t, "depth")), statement(t, depth-1))
	}
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	parser := Parser{Cache: &Cache{}}
	rapid.Check(t, func(r *rapid.T) {
		decl := split(t, "void f() { "+statement(r, 3)+" }")[0]
		tokens := decl.Tokens[decl.bodyStart:]
		composed, whole := parser.compose(tokens), parser.parse(tokens, bodyFrame)
		if composed == nil || !slices.Equal(composed.nodes, whole.nodes) {
			r.Fatalf("%s is composed as %v, not %v", Text(tokens), composed, whole.nodes)
		}
	})
}

func TestAHalfTypedStatementFailsWhereTheWholeBodyDoes(t *testing.T) {
	const statement = "float3 c = lerp ( a . rgb , t . Sample ( s , uv [ 1 ] ) . rgb , 0.5 )"
	parser, words := Parser{Cache: &Cache{}}, strings.Fields(statement)
	for _, form := range []string{"void f() { a = 1; %s return a; }", "void f() { if (a) { b(); %s } c = 2; }"} {
		for typed := 1; typed <= len(words); typed++ {
			decl := split(t, fmt.Sprintf(form, strings.Join(words[:typed], " ")))[0]
			tokens := decl.Tokens[decl.bodyStart:]
			composed, whole := parser.compose(tokens), parser.parse(tokens, bodyFrame)
			if composed == nil || !composed.failed || composed.failedAt != whole.failedAt {
				t.Errorf("%s fails at token %d, but is composed as %+v", Text(tokens), whole.failedAt, composed)
			}
		}
	}
}
