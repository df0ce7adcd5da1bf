package lint

import (
	"hlsl-lsp/analysis/types"
)

var storageFormat = &Rule{
	Name:      "storage-format",
	Summary:   "The format of a Vulkan storage image is left to inference.",
	Severity:  Warning,
	OnRequest: true,
	Doc: `DXC infers the format of a writable texture from its element type, so float4 means rgba32f. Binding a view of
any other format is then undefined. State it with [[vk::image_format("rgba8")]], or "unknown".`,
	shader: func(p *pass) {
		for _, s := range p.Program.Variables {
			t := s.Type.Innermost()
			if t.Kind != types.Texture || !t.Texture.Writable || !s.IsBound() || s.Attribute("vk::image_format") != nil ||
				p.Stated && !p.target.SPIRV {
				continue
			}
			p.report(s.Name.Site(), "for Vulkan the format of %s is inferred from its element type; state it with [[vk::image_format]]", s).
				fix(unsafe, "Leave the format to the view", p.prefix(s, `[[vk::image_format("unknown")]] `))
		}
	},
}
