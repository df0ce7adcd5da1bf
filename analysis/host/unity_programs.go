package host

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/lazy"
)

// ShaderLab is the language of Unity's .shader files. It holds HLSL in blocks.

var shaderLabStart = lazy.Regexp(`(?i)(?:^|[\r\n/])\s*Shader\s*"`)

func isShaderLab(file *source.File) bool {
	return hasSuffix(file, ".shader") && (mentions(file, "CGPROGRAM", "HLSLPROGRAM") || shaderLabStart().MatchString(file.Text))
}

// shaderGraphFunction is how Shader Graph's custom functions are named: once for each precision.
var shaderGraphFunction = lazy.Regexp(`void\s+\w+_(float|half)\s*\(`)

// unityBuilds lists each program of a .shader, or each group of kernels of a .compute.
func unityBuilds(file *source.File, reader Reader) []Build {
	switch {
	case isShaderLab(file):
		return shaderLabBuilds(file, reader)
	case hasSuffix(file, ".compute"):
		return readPragmas(file, nil, reader).builds(Build{}, "50")
	case hasSuffix(file, ".raytrace"):
		return readPragmas(file, nil, reader).builds(Build{Model: target.Newest}, "50")
	}
	// Anything else is a header, and is read here without the program that comes before it.
	fragment := Build{Partial: true, Prelude: []string{"unity-macros-sketch.hlsli"}}
	if !hasSuffix(file, ".cginc") && (mentions(file, "UnityTexture", "UnitySamplerState") || shaderGraphFunction().MatchString(file.Text)) {
		fragment.Prelude = shaderGraphPrelude(file, reader)
	}
	return readPragmas(file, nil, reader).builds(fragment, "50")
}

const pipelinePackages = "Packages/com.unity.render-pipelines."

// graphHeaders has, for each pipeline, what its Shader Graph passes include before a custom function. The first header
// tells whether the pipeline is installed.
var graphHeaders = [][]string{
	{
		"universal/ShaderLibrary/Core.hlsl", "core/ShaderLibrary/Color.hlsl", "core/ShaderLibrary/Texture.hlsl",
		"universal/ShaderLibrary/Lighting.hlsl", "universal/ShaderLibrary/ShaderGraphFunctions.hlsl",
	},
	{"high-definition/Runtime/ShaderLibrary/ShaderVariables.hlsl", "core/ShaderLibrary/Color.hlsl", "core/ShaderLibrary/Texture.hlsl"},
}

// shaderGraphPrelude is the headers of the installed pipeline, or else those that all pipelines share.
func shaderGraphPrelude(file *source.File, reader Reader) []string {
	prelude := []string{pipelinePackages + "core/ShaderLibrary/Common.hlsl"}
	isInstalled := func(header string) bool {
		found := reader.Included(file, pipelinePackages+header)
		return found != nil && !source.IsBuiltIn(found.Path)
	}
	for _, headers := range graphHeaders {
		if isInstalled(headers[0]) && isInstalled("core/ShaderLibrary/Common.hlsl") {
			for _, header := range headers {
				if isInstalled(header) {
					prelude = append(prelude, pipelinePackages+header)
				}
			}
			return prelude
		}
	}
	return append(prelude, pipelinePackages+"core/ShaderLibrary/Texture.hlsl")
}

func shaderLabBuilds(file *source.File, reader Reader) (builds []Build) {
	blocks := findBlocks(reader.Scan(file).Tokens, file)
	hasProgram := slices.ContainsFunc(blocks, func(b block) bool { return !b.shared })
	for _, own := range blocks {
		if own.shared && hasProgram {
			continue
		}
		base := Build{Name: fmt.Sprintf("program at line %d", file.Line(own.span.Start))}
		if own.cg {
			base.Prelude = []string{"HLSLSupport.cginc", "UnityShaderVariables.cginc"}
		}
		if macro := passMacros[own.lightMode]; macro != "" {
			base.Defines = defines(macro)
		}
		for _, other := range blocks {
			if other.isSharedWith(own) {
				base.Ranges = append(base.Ranges, other.span)
			}
		}
		base.Ranges = append(base.Ranges, own.span)
		builds = append(builds, readPragmas(file, base.Ranges, reader).builds(base, "25")...)
	}
	return builds
}

// passMacros has the macro that each LightMode tag of the built-in pipeline defines.
var passMacros = map[string]string{
	"forwardbase": "UNITY_PASS_FORWARDBASE", "forwardadd": "UNITY_PASS_FORWARDADD", "deferred": "UNITY_PASS_DEFERRED",
	"shadowcaster": "UNITY_PASS_SHADOWCASTER", "meta": "UNITY_PASS_META",
}

// block is HLSL inside ShaderLab.
type block struct {
	span source.Span
	// scope holds the opening braces around the block.
	scope      []int
	shared, cg bool
	// lightMode is the tag of the block's pass, in lower case.
	lightMode string
}

// isSharedWith reports whether this is an INCLUDE block whose braces hold the other.
func (b block) isSharedWith(other block) bool {
	return b.shared && b.span != other.span && len(b.scope) <= len(other.scope) && slices.Equal(b.scope, other.scope[:len(b.scope)])
}

func findBlocks(tokens []preprocess.Token, file *source.File) []block {
	var blocks []block
	var scope []int
	lightMode := ""
	for i := 0; i < len(tokens); i++ {
		switch word := tokens[i].String(); word {
		case "{":
			scope = append(slices.Clip(scope), i)
		case "}":
			scope = scope[:max(len(scope)-1, 0)]
		case "Pass", "SubShader":
			lightMode = ""
		case `"LightMode"`, `"LIGHTMODE"`:
			lightMode = strings.ToLower(strings.Trim(tokens[min(i+2, len(tokens)-1)].String(), `"`))
		case "CGPROGRAM", "CGINCLUDE", "HLSLPROGRAM", "HLSLINCLUDE":
			span := source.Span{File: file.ID, Start: tokens[i].Site().End, End: uint32(len(file.Text))}
			for i++; i < len(tokens); i++ {
				if end := tokens[i].String(); end == "ENDCG" || end == "ENDHLSL" {
					span.End = tokens[i].Site().Start
					break
				}
			}
			blocks = append(blocks, block{span, scope, strings.HasSuffix(word, "INCLUDE"), strings.HasPrefix(word, "CG"), lightMode})
		}
	}
	return blocks
}
