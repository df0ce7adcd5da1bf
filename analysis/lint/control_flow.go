package lint

import (
	"hlsl-lsp/analysis/types"
)

var controlFlow = &Rule{
	Name:     "control-flow",
	Summary:  "A return, break, continue or case is wrong or missing.",
	Severity: Error,
	Doc: `A function that has a result must return one on every path, as far as constant conditions show. The labels of a
switch must be constants that differ.`,
	body: wordings{
		types.ValueFromVoid: func(p *pass, f *types.Fault) {
			p.badReturn(f, "%s returns void, so its return takes no value", f.Callee.Name())
		},
		types.NoReturnValue: func(p *pass, f *types.Fault) {
			p.badReturn(f, "%s must return %s", f.Callee.Name(), f.Callee.Result)
		},
		types.MissingReturn: func(p *pass, f *types.Fault) {
			if !p.Stated && (f.Unsure || p.skipsWordIn(f.Callee, "return")) {
				return // FXC may find that the end is never reached, and another build may have the return.
			}
			p.badReturn(f, "%s can reach its end without returning its %s", f.Callee.Name(), f.Callee.Result)
		},
		types.StrayStatement: func(p *pass, f *types.Fault) { p.blame(f, "'%s' must be inside %s", word(f), f.Word) },
		types.BadCase:        func(p *pass, f *types.Fault) { p.blame(f, "this label %s", f.Word) },
	}.check,
}

// badReturn reports what DXC treats as a warning that is an error by default.
func (p *pass) badReturn(f *types.Fault, format string, args ...any) {
	if !p.silenced("return-type", spanOf(f)) {
		p.blame(f, format, args...)
	}
}
