package treesitter

import (
	"context"
	"flag"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	sitter "github.com/smacker/go-tree-sitter"
	"github.com/smacker/go-tree-sitter/c"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	// The command line can still override these.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "300", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func TestNodes(t *testing.T) {
	tree := Parse([]byte("int a = b << 10;"))
	want := []Node{
		{KindTranslationUnit, NoField, 0, 0, 16, 9},
		{KindDeclaration, NoField, 0, 0, 16, 9},
		{KindPrimitiveType, FieldType, 0, 0, 3, 3},
		{KindDeclarator, FieldDeclarator, 0, 4, 15, 9},
		{KindIdentifier, FieldName, 0, 4, 5, 5},
		{KindBinaryExpression, FieldValue, 0, 8, 15, 9},
		{KindIdentifier, FieldLeft, 0, 8, 9, 7},
		{KindLessLess, FieldOperator, 0, 10, 12, 8},
		{KindNumber, FieldRight, 0, 13, 15, 9},
	}
	if !slices.Equal(tree.Nodes, want) {
		t.Fatalf("got %v", tree.Nodes)
	}
	if got := slices.Collect(tree.Children(3)); !slices.Equal(got, []uint32{4, 5}) {
		t.Errorf("children of the declarator: %v", got)
	}
	if tree.Child(3, FieldValue) != 5 || tree.Child(3, FieldLeft) != 0 {
		t.Error("Child must find children, and not their descendants")
	}
}

func TestEmptyText(t *testing.T) {
	if tree := Parse(nil); tree.HasError || tree.String() != "(translation_unit)" {
		t.Errorf("got %s", tree)
	}
}

func TestMissingTokenIsNamed(t *testing.T) {
	tree := Parse([]byte("void f() { color = tint * g(1) }"))
	if i := slices.IndexFunc(tree.Nodes, Node.Missing); i < 0 || tree.Nodes[i].Kind.String() != ";" {
		t.Errorf("got %s", tree)
	}
}

func TestErrorOffset(t *testing.T) {
	padding := strings.Repeat("float a = b * c; /* é */\n", 40)
	for _, marked := range []string{
		"§) a;",
		"void f() { a = §; }",
		"void f() { a = b §c = d; }",
		"void f() {\n  g(1, 2§;\n}",
		"void f() { t.§(s, uv); }",
		"void f() { if (a §{ b(); } }",
		"void f() { a = §@ 1; }",
		"void f() { a = 1;§",
		"struct S { float a §float b; };",
		"Texture2D<float4 §t;",
		"float4 f(float2 uv : §) { return 0; }",
		"void f() {\n" + padding + "a = (b + §);\n" + padding + "c = ; }",
		"void f() { g(1 // " + strings.Repeat("long ", 40) + "\n§; }",
	} {
		want := strings.Index(marked, "§")
		tree := Parse([]byte(strings.Replace(marked, "§", "", 1)))
		if !tree.HasError || int(tree.ErrorOffset) != want {
			t.Errorf("%.60q: error %v at %d, want %d", marked, tree.HasError, tree.ErrorOffset, want)
		}
	}
}

func TestAnyBytesGiveAWellFormedTree(t *testing.T) {
	pieces := strings.Fields("a ( ) { } [ ] < > ; , . :: 0 float if struct template = + \" ' # /* \\ \x00 \xff \xc3 é")
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 20, 60).Draw(t, "pieces"), " ")
		tree := Parse([]byte(text))
		for i, node := range tree.Nodes {
			if int(node.Next) <= i || int(node.Next) > len(tree.Nodes) || node.Start > node.End || int(node.End) > len(text) {
				t.Fatalf("node %d is %+v", i, node)
			}
		}
		if int(tree.ErrorOffset) > len(text) {
			t.Fatalf("error at %d", tree.ErrorOffset)
		}
	})
}

func TestDeepNesting(t *testing.T) {
	const depth = 100_000
	for _, text := range []string{
		"int a = " + strings.Repeat("(", depth) + "1" + strings.Repeat(")", depth) + ";",
		"int a = 1" + strings.Repeat(" + 1", depth) + ";",
		"void f() " + strings.Repeat("{", depth) + strings.Repeat("}", depth),
	} {
		if tree := Parse([]byte(text)); tree.HasError || len(tree.Nodes) < depth {
			t.Errorf("%.20s: error %v, %d nodes", text, tree.HasError, len(tree.Nodes))
		}
		if tree := Parse([]byte(text[:len(text)-1])); !tree.HasError {
			t.Errorf("%.20s: no error once cut short", text)
		}
	}
}

func TestAbandonedParseDoesNotResume(t *testing.T) {
	if tree := parseWithin([]byte(strings.Repeat("int a = b + c;", 10_000)), time.Microsecond); !tree.TimedOut {
		t.Fatal("the limit was ignored")
	}
	// The pool is a queue, so this many calls reach the same parser again.
	for range cap(idle) {
		if tree := Parse([]byte("int a;")); tree.HasError || len(tree.Nodes) != 5 {
			t.Fatalf("got %.200s", tree)
		}
	}
}

func TestConcurrentParses(t *testing.T) {
	var group sync.WaitGroup
	for _, c := range corpus(t) {
		want := Parse([]byte(c.text))
		group.Go(func() {
			for range 20 {
				if !reflect.DeepEqual(Parse([]byte(c.text)), want) {
					t.Errorf("%s: the tree changed", c.name)
				}
			}
		})
	}
	group.Wait()
}

// Most random edits break the text, which hides the incremental path. So an edit that breaks it is
// usually undone, and some of the insertions are whole phrases.
func TestEditsGiveTheSameTreeAsAFreshParse(t *testing.T) {
	cases := corpus(t)
	insertions := strings.Split("| |\n|a|1|.|,|;|<|>|>>|(|)|{|}|[|]|::|=|-|é|/*|*/|//|#|\"|float|sample|const |"+
		"<b>|(c)| > (d)| < e| + 1|.x|[0]|a;|int a;|(T)|, b|else ;|/* > */", "|")
	incremental := 0
	rapid.Check(t, func(t *rapid.T) {
		var document Document
		defer document.Close()
		text := []byte(rapid.SampledFrom(cases).Draw(t, "case").text)
		wasValid := !document.Update(text).HasError
		check := func(text []byte) bool {
			got, want := document.Update(text), Parse(text)
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("%q:\n got %s\nwant %s", text, got, want)
			}
			if wasValid && !got.HasError {
				incremental++
			}
			wasValid = !got.HasError
			return wasValid
		}
		for range 20 {
			start := rapid.IntRange(0, len(text)).Draw(t, "start")
			end := min(len(text), start+rapid.SampledFrom([]int{0, 0, 1, 2, 6}).Draw(t, "removed"))
			edited := slices.Concat(text[:start], []byte(rapid.SampledFrom(insertions).Draw(t, "inserted")), text[end:])
			if check(edited) || rapid.IntRange(0, 19).Draw(t, "keep") == 10 {
				text = edited
			} else {
				check(text)
			}
		}
	})
	if incremental < 500 {
		t.Errorf("only %d edits were parsed incrementally", incremental)
	}
}

// benchmarkFunction is valid as both HLSL and C, with a space between tokens.
func benchmarkFunction(repeats int) (text []byte, tokens int) {
	const body = `float3 a = f ( b ) * c . x ; a = b ; S s = g ( a , 1.0 - d . y * 2 ) ;
for ( int i = 0 ; i < n ; ++ i ) { sum += t . Sample ( s , uv + float2 ( i , 0 ) * step ) . rgb * w [ i ] ; }
if ( a . x > 0.5 && ! b ) return ( float ) n / ( k + 1 ) ;
`
	source := "float4 main ( float2 uv ) {\n" + strings.Repeat(body, repeats) + "}"
	return []byte(source), len(strings.Fields(source))
}

func perToken(b *testing.B, tokens int, parse func()) {
	for b.Loop() {
		parse()
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*tokens), "ns/token")
}

func BenchmarkParse(b *testing.B) {
	text, tokens := benchmarkFunction(10)
	b.Run("fresh", func(b *testing.B) { perToken(b, tokens, func() { Parse(text) }) })
	b.Run("keystroke", func(b *testing.B) {
		var document Document
		defer document.Close()
		edited := slices.Clone(text)
		digit := len(text)/2 + slices.Index(text[len(text)/2:], '0')
		perToken(b, tokens, func() {
			edited[digit] ^= 1
			document.Update(edited)
		})
	})
	b.Run("error", func(b *testing.B) {
		broken := slices.Concat(text[:len(text)-1], []byte("t . ; }"))
		perToken(b, tokens, func() { Parse(broken) })
	})
	// The peer only parses. It does not flatten.
	b.Run("tree-sitter-c", func(b *testing.B) {
		parser := sitter.NewParser()
		defer parser.Close()
		parser.SetLanguage(c.GetLanguage())
		perToken(b, tokens, func() {
			tree, err := parser.ParseCtx(context.Background(), nil, text)
			if err != nil {
				b.Fatal(err)
			}
			tree.Close()
		})
	})
}
