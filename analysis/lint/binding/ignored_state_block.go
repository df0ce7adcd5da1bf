package binding

import (
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var ignoredStateBlock = &lint.Rule{
	Name:     "ignored-state-block",
	Summary:  "A sampler's state block has no effect.",
	Severity: lint.Warning,
	Doc: `Only the effects framework reads state blocks. The compiler skips them, and the sampler is whatever the
application binds. Use a static sampler in the root signature to keep the state beside the shader.

A shader with a technique, or one with no stated target outside a .hlsl file, is taken to be an effect. In any
other with no stated target this is a hint, since the application most often sets the same state.`,
	Shader: func(p *lint.Pass) {
		if len(p.Program.Techniques) > 0 || p.Target.FXC() ||
			!p.Stated && (len(p.Entries) == 0 || !strings.HasSuffix(strings.ToLower(p.Main.Path), ".hlsl")) {
			return
		}
		for _, s := range p.Program.Variables {
			if s.Type.Kind == types.Sampler && s.State.Count() > 0 {
				p.NearlyAlwaysHarmless(p.Report(s.Name.Site(),
					"the compiler ignores the state block of %s; set the state in the application or the root signature", s))
			}
		}
	},
}
