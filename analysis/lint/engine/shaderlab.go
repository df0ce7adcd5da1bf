package engine

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/shaderlab"
)

var shaderLab = &lint.Rule{
	Name:      "shaderlab",
	Summary:   "Unity cannot read the ShaderLab around the HLSL.",
	Severity:  lint.Error,
	ReadsText: true,
	Doc: `Covers the syntax, the types and defaults of properties, and the values of render state.

    ZTest LEqaul  // Write LEqual.

After a mistake of syntax the rest of the ShaderLab is not judged, but the file's HLSL still is. What stands in the braces of the
fixed-function commands, such as SetTexture and Fog, is not checked.`,
	Shader: func(p *lint.Pass) {
		if p.Focus != p.Main.ID || !shaderlab.Is(p.Main) {
			return
		}
		for _, e := range shaderlab.Of(p.Main).Errors {
			offerSpelling(p.Report(e.Span, "%s", e.Message), e.Span, e.Meant)
		}
	},
}
