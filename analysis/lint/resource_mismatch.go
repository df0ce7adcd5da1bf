package lint

import (
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

var resourceMismatch = &Rule{
	Name:     "resource-mismatch",
	Summary:  "A texture or sampler is passed or assigned as another kind.",
	Severity: Error,
	Doc: `Resources never convert. The kind and the element type must both match, so a Texture2D<float> is not a
Texture2D, which means Texture2D<float4>. Add an overload, or make the function a template.`,
	body: func(p *pass, body *types.Body) {
		faults(body, func(f *types.Fault) {
			if f.Callee == nil {
				noteDeclaration(p.report(spanOf(f), "%s is %s, which does not convert to %s", quote(f.Expr), f.Expr.Type, f.To), f.Expr)
				return
			}
			d := p.report(spanOf(f), "%s takes %s here, but %s is %s", f.Callee.Name(), f.To, quote(f.Expr), f.Expr.Type)
			noteDeclaration(d.note(syntax.Span(f.Symbol.Tokens), "the parameter is declared here"), f.Expr)
			if p.Source.Incomplete || !p.Stated && p.inSkippedText(f.Callee.Symbol.String()) {
				d.atMost(Warning) // The overload may be in text that we did not read.
			}
		}, types.WrongResource)
	},
}
