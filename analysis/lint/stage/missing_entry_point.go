package stage

import (
	"fmt"
	"slices"

	"hlsl-lsp/analysis/infer"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/spelling"
)

var missingEntryPoint = &lint.Rule{
	Name:      "missing-entry-point",
	Summary:   "The entry point that a flag, a pragma or a technique names is not defined.",
	Severity:  lint.Error,
	ReadsText: true,
	Doc: `With -T, the entry point is the function that -E names, or main. Unity's pragmas and an effect's techniques name
theirs. Without one, the rules on stages and models have nothing to start from.

With a header missing, only a name that just misses one of the shader's functions is reported, as a warning.`,
	Shader: func(p *lint.Pass) {
		checkStatedEntry(p)
		for _, named := range slices.Concat(p.ActiveNames(), infer.TechniqueEntries(p.Program)) {
			if named.Word.File != 0 && (!p.Plan.OneStage || named.Stage == p.Target.Stage) {
				checkNamedEntry(p, named)
			}
		}
	},
}

func checkStatedEntry(p *lint.Pass) {
	name := p.Target.Entry
	if name == "" || p.Target.Stage == target.Library || p.Program.Incomplete() || p.Focus != p.Main.ID ||
		len(p.Program.Functions(name)) > 0 {
		return
	}
	advice := "name one with -E"
	if nearest, ok := spelling.Nearest(name, functionNames(p, p.InFocus)); ok {
		advice = fmt.Sprintf("did you mean -E %s?", nearest)
	}
	p.Report(source.Span{}, "the entry point '%s' is not defined; %s", name, advice)
}

func functionNames(p *lint.Pass, wanted func([]preprocess.Token) bool) (names []string) {
	for _, decl := range p.Program.Decls() {
		if decl.Name != nil && decl.HasBody() && wanted(decl.Tokens) {
			names = append(names, decl.Name.String())
		}
	}
	return names
}

// checkNamedEntry takes any declaration for the name, since a technique may name a variable that holds a shader.
func checkNamedEntry(p *lint.Pass, named infer.Named) {
	name := preprocess.Intern(named.Function)
	if len(p.Program.Functions(named.Function)) > 0 || p.Program.Declares(name) {
		return
	}
	nearest, isNear := spelling.Nearest(named.Function, functionNames(p, func([]preprocess.Token) bool { return true }))
	if p.Source.Macros()[name] != nil || p.LacksDeclarations() && spelling.Compare(named.Function, nearest) != spelling.Mistyped {
		return
	}
	advice := ""
	if isNear {
		advice = fmt.Sprintf("; did you mean '%s'?", nearest)
	}
	d := p.Report(named.Word, "the %s shader '%s' is not defined%s", named.Stage, lint.Clip(named.Function, 80), advice)
	if p.LacksDeclarations() {
		d.AtMost(lint.Warning)
	}
	if isNear && p.Text(named.Word) == named.Function {
		d.Fix(lint.Unsafe, fmt.Sprintf("Change to '%s'", nearest), []lint.Edit{{Span: named.Word, Text: nearest}})
	}
}
