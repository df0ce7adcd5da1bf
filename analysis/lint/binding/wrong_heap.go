package binding

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var wrongHeap = &lint.Rule{
	Name:     "wrong-heap",
	Summary:  "A texture comes from the sampler heap, or a sampler from the resource heap.",
	Severity: lint.Warning,
	Doc: `The compiler converts an element of either heap to any type.
The descriptor that is read is of the wrong kind, and the result is undefined.`,
	Body: func(p *lint.Pass, body *types.Body) {
		lint.Faults(body, func(f *types.Fault) {
			right := "ResourceDescriptorHeap"
			if f.To.Kind == types.Sampler {
				right = "SamplerDescriptorHeap"
			}
			d := p.Report(lint.SpanOf(f), "%s is taken from %s; it belongs to %s", f.To, f.Expr.Type.Name, right)
			if f.Expr.Op == types.OpIndex {
				d.Fix(lint.Unsafe, "Use "+right, lint.ReplaceToken(&f.Expr.Args[0].Tokens[0], right))
			}
		}, types.WrongHeap)
	},
}
