package texture

import (
	"fmt"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var ElementType = &lint.Rule{
	Name:     "element-type",
	Summary:  "The texture's element type is missing, or does not allow the operation.",
	Severity: lint.Error,
	Doc: `An element is a scalar or a vector of up to 128 bits. Writable and multisampled textures must state it.

| Operation | Element |
|---|---|
| Sample, SampleBias, SampleGrad, SampleLevel | 16- or 32-bit floats; also integers from model 6.7 |
| SampleCmp* | 16- or 32-bit floats |
| GatherRaw | One unsigned integer |
| Anything, for Vulkan | 32-bit types, or 64-bit integers |`,
	Shader: func(p *lint.Pass) {
		for _, s := range p.Program.Variables {
			if t := s.Type; p.ForVulkan() && s.IsBound() && t.Kind == types.Texture && !t.Texture.Combined &&
				!t.Texture.RasterizerOrdered &&
				t.Texture.Shape != catalog.ShapeSubpass && t.Elem.IsNumeric() && t.Elem.Basic == types.Float16 {
				p.Report(s.Name.Site(), "Vulkan has no textures of 16-bit floats; declare %s with %s and convert the result",
					s, t.Elem.WithBasic(types.Float))
			}
		}
	},
	Body: func(p *lint.Pass, body *types.Body) {
		lint.Faults(body, func(f *types.Fault) {
			name := f.From.Texture.Name
			if f.Kind == types.BadElement {
				p.Report(lint.SpanOf(f), "the element of %s must be a scalar or a vector of at most 128 bits, not %s", name, f.From.Elem)
				return
			}
			d := p.Report(lint.SpanOf(f), "%s needs an element type, such as %s<%s>", name, name, usualElement(f.From.Texture))
			if !f.From.Texture.Feedback {
				d.Fix(lint.Unsafe, "Add <float4>", lint.ReplaceToken(&f.Tokens[0], f.Tokens[0].String()+"<float4>"))
			}
		}, types.MissingElement, types.BadElement)
		for _, call := range body.Textures {
			if call.Overload == nil || !p.Program.Only(types.DXC) && p.Target.FXC() {
				continue
			}
			if why := elementRefusedAtOnce(call.Overload, call.Receiver.Type.Elem); why != "" {
				lint.NoteDeclaration(p.Report(call.NameSpan(), "%s", why), call.Receiver)
			}
		}
	},
	Entry: func(p *lint.EntryPass) {
		for _, call := range p.Calls {
			element := call.Receiver.Type.Elem
			if why := elementRefusedAtOnce(call.Overload, element); why != "" && p.Target.FXC() {
				// FXC looks only at the calls that survive.
				lint.NoteDeclaration(p.Reject(lint.WhenKept, call.In, call.Expr, call.NameSpan(), "%s", why), call.Receiver)
			}
			why := elementRefusedLater(p.Pass, call.Overload, element)
			if why != "" && elementRefusedAtOnce(call.Overload, element) == "" && !p.ForFXC() {
				lint.NoteDeclaration(p.Reject(lint.WhenValidated, call.In, call.Expr, call.NameSpan(), "%s", why), call.Receiver)
			}
		}
	},
}

func usualElement(object *catalog.Object) string {
	if object.Feedback {
		return "SAMPLER_FEEDBACK_MIN_MIP"
	}
	return "float4"
}

func IsTexel(element *types.Type) bool { return element != nil && element.IsNumeric() }

// elementRefusedAtOnce says why the compiler's front end refuses an element type, or is "".
func elementRefusedAtOnce(overload *catalog.Overload, element *types.Type) string {
	name := overload.Method.Name
	switch op := overload.Op; {
	case !IsTexel(element):
	case op == catalog.OpGatherRaw && (!element.Basic.IsUnsigned() || element.Width() > 1):
		return fmt.Sprintf("GatherRaw needs a texture of one uint16_t, uint or uint64_t, not %s", element)
	case !overload.Has(catalog.Filtered) || element.Basic.IsFloat() || op == catalog.OpSampleCmpBias || op == catalog.OpSampleCmpGrad:
	case overload.Has(catalog.Comparison):
		return fmt.Sprintf("%s compares depths, so it needs a texture of floats, not %s", name, element)
	case element.Basic == types.Bool:
		return fmt.Sprintf("%s cannot filter a texture of %s", name, element)
	}
	return ""
}

// elementRefusedLater says why the validator refuses an element type, or is "".
func elementRefusedLater(p *lint.Pass, overload *catalog.Overload, element *types.Type) string {
	if !IsTexel(element) || overload.Object.Shape >= catalog.ShapeByteAddress {
		return ""
	}
	name, basic := overload.Method.Name, element.Basic
	switch {
	case overload.Has(catalog.Filtered) && overload.Has(catalog.Comparison) && !basic.IsFloat():
		return fmt.Sprintf("%s compares depths, so it needs a texture of floats, not %s", name, element)
	case p.Target.SPIRV:
		if p.ForVulkan() && (basic == types.Double || basic == types.Int16 || basic == types.Uint16) {
			return fmt.Sprintf("Vulkan has no textures of %s; use a 32-bit element and convert the result", element)
		}
	case basic.Bits() == 64 && overload.Has(catalog.Filtered|catalog.Gather) && overload.Op != catalog.OpGatherRaw:
		return fmt.Sprintf("%s has no 64-bit form; use Load on a texture of %s", name, element)
	}
	return ""
}
