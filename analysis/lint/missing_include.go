package lint

import (
	"hlsl-lsp/analysis/preprocess"
)

var missingInclude = &Rule{
	Name:     "missing-include",
	Summary:  "An included file cannot be found or read.",
	Severity: Error,
	Doc: `Includes are looked for beside the includer, then in the -I folders. Backslashes and letter case are read
as on Windows.

With no stated target, the workspace is also searched for a path that ends in the name, and a file that is
still missing is one warning. Add its folder to "hlsl.additionalIncludeDirectories" in shadertoolsconfig.json,
or map its prefix in "hlsl.virtualDirectoryMappings". Until then, names are not checked.`,
	shader: func(p *pass) {
		warned := false
		for i := range p.Source.Problems {
			switch problem := &p.Source.Problems[i]; problem.Kind {
			case preprocess.MissingInclude, preprocess.IncludeNeedsQuotes:
				if p.Plan.Generated != nil && p.Plan.Generated(problem.Subject) {
					continue
				}
				if p.Stated {
					p.problem(problem, "")
				} else if !warned {
					const advice = `; add its folder to "hlsl.additionalIncludeDirectories" in shadertoolsconfig.json`
					if d := p.problem(problem, advice).atMost(Warning); d != nil {
						d.Cause = problem.Subject
					}
					warned = true
				}
			case preprocess.UnreadableInclude:
				p.problem(problem, "")
			}
		}
	},
}
