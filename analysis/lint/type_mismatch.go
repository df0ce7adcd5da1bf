package lint

import (
	"fmt"

	"hlsl-lsp/analysis/types"
)

var typeMismatch = &Rule{
	Name:     "type-mismatch",
	Summary:  "A value does not convert to the type that is wanted.",
	Severity: Error,
	Doc: `A scalar fills a vector or a matrix, and a wider vector is cut, but nothing else changes size by itself.
A constructor or a list in braces needs exactly as many scalars as its type has.

    float4 Shade(float3 tint) { return tint; }  // Write float4(tint, 1).`,
	body: wordings{
		types.CannotConvert:  (*pass).cannotConvert,
		types.WrongPartCount: (*pass).wrongPartCount,
		types.CannotCast: func(p *pass, f *types.Fault) {
			p.blame(f, "%s, which cannot be cast to %s%s", typed(f.Expr), f.To, whyTooSmall(f.From, f.To))
		},
		types.BadPart: func(p *pass, f *types.Fault) {
			p.blame(f, "%s, which cannot be a part of %s", typed(f.Expr), f.To)
		},
		types.NoConstructor: func(p *pass, f *types.Fault) {
			p.blame(f, "%s has no constructor; declare a variable with a list in braces, or cast from 0", f.To)
		},
		types.ChoicesDiffer: func(p *pass, f *types.Fault) {
			if types.Identical(f.From, f.To) {
				p.blame(f, "?: cannot choose between values of %s; use an if", f.To)
			} else {
				p.blame(f, "the two sides of ?: are %s and %s, which have no common type", f.From, f.To)
			}
		},
	}.check,
}

func (p *pass) cannotConvert(f *types.Fault) {
	if f.Callee != nil {
		d := p.blame(f, "%s, but the output '%s' of %s is %s", typed(f.Expr), f.Symbol, f.Callee.Name(), f.To)
		noteSymbol(d, f.Symbol, "the parameter is declared here")
		return
	}
	if f.From.Kind == types.Void {
		p.blame(f, "%s gives no value, but %s is wanted", quote(f.Expr), f.To)
		return
	}
	d := p.blame(f, "%s, but %s is wanted%s", typed(f.Expr), f.To, whyTooSmall(f.From, f.To))
	switch {
	case f.From.Kind == types.Vector && f.To.Kind == types.Vector:
		d.fix(unsafe, "Widen to "+f.To.String()+" with zeros", p.widened(f.Expr, f.To))
	case f.From.Kind == types.Scalar && (f.To.Kind == types.Struct && !f.To.HoldsResource() || f.To.IsEnum()) && isPostfixOrLiteral(f.Expr):
		d.fix(unsafe, "Cast to "+f.To.String(), p.prefixed(f.Expr, "("+f.To.String()+")"))
	}
}

func whyTooSmall(from, to *types.Type) string {
	if from.Kind == types.Vector && to.Kind == types.Vector && from.Width() < to.Width() {
		return fmt.Sprintf(", so %s missing", countedVerb(to.Width()-from.Width(), "component"))
	}
	return ""
}

// countedVerb writes "1 component is" or "2 components are".
func countedVerb(n int, noun string) string {
	if n == 1 {
		return count(n, noun) + " is"
	}
	return count(n, noun) + " are"
}

func isPostfixOrLiteral(e *types.Expr) bool { return e.Op == types.OpLiteral || isPostfix(e) }

func (p *pass) wrongPartCount(f *types.Fault) {
	d := p.blame(f, "%s needs %s, but %s given", f.To, count(f.To.Leaves(), "component"), countedVerb(f.Count, "component"))
	isCall := f.Tokens[0].Name != '{' && f.Tokens[0].Name != '('
	if f.Count != 1 || !isCall || f.To.Kind != types.Vector {
		return
	}
	// GLSL's vec3(x) repeats its one value.
	if span, ok := p.written(f.Tokens[:1]); ok && len(f.Tokens) > 1 && f.Tokens[1].Name == '(' {
		d.fix(unsafe, "Repeat the value with a cast", []Edit{{span, "(" + p.text(span) + ")"}})
	}
}
