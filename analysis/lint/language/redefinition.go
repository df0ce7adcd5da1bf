package language

import (
	"slices"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var redefinition = &lint.Rule{
	Name:     "redefinition",
	Summary:  "A name is declared twice in one scope.",
	Severity: lint.Error,
	Doc: `The members of every cbuffer share the global scope, and a function's parameters share the scope of its block.
Overloads must differ in their parameters. If both places are the same, a header is included twice and needs
#pragma once.`,
	Body: lint.Wordings{types.Redefined: redefined}.Check,
}

func redefined(p *lint.Pass, f *types.Fault) {
	earlier := f.Symbol
	switch isRepeat := earlier.Name.Site() == lint.SpanOf(f); {
	case isRepeat && !p.Stated:
		includedTwice(p, f)
	case isRepeat && !earlier.Name.FromMacro():
		advice := "add #pragma once"
		if p.Target.FXC() {
			advice = "FXC ignores #pragma once, so add an include guard"
		}
		p.Blame(f, "'%s' is declared twice, because this file is included twice; %s", lint.Word(f), advice)
	case earlier.Function != nil:
		d := p.Blame(f, "'%s' is already declared, as %s", lint.Word(f), lint.FunctionText(earlier.Function))
		lint.NoteSymbol(d, earlier, "the first is here").ClashesWith(earlier.Name.Site())
	default:
		d := p.Blame(f, "'%s' is already declared in this scope", lint.Word(f))
		lint.NoteSymbol(d, earlier, "the first is here").ClashesWith(earlier.Name.Site())
	}
}

// includedTwice warns once of a header that is read twice. Some engines read each file once whatever it says.
func includedTwice(p *lint.Pass, f *types.Fault) {
	at := lint.SpanOf(f)
	if slices.ContainsFunc(p.Found, func(d *lint.Diagnostic) bool { return d.Rule == p.Rule && d.Cause != "" && d.Span.File == at.File }) {
		return
	}
	d := p.Report(at, "this file is included twice, so '%s' is declared twice unless the build skips repeats; add #pragma once", lint.Word(f))
	if d.AtMost(lint.Warning) != nil {
		d.Cause = p.Source.File(at.File).Path
	}
}
