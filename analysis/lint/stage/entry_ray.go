package stage

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// rayParameters names what each ray-tracing stage takes.
var rayParameters = map[target.Stage][]string{
	target.AnyHit:     {"an inout payload", "the hit's attributes"},
	target.ClosestHit: {"an inout payload", "the hit's attributes"},
	target.Miss:       {"an inout payload"},
	target.Callable:   {"an inout struct"},
}

func checkRayEntry(p *lint.EntryPass) {
	f, wanted := p.Entry.Function, rayParameters[p.Entry.Stage]
	if a := p.EntryAttribute("RootSignature"); a != nil {
		p.Refuse(lint.ByDXIL, lint.AttributeSpan(a),
			"a ray-tracing shader cannot have [RootSignature]; use a GlobalRootSignature or a LocalRootSignature")
	}
	if len(f.Params) != len(wanted) {
		takes := lint.Listed(wanted, "and")
		if takes == "" {
			takes = "no parameters"
		}
		p.Refuse(lint.ByAll, p.EntrySpan(), "%s takes %s, and %s has %s",
			aShader(p.Entry.Stage), takes, f.Name(), lint.Count(len(f.Params), "parameter"))
		return
	}
	for i, param := range f.Params {
		switch direction := param.Qualifiers & (types.In | types.Out); {
		case i == 0 && direction != types.In|types.Out:
			d := p.Refuse(lint.ByAll, lint.PlaceOf(param), "'%s' goes back to the caller, so it must be inout", param)
			span, ok := p.Written(param.Tokens)
			if ok && direction == 0 && len(param.Attributes) == 0 && !param.Qualifiers.Has(types.Const) {
				d.Fix(lint.Unsafe, "Make it inout", []lint.Edit{{Span: lint.StartOf(span), Text: "inout "}})
			}
		case i == 1 && direction.Has(types.Out):
			p.Refuse(lint.ByAll, lint.PlaceOf(param), "a hit's attributes are only read, so '%s' cannot be an output", param)
		case param.Type.Resolved() && !isPlainStruct(param.Type):
			p.Refuse(lint.ByAll, lint.PlaceOf(param), "'%s' must be a struct of numbers, not %s", param, param.Type)
		}
	}
}

// isPlainStruct reports whether a type is a struct that holds no object, as far as it is known.
func isPlainStruct(t *types.Type) bool {
	isBuiltinStruct := func(t *types.Type) bool {
		return t.Kind == types.Object && len(t.Object.Fields) > 0 && !t.Object.HasElement
	}
	return isBuiltinStruct(t) || t.Kind == types.Struct && !lint.HoldsType(t, func(part *types.Type) bool {
		return part.Resolved() && !part.IsNumeric() && !isBuiltinStruct(part) && lint.ObjectName(part) != "dx::HitObject" &&
			!lint.IsVulkanObject(part)
	})
}
