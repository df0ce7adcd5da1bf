package lint

import (
	"slices"

	"hlsl-lsp/analysis/preprocess"
)

var preprocessor = &Rule{
	Name:     "preprocessor",
	Summary:  "A directive or a macro use is wrong, or an #error was reached.",
	Severity: Error,
	Doc: `Unbalanced conditionals, bad directives, macros given the wrong number of arguments, include cycles
and #error.

With no stated target, an #error is one warning: it usually asks for a macro that the build defines. Set it
under "hlsl.preprocessorDefinitions" in shadertoolsconfig.json.`,
	shader: func(p *pass) {
		asked := false
		for i := range p.Source.Problems {
			switch problem := &p.Source.Problems[i]; problem.Kind {
			case preprocess.MissingInclude, preprocess.UnreadableInclude, preprocess.IncludeNeedsQuotes, preprocess.Limit,
				preprocess.MacroRedefined:
			case preprocess.ErrorDirective, preprocess.BadCondition:
				if p.Stated {
					p.problem(problem, "")
				} else if !asked && !p.lacksInclude() {
					const advice = `; if the build defines macros, list them under "hlsl.preprocessorDefinitions" in shadertoolsconfig.json`
					p.problem(problem, advice).atMost(Warning)
				}
				asked = true
			default:
				if p.Plan.Host != nil && problem.Kind == preprocess.BadDirective && p.text(problem.Span) == "#" {
					continue // A host's own preprocessor lets a macro hold an #error.
				}
				d := p.problem(problem, "")
				if !p.Stated && (p.Source.Incomplete || problem.Kind != preprocess.BadDirective) &&
					problem.Kind != preprocess.IncludeCycle {
					d.atMost(Warning)
				}
			}
		}
	},
}

func (p *pass) lacksInclude() bool {
	return slices.ContainsFunc(p.Source.Problems,
		func(problem preprocess.Problem) bool { return problem.Kind == preprocess.MissingInclude })
}

func (p *pass) problem(problem *preprocess.Problem, advice string) *Diagnostic {
	d := p.report(problem.Span, "%s%s", problem.Message, advice)
	for _, include := range problem.Chain[:min(len(problem.Chain), maxChainNotes)] {
		d.note(include, "included from here")
	}
	if problem.Warning {
		d.atMost(Warning)
	}
	return d
}
