package language

import (
	"cmp"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

var limitReached = &lint.Rule{
	Name:     "limit",
	Summary:  "The shader is past one of the checker's limits.",
	Severity: lint.Error,
	Doc: `The limits are far above any real shader, so reaching one nearly always means an include, macro or
template that never ends. The message names the limit. What lies past it is not checked.`,
	Shader: func(p *lint.Pass) {
		for i := range p.Source.Problems {
			if problem := &p.Source.Problems[i]; problem.Kind == preprocess.Limit {
				reportProblem(p, problem, "")
			}
		}
	},
	Body: func(p *lint.Pass, body *types.Body) {
		for _, e := range body.Errors {
			token := cmp.Or(e.Token, e.After)
			switch {
			case token == nil:
			case e.TooDeep:
				p.Report(token.Site(), "the nesting limit of %d is reached, so this declaration is not checked", syntax.MaxNesting)
			case e.Abandoned:
				p.Report(token.Site(), "the time limit for parsing is reached, so this declaration is not checked").AtMost(lint.Warning)
			}
		}
		lint.Faults(body, func(f *types.Fault) {
			p.Report(lint.SpanOf(f), "the template limit is reached (a depth of %d, or %d instances); does this template end?",
				types.MaxTemplateDepth, types.MaxInstances)
		}, types.TemplateTooDeep)
	},
}
