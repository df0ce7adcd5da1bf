package lint

import (
	"fmt"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/types"
)

var noMatchingOverload = &Rule{
	Name:     "no-matching-overload",
	Summary:  "No overload of the function or method takes these arguments.",
	Severity: Error,
	Doc: `The message names the argument at fault in the closest overload. In a texture call the commonest causes are
a coordinate that lacks its array slice or mip level, and an argument that belongs to another method.

    layers.Sample(smooth, uv);                 // A Texture2DArray also needs the slice:
    layers.Sample(smooth, float3(uv, slice));`,
	body: func(p *pass, body *types.Body) {
		for _, call := range body.Textures {
			if call.Mismatch != nil && !isWrongSampler(call) {
				p.noMatchingOverload(call)
			}
		}
		badCalls.check(p, body)
	},
	entry: func(p *entryPass) {
		for _, call := range p.calls {
			if status := call.Argument(catalog.Status); status != nil && status.Op == types.OpLiteral {
				p.reject(whenEmitted, call.in, call.Expr, status.Span(), "the status is an output, so it must be a uint variable")
			}
		}
	},
}

func (p *pass) noMatchingOverload(call *types.TextureCall) {
	closest, i := call.Mismatch.Closest, call.Mismatch.Argument
	signature := closest.Signature(elementName(call))
	if i < 0 {
		if len(call.Args) > len(closest.Params) || !p.mayHideArguments(call.Args) {
			p.report(call.NameSpan(), "%s.%s takes %s, not %d; the closest is %s",
				call.Object.Name, call.Name, argumentCounts(closest.Method), len(call.Args), signature)
		}
		return
	}
	arg, param := call.Args[i], &closest.Params[i]
	want := types.ParamType(param)
	problem := fmt.Sprintf("must be %s, not %s", closest.ParamType(i, elementName(call)), arg.Type)
	switch {
	case arg.Type.Kind == types.HeapItem:
		problem = "comes straight from a heap; assign it to a variable or cast it first"
	case param.Out && arg.Type.Kind == types.Scalar &&
		(arg.Type.Basic == types.Uint || param.Role == catalog.Dimension && call.Object.Shape != catalog.ShapeBuffer):
		problem = "is an output, so it cannot be const"
	case param.Role == catalog.Location && arg.Type.IsNumeric() && arg.Type.Width() < param.Width:
		problem += " (" + locationParts(closest) + ")"
	}
	d := p.report(arg.Span(), "the %s of %s %s; the closest is %s", param.Name, callName(call), problem, signature)
	if !arg.Type.IsNumeric() || arg.Type.Kind == types.Matrix || param.Out || !want.Resolved() || !p.fitsBut(closest, call.Args, i) ||
		!p.mayUse(call, closest) {
		return
	}
	if have := arg.Type.Width(); have < param.Width {
		d.fix(unsafe, fmt.Sprintf("Widen the %s to %s with zeros", param.Name, want), p.padded(arg, want))
	} else if have > param.Width {
		d.fix(unsafe, fmt.Sprintf("Keep the first %s", count(param.Width, "component")), p.firstComponents(arg, param.Width))
	}
}

// fitsBut reports whether an overload takes every argument but one.
func (p *pass) fitsBut(overload *catalog.Overload, args []*types.Expr, but int) bool {
	for i, arg := range args {
		if i != but && !p.Program.Accepts(overload, i, arg) {
			return false
		}
	}
	return true
}

func elementName(call *types.TextureCall) string {
	if element := call.Receiver.Type.Elem; element != nil && element.Resolved() {
		return element.String()
	}
	return ""
}

// argumentCounts writes how many arguments a method takes: "2 to 5 arguments".
func argumentCounts(method *catalog.Method) string {
	var counts []int
	for _, overload := range method.Overloads {
		counts = append(counts, len(overload.Params))
	}
	return alternativeCounts(counts)
}

// locationParts says what the components of a location are: "x, y, slice, mip level".
func locationParts(overload *catalog.Overload) string {
	object := overload.Object
	parts := []string{"x", "y", "z"}[:object.Shape.Axes()]
	width := overload.Params[overload.Index(catalog.Location)].Width
	if object.Arrayed && len(parts) < width {
		parts = append(parts, "slice")
	}
	if len(parts) < width {
		parts = append(parts, "mip level")
	}
	return strings.Join(parts, ", ")
}
