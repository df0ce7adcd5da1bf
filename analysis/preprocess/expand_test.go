package preprocess

import (
	"strings"
	"testing"

	"hlsl-lsp/analysis/target"
)

func TestOutput(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"numbers", "70.0.xxx 1.xx 1.#INF .5f 1e-3 0x1e+1 1.rgb 2.f", "70.0 . xxx 1 . xx 1.#INF .5f 1e-3 0x1e+1 1 . rgb 2.f"},
		{"operators", "a>>=b->c::d...<:+++", "a >>= b -> c :: d ... < : ++ +"},
		{"strings", `"a\"//b" 'c' L"d" é$`, `"a\"//b" 'c' L"d" é$`},
		{"comments", "a/**/b// c \\\nd\ne/\\\n*x*\\\n/f", "a b e f"},
		{"a drawing in a comment", "// /\\/\\ \na", "a"},
		{"continuations", "#define A 1 \\  \r\n2\rA ab\\\ncd +\\\n= \"x\\\ny\"", `1 2 abcd += "xy"`},
		{"self reference", "#define A A B\n#define B A\nA B", "A A A B"},
		{"name without arguments", "#define F(x) [x]\nF + F\n(1)", "F + [ 1 ]"},
		{"arguments from below", "#define F(x) [x]\n#define G F\nG(G)(2)", "[ F ] ( 2 )"},
		{"re-enabled after its end", "#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)", "2 * 9 * g"},
		{"painted in an argument", "#define I(x) x\n#define A I(A) 1\nI(A)", "A 1"},
		{"paste", "#define C(a,b) a##b\n#define X 1\n#define XY 2\nC(X,Y) C(,X) C(X,) C(,) C(a b,c d) C(<,<=) C(1,.0)",
			"2 1 1 a bc d <<= 1.0"},
		{"paste over empty", "#define C(a,b,c) x a##b##c\nC(1,,3) C(,,3) C(,,)", "x 13 x 3 x"},
		{"paste in an object", "#define A x ## y\nA", "xy"},
		{"pasted paste", "#define H # ## #\n#define I(x) x\nI(a H b)", "a ## b"},
		{"stringise", "#define S(x) #x\n#define X(x) S(x)\n#define E\n#define V 1\nS( a  \"b\\n\"+'c' ) S() X(a V) X(a E.b) S(\\)",
			`"a \"b\\n\"+'c'" "" "a 1" "a .b" ""`},
		{"variadic", "#define V(a,...) f(a, ##__VA_ARGS__)\nV(1) V(1,) V(1,2,3)", "f ( 1 ) f ( 1 , ) f ( 1 , 2 , 3 )"},
		{"only variadic", "#define W(...) f(0, ##__VA_ARGS__)\n#define N(rest...) rest\nW() N(1,2)", "f ( 0 ) 1 , 2"},
		{"directives in arguments", "#define F(x,y) y x\n#define T 1\nF(\n#if T\n(a\n#else\n(b\n#endif\n),c)", "c ( a )"},
		{"line and file", "__LINE__\n#define L __LINE__\nL\n#line 50 \"x\"\n__LINE__ __FILE__", `1 3 50 "x"`},
		{"new spellings are rescanned", "#define I(x) x\n#line 987654\n\nI(I(__LINE__))", "987655"},
		{"counter", "#define T(x) x x\nT(__COUNTER__) __COUNTER__", "0 0 1"},
		{"push_macro is ignored", "#define X 1\n#pragma push_macro(\"X\")\n#undef X\n#define X 2\n#pragma pop_macro(\"X\")\nX", "2"},
		{"pragma operator", "#define P(x) _Pragma(#x)\na P(pack_matrix(row_major)) b", "a b"},
		{"skipped text", "#if 0\n#bogus\ndon't\n#if 1/0\n#else\n#endif\n#elif 1\na\n#elif 1/0\n#else\nb\n#endif", "a"},
		{"not a directive", "#define H #\nH define\na # b", "# define a # b"},
	} {
		t.Run(c.name, func(t *testing.T) { expectOutput(t, preprocessText(t, c.text), c.want) })
	}
}

func TestConditions(t *testing.T) {
	for condition, holds := range map[string]bool{
		"1 + 2 * 3 == 7": true, "-1 < 0": true, "-1 < 0u": false, "-7 / 2 == -3 && -7 % 2 == -1": true,
		"0 && 1 / 0": false, "1 || 1 / 0": true, "1 ? 0 : 1 / 0": false, "0 ? 1 : 0 ? 1 : 2": true,
		"-8 >> 1 == -4 && 1 << 40 > 0": true, "~0 == -1 && (5 & 3 | 8 ^ 1) == 9": true, "2 >= 2 && 2 <= 1": false,
		"0x10 == 16 && 010 == 8 && 0b11 == 3ull": true, `'a' == 97 && '\n' == 10 && '\0' == 0`: true,
		"true && !false": true, "UNKNOWN": false, "defined ONE && !defined(UNKNOWN)": true, "HAS_ONE": true,
		`__has_include("main.hlsl")`: true, "__has_include(<none.h>)": false, "__has_include(<vk/spirv.h>)": true,
		"defined(__has_include) && !__has_feature(hlsl_vk_buffer_pointer)": true,
	} {
		want := map[bool]string{true: "yes", false: "no"}[holds]
		t.Run(condition, func(t *testing.T) {
			expectOutput(
				t,
				preprocessText(t, "#define ONE 1\n#define HAS_ONE defined(ONE)\n#if "+condition+"\nyes\n#else\nno\n#endif"),
				want,
			)
		})
	}
}

func TestProblemsDoNotEndTheRun(t *testing.T) {
	for _, c := range []struct {
		text        string
		kind        ProblemKind
		at, message string
	}{
		{`#include "none.h"`, MissingInclude, `"none.h"`, "cannot find include 'none.h'"},
		{"#include NAME", MissingInclude, "NAME", "not defined"},
		{"#include 3", BadDirective, "#include 3", "needs a file name"},
		{"#error no  \\\n way", ErrorDirective, "#error no  \\\n way", "#error no way"},
		{"#warning hm", WarningDirective, "#warning hm", "#warning hm"},
		{"#defnie A", BadDirective, "#defnie", "did you mean #define?"},
		{"#define F(a,a)", BadDirective, "a", "already has a parameter"},
		{"#define F(a", BadDirective, "a", "closing ')'"},
		{"#define F(a) #b", BadDirective, "#", "followed by a parameter"},
		{"#define F a ##", BadDirective, "##", "each side"},
		{"#define A 1\n#define A 2", MacroRedefined, "A", "already defined"},
		{"#endif", BadDirective, "#endif", "no #if"},
		{"#if 1", BadDirective, "#if 1", "no #endif"},
		{"#if 1\n#else\n#else\n#endif", BadDirective, "#else", "after the #else"},
		{"#ifdef\n#endif", BadDirective, "#ifdef", "name of a macro"},
		{"#if 1.5\n#endif", BadCondition, "1.5", "not an integer"},
		{"#if F(1)\n#endif", BadCondition, "F", "no such macro"},
		{"#if 1/0\n#endif", BadCondition, "/", "by zero"},
		{"#if defined(\n#endif", BadCondition, "defined", "name of a macro"},
		{"#line x", BadDirective, "#line x", "line number"},
		{"#define F(a,b)\nF(1)", BadMacroUse, "F(1)", "F(a, b) takes 2 arguments, but is given 1"},
		{"#define F(a)\nF(1, g(\n#if 1\n)\n#endif", BadMacroUse, "F", "no closing ')'"},
		{"#define C(a,b) a##b\nC(x,.)", BadMacroUse, "C(x,.)", "remove the ##"},
	} {
		r := preprocessText(t, c.text+"\nlast")
		if len(r.Problems) != 1 {
			t.Errorf("%q: problems %+v", c.text, r.Problems)
			continue
		}
		got := r.Problems[0]
		if got.Kind != c.kind || r.text(got.Span) != c.at || !strings.Contains(got.Message, c.message) {
			t.Errorf("%q: %+v at %q", c.text, got, r.text(got.Span))
		}
		if output := spell(r.Tokens()); !strings.HasSuffix(output, "last") {
			t.Errorf("%q: the output is %q", c.text, output)
		}
	}
	if r := preprocessText(t, "a /* b"); len(r.Problems) != 1 || r.Problems[0].Kind != UnterminatedComment {
		t.Errorf("open comment: %+v", r.Problems)
	}
}

func TestTargets(t *testing.T) {
	p := newProject(
		t,
		"main.hlsl",
		"__SHADER_TARGET_STAGE __SHADER_TARGET_MINOR __HLSL_VERSION __HLSL_ENABLE_16_BIT __SPIRV_MINOR_VERSION__ F(A)",
	)
	p.target = target.Target{Stage: target.Compute, Model: target.Model62, Language: 2018, Native16Bit: true, SPIRV: true,
		Vulkan: target.Vulkan{Environment: "vulkan1.2"}, Defines: []target.Define{{Name: "F(x)", Value: "-x"}, {Name: "A", Value: "7"}}}
	expectOutput(t, p.run("main.hlsl"), "5 2 2018 1 5 - 7")

	p = newProject(
		t,
		"main.hlsl",
		"#define C(a,b) a##b\n#define N 3\nC(t,N)",
		"old.fx",
		"#define S(t) t##.Sample\nS(map) __hlsl_dx_compiler",
	)
	expectOutput(t, p.run("main.hlsl"), "tN")
	p.target.LegacyMacroExpansion = true
	expectOutput(t, p.run("main.hlsl"), "t3")
	p.target = target.Target{Model: target.Model50}
	expectOutput(t, p.run("old.fx"), "map . Sample __hlsl_dx_compiler")
}
