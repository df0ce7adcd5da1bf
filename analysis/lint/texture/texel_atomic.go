package texture

import (
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var texelAtomic = &lint.Rule{
	Name:     "texel-atomic",
	Summary:  "An atomic is applied to a texel that allows none.",
	Severity: lint.Error,
	Doc: `The Interlocked functions need a writable texture whose element is one 32-bit integer or, from model 6.6, one
64-bit integer. A float allows only InterlockedExchange and the FloatBitwise forms.`,
	Body: lint.ResolvedCalls(func(p *lint.Pass, call *types.TextureCall) {
		if !call.Atomic || !call.Expr.Type.IsNumeric() {
			return
		}
		name, destination := call.Assignment.Builtin.Intrinsic.Name, call.Assignment.Args[0].Type
		wantsFloat := strings.HasSuffix(name, "FloatBitwise")
		var d *lint.Diagnostic
		switch basic := destination.Basic; {
		case !call.Object.Writable:
			d = p.Report(call.Expr.Span(), "%s needs a writable texture; declare %s as %s",
				name, lint.Quote(call.Receiver), writableName(call.Object))
		case !destination.Resolved():
		case destination.Kind != types.Scalar && (destination.Width() > 1 || p.Stated):
			d = p.Report(call.Expr.Span(), "%s needs a texel of one component, not %s", name, destination)
		case wantsFloat && !basic.IsFloat():
			d = p.Report(call.Expr.Span(), "%s needs a texel of float, not %s", name, destination)
		case basic.Bits() < 32 || basic == types.Double || basic.IsFloat() && !wantsFloat && name != "InterlockedExchange":
			d = p.Report(call.Expr.Span(), "%s needs a texel of int or uint, not %s", name, destination)
		}
		lint.NoteDeclaration(d, call.Receiver)
	}),
	Entry: func(p *lint.EntryPass) {
		for _, call := range p.Calls {
			t := call.Expr.Type
			if call.Atomic && call.Object.Writable && t.Kind == types.Vector && call.Assignment.Args[0].Type.Kind == types.Scalar &&
				(t.Width() > 1 || p.ForDXIL()) {
				lint.NoteDeclaration(p.Reject(lint.WhenKept, call.In, call.Expr, call.Expr.Span(),
					"an atomic cannot change one component of a %s texel; use a texture of %s for each", t, t.Basic), call.Receiver)
			}
		}
	},
}
