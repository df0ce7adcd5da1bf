package texture

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var storageFormat = &lint.Rule{
	Name:      "storage-format",
	Summary:   "The format of a Vulkan storage image is left to inference.",
	Severity:  lint.Warning,
	OnRequest: true,
	Doc: `DXC infers the format of a writable texture from its element type, so float4 means rgba32f. Binding a view of
any other format is then undefined. State it with [[vk::image_format("rgba8")]], or "unknown".`,
	Shader: func(p *lint.Pass) {
		for _, s := range p.Program.Variables {
			t := s.Type.Innermost()
			if t.Kind != types.Texture || !t.Texture.Writable || !s.IsBound() || s.Attribute("vk::image_format") != nil ||
				p.Stated && !p.Target.SPIRV {
				continue
			}
			p.Report(s.Name.Site(), "for Vulkan the format of %s is inferred from its element type; state it with [[vk::image_format]]", s).
				Fix(lint.Unsafe, "Leave the format to the view", p.PrefixDeclaration(s, `[[vk::image_format("unknown")]] `))
		}
	},
}
