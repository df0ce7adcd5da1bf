package lint

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/needs"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// An offset is a signed integer of this many bits.
const sampleOffsetBits, gatherOffsetBits = 4, 6

func outOfRange(values []float64, bits int) bool {
	limit := float64(int(1) << (bits - 1))
	return slices.ContainsFunc(values, func(v float64) bool { return math.Trunc(v) < -limit || math.Trunc(v) >= limit })
}

// hasImmediateOffset reports whether an overload's offset is part of the instruction before model 6.7.
func hasImmediateOffset(overload *catalog.Overload) bool {
	return !overload.Has(catalog.Gather) && overload.MinModel < target.Model67
}

// needsImmediateOffset reports whether the entry point's compiler insists on an offset in range for a call.
func (p *entryPass) needsImmediateOffset(call *types.TextureCall) bool {
	return !p.target.SPIRV && p.entry.Model < needs.RuntimeOffsets && (hasImmediateOffset(call.Overload) || p.entry.Model == target.Model41)
}

// eachOffset visits the copies of each offset that is not a constant in range, until visit reports a finding for it.
func (p *entryPass) eachOffset(
	precise bool, wanted func(*types.TextureCall) bool, visit func(call reachedCall, arg *types.Expr, use *flow.Use, v flow.Value) bool,
) {
	for _, call := range p.calls {
		for i, arg := range call.Args {
			if call.Overload.Params[i].Role != catalog.Offset || !wanted(call.TextureCall) {
				continue
			}
			isInRange := func(t flow.Traced) bool {
				values, constant := types.Constant(t.Expr)
				return constant && !outOfRange(types.Floats(values), offsetBits(call.Overload))
			}
			// Without the optimiser a constant that is handed on is no longer one.
			if t := (flow.Traced{Expr: arg, In: call.in.Body}); isInRange(t) || !p.target.Unoptimized && p.tracer().AllOrigins(t, isInRange) {
				continue
			}
			for _, use := range p.liveCopies(call.Expr, precise) {
				if visit(call, arg, use, use.Argument(i)) {
					break
				}
			}
		}
	}
}

func offsetBits(overload *catalog.Overload) int {
	if overload.Has(catalog.Gather) {
		return gatherOffsetBits
	}
	return sampleOffsetBits
}

// vectorText writes what is known of a value: "(8, ?)".
func vectorText(v flow.Value) string {
	parts := make([]string, len(v.Numbers))
	for i, number := range v.Numbers {
		if parts[i] = "?"; v.Known&(1<<i) != 0 {
			parts[i] = strconv.FormatFloat(number, 'g', -1, 32)
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// fixFoldOffset offers to add the offset to the location instead.
func (p *pass) fixFoldOffset(d *Diagnostic, call *types.TextureCall, offset *types.Expr) {
	location := call.Argument(catalog.Location)
	if d == nil || !location.Type.Resolved() || !offset.Type.IsNumeric() || call.Overload.Has(catalog.FourOffsets) {
		return
	}
	locationSpan, ok := p.written(location.Tokens)
	offsetSpan, editable := p.written(offset.Tokens)
	if !ok || !editable {
		return
	}
	param := &call.Overload.Params[call.Overload.Index(catalog.Location)]
	axes, whole := call.Object.Shape.Axes(), types.ParamType(param)
	moved := operand(p.text(offsetSpan), offset, types.ParamType(&call.Overload.Params[call.Overload.Index(catalog.Offset)]))
	var before []Edit
	if call.Overload.Op != catalog.OpLoad {
		var size string
		if size, before = p.measure(call); before == nil {
			return
		}
		moved += " / " + size
	}
	if param.Width > axes {
		moved = fmt.Sprintf("%s(%s%s)", whole, moved, strings.Repeat(", 0", param.Width-axes))
	}
	changed := p.rewriteCall(call, call.Name.String(), map[catalog.Role]string{
		catalog.Offset: "", catalog.Location: operand(p.text(locationSpan), location, whole) + " + " + moved,
	})
	if changed.edits == nil {
		return
	}
	if before == nil {
		d.fix(safe, "Add the offset to the location", changed.edits)
	} else {
		d.fix(unsafe, "Add the offset to the coordinate, in texels of mip 0", append(before, changed.edits...))
	}
}

// operand writes an argument as its parameter's type, so that it can stand beside a + or a /.
func operand(text string, e *types.Expr, t *types.Type) string {
	switch {
	case isPostfix(e) && e.Type.Width() == t.Width() && e.Type.Basic.IsFloat() == t.Basic.IsFloat() &&
		e.Type.Basic.IsUnsigned() == t.Basic.IsUnsigned():
		return text
	case isPostfix(e):
		return "(" + t.String() + ")" + text
	}
	return "(" + t.String() + ")(" + text + ")"
}

// measure inserts a GetDimensions before a call's statement, and returns the expression for the texture's size.
func (p *pass) measure(call *types.TextureCall) (size string, edits []Edit) {
	receiver, ok := p.written(call.Receiver.Tokens)
	if !ok || call.Function == nil || hasEffects(call.Receiver) {
		return "", nil
	}
	path := statementPath(call.Function.Body().Block, call.Expr)
	if path == nil || path[len(path)-1].Kind == types.StmtLoop ||
		path[len(path)-2].Tokens[0].String() == "for" && path[len(path)-2].Kind == types.StmtBlock {
		return "", nil
	}
	name := freshName(call.Function, cmp.Or(lastWord(call.Receiver), "texture")+"Size")
	width, axes := call.Object.Coordinates(), call.Object.Shape.Axes()
	outputs := []string{name}
	if width > 1 {
		outputs = []string{name + ".x", name + ".y", name + ".z"}[:width]
	}
	if size = name; width > axes {
		size += "." + "xyz"[:axes]
	}
	declared := types.ParamType(&catalog.Param{Scalar: catalog.Float, Width: width})
	return size, p.insertBefore(path, fmt.Sprintf("%s %s;", declared, name), fmt.Sprintf("%s.GetDimensions(%s);",
		p.text(receiver), strings.Join(outputs, ", ")))
}
