package lint

import (
	"slices"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/types"
)

// validatesDeadCode reports whether SPIR-V's validator surely sees code whose result is unused. With -Od only legalization
// removes any, and DXC runs that only for a shader that needs it.
func (p *EntryPass) validatesDeadCode() bool {
	return p.Target.SPIRV && p.Target.Unoptimized && !slices.ContainsFunc(p.Program.Variables, globalMayNeedLegalization) &&
		!p.AnyBody(bodyMayNeedLegalization)
}

func globalMayNeedLegalization(s *types.Symbol) bool {
	return s.Type.HoldsResource() && (!s.Type.IsResource() || !s.IsBound() || len(s.Attributes) > 0)
}

func bodyMayNeedLegalization(body *types.Body) bool {
	isNotPlain := func(s *types.Symbol) bool { return !s.Type.IsNumeric() || s.Qualifiers.Has(types.Out) }
	isNotArithmetic := func(e *types.Expr) bool {
		return e.Op == types.OpMethod || e.Builtin.Intrinsic.Traits&^builtin.PerComponent != 0
	}
	hasOffset := func(call *types.TextureCall) bool {
		return call.Overload == nil || call.Argument(catalog.Offset) != nil
	}
	return body.MovesResources || body.Function != nil && body.Function.HasThis() || slices.ContainsFunc(body.Locals, isNotPlain) ||
		slices.ContainsFunc(body.Builtins, isNotArithmetic) || slices.ContainsFunc(body.Textures, hasOffset)
}
