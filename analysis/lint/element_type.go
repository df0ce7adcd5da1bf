package lint

import (
	"fmt"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/types"
)

var elementType = &Rule{
	Name:     "element-type",
	Summary:  "The texture's element type is missing, or does not allow the operation.",
	Severity: Error,
	Doc: `An element is a scalar or a vector of up to 128 bits. Writable and multisampled textures must state it.

| Operation | Element |
|---|---|
| Sample, SampleBias, SampleGrad, SampleLevel | 16- or 32-bit floats; also integers from model 6.7 |
| SampleCmp* | 16- or 32-bit floats |
| GatherRaw | One unsigned integer |
| Anything, for Vulkan | 32-bit types, or 64-bit integers |`,
	shader: func(p *pass) {
		for _, s := range p.Program.Variables {
			if t := s.Type; p.forVulkan() && s.IsBound() && t.Kind == types.Texture && !t.Texture.Combined &&
				!t.Texture.RasterizerOrdered &&
				t.Texture.Shape != catalog.ShapeSubpass && t.Elem.IsNumeric() && t.Elem.Basic == types.Float16 {
				p.report(s.Name.Site(), "Vulkan has no textures of 16-bit floats; declare %s with %s and convert the result",
					s, t.Elem.WithBasic(types.Float))
			}
		}
	},
	body: func(p *pass, body *types.Body) {
		faults(body, func(f *types.Fault) {
			name := f.From.Texture.Name
			if f.Kind == types.BadElement {
				p.report(spanOf(f), "the element of %s must be a scalar or a vector of at most 128 bits, not %s", name, f.From.Elem)
				return
			}
			d := p.report(spanOf(f), "%s needs an element type, such as %s<%s>", name, name, usualElement(f.From.Texture))
			if !f.From.Texture.Feedback {
				d.fix(unsafe, "Add <float4>", replaceToken(&f.Tokens[0], f.Tokens[0].String()+"<float4>"))
			}
		}, types.MissingElement, types.BadElement)
		for _, call := range body.Textures {
			if call.Overload == nil || !p.Program.Only(types.DXC) && p.target.FXC() {
				continue
			}
			if why := elementRefusedAtOnce(call.Overload, call.Receiver.Type.Elem); why != "" {
				noteDeclaration(p.report(call.NameSpan(), "%s", why), call.Receiver)
			}
		}
	},
	entry: func(p *entryPass) {
		for _, call := range p.calls {
			element := call.Receiver.Type.Elem
			if why := elementRefusedAtOnce(call.Overload, element); why != "" && p.target.FXC() {
				// FXC looks only at the calls that survive.
				noteDeclaration(p.reject(whenKept, call.in, call.Expr, call.NameSpan(), "%s", why), call.Receiver)
			}
			why := p.elementRefusedLater(call.Overload, element)
			if why != "" && elementRefusedAtOnce(call.Overload, element) == "" && !p.forFXC() {
				noteDeclaration(p.reject(whenValidated, call.in, call.Expr, call.NameSpan(), "%s", why), call.Receiver)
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

func (p *pass) forVulkan() bool {
	return p.target.SPIRV && !strings.HasPrefix(p.target.Vulkan.Environment, "universal")
}

func isTexel(element *types.Type) bool { return element != nil && element.IsNumeric() }

// elementRefusedAtOnce says why the compiler's front end refuses an element type, or is "".
func elementRefusedAtOnce(overload *catalog.Overload, element *types.Type) string {
	name := overload.Method.Name
	switch op := overload.Op; {
	case !isTexel(element):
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
func (p *pass) elementRefusedLater(overload *catalog.Overload, element *types.Type) string {
	if !isTexel(element) || overload.Object.Shape >= catalog.ShapeByteAddress {
		return ""
	}
	name, basic := overload.Method.Name, element.Basic
	switch {
	case overload.Has(catalog.Filtered) && overload.Has(catalog.Comparison) && !basic.IsFloat():
		return fmt.Sprintf("%s compares depths, so it needs a texture of floats, not %s", name, element)
	case p.target.SPIRV:
		if p.forVulkan() && (basic == types.Double || basic == types.Int16 || basic == types.Uint16) {
			return fmt.Sprintf("Vulkan has no textures of %s; use a 32-bit element and convert the result", element)
		}
	case basic.Bits() == 64 && overload.Has(catalog.Filtered|catalog.Gather) && overload.Op != catalog.OpGatherRaw:
		return fmt.Sprintf("%s has no 64-bit form; use Load on a texture of %s", name, element)
	}
	return ""
}
