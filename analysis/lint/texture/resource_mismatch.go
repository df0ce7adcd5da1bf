package texture

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

var resourceMismatch = &lint.Rule{
	Name:     "resource-mismatch",
	Summary:  "A texture or sampler is passed or assigned as another kind.",
	Severity: lint.Error,
	Doc: `Resources never convert. The kind and the element type must both match, so a Texture2D<float> is not a
Texture2D, which means Texture2D<float4>. Add an overload, or make the function a template.`,
	Body: func(p *lint.Pass, body *types.Body) {
		lint.Faults(body, func(f *types.Fault) {
			if f.Callee == nil {
				lint.NoteDeclaration(p.Report(lint.SpanOf(f), "%s is %s, which does not convert to %s", lint.Quote(f.Expr), f.Expr.Type, f.To), f.Expr)
				return
			}
			d := p.Report(lint.SpanOf(f), "%s takes %s here, but %s is %s", f.Callee.Name(), f.To, lint.Quote(f.Expr), f.Expr.Type)
			lint.NoteDeclaration(d.Note(syntax.Span(f.Symbol.Tokens), "the parameter is declared here"), f.Expr)
			if p.Source.Incomplete {
				d.AtMost(lint.Warning) // The overload may be in text that we did not read.
			}
		}, types.WrongResource)
	},
}
