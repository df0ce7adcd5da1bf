package stage

import (
	"fmt"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/spelling"
)

var missingEntryPoint = &lint.Rule{
	Name:     "missing-entry-point",
	Summary:  "The stated entry point is not defined.",
	Severity: lint.Error,
	Doc: `With -T, the entry point is the function that -E names, or main.
Without one, the rules on stages and models have nothing to start from.`,
	Shader: func(p *lint.Pass) {
		name := p.Target.Entry
		if name == "" || p.Target.Stage == target.Library || p.Program.Incomplete() || p.Focus != p.Main.ID ||
			len(p.Program.Functions(name)) > 0 {
			return
		}
		var names []string
		for _, decl := range p.Program.Decls() {
			if decl.Name != nil && decl.HasBody() && p.InFocus(decl.Tokens) {
				names = append(names, decl.Name.String())
			}
		}
		advice := "name one with -E"
		if nearest, ok := spelling.Nearest(name, names); ok {
			advice = fmt.Sprintf("did you mean -E %s?", nearest)
		}
		p.Report(source.Span{}, "the entry point '%s' is not defined; %s", name, advice)
	},
}
