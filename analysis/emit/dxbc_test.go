package emit

import (
	"testing"

	"hlsl-lsp/analysis/target"
)

// A later model is lowered as 5.1. Package explain compares whole shaders with what was recorded from FXC.

func TestDXBCForms(t *testing.T) {
	const tiled = "Tiled resources"
	const uv = "%uv.xyxx, %t.xyzw, %s"
	bound := func(index *Operand) func(*Call) {
		return func(c *Call) {
			c.Texture = Resource{Name: "t", HasRegister: true, Register: 3, Index: index}
			c.Sampler = Resource{Name: "s", HasRegister: true, Register: 1}
		}
	}
	two := Constant(Literal, 2)
	expect(t, DXBC, []expectation{
		{"sample", with(callOf("Texture2D<float3>", "Sample", "s", "p.zw"), bound(nil)),
			"sample %result.xyz, %p.zwzz, T%t[3].xyzw, S%s[1]\n", ""},
		{"a constant index", with(callOf("Texture2D", "Sample", "s", "0.25 0.5"), bound(&two)),
			"l(0.250000, 0.500000, 0.000000, 0.000000), T%t[5].xyzw, S%s[1]\n", ""},
		{"a dynamic index", with(callOf("Texture2D", "Sample", "s", "uv"), bound(&Operand{Text: "i"})), "T%t[%i + 3].xyzw", ""},
		{"an offset", callOf("Texture2D", "Sample", "s", "uv", "1 -2"), "sample_aoffimmi(1,-2,0) %result.xyzw, " + uv + "\n", ""},
		{"sample_b", callOf("Texture2D", "SampleBias", "s", "uv", "b"), "sample_b %result.xyzw, " + uv + ", %b\n", ""},
		{"sample_l", callOf("Texture2D", "SampleLevel", "s", "uv", "2"), "sample_l %result.xyzw, " + uv + ", l(2.000000)\n", ""},
		{"sample_d", callOf("Texture2D", "SampleGrad", "s", "uv", "dx", "dy"),
			"sample_d %result.xyzw, " + uv + ", %dx.xyxx, %dy.xyxx\n", ""},
		{"sample_c", callOf("Texture2D", "SampleCmp", "s", "uv", "z"), "sample_c %result.x, %uv.xyxx, %t.xxxx, %s, %z\n", ""},
		{"sample_c_lz", callOf("Texture2D", "SampleCmpLevelZero", "s", "uv", "z"),
			"sample_c_lz %result.x, %uv.xyxx, %t.xxxx, %s, %z\n", ""},

		{"a clamp", callOf("Texture2D", "Sample", "s", "uv", "0 0", "c"), "sample_cl_s %result.xyzw, null, " + uv + ", %c\n", tiled},
		{"a status", callOf("Texture2D", "SampleBias", "s", "uv", "b", "1 1", "0", "st"),
			"sample_b_cl_s_aoffimmi(1,1,0) %result.xyzw, %st.x, " + uv +
				", %b, l(0.000000)\ncheck_access_fully_mapped %st.x, %st.x\n", tiled},
		{"a clamp of 0", callOf("Texture2D", "Sample", "s", "uv", "0 0", "0"), "sample_aoffimmi(0,0,0) %result.xyzw, " + uv + "\n", ""},
		{"a clamp of 0 and an unused status", with(callOf("Texture2D", "Sample", "s", "uv", "0 0", "0", "st"), status(StatusUnused)),
			"sample_aoffimmi(0,0,0) %result.xyzw, " + uv + "\n", ""},
		{"sample_d_cl_s", callOf("TextureCube", "SampleGrad", "s", "d", "dx", "dy", "c"),
			"sample_d_cl_s %result.xyzw, null, %d.xyzx, ", tiled},
		{"sample_c_cl_s", callOf("TextureCube", "SampleCmp", "s", "d", "z", "c", "st"),
			"sample_c_cl_s %result.x, %st.x, %d.xyzx, %t.xxxx, %s, %z, %c\n", tiled},
		{"sample_l_s", callOf("TextureCube", "SampleLevel", "s", "d", "m", "st"), "sample_l_s %result.xyzw, %st.x, ", tiled},
		{"sample_c_lz_s", callOf("TextureCube", "SampleCmpLevelZero", "s", "d", "z", "st"), "sample_c_lz_s %result.x, %st.x, ", tiled},

		{"gather4", callOf("Texture2D<float>", "GatherGreen", "s", "uv", "-8 7"),
			"gather4_aoffimmi(-8,7,0) %result.xyzw, " + uv + ".y\n", ""},
		{"gather4_c", callOf("Texture2D", "GatherCmp", "s", "uv", "z"), "gather4_c %result.xyzw, " + uv + ".x, %z\n", ""},
		{"gather4_po", callOf("Texture2D", "Gather", "s", "uv", "8 0"),
			"gather4_po %result.xyzw, %uv.xyxx, l(8, 0, 0, 0), %t.xyzw, %s.x\n", ""},
		{"gather4_po_c_s", callOf("Texture2D", "GatherCmp", "s", "uv", "z", "o", "st"),
			"gather4_po_c_s %result.xyzw, %st.x, %uv.xyxx, %o.xyxx, %t.xyzw, %s.x, %z\n", tiled},
		{"four offsets", callOf("Texture2D", "GatherRed", "s", "uv", "1 0", "0 1", "o", "o", "st"),
			"gather4_s_aoffimmi(0,1,0) %result.y, %next_status.x, " + uv +
				".x\ncheck_access_fully_mapped %next_status.x, %next_status.x\n" +
				"and %st.x, %next_status.x, %st.x\ngather4_po_s %result.z", tiled},

		{"ld", callOf("Texture2D", "Load", "p"), "ld %result.xyzw, %p.xyzz, %t.xyzw\n", ""},
		{"the mip is in w", callOf("Texture1D", "Load", "5 2", "1"), "ld_aoffimmi(1,0,0) %result.xyzw, l(5, 0, 0, 2), ", ""},
		{"a subscript", callOf("Texture2D", "[]", "p"),
			"mov %address.xy, %p.xyxx\nmov %address.w, l(0)\nld %result.xyzw, %address.xyww, ", ""},
		{"ld_s", callOf("Buffer<uint>", "Load", "i", "st"), "ld_s %result.x, %st.x, %i, %t.xyzw\n", tiled},
		{"ldms", callOf("Texture2DMS<float4>", "Load", "p", "3"), "ldms %result.xyzw, %p.xyxx, %t.xyzw, l(3)\n", ""},
		{"ld_uav_typed", callOf("RWTexture2D<float2>", "[]", "p"), "ld_uav_typed %result.xy, %p.xyxx, %t.xyzw\n",
			"Typed UAV Load Additional Formats"},
		{"ld_raw_s", callOf("ByteAddressBuffer", "Load3", "at", "st"), "ld_raw_s %result.xyz, %st.x, %at, %t.xyzx\n", tiled},
		{"ld_structured_s", callOf("StructuredBuffer<float>", "Load", "i", "st"),
			"ld_structured_s %result.x, %st.x, %i, l(0), %t.xxxx\n", tiled},
		{"store_uav_typed", with(callOf("RWTexture2D<float4>", "[]=", "p", "v"), bound(nil)),
			"store_uav_typed U%t[3].xyzw, %p.xyxx, %v.xyzw\n", ""},

		{"lod", callOf("Texture2D", "CalculateLevelOfDetail", "s", "uv"), "lod %result.x, %uv.xyxx, %t.x, %s\n", ""},
		{"lod, unclamped", callOf("Texture2D", "CalculateLevelOfDetailUnclamped", "s", "uv"), "%t.y, %s\n", ""},
		{"resinfo", callOf("Texture2D", "GetDimensions", "m", "w", "h", "n"), "resinfo_uint %size.xyw, %m, %t.xyzw\n", ""},
		{"sampleinfo", callOf("Texture2DMS<float>", "GetDimensions", "w", "h", "n"),
			"resinfo_uint %size.xy, l(0), %t.xyzw\nsampleinfo_uint %samples.x, %t.x\n", ""},
		{"samplepos", callOf("Texture2DMS<float>", "GetSamplePosition", "i"), "samplepos %result.xy, %t.xyxx, %i\n", ""},
		{"bufinfo", callOf("Buffer", "GetDimensions", "n"), "bufinfo %size.x, %t.xyzw\n", ""},
	})
}

func TestDXBCOfModel50(t *testing.T) {
	const floats = "(float,float,float,float)"
	in50 := func(call *Call) *Call { return with(call, model(target.Model50)) }
	inRegister := func(c *Call) { c.Texture = Resource{HasRegister: true, Register: 3} }
	expect(t, DXBC, []expectation{
		{"names come before values", with(in50(callOf("Texture2DArray", "Sample", "s", "p", "1 -2")), inRegister),
			"sample_aoffimmi_indexable(1,-2,0)(texture2darray)" + floats + " %result.xyzw, %p.xyzx, t3.xyzw, %s\n", ""},
		{"_uint comes last", in50(callOf("Texture2D<unorm float>", "GetDimensions", "w", "h")),
			"resinfo_indexable(texture2d)(unorm,unorm,unorm,unorm)_uint %size.xy", ""},
		{"a bias is clamped", in50(callOf("Texture2D", "SampleBias", "s", "uv", "40")), "%s, l(15.990000)\n", ""},
		{"a double fills two components", in50(callOf("Buffer<double>", "Load", "i")),
			"(double,<continued>,<unused>,<unused>) %result.xy, ", "Double-precision floating point"},
		{"equal offsets share a gather", in50(callOf("Texture2D<int>", "GatherRed", "s", "uv", "1 0", "0 1", "1 0", "0 1")),
			"(0,1,0)(texture2d)(sint,sint,sint,sint) %result.yw, ", ""},
	})
}

func TestDXBCModels(t *testing.T) {
	for name, c := range map[string]struct {
		call  *Call
		first target.Model
	}{
		"sample":   {callOf("Texture2D", "Sample", "s", "uv", "1 1"), target.Model40},
		"sample_c": {callOf("Texture2D", "SampleCmp", "s", "uv", "z"), target.Model40},
		"resinfo":  {callOf("Texture2D", "GetDimensions", "w", "h"), target.Model40},
		"a declared count": {with(callOf("Texture2DMS<float>", "Load", "p", "i"), func(c *Call) { c.Element.Samples = 4 }),
			target.Model40},
		"any sample count": {callOf("Texture2DMS<float>", "Load", "p", "i"), target.Model41},
		"cube arrays":      {callOf("TextureCubeArray", "Sample", "s", "d"), target.Model41},
		"gather4":          {callOf("Texture2D", "Gather", "s", "uv"), target.Model41},
		"lod":              {callOf("Texture2D", "CalculateLevelOfDetail", "s", "uv"), target.Model41},
		"samplepos": {with(callOf("Texture2DMS<float>", "GetSamplePosition", "i"), func(c *Call) { c.Element.Samples = 4 }),
			target.Model41},
		"a channel's gather": {callOf("Texture2D", "GatherGreen", "s", "uv"), target.Model50},
		"gather4_c":          {callOf("Texture2D", "GatherCmp", "s", "uv", "z"), target.Model50},
		"gather4_po":         {callOf("Texture2D", "Gather", "s", "uv", "o"), target.Model50},
		"a clamp":            {callOf("TextureCube", "Sample", "s", "d", "c"), target.Model50},
		"a status":           {callOf("Buffer", "Load", "i", "st"), target.Model50},
		"bufinfo":            {callOf("Buffer", "GetDimensions", "n"), target.Model50},
		"typed stores":       {callOf("RWBuffer<uint>", "[]=", "i", "v"), target.Model50},
		"dynamic indexing":   {with(callOf("Texture2D", "[]", "p"), bindless), target.Model51},
	} {
		for _, m := range []target.Model{target.Model40, target.Model41, target.Model50, target.Model51} {
			if _, err := DXBC(with(c.call, model(m))); (err == nil) != (m >= c.first) {
				t.Errorf("%s in model %s: %v", name, m, err)
			}
		}
	}
	expectRefusals(t, DXBC, map[string]*Call{
		"SampleCmpLevel needs model 6.7": callOf("Texture2D", "SampleCmpLevel", "s", "uv", "z", "m"),
		"from -8 to 7 needs model 6.7":   callOf("Texture2D", "Sample", "s", "uv", "8 0"),
		"sampling integers":              callOf("Texture2D<uint>", "Sample", "s", "uv"),
		"heaps":                          with(callOf("Texture2D", "[]", "p"), func(c *Call) { c.Texture.Heap = true }),
	})
}

func TestDXBCStages(t *testing.T) {
	for call, pixelOnly := range map[*Call]bool{
		callOf("Texture2D", "Sample", "s", "uv"):                  true,
		callOf("Texture2D", "SampleBias", "s", "uv", "b"):         true,
		callOf("Texture2D", "SampleCmp", "s", "uv", "z"):          true,
		callOf("Texture2D", "CalculateLevelOfDetail", "s", "uv"):  true,
		callOf("Texture2D", "SampleLevel", "s", "uv", "m"):        false,
		callOf("Texture2D", "SampleGrad", "s", "uv", "dx", "dy"):  false,
		callOf("Texture2D", "SampleCmpLevelZero", "s", "uv", "z"): false,
		callOf("Texture2D", "Gather", "s", "uv"):                  false,
		callOf("Texture2D", "Load", "p"):                          false,
	} {
		for s := target.Pixel; s <= target.Compute; s++ {
			if _, err := DXBC(with(call, stage(s))); (err == nil) != (!pixelOnly || s == target.Pixel) {
				t.Errorf("%s in a %s shader: %v", call.Overload.Method.Name, s, err)
			}
		}
	}
}
