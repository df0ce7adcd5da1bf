package builtin

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/target"
)

func signatures(f *Intrinsic) string {
	var all []string
	for _, form := range f.Forms {
		all = append(all, form.Signature(f.Name))
	}
	return strings.Join(all, "; ")
}

func TestSignatures(t *testing.T) {
	for name, want := range map[string]string{
		"clamp":                 "T clamp(T x, T low, T high)",
		"dot":                   "scalar dot(T a, T b)",
		"isnan":                 "boolN isnan(floatN x)",
		"ObjectToWorld4x3":      "float4x3 ObjectToWorld4x3()",
		"unpack_s8s16":          "int16_t4 unpack_s8s16(int8_t4_packed bytes)",
		"printf":                "void printf(string format, ...)",
		"asuint":                "uintN asuint(T x); void asuint(doubleN x, out uintN low, out uintN high)",
		"CallShader":            "void CallShader(uint shaderIndex, inout any parameter)",
		"StructuredBuffer.Load": "T Load(int index); T Load(int index, out uint status)",

		"NodeOutput.GetThreadNodeOutputRecords": "ThreadNodeOutputRecords<T> GetThreadNodeOutputRecords(uint count)",
	} {
		f := LookupIntrinsic(name)
		if object, method, ok := strings.Cut(name, "."); ok {
			f = LookupObject(object).Method(method)
		}
		if got := signatures(f); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

// A slip in the notation would otherwise pass as a named type, or as a result that nothing determines.
func TestEveryRowIsWellFormed(t *testing.T) {
	legacySampler := regexp.MustCompile(`^sampler([123]D|CUBE)$`)
	identifier := regexp.MustCompile(`^[a-zA-Z]\w*$`)
	checkType := func(where string, typ Type, hasElement bool) {
		if typ.Named != "" && LookupObject(typ.Named) == nil && !legacySampler.MatchString(typ.Named) {
			t.Errorf("%s: unknown type %q", where, typ.Named)
		}
		if typ.Scalar == Element && !hasElement {
			t.Errorf("%s: there is no element type", where)
		}
	}
	checkFunction := func(f *Intrinsic, hasElement bool) {
		for _, form := range f.Forms {
			deducesScalar, deducesShape := false, false
			checkType(f.Name, form.Returns, hasElement)
			for _, p := range form.Params {
				checkType(f.Name, p.Type, hasElement)
				if !identifier.MatchString(p.Name) || p.Type.IsVoid() {
					t.Errorf("%s: bad parameter %q", f.Name, p)
				}
				deducesScalar = deducesScalar || p.Type.Scalar == form.Returns.Scalar
				deducesShape = deducesShape || p.Type.Shape == CommonShape
			}
			result := form.Returns
			if result.Scalar.IsClass() && !deducesScalar || result.Shape == CommonShape && !deducesShape {
				t.Errorf("%s: no argument determines the result", f.Name)
			}
			if result.IsVoid() && !f.Traits.Has(SideEffects) && !slices.ContainsFunc(form.Params, func(p Param) bool { return p.Out }) {
				t.Errorf("%s: does nothing", f.Name)
			}
		}
		if f.Traits.Has(Varying) && f.Traits.Has(WaveUniform|QuadUniform) {
			t.Errorf("%s: both varying and uniform", f.Name)
		}
		if strings.HasPrefix(f.Name, "Interlocked") != f.Traits.Has(Atomic) {
			t.Errorf("%s: the Atomic trait is wrong", f.Name)
		}
	}
	for _, f := range Intrinsics() {
		checkFunction(f, false)
	}
	for _, o := range Objects() {
		checkType(o.Name, o.Subscript, o.HasElement)
		for _, field := range o.Fields {
			checkType(o.Name, field.Type, o.HasElement)
		}
		for _, method := range o.Methods {
			checkFunction(method, o.HasElement)
			if o.Method(method.Name) != method {
				t.Errorf("%s.%s is listed twice", o.Name, method.Name)
			}
		}
	}
}

func TestEveryNameIsDocumentedAndDeclaredOnce(t *testing.T) {
	words := slices.Concat(Enums(), Predeclared())
	for _, f := range Intrinsics() {
		words = append(words, Word{f.Name, f.Doc})
	}
	for _, o := range Objects() {
		words = append(words, Word{o.Name, o.Doc})
	}
	for _, c := range Constants() {
		words = append(words, Word{c.Name, c.Doc})
		if c.Enum != "" && LookupEnum(c.Enum) == nil {
			t.Errorf("%s: no enum %s", c.Name, c.Enum)
		}
	}
	for _, word := range words {
		if !Declares(word.Name) {
			t.Errorf("%s is listed but cannot be looked up", word.Name)
		}
	}
	words = append(words, Keywords()...)
	for _, a := range Attributes() {
		words = append(words, Word{"[" + strings.ToLower(a.Name) + "]", a.Doc})
	}
	for _, s := range Semantics() {
		words = append(words, Word{s.Name, s.Doc})
	}
	seen := map[string]bool{}
	for _, word := range words {
		if seen[word.Name] || !strings.HasSuffix(word.Doc, ".") {
			t.Errorf("%s: listed twice, or without a sentence", word.Name)
		}
		seen[word.Name] = true
	}
}

func TestLookups(t *testing.T) {
	for _, name := range []string{"", "Lerp", "Texture2D", "RawBufferLoad", "StructuredBuffer<E>", "Load"} {
		if Declares(name) {
			t.Errorf("%q should not be declared", name)
		}
	}
	if s := LookupSemantic("sv_target3"); s == nil || s.AsOutput != target.Pixel || s.AsInput != target.NoStage {
		t.Errorf("sv_target3: %+v", s)
	}
	if LookupSemantic("TEXCOORD0") != nil || LookupAttribute("NumThreads") == nil || LookupKeyword("groupshared") == nil {
		t.Error("a semantic, attribute or keyword was looked up wrongly")
	}
	if o := LookupObject("RWStructuredBuffer"); o.Register != 'u' || !o.Writable || o.Subscript.Scalar != Element {
		t.Errorf("RWStructuredBuffer: %+v", o)
	}
	if ray := LookupObject("RayDesc"); ray.Field("Origin").Type.String() != "float3" || ray.Field("origin") != nil {
		t.Errorf("RayDesc: %+v", ray.Fields)
	}
}

func BenchmarkLookup(b *testing.B) {
	b.Run("first intrinsic", func(b *testing.B) {
		slot := &parsedFunctions[slices.Index(Intrinsics(), LookupIntrinsic("lerp"))]
		for b.Loop() {
			slot.Store(nil)
			LookupIntrinsic("lerp")
		}
	})
	b.Run("first RayQuery", func(b *testing.B) {
		slot := &parsedObjects[slices.Index(Objects(), LookupObject("RayQuery"))]
		for b.Loop() {
			slot.Store(nil)
			LookupObject("RayQuery")
		}
	})
	b.Run("miss in every table", func(b *testing.B) {
		for b.Loop() {
			Declares("albedo")
		}
	})
}
