package infer

import (
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// techniqueEntries reads "compile ps_3_0 f()" and "CompileShader(ps_5_0, f())", in techniques and in
// the shader variables that they name.
func techniqueEntries(program *types.Program) []Named {
	if len(program.Techniques) == 0 {
		return nil
	}
	var named []Named
	for _, decl := range program.Decls() {
		if decl.HasBody() {
			continue
		}
		for i, tokens := 0, decl.Tokens; i+4 < len(tokens); i++ {
			profile, function := &tokens[i+1], &tokens[i+2]
			switch tokens[i].String() {
			case "compile":
			case "CompileShader":
				profile, function = &tokens[i+2], &tokens[i+4]
			default:
				continue
			}
			if stage, model, err := config.ParseProfile(profile.String()); err == nil && stage != target.NoStage {
				named = append(named, Named{Function: function.String(), Stage: stage, Model: model, Reason: "a technique that compiles it as " + profile.String()})
			}
		}
	}
	return named
}
