package infer

import (
	"path/filepath"
	"strings"
	"unicode"

	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/lazy"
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

// words splits a name at punctuation, digits and changes of case: "BlurCS" and "VSMain" have two each.
func words(name string) []string {
	var list []string
	for _, part := range strings.FieldsFunc(name, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) }) {
		start := 0
		for i := 1; i < len(part); i++ {
			afterLower, beforeLower := isLower(part[i-1]), i+1 < len(part) && isLower(part[i+1])
			if !isLower(part[i]) && (afterLower || beforeLower) {
				list, start = append(list, part[start:i]), i
			}
		}
		list = append(list, part[start:])
	}
	return list
}

func isLower(letter byte) bool { return letter >= 'a' }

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
