package lint

import (
	"slices"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
)

// sparePruned makes warnings of the errors in what a host leaves out before it compiles: all but the functions that an
// entry point reaches. The host must still be able to read the text.
func (p *Pass) sparePruned() {
	if p.Plan.Host == nil || !p.Plan.Host.Prunes || len(p.Found) == 0 {
		return
	}
	var compiled []source.Span
	for _, entry := range p.Entries {
		for _, reached := range flow.Reach(p.Program, entry) {
			if function := reached.Body.Function; function != nil {
				compiled = append(compiled, syntax.Span(function.Symbol.Tokens))
			}
		}
	}
	for _, d := range p.Found {
		holds := func(function source.Span) bool { return function.Covers(d.Span.File, d.Span.Start) }
		if !d.Rule.ReadsText && !slices.ContainsFunc(compiled, holds) {
			d.AtMost(Warning)
		}
	}
}
