package host

import (
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
)

// ShaderLabBlocks lists the HLSL between the keywords of a ShaderLab file. It is false for any other file.
func ShaderLabBlocks(file *source.File, tokens []preprocess.Token) (spans []source.Span, ok bool) {
	if !isShaderLab(file) {
		return nil, false
	}
	for _, b := range findBlocks(tokens, file) {
		spans = append(spans, b.span)
	}
	return spans, true
}
