package lint

import (
	"strings"

	"hlsl-lsp/analysis/types"
)

var texelAtomic = &Rule{
	Name:     "texel-atomic",
	Summary:  "An atomic is applied to a texel that allows none.",
	Severity: Error,
	Doc: `The Interlocked functions need a writable texture whose element is one 32-bit integer or, from model 6.6, one
64-bit integer. A float allows only InterlockedExchange and the FloatBitwise forms.`,
	body: resolvedCalls(func(p *pass, call *types.TextureCall) {
		if !call.Atomic || !call.Expr.Type.IsNumeric() {
			return
		}
		name, destination := call.Assignment.Builtin.Intrinsic.Name, call.Assignment.Args[0].Type
		wantsFloat := strings.HasSuffix(name, "FloatBitwise")
		var d *Diagnostic
		switch basic := destination.Basic; {
		case !call.Object.Writable:
			d = p.report(call.Expr.Span(), "%s needs a writable texture; declare %s as %s",
				name, quote(call.Receiver), writableName(call.Object))
		case !destination.Resolved():
		case destination.Kind != types.Scalar && (destination.Width() > 1 || p.Stated):
			d = p.report(call.Expr.Span(), "%s needs a texel of one component, not %s", name, destination)
		case wantsFloat && !basic.IsFloat():
			d = p.report(call.Expr.Span(), "%s needs a texel of float, not %s", name, destination)
		case basic.Bits() < 32 || basic == types.Double || basic.IsFloat() && !wantsFloat && name != "InterlockedExchange":
			d = p.report(call.Expr.Span(), "%s needs a texel of int or uint, not %s", name, destination)
		}
		noteDeclaration(d, call.Receiver)
	}),
	entry: func(p *entryPass) {
		for _, call := range p.calls {
			t := call.Expr.Type
			if call.Atomic && call.Object.Writable && t.Kind == types.Vector && call.Assignment.Args[0].Type.Kind == types.Scalar &&
				(t.Width() > 1 || p.forDXIL()) {
				noteDeclaration(p.reject(whenKept, call.in, call.Expr, call.Expr.Span(),
					"an atomic cannot change one component of a %s texel; use a texture of %s for each", t, t.Basic), call.Receiver)
			}
		}
	},
}
