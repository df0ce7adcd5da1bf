// Package infer works out what nobody stated: which files are shaders, where their entry points are,
// and what an engine would add. Every answer carries its reason, so that it can be shown.
package infer

import (
	"path/filepath"
	"strings"
	"unicode"

	"hlsl-lsp/analysis/target"
)

// FileKind is what a file's suffix says about it.
type FileKind uint8

// The kinds.
const (
	NotShader FileKind = iota
	Shader
	Header
	// MaybeGLSL is a suffix such as .vert, which GLSL uses too.
	MaybeGLSL
	// ShaderLab is Unity's .shader, which holds HLSL in blocks.
	ShaderLab
)

// KindOf classifies a path by its suffix, in any letter case.
func KindOf(path string) FileKind {
	switch suffix := strings.ToLower(filepath.Ext(path)); suffix {
	case ".hlsl", ".fx", ".compute", ".usf", ".raytrace":
		return Shader
	case ".hlsli", ".hlslh", ".fxh", ".cginc", ".ush":
		return Header
	case ".shader":
		return ShaderLab
	default:
		if _, ok := stageOfSuffix(suffix); ok {
			return MaybeGLSL
		}
	}
	return NotShader
}

func stageOfSuffix(suffix string) (target.Stage, bool) {
	switch suffix {
	case ".vert":
		return target.Vertex, true
	case ".frag":
		return target.Pixel, true
	case ".comp":
		return target.Compute, true
	case ".geom":
		return target.Geometry, true
	case ".tesc":
		return target.Hull, true
	case ".tese":
		return target.Domain, true
	case ".mesh":
		return target.Mesh, true
	case ".task":
		return target.Amplification, true
	case ".rgen", ".rchit", ".rahit", ".rmiss", ".rint", ".rcall":
		return target.Library, true
	}
	return target.NoStage, false
}

// StageOfFile reads a stage from a name such as BlurCS.hlsl, sky.vert or water_ps.hlsl. It may be NoStage.
func StageOfFile(path string) target.Stage {
	name := filepath.Base(path)
	suffix := filepath.Ext(name)
	if stage, ok := stageOfSuffix(strings.ToLower(suffix)); ok {
		return stage
	}
	return stageOfName(strings.TrimSuffix(name, suffix))
}

// stageOfName reads a stage from the words of a name. Words for two stages cancel out.
func stageOfName(name string) target.Stage {
	found := target.NoStage
	for _, word := range words(name) {
		stage := stageOfWord(strings.ToLower(word))
		if stage != target.NoStage && found != target.NoStage && stage != found {
			return target.NoStage
		}
		found = min(found, stage)
	}
	return found
}

func stageOfWord(word string) target.Stage {
	switch word {
	case "vs", "vert", "vertex":
		return target.Vertex
	case "ps", "fs", "frag", "fragment", "pixel":
		return target.Pixel
	case "cs":
		return target.Compute
	case "gs":
		return target.Geometry
	case "hs":
		return target.Hull
	case "ds":
		return target.Domain
	}
	return target.NoStage
}

// words splits a name at punctuation, digits and changes of case: "BlurCS" and "VSMain" have two each.
func words(name string) []string {
	var list []string
	for _, part := range strings.FieldsFunc(name, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) }) {
		start := 0
		for i := 1; i < len(part); i++ {
			if part[i] < 'a' && (part[i-1] >= 'a' || i+1 < len(part) && part[i+1] >= 'a') {
				list, start = append(list, part[start:i]), i
			}
		}
		list = append(list, part[start:])
	}
	return list
}

// IsHLSL tells HLSL from GLSL in a file whose suffix both use.
func IsHLSL(text string) bool {
	score := func(signs ...string) (n int) {
		for _, sign := range signs {
			if strings.Contains(text, sign) {
				n++
			}
		}
		return n
	}
	if strings.Contains(text, "#version") {
		return false
	}
	return score("float2", "float3", "float4", "SV_", "[numthreads", "cbuffer", "register(", "[[vk::", "[shader(") >
		score("vec2", "vec3", "vec4", "gl_", "layout(", "layout (", "#extension", "[[stage_in]]", "metal_stdlib")
}
