package lint

import (
	"slices"

	"hlsl-lsp/analysis/types"
)

var unusedResult = &Rule{
	Name:     "unused-result",
	Summary:  "A statement works out a value and throws it away.",
	Severity: Warning,
	Doc: `Intrinsics return their result and leave their arguments alone. -Wno-unused-value turns the rule off.

    saturate(tint);  // Write tint = saturate(tint).`,
	body: wordings{types.UnusedResult: (*pass).unusedResult}.check,
}

func (p *pass) unusedResult(f *types.Fault) {
	e := f.Expr
	if e.Op == types.OpBinary && e.Operator.IsComparison() {
		advice := ""
		if e.Operator == types.Equal {
			advice = "; did you mean '='?"
		}
		p.warn("unused-comparison", spanOf(f), "the result of this comparison is not used%s", advice)
		return
	}
	if f.Word == "," {
		p.warn("unused-value", spanOf(f), "the comma throws %s away; to make a vector, write its type before the parentheses", quote(e))
		return
	}
	d := p.warn("unused-value", spanOf(f), "the value of %s is not used", quote(e))
	if e.Op == types.OpIntrinsic && len(e.Args) > 0 && e.Args[0].Access == types.Assignable && types.Identical(e.Args[0].Type, e.Type) {
		if span, ok := p.written(e.Args[0].Tokens); ok && !hasEffects(e.Args[0]) {
			d.fix(unsafe, "Assign it to "+quote(e.Args[0]), p.prefixed(e, p.text(span)+" = "))
		}
	}
}

var ignoredInitialiser = &Rule{
	Name:     "ignored-initialiser",
	Summary:  "An initial value does not do what it seems to.",
	Severity: Warning,
	Doc: `A global that is not static lives in a constant buffer, even if it is const. The application sets it, and the
value in the shader is ignored. Effects read such values as defaults, so nothing is said about them.

    const float3 luma = float3(0.3, 0.6, 0.1);  // Write static const.

The rule also reports a local that is set from itself, which -Wno-uninitialized turns off.`,
	body: wordings{
		types.IgnoredValue: (*pass).ignoredValue,
		types.SetFromItself: func(p *pass, f *types.Fault) {
			d := p.warn("uninitialized", spanOf(f), "'%s' is read in its own initial value, before it is set", f.Symbol)
			noteSymbol(d, f.Symbol, "this declaration already hides any outer '%s'", f.Symbol)
		},
	}.check,
}

func (p *pass) ignoredValue(f *types.Fault) {
	s := f.Symbol
	isSpecialisation := slices.ContainsFunc(s.Attributes, func(a types.Attribute) bool { return a.Name == "vk::constant_id" })
	// FXC keeps the value for reflection, and effects and engines apply it.
	mayBeDefault := !p.Program.Only(types.DXC) && (!s.Qualifiers.Has(types.Const) || s.Qualifiers.Has(types.Uniform) || p.Stated ||
		p.Plan.Engine != "" || len(p.Program.Techniques) > 0)
	if isSpecialisation || mayBeDefault || p.target.BackCompatible && s.Qualifiers.Has(types.Const) {
		return
	}
	d := p.warn("ignored-initializer", spanOf(f), "'%s' is not static, so the application sets it and this value is ignored", s)
	d.fix(unsafe, "Declare it static", p.madeStatic(s))
}
