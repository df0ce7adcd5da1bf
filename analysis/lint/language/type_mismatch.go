package language

import (
	"fmt"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var typeMismatch = &lint.Rule{
	Name:     "type-mismatch",
	Summary:  "A value does not convert to the type that is wanted.",
	Severity: lint.Error,
	Doc: `A scalar fills a vector or a matrix, and a wider vector is cut, but nothing else changes size by itself.
A constructor or a list in braces needs exactly as many scalars as its type has.

    float4 Shade(float3 tint) { return tint; }  // Write float4(tint, 1).`,
	Body: lint.Wordings{
		types.CannotConvert:  cannotConvert,
		types.WrongPartCount: wrongPartCount,
		types.CannotCast: func(p *lint.Pass, f *types.Fault) {
			p.Blame(f, "%s, which cannot be cast to %s%s", lint.Typed(f.Expr), f.To, whyTooSmall(f.From, f.To))
		},
		types.BadPart: func(p *lint.Pass, f *types.Fault) {
			p.Blame(f, "%s, which cannot be a part of %s", lint.Typed(f.Expr), f.To)
		},
		types.NoConstructor: func(p *lint.Pass, f *types.Fault) {
			p.Blame(f, "%s has no constructor; declare a variable with a list in braces, or cast from 0", f.To)
		},
		types.ChoicesDiffer: func(p *lint.Pass, f *types.Fault) {
			if types.Identical(f.From, f.To) {
				p.Blame(f, "?: cannot choose between values of %s; use an if", f.To)
			} else {
				p.Blame(f, "the two sides of ?: are %s and %s, which have no common type", f.From, f.To)
			}
		},
	}.Check,
}

func cannotConvert(p *lint.Pass, f *types.Fault) {
	if f.Callee != nil {
		d := p.Blame(f, "%s, but the output '%s' of %s is %s", lint.Typed(f.Expr), f.Symbol, f.Callee.Name(), f.To)
		lint.NoteSymbol(d, f.Symbol, "the parameter is declared here")
		return
	}
	if f.From.Kind == types.Void {
		p.Blame(f, "%s gives no value, but %s is wanted", lint.Quote(f.Expr), f.To)
		return
	}
	d := p.Blame(f, "%s, but %s is wanted%s", lint.Typed(f.Expr), f.To, whyTooSmall(f.From, f.To))
	switch {
	case f.From.Kind == types.Vector && f.To.Kind == types.Vector:
		d.Fix(lint.Unsafe, "Widen to "+f.To.String()+" with zeros", p.Widened(f.Expr, f.To))
	case f.From.Kind == types.Scalar && (f.To.Kind == types.Struct && !f.To.HoldsResource() || f.To.IsEnum()) && isPostfixOrLiteral(f.Expr):
		d.Fix(lint.Unsafe, "Cast to "+f.To.String(), p.Prefixed(f.Expr, "("+f.To.String()+")"))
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
		return lint.Count(n, noun) + " is"
	}
	return lint.Count(n, noun) + " are"
}

func isPostfixOrLiteral(e *types.Expr) bool { return e.Op == types.OpLiteral || lint.IsPostfix(e) }

func wrongPartCount(p *lint.Pass, f *types.Fault) {
	d := p.Blame(f, "%s needs %s, but %s given", f.To, lint.Count(f.To.Leaves(), "component"), countedVerb(f.Count, "component"))
	isCall := f.Tokens[0].Name != '{' && f.Tokens[0].Name != '('
	if f.Count != 1 || !isCall || f.To.Kind != types.Vector {
		return
	}
	// GLSL's vec3(x) repeats its one value.
	if span, ok := p.Written(f.Tokens[:1]); ok && len(f.Tokens) > 1 && f.Tokens[1].Name == '(' {
		d.Fix(lint.Unsafe, "Repeat the value with a cast", []lint.Edit{{Span: span, Text: "(" + p.Text(span) + ")"}})
	}
}
