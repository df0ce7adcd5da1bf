package catalog

import (
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/recorded"
)

func TestExpansionIsWhatDXCDeclares(t *testing.T) {
	missing := map[recorded.Overload]bool{}
	for _, row := range recorded.Overloads() {
		missing[row] = true
	}
	for _, object := range Objects() {
		if object.RasterizerOrdered {
			continue
		}
		for _, row := range tableRows(object) {
			if !missing[row] {
				t.Errorf("not declared by DXC, or listed twice: %v", row)
			}
			delete(missing, row)
		}
	}
	for row := range missing {
		t.Errorf("not in the catalog: %v", row)
	}
}

func tableRows(object *Object) []recorded.Overload {
	var table []recorded.Overload
	for _, method := range object.Methods() {
		for _, v := range method.Overloads {
			var labels []string
			for i := range v.Params {
				labels = append(labels, v.ParamLabel(i, ""))
			}
			table = append(table, recorded.Overload{Object: object.Name, Method: method.Name, Returns: v.ReturnType(""),
				Parameters: strings.Join(labels, ", ")})
		}
	}
	return table
}

func TestOrderedObjectsHaveTheMethodsOfWritableOnes(t *testing.T) {
	for _, suffix := range []string{"Buffer", "Texture1D", "Texture1DArray", "Texture2D", "Texture2DArray", "Texture3D"} {
		same := func(a, b recorded.Overload) bool { return a.Method == b.Method && a.Parameters == b.Parameters }
		if !slices.EqualFunc(tableRows(LookupObject("RasterizerOrdered"+suffix)), tableRows(LookupObject("RW"+suffix)), same) {
			t.Errorf("RasterizerOrdered%s differs from RW%[1]s", suffix)
		}
	}
}

func TestSPIRVSupportMatchesTheVerdicts(t *testing.T) {
	for _, c := range recorded.Cases("overloads") {
		objectName, rest, _ := strings.Cut(c.ID, ".")
		methodName, _, _ := strings.Cut(rest, "(")
		for _, v := range LookupObject(objectName).Method(methodName).Overloads {
			if c.SPIRV() && c.Accepted() != (v.NoSPIRV == "") {
				t.Errorf("%s: DXC says %s, the catalog %q", c.ID, c.Verdict, v.NoSPIRV)
			}
		}
	}
}

func TestStagesAndModelsMatchTheVerdicts(t *testing.T) {
	checked := 0
	for _, c := range recorded.Cases("gates") {
		parts := strings.Split(c.ID, "/")
		objectName, methodName, _ := strings.Cut(parts[0], ".")
		stage, isStage := target.StageOfAttribute(parts[1])
		object := LookupObject(objectName)
		// DXC does not check rasterizer ordering in a library.
		if len(parts) != 4 || !isStage || object == nil || object.RasterizerOrdered && stage.Prefix() == "lib" && !c.SPIRV() {
			continue
		}
		v := object.Method(methodName).Overloads[0]
		model := target.Model60 + target.Model(parts[2][2]-'0')
		allowed := v.SPIRVStages.Has(stage)
		if !c.SPIRV() {
			allowed = v.Stages.Has(stage) && model >= v.MinModel &&
				(!v.Has(ImplicitDerivatives) || stage == target.Pixel || model >= target.Model66)
		}
		checked++
		if allowed != c.Accepted() {
			t.Errorf("%s: DXC says %s", c.ID, c.Verdict)
		}
	}
	if checked < 1000 {
		t.Errorf("only %d cases were understood", checked)
	}
}

func TestSignatures(t *testing.T) {
	texture, writable := LookupObject("Texture2DArray"), LookupObject("RWTexture2DMS")
	gather := texture.Method("Gather").Overloads[0]
	for _, c := range []struct{ got, want string }{
		{texture.Method("Load").Overloads[2].Signature("unorm float2"),
			"float2 Texture2DArray.Load(int4 location, int2 offset, out uint status)"},
		{gather.ReturnType("uint16_t2"), "uint16_t4"},
		{gather.ReturnType("snorm float"), "float4"},
		{gather.ReturnType("vector<half, 3>"), "half4"},
		{texture.Subscript(SubscriptPlain, false).Signature("int"), "int Texture2DArray[uint3 location]"},
		{texture.Subscript(SubscriptMips, false).Signature(""), "T Texture2DArray.mips[uint mipLevel][uint3 location]"},
		{writable.Subscript(SubscriptSample, true).Signature("uint"),
			"RWTexture2DMS.sample[uint sampleIndex][uint2 location] = uint value"},
		{LookupRawBuffer("RWByteAddressBuffer").Method("Load3").Overloads[0].Signature(""),
			"uint3 RWByteAddressBuffer.Load3(uint location, out uint status)"},
		{LookupRawBuffer("StructuredBuffer").Method("Load").Overloads[0].Signature("Light"),
			"Light StructuredBuffer.Load(int location, out uint status)"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}

func TestSubscripts(t *testing.T) {
	for name, want := range map[string]string{
		"Texture3D": "read mips", "Texture2DMS": "read sample", "Buffer": "read", "vk::SampledTexture1D": "read mips",
		"RWTexture2D": "read write", "RasterizerOrderedBuffer": "read write", "RWTexture2DMSArray": "read write sample write-sample",
		"TextureCube": "", "FeedbackTexture2D": "", "SubpassInputMS": "",
	} {
		var got []string
		for i, label := range []string{"read", "write", "mips", "write-mips", "sample", "write-sample"} {
			if LookupObject(name).Subscript(SubscriptForm(i/2), i%2 == 1) != nil {
				got = append(got, label)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s has %q, want %q", name, got, want)
		}
	}
}

func BenchmarkExpandTexture2D(b *testing.B) {
	for b.Loop() {
		layouts[2].readOnly().Methods()
	}
}
