package lint

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/types"
)

var truncation = &Rule{
	Name:     "truncation",
	Summary:  "Components of a coordinate or a texel are dropped silently.",
	Severity: Warning,
	Doc: `A vector that is too wide loses its last components. In a coordinate that often means a slice or a depth
that the texture does not have. The fix writes the swizzle out, which changes nothing.

With no stated target, a texel cut to the width of its variable, or a dropped constant 0, is only a hint.`,
	body: func(p *pass, body *types.Body) {
		resolvedCalls((*pass).truncatedArguments)(p, body)
		faults(body, func(f *types.Fault) {
			d := p.warn("conversion", spanOf(f), "the %s from %s is cut to %s; say which components you mean", f.Expr.Type, quote(f.Expr), f.To)
			if f.To.Kind != types.Matrix {
				d.fix(safe, "Write ."+"xyzw"[:f.To.Width()], p.firstComponents(f.Expr, f.To.Width()))
			}
			if !p.Stated {
				d.atMost(Hint)
			}
		}, types.Narrowed)
	},
}

func (p *pass) truncatedArguments(call *types.TextureCall) {
	for i, arg := range call.Args {
		param := &call.Overload.Params[i]
		if param.Scalar == catalog.NoScalar || param.Out || arg.Type.Kind != types.Vector || arg.Type.Width() <= param.Width ||
			givesMipToWritable(call) {
			continue
		}
		d := p.warn("conversion", arg.Span(), "%s is %s, but the %s of %s.%s is %s, so the rest is dropped",
			quote(arg), arg.Type, param.Name, call.Object.Name, call.Overload.Method.Name, types.ParamType(param))
		d.fix(safe, "Write ."+"xyzw"[:param.Width], p.firstComponents(arg, param.Width))
		if !p.Stated && endsInZero(arg) {
			d.atMost(Hint)
		}
	}
}

// endsInZero reports whether a vector is written with a constant 0 as its last part.
func endsInZero(e *types.Expr) bool {
	return e.Op == types.OpConstruct && len(e.Args) > 0 && isZero(e.Args[len(e.Args)-1])
}
