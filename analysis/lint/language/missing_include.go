package language

import (
	"fmt"
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/preprocess"
)

var missingInclude = &lint.Rule{
	Name:      "missing-include",
	Summary:   "An included file cannot be found or read.",
	Severity:  lint.Error,
	ReadsText: true,
	Doc: `Includes are looked for beside the includer, then in the -I folders. Backslashes and letter case are read
as on Windows.

With no stated target, the workspace is also searched for a path that ends in the name, and a file that is
still missing is one warning. Add its folder to "hlsl.additionalIncludeDirectories" in shadertoolsconfig.json,
or map its prefix in "hlsl.virtualDirectoryMappings". Until then, names are not checked.`,
	Shader: func(p *lint.Pass) {
		warned := false
		for i := range p.Source.Problems {
			switch problem := &p.Source.Problems[i]; problem.Kind {
			case preprocess.MissingInclude, preprocess.IncludeNeedsQuotes:
				if p.Plan.Generated != nil && p.Plan.Generated(problem.Subject) {
					continue
				}
				if p.Stated {
					reportProblem(p, problem, "")
				} else if !warned {
					advice, cause := includeAdvice(p, problem.Subject)
					if problem.NamesMacro {
						advice = `; define it under "hlsl.preprocessorDefinitions" in shadertoolsconfig.json`
					}
					if d := reportProblem(p, problem, advice).AtMost(lint.Warning); d != nil {
						d.Cause = cause
					}
					warned = true
				}
			case preprocess.UnreadableInclude:
				reportProblem(p, problem, "")
			}
		}
	},
}

// includeAdvice names the setting that would find an include. All that one mapping would find have one cause.
func includeAdvice(p *lint.Pass, name string) (advice, cause string) {
	const mapping = `; map %q to %s under "hlsl.virtualDirectoryMappings" in shadertoolsconfig.json`
	if prefix, where, ok := p.Plan.Host.Installed(name); ok {
		return fmt.Sprintf(mapping, prefix, where), prefix
	}
	// The include folders are not searched for a name that starts with a slash.
	if first, _, ok := strings.Cut(strings.TrimPrefix(name, "/"), "/"); ok && name[0] == '/' {
		return fmt.Sprintf(mapping, "/"+first, "its folder"), "/" + first
	}
	return `; add its folder to "hlsl.additionalIncludeDirectories" in shadertoolsconfig.json`, name
}
