package texture

import (
	"fmt"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var wrongSampler = &lint.Rule{
	Name:     "wrong-sampler",
	Summary:  "The method needs the other kind of sampler.",
	Severity: lint.Error,
	Doc: `SampleCmp* and GatherCmp* take a SamplerComparisonState, and the other methods a SamplerState. Neither
converts to the other.

The fixes use a declared sampler of the right kind, or switch to the method that takes this one.`,
	Body: func(p *lint.Pass, body *types.Body) {
		for _, call := range body.Textures {
			if isWrongSampler(call) {
				reportWrongSampler(p, call)
			}
		}
	},
}

func isWrongSampler(call *types.TextureCall) bool {
	m := call.Mismatch
	return m != nil && m.Argument >= 0 && m.Closest.Params[m.Argument].Role.IsSampler() && call.Args[m.Argument].Type.Kind == types.Sampler
}

// maxSamplerFixes keeps a shader with dozens of samplers from filling the menu.
const maxSamplerFixes = 3

func reportWrongSampler(p *lint.Pass, call *types.TextureCall) {
	closest, i := call.Mismatch.Closest, call.Mismatch.Argument
	sampler := call.Args[i]
	d := p.Report(sampler.Span(), "%s needs a %s, but %s is a %s", call.Name, closest.ParamType(i, ""), lint.Quote(sampler), sampler.Type)
	lint.NoteDeclaration(d, sampler)
	if !fitsBut(p, closest, call.Args, i) {
		return
	}
	span, editable := p.Written(sampler.Tokens)
	if editable && MayUse(p, call, closest) {
		offered := 0
		for _, s := range p.Program.PlaceAt(span.File, span.Start).Visible() {
			if s.IsVariable() && s.Type.Kind == types.Sampler && s.Type.IsComparisonSampler() != sampler.Type.IsComparisonSampler() &&
				offered < maxSamplerFixes {
				d.Fix(lint.Unsafe, fmt.Sprintf("Use the sampler '%s'", s), []lint.Edit{{Span: span, Text: s.String()}})
				offered++
			}
		}
	}
	resolved := *call
	resolved.Overload = closest
	name := otherKindOfMethod(call.Name.String())
	changed := p.RewriteCall(&resolved, name, nil)
	if changed.Overload != nil && MayUse(p, call, changed.Overload) && keepsResult(call, changed.Overload) {
		title := "Use " + name + ", without the comparison"
		if changed.Overload.Has(catalog.Comparison) {
			title = "Use " + name + ", comparing with 0"
		}
		d.Fix(lint.Unsafe, title, changed.Edits)
	}
}

func otherKindOfMethod(name string) string {
	if name == "SampleCmpLevelZero" {
		return "SampleLevel"
	}
	if plain := strings.Replace(name, "Cmp", "", 1); plain != name {
		return plain
	}
	return name[:len("Sample")] + "Cmp" + name[len("Sample"):] // "Gather" is as long.
}

// keepsResult reports whether the code around a call still fits if the call returns one float, as a comparison does.
func keepsResult(call *types.TextureCall, overload *catalog.Overload) bool {
	element := call.Receiver.Type.Elem
	return overload.Has(catalog.Gather) || element.IsNumeric() && element.Width() == 1
}
