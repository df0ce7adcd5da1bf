package engine

import (
	"path/filepath"
	"slices"
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/shaderlab"
	"hlsl-lsp/internal/spelling"
)

var shaderLabName = &lint.Rule{
	Name:     "shaderlab-name",
	Summary:  "A name that Unity reads just misses the one that means something.",
	Severity: lint.Warning,
	Doc: `Unity takes any word in these places, and a pass with a wrong one is often not drawn at all.

    Tags { "LightMode" = "UniversalFoward" }  // Write UniversalForward.

The rule covers a tag's key and value, a #pragma, a property in brackets, and the pass that UsePass takes from a shader of the
project. It also reports a property that is declared twice, in different ways. A word that is near no known one may be a
script's, and is left alone.`,
	Shader: func(p *lint.Pass) {
		if p.Plan.Options == nil && p.Plan.Host != nil && p.Plan.Host.Pragmas != nil {
			checkPragmas(p)
		}
		onShaderLab(checkNames)(p)
	},
}

func checkPragmas(p *lint.Pass) {
	known := p.Plan.Host.Pragmas
	for _, pragma := range p.Snapshot.Scan(p.Source.File(p.Focus)).Pragmas {
		if len(pragma.Tokens) == 0 || slices.Contains(known, pragma.Tokens[0].String()) {
			continue
		}
		word := pragma.Tokens[0]
		if meant := shaderlab.Mistyped(word.String(), known); meant != "" {
			offerSpelling(p.Report(word.Site(), "%s ignores #pragma %s; did you mean %s?", p.Plan.Engine, word.String(), meant), word.Site(), meant)
		}
	}
}

func checkNames(p *lint.Pass, lab *shaderlab.Shader) {
	for _, doubt := range lab.Doubts {
		offerSpelling(p.Report(doubt.Span, "%s", doubt.Message), doubt.Span, doubt.Meant)
	}
	for _, c := range lab.Root.All() {
		if cut := strings.LastIndexByte(c.Value(), '/'); c.Is("UsePass") && cut > 0 {
			checkUsedPass(p, c.Values[0], cut)
		}
	}
}

// checkUsedPass takes a string that names a shader before cut, and its pass after.
func checkUsedPass(p *lint.Pass, used shaderlab.Word, cut int) {
	shader, wanted := used.Text[:cut], used.Text[cut+1:]
	names, isFound := passesOf(p, shader)
	if !isFound || slices.Contains(names, strings.ToUpper(wanted)) {
		return
	}
	span := used.Inside()
	span.Start += uint32(cut) + 1
	meant, _ := spelling.Nearest(wanted, names)
	offerSpelling(p.Report(span, "the shader %s has no pass named %s", shader, wanted), span, meant)
}

// passesOf names, in capitals, the passes of the project's shaders that have a name. It is false if there is no such shader.
func passesOf(p *lint.Pass, shader string) (names []string, isFound bool) {
	if !p.Snapshot.CanSearch(p.Main.Path) {
		return nil, false
	}
	for path := range p.Snapshot.Spelling(shader, p.Main.Path) {
		if filepath.Ext(path) != ".shader" {
			continue
		}
		file, err := p.Snapshot.Read(path)
		if err != nil || shaderlab.Of(file).Name() != shader {
			continue
		}
		// Unity writes the passes of a surface shader, and one that is borrowed keeps its name.
		if strings.Contains(file.Text, "pragma surface") || shaderlab.Of(file).Errors != nil {
			return nil, false
		}
		for _, c := range shaderlab.Of(file).Root.All() {
			if c.Is("Name") || c.Is("UsePass") {
				names = append(names, strings.ToUpper(c.Value()[strings.LastIndexByte(c.Value(), '/')+1:]))
			}
		}
		isFound = true
	}
	return names, isFound
}
