package lint

import (
	"slices"

	"hlsl-lsp/analysis/types"
)

var redefinition = &Rule{
	Name:     "redefinition",
	Summary:  "A name is declared twice in one scope.",
	Severity: Error,
	Doc: `The members of every cbuffer share the global scope, and a function's parameters share the scope of its block.
Overloads must differ in their parameters. If both places are the same, a header is included twice and needs
#pragma once.`,
	body: wordings{types.Redefined: (*pass).redefined}.check,
}

func (p *pass) redefined(f *types.Fault) {
	earlier := f.Symbol
	switch isRepeat := earlier.Name.Site() == spanOf(f); {
	case isRepeat && !p.Stated:
		p.includedTwice(f)
	case isRepeat && !earlier.Name.FromMacro():
		advice := "add #pragma once"
		if p.target.FXC() {
			advice = "FXC ignores #pragma once, so add an include guard"
		}
		p.blame(f, "'%s' is declared twice, because this file is included twice; %s", word(f), advice)
	case p.mayBeAlternatives(earlier.Name.Site(), spanOf(f)):
		noteSymbol(p.report(spanOf(f), "'%s' is declared twice if these options are combined",
			word(f)), earlier, "the first is here").atMost(Hint)
	case earlier.Function != nil:
		noteSymbol(p.blame(f, "'%s' is already declared, as %s", word(f), signature(earlier.Function)), earlier, "the first is here")
	default:
		noteSymbol(p.blame(f, "'%s' is already declared in this scope", word(f)), earlier, "the first is here")
	}
}

// includedTwice warns once of a header that is read twice. Some engines read each file once whatever it says.
func (p *pass) includedTwice(f *types.Fault) {
	at := spanOf(f)
	if slices.ContainsFunc(p.found, func(d *Diagnostic) bool { return d.Rule == p.rule && d.Cause != "" && d.Span.File == at.File }) {
		return
	}
	d := p.report(at, "this file is included twice, so '%s' is declared twice unless the build skips repeats; add #pragma once", word(f))
	if d.atMost(Warning) != nil {
		d.Cause = p.Source.File(at.File).Path
	}
}
