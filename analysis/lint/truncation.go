package lint

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/types"
)

var truncation = &Rule{
	Name:     "truncation",
	Summary:  "Components of a vector or a matrix are dropped silently.",
	Severity: Warning,
	Doc: `A vector that is too wide loses its last components. In a coordinate that often means a slice or a depth
that the texture does not have. The fix writes the swizzle out, which changes nothing.

With no stated target it is only a hint where the loss is nearly always meant: a texel cut to the width of its
variable, a fourth component, a matrix, or a constant 0. -Wno-conversion turns the rule off.`,
	body: func(p *pass, body *types.Body) {
		resolvedCalls((*pass).truncatedArguments)(p, body)
		faults(body, func(f *types.Fault) {
			d := p.warn("conversion", spanOf(f), "the %s from %s is cut to %s; say which components you mean",
				f.Expr.Type, quote(f.Expr), f.To)
			if f.To.Kind != types.Matrix {
				d.fix(safe, "Write ."+"xyzw"[:f.To.Width()], p.firstComponents(f.Expr, f.To.Width()))
			}
			if !p.Stated {
				d.atMost(Hint)
			}
		}, types.Narrowed)
		faults(body, p.truncated, types.Truncated)
	},
}

func (p *pass) truncated(f *types.Fault) {
	if f.Callee != nil {
		d := p.warn("conversion", spanOf(f), "%s, so it gets only the first component of the %s that %s gives back",
			typed(f.Expr), f.From, f.Callee.Name())
		noteSymbol(d, f.Symbol, "the parameter is declared here")
		return
	}
	d := p.warn("conversion", spanOf(f), "%s, but only %s is used; say which components you mean", typed(f.Expr), f.To)
	if f.To.Kind != types.Matrix && f.To.Width() <= 4 {
		d.fix(safe, "Write ."+"xyzw"[:f.To.Width()], p.firstComponents(f.Expr, f.To.Width()))
	}
	dropsFourth := f.From.Width() == 4 && f.To.Width() == 3
	if !p.Stated && (dropsFourth || f.From.Kind == types.Matrix || endsInZero(f.Expr) || p.Plan.Engine != "") {
		d.atMost(Hint)
	}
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
