package lint

import (
	"slices"

	"hlsl-lsp/analysis/types"
)

// Faults visits a body's faults of some kinds.
func Faults(body *types.Body, visit func(*types.Fault), kinds ...types.FaultKind) {
	for _, f := range body.Faults {
		if slices.Contains(kinds, f.Kind) {
			visit(f)
		}
	}
}

// Wordings says how a rule reports each kind of fault that it covers.
type Wordings map[types.FaultKind]func(*Pass, *types.Fault)

// Check is the rule's check of a body.
func (w Wordings) Check(p *Pass, body *types.Body) {
	for _, f := range body.Faults {
		if report := w[f.Kind]; report != nil {
			report(p, f)
		}
	}
}

// Blame reports a fault at its place. One that some compiler accepts is a warning.
func (p *Pass) Blame(f *types.Fault, format string, args ...any) *Diagnostic {
	d := p.Report(SpanOf(f), format, args...)
	if f.Unsure {
		d.AtMost(Warning)
	}
	if f.From != nil && p.Body != nil && slices.ContainsFunc(p.Body.Locals, func(s *types.Symbol) bool { return s.Tokens[0].FromMacro() }) {
		d.VariesIn(Retypes, p.Body.Function)
	}
	return d
}

// NoteSymbol points at a declaration, unless it is a built-in one.
func NoteSymbol(d *Diagnostic, s *types.Symbol, format string, args ...any) *Diagnostic {
	if s == nil || s.Name == nil || s.Tokens == nil {
		return d
	}
	return d.Note(s.Name.Site(), format, args...)
}
