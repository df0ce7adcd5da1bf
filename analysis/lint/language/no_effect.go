package language

import (
	"slices"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var unusedResult = &lint.Rule{
	Name:     "unused-result",
	Summary:  "A statement works out a value and throws it away.",
	Severity: lint.Warning,
	Doc: `Intrinsics return their result and leave their arguments alone. -Wno-unused-value turns the rule off.

    saturate(tint);  // Write tint = saturate(tint).`,
	Body: lint.Wordings{types.UnusedResult: reportUnusedResult}.Check,
}

func reportUnusedResult(p *lint.Pass, f *types.Fault) {
	e := f.Expr
	if e.Op == types.OpBinary && e.Operator.IsComparison() {
		advice := ""
		if e.Operator == types.Equal {
			advice = "; did you mean '='?"
		}
		p.Warn("unused-comparison", lint.SpanOf(f), "the result of this comparison is not used%s", advice)
		return
	}
	if f.Word == "," {
		p.Warn("unused-value", lint.SpanOf(f), "the comma throws %s away; to make a vector, write its type before the parentheses", lint.Quote(e))
		return
	}
	d := p.Warn("unused-value", lint.SpanOf(f), "the value of %s is not used", lint.Quote(e))
	if e.Op == types.OpIntrinsic && len(e.Args) > 0 && e.Args[0].Access == types.Assignable && types.Identical(e.Args[0].Type, e.Type) {
		if span, ok := p.Written(e.Args[0].Tokens); ok && !lint.HasEffects(e.Args[0]) {
			d.Fix(lint.Unsafe, "Assign it to "+lint.Quote(e.Args[0]), p.Prefixed(e, p.Text(span)+" = "))
		}
	}
}

var ignoredInitialiser = &lint.Rule{
	Name:     "ignored-initialiser",
	Summary:  "An initial value does not do what it seems to.",
	Severity: lint.Warning,
	Doc: `A global that is not static lives in a constant buffer, even if it is const. The application sets it, and the
value in the shader is ignored. Effects read such values as defaults, so nothing is said about them.

    const float3 luma = float3(0.3, 0.6, 0.1);  // Write static const.

The rule also reports a local that is set from itself, which -Wno-uninitialized turns off.`,
	Body: lint.Wordings{
		types.IgnoredValue: ignoredValue,
		types.SetFromItself: func(p *lint.Pass, f *types.Fault) {
			d := p.Warn("uninitialized", lint.SpanOf(f), "'%s' is read in its own initial value, before it is set", f.Symbol)
			lint.NoteSymbol(d, f.Symbol, "this declaration already hides any outer '%s'", f.Symbol)
		},
	}.Check,
}

func ignoredValue(p *lint.Pass, f *types.Fault) {
	s := f.Symbol
	isSpecialisation := slices.ContainsFunc(s.Attributes, func(a types.Attribute) bool { return a.Name == "vk::constant_id" })
	// FXC keeps the value for reflection, and effects and engines apply it.
	mayBeDefault := !p.Program.Only(types.DXC) && (!s.Qualifiers.Has(types.Const) || s.Qualifiers.Has(types.Uniform) || p.Stated ||
		p.Plan.Engine != "" || len(p.Program.Techniques) > 0)
	if isSpecialisation || mayBeDefault || p.Target.BackCompatible && s.Qualifiers.Has(types.Const) {
		return
	}
	d := p.Warn("ignored-initializer", lint.SpanOf(f), "'%s' is not static, so the application sets it and this value is ignored", s)
	d.Fix(lint.Unsafe, "Declare it static", madeStatic(p, s))
}
