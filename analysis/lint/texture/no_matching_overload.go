package texture

import (
	"fmt"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/lint/language"
	"hlsl-lsp/analysis/types"
)

var noMatchingOverload = &lint.Rule{
	Name:     "no-matching-overload",
	Summary:  "No overload of the function or method takes these arguments.",
	Severity: lint.Error,
	Doc: `The message names the argument at fault in the closest overload. In a texture call the commonest causes are
a coordinate that lacks its array slice or mip level, and an argument that belongs to another method.

    layers.Sample(smooth, uv);                 // A Texture2DArray also needs the slice:
    layers.Sample(smooth, float3(uv, slice));`,
	Body: func(p *lint.Pass, body *types.Body) {
		for _, call := range body.Textures {
			if call.Mismatch != nil && !isWrongSampler(call) {
				reportNoMatchingOverload(p, call)
			}
		}
		language.BadCalls.Check(p, body)
	},
	Entry: func(p *lint.EntryPass) {
		for _, call := range p.Calls {
			if status := call.Argument(catalog.Status); status != nil && status.Op == types.OpLiteral {
				p.Reject(lint.WhenEmitted, call.In, call.Expr, status.Span(), "the status is an output, so it must be a uint variable")
			}
		}
	},
}

func reportNoMatchingOverload(p *lint.Pass, call *types.TextureCall) {
	closest, i := call.Mismatch.Closest, call.Mismatch.Argument
	signature := closest.Signature(elementName(call))
	if i < 0 {
		if len(call.Args) > len(closest.Params) || !p.MayHideArguments(call.Args) {
			p.Report(call.NameSpan(), "%s.%s takes %s, not %d; the closest is %s",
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
	d := p.Report(arg.Span(), "the %s of %s %s; the closest is %s", param.Name, lint.CallName(call), problem, signature)
	if !arg.Type.IsNumeric() || arg.Type.Kind == types.Matrix || param.Out || !want.Resolved() || !fitsBut(p, closest, call.Args, i) ||
		!MayUse(p, call, closest) {
		return
	}
	if have := arg.Type.Width(); have < param.Width {
		d.Fix(lint.Unsafe, fmt.Sprintf("Widen the %s to %s with zeros", param.Name, want), p.Padded(arg, want))
	} else if have > param.Width {
		d.Fix(lint.Unsafe, fmt.Sprintf("Keep the first %s", lint.Count(param.Width, "component")), p.FirstComponents(arg, param.Width))
	}
}

// fitsBut reports whether an overload takes every argument but one.
func fitsBut(p *lint.Pass, overload *catalog.Overload, args []*types.Expr, but int) bool {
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
	return language.AlternativeCounts(counts)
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
