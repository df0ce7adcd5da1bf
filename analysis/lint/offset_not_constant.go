package lint

import (
	"fmt"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/needs"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var offsetNotConstant = &Rule{
	Name:     "offset-not-constant",
	Summary:  "A texel offset must be a constant and is not.",
	Severity: Error,
	Doc: `| Target | The offset of a Sample or a Load |
|---|---|
| DXIL from model 6.7 | May vary |
| DXIL before that | Must be constant after inlining and unrolling |
| SPIR-V, Sample | The same, and only a loop marked [unroll] is unrolled |
| SPIR-V, Load | Must be written as literals or constant scalars |

A const global that is not static belongs to a constant buffer, so it is not a constant. The fix adds the offset
to the coordinate.`,
	entry: func(p *entryPass) {
		wanted := func(call *types.TextureCall) bool {
			return p.needsImmediateOffset(call) || p.forVulkan() && call.Overload.Has(catalog.Filtered) ||
				p.forFXC() && p.entry.Model < target.Model50
		}
		p.eachOffset(true, wanted, p.variableOffset)
		for _, call := range p.calls {
			offset := call.Argument(catalog.Offset)
			if p.target.SPIRV && call.Overload.Op == catalog.OpLoad && offset != nil && notLiteral(offset) {
				d := p.reject(whenEmitted, call.in, call.Expr, offset.Span(),
					"for SPIR-V the offset of Load must be written as literals; add it to the location instead")
				p.fixFoldOffset(d, call.TextureCall, offset)
			}
		}
	},
}

func (p *entryPass) variableOffset(call reachedCall, arg *types.Expr, use *flow.Use, v flow.Value) bool {
	if !v.MayBeRuntime {
		return false
	}
	when, rule := whenKept, "before shader model 6.7"
	if p.target.SPIRV {
		when, rule = whenValidated, "for SPIR-V"
	}
	verdict := "is not"
	if !v.Runtime {
		verdict = "may not be"
	}
	d := p.rejectCopy(when, use.Liveness(), use.Calls(), arg.Span(),
		fmt.Sprintf("%s the offset of %s must be a constant, and %s %s; add it to the coordinate, or unroll its loop",
			rule, call.Name, quote(arg), verdict))
	if !v.Runtime {
		d.atMost(Warning)
	}
	if s := arg.Root().Symbol; s != nil && s.IsBound() && s.Init != nil {
		d.note(s.Name.Site(), "without static, %s is a member of a constant buffer and its value here is ignored", s)
	}
	if p.fixFoldOffset(d, call.TextureCall, arg); !p.target.SPIRV {
		p.fixModel(d, needs.RuntimeOffsets)
	}
	return true
}

// notLiteral reports whether DXC's SPIR-V back end surely cannot evaluate an expression where it stands.
// It folds scalars, and constructors, casts and swizzles of those.
func notLiteral(e *types.Expr) bool {
	for part := range e.All() {
		if part.Op.Opaque() {
			return false
		}
	}
	for part := range e.All() {
		switch part.Op {
		case types.OpCall, types.OpIntrinsic, types.OpMethod, types.OpTexture:
			return true
		case types.OpVariable:
			if s := part.Symbol; !s.Qualifiers.Has(types.Const) || s.IsBound() || s.Kind == types.ParameterSymbol {
				return true
			}
		}
	}
	return e.Type.Kind == types.Vector &&
		(e.Op == types.OpVariable || e.Op == types.OpIndex || e.Op == types.OpUnary || e.Op == types.OpBinary)
}
