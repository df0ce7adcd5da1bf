package infer

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// TechniqueEntries reads the entry points that an effect names, in techniques and in the shader variables that those use.
func TechniqueEntries(program *types.Program) []Named {
	if len(program.Techniques) == 0 {
		return nil
	}
	var named []Named
	for _, decl := range program.Decls() {
		for i := 0; !decl.HasBody() && i < len(decl.Tokens); i++ {
			if entry, ok := compiledAt(decl.Tokens[i:]); ok {
				named = append(named, entry)
			} else if entry, ok := assignedAt(decl.Tokens[i:]); ok {
				named = append(named, entry)
			}
		}
	}
	return named
}

// compiledAt reads "compile ps_3_0 f()" and "CompileShader(ps_5_0, f())".
func compiledAt(tokens []preprocess.Token) (Named, bool) {
	var profile string
	var function preprocess.Token
	switch {
	case len(tokens) < 5:
		return Named{}, false
	case tokens[0].String() == "compile":
		profile, function = tokens[1].String(), tokens[2]
	case tokens[0].String() == "CompileShader":
		profile, function = tokens[2].String(), tokens[4]
	default:
		return Named{}, false
	}
	stage, model, err := config.ParseProfile(profile)
	named := Named{Function: function.String(), Word: function.Site(), Stage: stage, Model: model, Reason: "a technique that compiles it as " + profile}
	if strings.Contains(profile, "_level_9_") {
		named.Variant = profile
	}
	return named, err == nil && stage != target.NoStage
}

var stateStages = map[string]target.Stage{
	"VertexShader": target.Vertex, "PixelShader": target.Pixel, "ComputeShader": target.Compute,
	"vertex_shader": target.Vertex, "pixel_shader": target.Pixel,
}

// assignedAt reads "PixelShader = f;" and "pixel_shader = f(input);", as hosts with an effect language of their own have it.
// They write the real entry point themselves.
func assignedAt(tokens []preprocess.Token) (Named, bool) {
	if len(tokens) < 4 || tokens[1].Name != '=' {
		return Named{}, false
	}
	stage, isState := stateStages[tokens[0].String()]
	end := slices.IndexFunc(tokens, func(t preprocess.Token) bool { return strings.Contains("(<;", t.String()) })
	if !isState || end < 3 || tokens[2].String() == "compile" {
		return Named{}, false
	}
	function := tokens[end-1]
	named := Named{Function: function.String(), Stage: stage, Reason: "a technique's " + tokens[0].String(), Wrapped: true}
	if function.Kind == preprocess.Identifier && !strings.EqualFold(named.Function, "null") && tokens[2].String() != "asm" &&
		tokens[2].String() != "CompileShader" && tokens[2].String() != "ConstructGSWithSO" {
		named.Word = function.Site()
	}
	return named, true
}
