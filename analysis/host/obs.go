package host

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/infer"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/shaderlab"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// obs is OBS Studio's effects, as its Direct3D 11 renderer compiles them.
var obs = &Host{
	Name:   "OBS",
	Model:  target.Model40,
	Prunes: true,
	Wraps:  true,
	Never:  []string{"_OPENGL", "OPENGL", "_METAL", "GS_DEVICE_OPENGL"},

	SamplerFilter:  "point",
	SamplerSetting: obsSamplerSetting,

	withoutMips: []string{"image"},
	effect:      obsEffect,
	states:      obsStates,

	claims: func(file *source.File) bool { return hasSuffix(file, ".effect") && infer.IsHLSL(file.Text) },

	macros: []string{
		"_D3D11", "POSITION=SV_Position", "TARGET=SV_Target", "VERTEXID=SV_VertexID", "sampler_state=SamplerState",
		"texture2d=Texture2D", "texture3d=Texture3D", "texture_cube=TextureCube", "texture_rect=Texture2D",
	},
	prelude: []string{"obs-language.hlsli"},
	builds:  func(*source.File, Reader) []Build { return []Build{{Rewrite: obsDefaults}} },
}

// obsFilter is the obs-shaderfilter plugin, which puts a .shader into an effect of its own.
var obsFilter = &Host{
	Name:   obs.Name,
	Model:  obs.Model,
	Prunes: true,
	Wraps:  true,
	Never:  obs.Never,

	SamplerFilter:  obs.SamplerFilter,
	SamplerSetting: obsSamplerSetting,

	withoutMips: obs.withoutMips,
	states:      obsStates,
	effect:      obsEffect,

	claims: func(file *source.File) bool {
		return hasSuffix(file, ".shader") && mentions(file, "mainImage") && mentions(file, "VertData") && !shaderlab.Is(file)
	},

	macros:  obs.macros,
	prelude: obs.prelude,
	builds: func(file *source.File, reader Reader) []Build {
		if slices.ContainsFunc(reader.Scan(file).Tokens, func(t preprocess.Token) bool { return t.String() == "technique" }) {
			return []Build{{Rewrite: obsDefaults}} // It is a whole effect.
		}
		entry := infer.Named{Function: "mainImage", Stage: target.Pixel, Reason: "its name"}
		return []Build{{Prelude: []string{"obs-filter-sketch.hlsli"}, Entries: []infer.Named{entry}, Rewrite: obsDefaults}}
	},
}

// obsDefaults drops a default that is text, such as a texture's file. OBS reads it and the compiler does not.
// Filters in use leave out the semicolon after it, or the space between an annotation's > and the =.
func obsDefaults(tokens []preprocess.Token, at int) (int, string) {
	if at+1 >= len(tokens) || !isText(tokens[at+1]) {
		return 0, ""
	}
	kept, isDefault := strings.CutSuffix(tokens[at].String(), "=")
	if !isDefault || kept != "" && kept != ">" {
		return 0, ""
	}
	end := at + 1
	for end < len(tokens) && isText(tokens[end]) {
		end++
	}
	if end == len(tokens) || tokens[end].Name != ';' {
		kept += " ;"
	}
	return end - at, kept
}

func isText(t preprocess.Token) bool {
	return t.Kind == preprocess.String || t.Kind == preprocess.Char && len(t.String()) != len("'a'")
}
