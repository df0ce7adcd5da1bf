package types

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
)

const declarations = `
typedef float T;
struct Light { float3 colour; int kind; };
cbuffer Frame { float4x4 view; Light sun; };
StructuredBuffer<Light> lights;
RWStructuredBuffer<float> sums;
Texture2D albedo, all[];
SamplerState smooth;
static const Light kLamp = { 1, 2, 3, 4.9 };
static const uint64_t kBig = 0xFFFFFFFFFFFFFFFFull;
float twice(float x) { return 2 * x; }
`

func declare(t *testing.T, text string) *Program {
	t.Helper()
	store, flags := source.NewStore(), target.Default()
	flags.Native16Bit = true
	file, err := store.Open(filepath.Join(t.TempDir(), "a.hlsl"), text, 1)
	if err != nil {
		t.Fatal(err)
	}
	result := preprocess.NewCache().Run(t.Context(), store.View(), file, &flags, preprocess.Options{})
	return Declare(syntax.Split(result.Runs), Options{Target: &flags, Cache: &syntax.Cache{}, Incomplete: result.Incomplete})
}

// typed checks an expression in a function with a variable of each usual type.
func typed(t *testing.T, expression string) (*Expr, *Body) {
	t.Helper()
	text := declarations + "void f(float x, float2 uv, float3 n, int i, uint u, bool b, const float k) { " + expression + "; }"
	body := declare(t, text).Functions("f")[0].Body()
	if len(body.Errors) > 0 {
		t.Fatalf("%s does not parse", expression)
	}
	return body.Block.Children[0].Expr, body
}

// shown writes a tree with each conversion as the name of its type.
func shown(e *Expr) string {
	var args []string
	for _, arg := range e.Args {
		args = append(args, shown(arg))
	}
	switch list := "(" + strings.Join(args, ", ") + ")"; e.Op {
	case OpConvert:
		return e.Type.String() + list
	case OpBinary, OpUnary:
		return e.Operator.String() + list
	case OpAssign:
		return e.Operator.String() + "=" + list
	case OpConditional:
		return "?" + list
	case OpIntrinsic:
		return e.Builtin.Intrinsic.Name + list
	case OpCall:
		return e.Symbol.String() + list
	case OpTexture:
		return e.Texture.Name.String() + list
	}
	return e.String()
}

func TestEachConversionIsANode(t *testing.T) {
	for expression, want := range map[string]string{
		"uv * i":                   "*(uv, float2(i))",
		"i < u":                    "<(uint(i), u)",
		"b + b":                    "+(int(b), int(b))",
		"x = i":                    "=(x, float(i))",
		"i *= x":                   "*=(i, x)",
		"i ? x : 1":                "?(bool(i), x, float(1))",
		"twice(u)":                 "twice(float(u))",
		"lerp(n, 0, i)":            "lerp(n, float3(0), float3(i))",
		"mul(n, view)":             "mul(n, float3x4(view))",
		"albedo.Sample(smooth, x)": "Sample(albedo, smooth, float2(x))",
	} {
		if e, _ := typed(t, expression); shown(e) != want {
			t.Errorf("%s is %s, want %s", expression, shown(e), want)
		}
	}
}

func TestAnIntrinsicCallNamesItsSignature(t *testing.T) {
	for expression, want := range map[string]string{
		"max(i, u)":       "uint: uint uint",
		"sqrt(i)":         "float: float",
		"dot(n, 1)":       "float: float3 float3",
		"transpose(view)": "float4x4: float4x4",
		"sincos(x, x, i)": "void: float float float",
		"asuint(uv)":      "uint2: float2",
	} {
		e, _ := typed(t, expression)
		got := e.Type.String() + ":"
		for _, param := range e.Builtin.Params {
			got += " " + param.String()
		}
		if got != want {
			t.Errorf("%s is %s, want %s", expression, got, want)
		}
	}
}

func TestWhatCanBeAssigned(t *testing.T) {
	for expression, want := range map[string]Access{
		"n.xy": Assignable, "sums[i]": Assignable, "n.xx": RepeatedLanes, "k": ReadOnly, "kLamp.kind": ReadOnly,
		"sun.colour.r": UniformValue, "lights[i].kind": ReadOnlyMemory, "x + 1": Temporary, "twice(x)": Temporary,
	} {
		if e, _ := typed(t, expression); e.Access != want {
			t.Errorf("%s has access %d, want %d", expression, e.Access, want)
		}
	}
}

func TestAMistakeIsInvalidAndRecordedOnce(t *testing.T) {
	e, body := typed(t, "normalize(uv.z + 1).w * n[2]")
	if e.Type.Kind != Invalid || len(body.Faults) != 1 || body.Faults[0].Kind != NoComponent {
		t.Errorf("the type is %d, with %d faults", e.Type.Kind, len(body.Faults))
	}
}

func TestWhatAMissingHeaderMayDeclareIsUnknown(t *testing.T) {
	body := declare(t, "#include \"absent.h\"\nvoid f() { fromHeader.x + 1; }").Functions("f")[0].Body()
	if e := body.Block.Children[0].Expr; e.Type.Kind != Unknown || len(body.Faults) > 0 {
		t.Errorf("the type is %d, with %d faults", e.Type.Kind, len(body.Faults))
	}
}

func TestAnUnsizedArrayIsNotOneOfUnknownSize(t *testing.T) {
	var lengths []int32
	for _, s := range declare(t, "#include \"absent.h\"\nTexture2D a[], b[COUNT], c[2 + 1]; static int d[] = {1, 2};").Variables {
		lengths = append(lengths, s.Type.Len)
	}
	if want := []int32{Unsized, 0, 3, 2}; !slices.Equal(lengths, want) {
		t.Errorf("the lengths are %v, want %v", lengths, want)
	}
}

func TestConstants(t *testing.T) {
	for expression, want := range map[string]string{
		// Each type wraps and rounds in its own width.
		"0u - 1":                       "4294967295",
		"(int)2147483647 + 1":          "-2147483648",
		"1u << 33":                     "2",
		"(int)-8 >> 1":                 "-4",
		"-7 / 2":                       "-3",
		"16777216.0f + 1":              "1.6777216e+07",
		"(int16_t)32767 + (int16_t)1":  "-32768",
		"2048.0h + 1.0h":               "2048",
		"kBig - 1":                     "18446744073709551614",
		"(1ull << 60) + 1":             "1152921504606846977",
		"kBig > 1":                     "true",
		"asuint(1.0f)":                 "1065353216",
		"asuint(asfloat(0x7F800000u))": "2139095040",
		"f32tof16(1.0f)":               "15360",
		// Parts of a value are known apart from the rest.
		"float3(x, 1, 2).zyx": "2 1 ?",
		"kLamp.kind":          "4",
		"kLamp.colour[1]":     "2",
		"false && b":          "false",
		// What the language leaves undefined is no constant.
		"1 / (int)0":  "?",
		"(int)1e20f":  "?",
		"sqrt(-1.0f)": "?",
		// A sign after a cast belongs to the operand, wherever the cast stands.
		"(T)-1":         "-1",
		"(T)-1 * 2":     "-2",
		"3 * (T)-1 + 1": "-2",
		"(T)-1 - (T)-2": "1",
		"(T)-(T)+2":     "-2",
		"sizeof(T) - 1": "3",
	} {
		e, _ := typed(t, expression)
		var parts []string
		for _, value := range (Evaluator{}).Evaluate(e) {
			parts = append(parts, value.String())
		}
		if got := strings.Join(parts, " "); got != want {
			t.Errorf("%s is %q, want %q", expression, got, want)
		}
	}
}

func TestOnlyASharedMethodHasALastingFingerprint(t *testing.T) {
	whole := declare(t, "struct Shared { int get() { return 1; } }; struct Edited { int get() { return 2; } };")
	base := declareOn(nil, whole.decls[:1], whole.options)
	p := declareOn(base, whole.decls, whole.options)
	if shared, edited := p.Methods[0].HasLastingFingerprint(p), p.Methods[1].HasLastingFingerprint(p); !shared || edited {
		t.Errorf("the base's method lasts: %v, and the program's own: %v", shared, edited)
	}
}
