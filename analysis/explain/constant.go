package explain

import (
	"slices"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/emit"
	"hlsl-lsp/analysis/types"
)

// lanes is a scalar or vector of which some components are known. Bit i of known is set if values[i] holds.
type lanes struct {
	values [4]float64
	known  uint8
}

func (l *lanes) take(i int, from lanes, j int) {
	if i < len(l.values) && j < len(from.values) && from.known>>j&1 != 0 {
		l.values[i], l.known = from.values[j], l.known|1<<i
	}
}

func isShort(t *types.Type) bool {
	return (t.Kind == types.Scalar || t.Kind == types.Vector) && t.Width() <= 4
}

// lanesAs reads what the text alone says about a value, after a conversion.
func (x *explainer) lanesAs(in *types.Body, e *types.Expr, to *types.Type) lanes {
	var converted lanes
	if !isShort(e.Type) || !isShort(to) {
		return converted
	}
	from := x.lanesOf(in, e)
	for i := range to.Width() {
		if e.Type.Width() == 1 {
			converted.take(i, from, 0)
		} else {
			converted.take(i, from, i)
		}
		value, ok := types.Convert(converted.values[i], to.Basic)
		if converted.values[i] = value; !ok {
			converted.known &^= 1 << i
		}
	}
	return converted
}

func (x *explainer) lanesOf(in *types.Body, e *types.Expr) (l lanes) {
	if values, ok := types.Constant(e); ok {
		l.known = 1<<copy(l.values[:], values) - 1
		return l
	}
	switch e.Op {
	case types.OpConvert:
		return x.lanesAs(in, e.Args[0], e.Type)
	case types.OpSwizzle:
		whole := x.lanesAs(in, e.Args[0], e.Args[0].Type)
		for i := range e.Type.Width() {
			l.take(i, whole, int(e.Lanes[i]))
		}
	case types.OpConstruct:
		next := 0
		for _, part := range e.Args {
			if !isShort(part.Type) {
				return lanes{}
			}
			from := x.lanesAs(in, part, part.Type.WithBasic(e.Type.Basic))
			for j := range part.Type.Width() {
				l.take(next, from, j)
				next++
			}
		}
	case types.OpVariable:
		s := e.Symbol
		if _, seen := x.values[s]; !seen && x.keepsInitialValue(in, s) {
			x.values[s] = lanes{} // In case the initial value names the variable.
			x.values[s] = x.lanesAs(in, s.Init, s.Type)
		}
		return x.values[s]
	}
	return l
}

// keepsInitialValue reports whether a variable that a body names holds its initial value throughout.
func (x *explainer) keepsInitialValue(in *types.Body, s *types.Symbol) bool {
	switch {
	case s.Init == nil:
		return false
	case s.Kind == types.GlobalSymbol:
		return !s.IsBound() && s.Qualifiers.Has(types.Const)
	}
	return s.Kind == types.LocalSymbol && (s.Qualifiers.Has(types.Const) || !x.mayBeWritten(in, s))
}

func (x *explainer) mayBeWritten(in *types.Body, s *types.Symbol) bool {
	if x.written[in] == nil {
		x.written[in] = map[*types.Symbol]bool{}
		for _, target := range in.Writes {
			x.written[in][target.Root().Symbol] = true
		}
	}
	return x.written[in][s] || in.Vague || len(in.Errors) > 0
}

// varies reports whether a value seems to depend on run-time input, so that flow analysis would find no constant in it.
// A wrong yes costs only a name where a number could stand.
func (x *explainer) varies(in *types.Body, e *types.Expr) bool {
	switch e.Op {
	case types.OpTexture, types.OpMethod:
		return true
	case types.OpIntrinsic:
		if e.Builtin.Intrinsic.Traits.Has(builtin.ReadsState | builtin.Varying) {
			return true
		}
	case types.OpVariable:
		if _, seen := x.varying[e.Symbol]; !seen {
			x.varying[e.Symbol] = false
			x.varying[e.Symbol] = x.variableVaries(in, e.Symbol)
		}
		return x.varying[e.Symbol]
	case types.OpConstruct:
		some := false
		for _, part := range e.Args {
			if x.varies(in, part) {
				some = true
			} else if _, constant := types.Constant(part); !constant {
				return false
			}
		}
		return some
	}
	return slices.ContainsFunc(e.Args, func(arg *types.Expr) bool { return x.varies(in, arg) })
}

func (x *explainer) variableVaries(in *types.Body, s *types.Symbol) bool {
	switch {
	case s.IsBound() || s.Qualifiers.Has(types.GroupShared):
		return true
	case s.Kind != types.ParameterSymbol:
		return s.Init != nil && x.varies(in, s.Init)
	}
	for _, entry := range x.Entries {
		if entry.Function == in.Function {
			return true
		}
	}
	return slices.ContainsFunc(x.callSites(in.Function), func(site callSite) bool {
		args := site.call.Args
		if site.call.Symbol.Function.HasThis() {
			args = args[1:]
		}
		return int(s.Index) < len(args) && x.varies(site.in, args[s.Index])
	})
}

// originOf says how early DXC learns the value of an expression that is constant.
func originOf(e *types.Expr) emit.Origin {
	switch {
	case e.Op == types.OpVariable && e.Symbol.Value != nil:
		return emit.StaticConst
	case isLiteral(e):
		return emit.Literal
	}
	return emit.Optimized
}

func isLiteral(e *types.Expr) bool {
	switch e.Op {
	case types.OpLiteral:
		return true
	case types.OpVariable:
		return e.Type.Kind == types.Scalar && e.Symbol.Value != nil
	case types.OpUnary, types.OpBinary, types.OpConditional:
		if e.Type.Kind != types.Scalar {
			return false
		}
	case types.OpConstruct, types.OpConvert, types.OpSwizzle:
	default:
		return false
	}
	return !slices.ContainsFunc(e.Args, func(arg *types.Expr) bool { return !isLiteral(arg) })
}
