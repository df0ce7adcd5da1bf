package lsp

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestRequestsOnAFileThatIsNotOpen(t *testing.T) {
	e := start(t, setup{files: map[string]string{
		"shared.h": "// In metres.\nstatic const float height = 2;\n",
		"a.hlsl": "#include \"shared.h\"\nTexture2D t; SamplerState s;\n" +
			"float4 main(float2 uv : UV) : SV_Position { return t.Sample(s, uv) * height; }\n",
	}})
	expectParts(t, e.hover("a.hlsl", "‸height"), "In metres")
	if len(e.actions("a.hlsl", "‸Sample(", "quickfix")) == 0 {
		t.Error("there is no quick-fix")
	}
	if got := e.target("shared.h").Includer; string(got) != e.uri("a.hlsl") {
		t.Errorf("the header is read through %q", got)
	}
	e.write("shared.h", "// In feet.\nstatic const float height = 2;\n")
	expectParts(t, e.hover("shared.h", "‸height"), "In feet")
	if err := e.try("textDocument/hover", e.document("absent.hlsl"), nil); err == nil || !strings.Contains(err.Message, "absent.hlsl") {
		t.Errorf("got %v", err)
	}
}

func TestAnUntitledDocumentIsReadByItsLanguage(t *testing.T) {
	const text = "Shader \"A\" { SubShader { Pass {\nHLSLPROGRAM\nfloat gain;\nENDHLSL\n} } }\n"
	e := start(t, setup{})
	e.notify("textDocument/didOpen", object{"textDocument": object{"uri": "untitled:1", "languageId": "shaderlab", "text": text}})
	var outline json.RawMessage
	e.call("textDocument/documentSymbol", object{"textDocument": object{"uri": "untitled:1"}}, &outline)
	expectParts(t, string(outline), "SubShader 0", "gain")
}

func TestAcceptingAMethodOpensSignatureHelp(t *testing.T) {
	for _, command := range []string{"", "show.signature"} {
		e := start(t, setup{options: object{"client": object{"signatureHelpCommand": command}}})
		e.openText("a.hlsl", "Texture2D t; float4 f() { return t.SampleLev }")
		var list struct {
			Items []struct{ Command struct{ Command string } }
		}
		e.call("textDocument/completion", e.at("a.hlsl", "SampleLev‸"), &list)
		if got := list.Items[0].Command.Command; got != command {
			t.Errorf("got %q, want %q", got, command)
		}
	}
}

func TestTheSideViewLabelsOperands(t *testing.T) {
	e := start(t, setup{})
	e.openText("a.hlsl", "Texture2D t; SamplerState s;\nfloat4 main(float2 uv : UV) : SV_Target { return t.SampleLevel(s, uv, 3); }")
	_, labels, _ := strings.Cut(e.hover("a.hlsl", "‸SampleLevel"), "\n; resource: ")
	labels, _, _ = strings.Cut(labels, "\n")
	expectParts(t, e.listingAt("SampleLevel", "dxil").Text, "\n; resource: "+labels+"\n")
}
