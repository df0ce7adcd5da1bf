package analysis_test

import (
	"fmt"
	"strings"
	"testing"

	"hlsl-lsp/analysis/lint"
)

const resources = "Texture2D t; SamplerState s; uint n;\n"

func vertexShader(globals, body string) string {
	return resources + globals + "\nfloat4 main(float2 uv : TEXCOORD) : SV_Position { float4 c = 0;\n" + body + "\nreturn c; }\n"
}

// chain writes count lines, in which %[1]d is the line's number and %[2]d the one before.
func chain(count int, format string) string {
	var text strings.Builder
	for i := 1; i <= count; i++ {
		fmt.Fprintf(&text, format+"\n", i, i-1)
	}
	return text.String()
}

func TestLimits(t *testing.T) {
	repeat := strings.Repeat
	for name, c := range map[string]struct{ text, rule, message string }{
		"a header that includes itself twice": {"#include \"main.hlsl\"\n#include \"main.hlsl\"\n", "preprocessor", "include"},
		"a macro that doubles 60 times": {
			vertexShader("#define M0 1+\n"+chain(60, "#define M%d M%[2]d M%[2]d"), "c = M60 1;"), "limit", "limit",
		},
		"nested parentheses": {vertexShader("", "c = "+repeat("(", 300000)+"1"+repeat(")", 300000)+";"), "limit", "nesting limit"},
		"nested blocks":      {vertexShader("", repeat("{", 300000)+repeat("}", 300000)), "limit", "nesting limit"},
		"unclosed brackets":  {vertexShader("", "c = "+repeat("([", 150000)), "limit", "nesting limit"},
		"nested namespaces":  {repeat("namespace a {", 100000) + "float x = y;", "limit", "nesting limit"},
		"a very long sum":    {vertexShader("", "c = uv.x"+repeat(" + uv.y", 100000)+";"), "limit", "nesting limit"},
		"an endless function template": {
			vertexShader("template<int N> float f() { return f<N + 1>(); }", "c = f<0>();"), "limit", "template limit",
		},
		"a template that branches without end": {
			vertexShader("template<typename A, typename B> struct P { P<P<A, B>, A> x; P<B, P<A, B> > y; };", "P<int, float> p;"),
			"limit", "template limit",
		},
		"too many findings": {vertexShader("", repeat("c += t.Load(uv);\n", lint.MaxFindings+50)), "limit", "50 more are left out"},
		"a very long name":  {vertexShader("", "c = t."+repeat("x", 100000)+"();"), "unknown-method", "…"},
		"fifty functions that each call the next twice": {
			vertexShader("float4 f0(float2 p) { return t.Sample(s, p); }\n"+chain(50,
				"float4 f%d(float2 p) { return f%[2]d(p) + f%[2]d(p * 2); }"), "c = f50(uv);"),
			"derivatives-unavailable", "vertex shader does not have; use SampleLevel",
		},
		"structs that double": {
			vertexShader("struct S0 { float x; };\n"+chain(60, "struct S%d { S%[2]d a, b; };"), "S60 v = (S60)0; c = t.Sample(s, uv);"),
			"derivatives-unavailable", "",
		},
		"empty structs that double": {
			resources + "struct S0 { };\n" + chain(60, "struct S%d { S%[2]d a, b; };") + "struct In { S60 none; float2 uv : UV; };\n" +
				"float4 main(In i) : SV_Position { In j = (In)0; return t.Sample(s, i.uv); }", "derivatives-unavailable", "",
		},
		"constants that double": {
			vertexShader("static const float k0 = sin(n);\n"+chain(60, "static const float k%d = k%[2]d + k%[2]d;"),
				"c = t.Sample(s, k60);"), "derivatives-unavailable", "",
		},
		"namespaces that use each other": {
			vertexShader("namespace n0 {}\n"+chain(60, "namespace a%d { using namespace "+
				"n%[2]d; } namespace n%[1]d { using namespace n%[2]d; using namespace a%[1]d; }")+"using namespace n60;", "c = missing;"),
			"undeclared-name", "",
		},
		"nested unrolled loops": {
			vertexShader("", chain(12, "[unroll] for (int i%d = 0; i%[1]d < 1000; i%[1]d++) // %[2]d")+"c += t.Sample(s, uv);"),
			"derivatives-unavailable", "",
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := check(t, t.TempDir(), map[string]string{"main.hlsl": c.text}, "-T", "vs_6_6", "main.hlsl")
			var all []string
			for _, d := range r.found {
				if len(d.Message) > 4*lint.MaxMessage {
					t.Errorf("a message of %d bytes", len(d.Message))
				}
				if d.Rule.Name == c.rule && strings.Contains(d.Message, c.message) {
					return
				}
				all = append(all, r.describe(d))
			}
			t.Errorf("no %s with %q in %q", c.rule, c.message, all[:min(len(all), 3)])
		})
	}
}
