package builds

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/preprocess"
)

// LanguageOfFile names the other language that a file is surely written in, whatever the options, or is "".
func LanguageOfFile(o *preprocess.Outline) string { return surveyOf(o).fileLanguage }

// IsUnconditional reports whether a branch is a whole file, or all of one inside its include guard.
func IsUnconditional(b *Branch) bool {
	return b.Parent == nil || b.Parent.Parent == nil && b.Previous == nil && b.Outline.HasGuard()
}

// lineStarts holds, by their first token, the starts of lines that no HLSL has. A * stands for any name.
var lineStarts = internStarts(map[string][]string{
	"GLSL": {
		"# version", "# define float4 vec4", "precision highp", "precision mediump", "layout ( location =", "layout ( binding =",
		"layout ( local_size_x =", "in vec2 * ;", "in vec3 * ;", "in vec4 * ;", "out vec4 * ;", "varying vec2 * ;", "varying vec4 * ;",
	},
	"Metal": {"using namespace metal"},
})

type lineStart struct {
	words    []string
	language string
}

func internStarts(byLanguage map[string][]string) map[preprocess.Name][]lineStart {
	starts := map[preprocess.Name][]lineStart{}
	for language, lines := range byLanguage {
		for _, line := range lines {
			words := strings.Fields(line)
			first := preprocess.Intern(words[0])
			starts[first] = append(starts[first], lineStart{words, language})
		}
	}
	return starts
}

// languageOfLines is stricter than languageOf, since more is lost if it errs.
func languageOfLines(tokens []preprocess.Token) string {
	fits := func(t preprocess.Token, word string) bool { return word == "*" || t.String() == word }
	for i := range tokens {
		if !tokens[i].StartsLine() {
			continue
		}
		for _, start := range lineStarts[tokens[i].Name] {
			end := i + len(start.words)
			if end <= len(tokens) && slices.EqualFunc(tokens[i:end], start.words, fits) {
				return start.language
			}
		}
	}
	return ""
}
