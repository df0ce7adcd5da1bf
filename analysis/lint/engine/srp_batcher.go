package engine

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/shaderlab"
	"hlsl-lsp/analysis/types"
)

const materialBuffer = "UnityPerMaterial"

var srpBatcher = &lint.Rule{
	Name:     "srp-batcher",
	Summary:  "A material's property lies outside UnityPerMaterial, so the SRP Batcher cannot draw the shader.",
	Severity: lint.Warning,
	Doc: `    cbuffer UnityPerMaterial { float4 _Hue; };
    float _Power;  // A property too: move it into the buffer.

The rule applies to a program that has that buffer, and to the numbers that it uses: a property, or a texture's _ST or _TexelSize.
One that lies in another cbuffer was put there on purpose, as for terrain. The rule does not
compare the buffers of different passes, which must also agree.`,
	Shader: onShaderLab(func(p *lint.Pass, lab *shaderlab.Shader) {
		isInside := func(s *types.Symbol) bool {
			return types.BufferOf(s) != nil && types.BufferOf(s).String() == materialBuffer
		}
		first := slices.IndexFunc(p.Program.Variables, isInside)
		if first < 0 {
			return
		}
		for _, s := range p.Program.Variables {
			name := strings.TrimSuffix(strings.TrimSuffix(s.String(), "_ST"), "_TexelSize")
			if isOwn(p, s) && s.Type.IsNumeric() && types.BufferOf(s) == nil && lab.Property(name) != nil && isUsed(p, s) {
				p.Report(lint.PlaceOf(s), "%s belongs to the material and lies outside %s, which turns the SRP Batcher off for this shader",
					s, materialBuffer).Note(lint.PlaceOf(types.BufferOf(p.Program.Variables[first])), "the buffer")
			}
		}
	}),
}
