package lint

import (
	"slices"

	"hlsl-lsp/analysis/types"
)

// faults visits a body's faults of some kinds.
func faults(body *types.Body, visit func(*types.Fault), kinds ...types.FaultKind) {
	for _, f := range body.Faults {
		if slices.Contains(kinds, f.Kind) {
			visit(f)
		}
	}
}

// wordings says how a rule reports each kind of fault that it covers.
type wordings map[types.FaultKind]func(*pass, *types.Fault)

// check is the rule's check of a body.
func (w wordings) check(p *pass, body *types.Body) {
	for _, f := range body.Faults {
		if report := w[f.Kind]; report != nil {
			report(p, f)
		}
	}
}

// blame reports a fault at its place. One that some compiler accepts, or that another build could cure, is a warning.
func (p *pass) blame(f *types.Fault, format string, args ...any) *Diagnostic {
	d := p.report(spanOf(f), format, args...)
	if f.Unsure || p.hasOtherDeclaration(f.Expr) || f.From != nil && p.typesDependOnBuild(p.body) {
		d.atMost(Warning)
	}
	return d
}

// typed writes an expression with its type: "'uv' is float2".
func typed(e *types.Expr) string { return quote(e) + " is " + e.Type.String() }

// word is the text of a fault's place.
func word(f *types.Fault) string { return clip(f.Tokens[len(f.Tokens)-1].String(), 80) }

// noteSymbol points at a declaration, unless it is a built-in one.
func noteSymbol(d *Diagnostic, s *types.Symbol, format string, args ...any) *Diagnostic {
	if s == nil || s.Name == nil || s.Tokens == nil {
		return d
	}
	return d.note(s.Name.Site(), format, args...)
}
