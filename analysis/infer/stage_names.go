package infer

import (
	"path/filepath"
	"slices"
	"strings"

	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/lazy"
	"hlsl-lsp/internal/spelling"
)

// StageOfFile reads a stage from a name such as BlurCS.hlsl, sky.vert or water_ps.hlsl. It may be NoStage.
func StageOfFile(path string) target.Stage {
	name := filepath.Base(path)
	suffix := filepath.Ext(name)
	if stage, ok := suffixStages[strings.ToLower(suffix)]; ok {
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
		if stage != target.NoStage {
			found = stage
		}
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

// words splits a name, and leaves its digits out.
func words(name string) []string {
	return slices.DeleteFunc(spelling.Words(name), func(word string) bool { return word[0] <= '9' })
}

var profileInName = lazy.Regexp(`(?i)(?:^|[._-])(?:[vpghdcma]s|lib)_([2-6])_([0-9x])[._-]`)

// VersionMacros is what a compiler says of its model, if a file's name has a profile, as grade.ps_3_0.hlsl does.
func VersionMacros(path string) []target.Define {
	match := profileInName().FindStringSubmatch(filepath.Base(path))
	if match == nil {
		return nil
	}
	macros := []target.Define{{Name: "__SHADER_TARGET_MAJOR", Value: match[1]}}
	if minor := match[2]; minor[0] <= '9' {
		macros = append(macros, target.Define{Name: "__SHADER_TARGET_MINOR", Value: minor})
	}
	return macros
}
