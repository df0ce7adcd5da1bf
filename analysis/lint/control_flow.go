package lint

import (
	"slices"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/types"
)

var controlFlow = &Rule{
	Name:     "control-flow",
	Summary:  "A return, break, continue or case is wrong or missing.",
	Severity: Error,
	Doc: `A function that has a result must return one on every path, as far as constant conditions show. The labels of a
switch must be constants that differ, and for FXC no case may fall through.`,
	body: wordings{
		types.ValueFromVoid: func(p *pass, f *types.Fault) {
			p.badReturn(f, "%s returns void, so its return takes no value", f.Callee.Name())
		},
		types.NoReturnValue: func(p *pass, f *types.Fault) {
			p.badReturn(f, "%s must return %s", f.Callee.Name(), f.Callee.Result)
		},
		types.MissingReturn:  (*pass).missingReturn,
		types.StrayStatement: func(p *pass, f *types.Fault) { p.ifCompiled(p.blame(f, "'%s' must be inside %s", word(f), f.Word)) },
		types.FallsThrough: func(p *pass, f *types.Fault) {
			p.ifCompiled(p.blame(f, "FXC does not let a case fall through; end this one with break or return"))
		},
		types.BadCase: func(p *pass, f *types.Fault) { p.blame(f, "this label %s", f.Word) },
	}.check,
}

// badReturn reports what DXC treats as a warning that is an error by default.
func (p *pass) badReturn(f *types.Fault, format string, args ...any) {
	if !p.silenced("return-type", spanOf(f)) {
		p.blame(f, format, args...)
	}
}

// ifCompiled lowers a finding in a function that no entry point calls, since FXC looks for it only in those that are.
func (p *pass) ifCompiled(d *Diagnostic) {
	if !p.Program.Only(types.DXC) && !p.isCompiled(p.body.Function) {
		d.atMost(Warning)
	}
}

func (p *pass) missingReturn(f *types.Fault) {
	if !p.Stated && (f.Unsure || p.skipsWordIn(f.Callee, "return")) || p.silenced("return-type", spanOf(f)) {
		return // FXC may find that the end is never reached, and another build may have the return.
	}
	// Each compiler's own place, so that the two findings are one where the real compiler runs too.
	at := spanOf(f)
	if p.Program.Only(types.FXC) {
		at = f.Callee.Symbol.Name.Site()
	}
	d := p.report(at, "%s can reach its end without returning its %s", f.Callee.Name(), f.Callee.Result)
	if p.ifCompiled(d); f.Unsure && !p.isEntry(f.Callee) {
		d.atMost(Warning)
	}
}

func (p *pass) isEntry(f *types.Function) bool {
	return slices.ContainsFunc(p.Entries, func(entry *flow.Entry) bool { return entry.Function == f })
}
