package preview_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"hlsl-lsp/analysis/inputs"
)

func TestUnitySamplers(t *testing.T) {
	image := filepath.ToSlash(filepath.Join(t.TempDir(), "rock.png"))
	meta := "TextureImporter:\r\n  textureSettings:\r\n    filterMode: 0\r\n    mipBias: -100\r\n    wrapU: 1\r\n    wrapV: -1\r\n"
	if err := os.WriteFile(image+".meta", []byte(meta), 0o644); err != nil {
		t.Fatal(err)
	}
	const bilinear = "min=linear mag=linear mip=point "
	imported := fmt.Sprintf("Texture2D _Rock; // hlsl-lsp: texture %q\n", image)
	for _, c := range []struct {
		declarations, sampler string
		source                inputs.Source
		state                 string
	}{
		{"", "my_linear_clamp_sampler", inputs.FromName, bilinear + "address=clamp"},
		{"", "s_trilinear_repeat", inputs.FromName, "filter=linear address=wrap"},
		{"", "sampler_Main", inputs.FromDefault, bilinear + "address=wrap"},
		{"Texture2D _PointCloud;\n", "sampler_PointCloud", inputs.FromDefault, bilinear + "address=wrap"},
		{imported, "sampler_Rock", inputs.FromImportSettings, "filter=point address=clamp,wrap,wrap"},
		{"Texture2D _Ramp; // hlsl-lsp: sampler address=mirror\n", "sampler_Ramp", inputs.FromComment, bilinear + "address=mirror"},
	} {
		text := fmt.Sprintf("#pragma kernel Blit\nRWTexture2D<float4> _Out;\nTexture2D _Main;\n%sSamplerState %s;\n"+
			"[numthreads(1, 1, 1)] void Blit() { _Out[uint2(0, 0)] = _Main.$SampleLevel(%[2]s, 0.5, 0); }\n", c.declarations, c.sampler)
		p := runOperation(t, operationIn(t, "blit.compute", text, ""))
		if p.Sampler.Source != c.source || p.Sampler.State.String() != c.state {
			t.Errorf("%s\n got %s: %s\nwant %s: %s", c.sampler, p.Sampler.Source, p.Sampler.State, c.source, c.state)
		}
	}
}
