package lint

import (
	"hlsl-lsp/analysis/types"
)

var wrongHeap = &Rule{
	Name:     "wrong-heap",
	Summary:  "A texture comes from the sampler heap, or a sampler from the resource heap.",
	Severity: Warning,
	Doc: `The compiler converts an element of either heap to any type.
The descriptor that is read is of the wrong kind, and the result is undefined.`,
	body: func(p *pass, body *types.Body) {
		faults(body, func(f *types.Fault) {
			right := "ResourceDescriptorHeap"
			if f.To.Kind == types.Sampler {
				right = "SamplerDescriptorHeap"
			}
			d := p.report(spanOf(f), "%s is taken from %s; it belongs to %s", f.To, f.Expr.Type.Name, right)
			if f.Expr.Op == types.OpIndex {
				d.fix(unsafe, "Use "+right, replaceToken(&f.Expr.Args[0].Tokens[0], right))
			}
		}, types.WrongHeap)
	},
}
