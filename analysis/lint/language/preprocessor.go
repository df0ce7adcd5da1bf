package language

import (
	"slices"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/preprocess"
)

var preprocessor = &lint.Rule{
	Name:      "preprocessor",
	Summary:   "A directive or a macro use is wrong, or an #error was reached.",
	Severity:  lint.Error,
	ReadsText: true,
	Doc: `Unbalanced conditionals, bad directives, macros given the wrong number of arguments, include cycles
and #error.

With no stated target, an #error is one warning: it usually asks for a macro that the build defines. Set it
under "hlsl.preprocessorDefinitions" in shadertoolsconfig.json.`,
	Shader: func(p *lint.Pass) {
		asked := false
		for i := range p.Source.Problems {
			switch problem := &p.Source.Problems[i]; problem.Kind {
			case preprocess.MissingInclude, preprocess.UnreadableInclude, preprocess.IncludeNeedsQuotes, preprocess.Limit,
				preprocess.MacroRedefined:
			case preprocess.ErrorDirective, preprocess.BadCondition:
				if p.Stated {
					reportProblem(p, problem, "")
				} else if !asked && !lacksInclude(p) {
					const advice = `; if the build defines macros, list them under "hlsl.preprocessorDefinitions" in shadertoolsconfig.json`
					reportProblem(p, problem, advice).AtMost(lint.Warning)
				}
				asked = true
			default:
				if p.Plan.Host != nil && problem.Kind == preprocess.BadDirective && p.Text(problem.Span) == "#" {
					continue // A host's own preprocessor lets a macro hold an #error.
				}
				d := reportProblem(p, problem, "")
				if !p.Stated && (p.Source.Incomplete || problem.Kind != preprocess.BadDirective) &&
					problem.Kind != preprocess.IncludeCycle {
					d.AtMost(lint.Warning)
				}
			}
		}
	},
}

func lacksInclude(p *lint.Pass) bool {
	return slices.ContainsFunc(p.Source.Problems,
		func(problem preprocess.Problem) bool { return problem.Kind == preprocess.MissingInclude })
}

func reportProblem(p *lint.Pass, problem *preprocess.Problem, advice string) *lint.Diagnostic {
	d := p.Report(problem.Span, "%s%s", problem.Message, advice)
	for _, include := range problem.Chain[:min(len(problem.Chain), lint.MaxChainNotes)] {
		d.Note(include, "included from here")
	}
	if problem.Warning {
		d.AtMost(lint.Warning)
	}
	return d
}
