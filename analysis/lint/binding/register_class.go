package binding

import (
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var registerClass = &lint.Rule{
	Name:     "register-class",
	Summary:  "A resource is bound to a register of the wrong class.",
	Severity: lint.Error,
	Doc: `Read-only textures and buffers go in t registers, writable ones in u, samplers in s and constant buffers in b.

The compiler lets textures and samplers swap t and s, and silently uses the right class with the same number.
That is a warning.`,
	Shader: func(p *lint.Pass) {
		for _, s := range p.Program.Variables {
			class, t := s.Type.RegisterClass(), s.Type.Innermost()
			for _, r := range s.Registers {
				if class == 0 || r.Slot == nil || r.Class == class || !s.IsBound() {
					continue
				}
				right := string(class) + r.Slot.String()[1:]
				d := p.Report(r.Slot.Site(), "%s belongs in a '%c' register, not '%c'", t, class, r.Class)
				swapped := (r.Class == 't' || r.Class == 's') &&
					(t.Kind == types.Sampler || t.Kind == types.Texture && class == 't' && t.Texture.Shape <= catalog.ShapeCube)
				swapped = swapped && (!p.Program.Only(types.FXC) || p.Target.Model < target.Model51)
				if swapped || !checksRegisterClass(t) || !p.Stated && r.Profile != "" {
					d.AtMost(lint.Warning)
				}
				d.Fix(lint.Safety(swapped && !p.Target.SPIRV), "Change to "+right, lint.ReplaceToken(r.Slot, right))
			}
		}
	},
}

// checksRegisterClass reports whether the compiler's front end knows the class of a type.
func checksRegisterClass(t *types.Type) bool {
	switch t.Kind {
	case types.Texture:
		return !t.Texture.VulkanOnly && (!t.Texture.Writable || !t.Texture.Multisampled)
	case types.Object:
		return strings.HasSuffix(t.Object.Name, "Buffer")
	}
	return true
}
