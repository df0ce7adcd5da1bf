package hazard

import (
	"cmp"
	"fmt"
	"slices"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/lint/stage"
	"hlsl-lsp/analysis/lint/texture"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var divergentGradient = &lint.Rule{
	Name:     "divergent-gradient",
	Summary:  "A mip level or a derivative comes from a value that only some pixels of a quad compute.",
	Severity: lint.Warning,
	Doc: `Sample picks a mip level from the coordinate in the neighbouring pixels. If those took another branch, left the
loop or returned, they never computed it, and the level is garbage: seams and sparkle along the branch's edge.

    if (uv.x > 0.5)
        color = detail.Sample(smooth, frac(uv * 8));

Take the gradients before the branch and use SampleGrad, as the fix does, or use SampleLevel. The same holds for
the argument of ddx, ddy and fwidth.

A plain interpolated input, a coordinate computed before the branch, a [flatten] branch and a discard work in
practice and are not reported. strict-derivatives reports those too. Nor is a texture that is known to have
one mip: Unity's depth and screen textures, OBS's image, and those of ReShade and Magpie that ask for no more.

A condition gets one finding, at its first call that is not ignored. The other calls are its notes.`,
	Entry: func(p *lint.EntryPass) {
		// For Direct3D 9 FXC flattens such a branch, and unrolls such a loop or refuses it.
		if p.ForFXC() && p.Entry.Model < target.Model40 && p.Stated {
			return
		}
		eachGuardedSample(p, func(call lint.ReachedCall, use *flow.Use) bool {
			cause := use.Divergence()
			if cause == nil || use.Coordinate() != flow.CoordinateDivergent || hasNoMips(p, use) {
				return false
			}
			d := p.Report(call.NameSpan(),
				"%s takes its mip level from neighbouring pixels, but some of them do not compute %s; use %s",
				call.Name, lint.Quote(call.Argument(catalog.Location)), explicitMethods(call.Object))
			p.NoteCause(d.OnceFor(cause.Condition), cause, "this condition can differ within a quad")
			p.NoteCallers(p.UnlessDecompiled(call.In.Body, d), use)
			fixHoistGradients(p, d, call.TextureCall, cause.Condition)
			stage.FixWithoutDerivatives(p, d, call.TextureCall)
			return true
		})
		checkDivergentDerivatives(p)
	},
}

// hasNoMips reports whether a copy of a call reads a texture that the host makes with a single level.
func hasNoMips(p *lint.EntryPass, use *flow.Use) bool {
	textures := use.Resource(-1)
	if p.Plan.Host == nil || textures.Unknown || textures.Unset || len(textures.Globals) == 0 {
		return false
	}
	return !slices.ContainsFunc(textures.Globals, func(e *types.Expr) bool { return !p.Plan.Host.HasOneMip(p.Program, e.Symbol) })
}

// checkDivergentDerivatives is the same for ddx, ddy and fwidth.
func checkDivergentDerivatives(p *lint.EntryPass) {
	if p.Entry.Stage != target.Pixel && !p.Entry.Stage.HasThreadGroups() || p.Site().QuadProblem() != nil {
		return
	}
	for _, reached := range p.Reached {
		var last *types.Expr // One finding covers the ddx and the ddy of a value.
		for _, e := range reached.Body.Builtins {
			if !e.Builtin.Intrinsic.Traits.Has(builtin.Derivative) || e.Builtin.Form == nil || !reached.Guarded && !e.Guarded ||
				last != nil && isSameText(last, e.Args[0]) || !p.Uniformity().MayDiverge(reached.Body.Function, e) {
				continue
			}
			for _, use := range p.LiveCopies(e, false) {
				if cause := use.Divergence(); cause != nil && use.Coordinate() == flow.CoordinateDivergent {
					d := p.Report(e.Builtin.Name.Site(),
						"%s compares neighbouring pixels, but some of them do not compute %s; take it before the branch",
						e.Builtin.Name, lint.Quote(e.Args[0]))
					p.NoteCause(d.OnceFor(cause.Condition), cause, "this condition can differ within a quad")
					p.NoteCallers(d, use)
					last = e.Args[0]
					break
				}
			}
		}
	}
}

func explicitMethods(object *catalog.Object) string {
	if object.Legacy {
		return object.LegacyName("grad") + " or " + object.LegacyName("lod")
	}
	return "SampleGrad or SampleLevel"
}

// eachGuardedSample visits the copies of each call with implicit derivatives that stands under some
// condition, until visit reports a finding for it.
func eachGuardedSample(p *lint.EntryPass, visit func(lint.ReachedCall, *flow.Use) bool) {
	for _, call := range p.Calls {
		if !call.Overload.Has(catalog.ImplicitDerivatives) || !call.In.Guarded && !call.Expr.Guarded || p.Entry.Stage == target.NoStage ||
			p.Site().StageProblem(call.Overload) != nil || !p.Uniformity().MayDiverge(call.Function, call.Expr) {
			continue
		}
		for _, use := range p.LiveCopies(call.Expr, false) {
			if visit(call, use) {
				break
			}
		}
	}
}

// fixHoistGradients offers to take the gradients before the outermost statement that holds the condition.
func fixHoistGradients(p *lint.EntryPass, d *lint.Diagnostic, call *types.TextureCall, condition *types.Expr) {
	name := map[catalog.Op]string{
		catalog.OpSample: "SampleGrad", catalog.OpSampleBias: "SampleGrad", catalog.OpSampleCmp: "SampleCmpGrad",
	}[call.Overload.Op]
	if call.Object.Legacy {
		name = call.Object.LegacyName("grad")
	}
	if d == nil || name == "" || call.Function == nil || call.IsPacked() {
		return
	}
	body, location := call.Function.Body(), call.Argument(catalog.Location)
	path := lint.StatementPath(body.Block, condition)
	if len(path) < 2 || !location.Type.IsNumeric() {
		return
	}
	text, ok := textBefore(location, body, syntax.Span(path[1].Tokens), 0)
	if !ok {
		return
	}
	axes := call.Object.Shape.Axes()
	t := types.ParamType(&catalog.Param{Scalar: catalog.Float, Width: axes})
	if location.Type.Width() != axes {
		text = "(" + t.String() + ")(" + text + ")"
	}
	stem := cmp.Or(lint.LastWord(location), lint.LastWord(call.Receiver), "uv")
	dx, dy := lint.FreshName(call.Function, stem+"Ddx"), lint.FreshName(call.Function, stem+"Ddy")
	given := map[catalog.Role]string{catalog.Ddx: dx, catalog.Ddy: dy}
	if bias := call.Argument(catalog.Bias); bias != nil {
		if lint.HasEffects(bias) {
			return
		}
		scale := " * exp2(" + bias.String() + ")"
		given = map[catalog.Role]string{catalog.Ddx: dx + scale, catalog.Ddy: dy + scale}
	}
	changed := p.RewriteCall(call, name, given)
	before := p.InsertBefore(path[:2], fmt.Sprintf("%s %s = ddx(%s), %s = ddy(%[3]s);", t, dx, text, dy))
	if changed.Overload != nil && before != nil && texture.MayUse(p.Pass, call, changed.Overload) {
		d.Fix(lint.Unsafe, "Take the gradients before the branch and use "+name, append(before, changed.Edits...))
	}
}

// textBefore writes an expression so that it has the same value in front of a statement. Variables
// that are declared later are replaced by their values.
func textBefore(e *types.Expr, body *types.Body, statement source.Span, depth int) (string, bool) {
	const maxDepth, maxLength = 4, 200
	if lint.HasEffects(e) || depth > maxDepth {
		return "", false
	}
	tokens := slices.Clone(e.Tokens)
	for part := range e.All() {
		s := part.Symbol
		if part.Op == types.OpTexture || part.Op == types.OpVariable && !s.IsBound() && changedFrom(body, s, statement) {
			return "", false
		}
		if part.Op != types.OpVariable || s.Kind != types.LocalSymbol || s.Name.Site().Start < statement.Start {
			continue
		}
		if s.Init == nil || !s.Type.IsNumeric() {
			return "", false
		}
		value, ok := textBefore(s.Init, body, statement, depth+1)
		if !ok {
			return "", false
		}
		if !types.Identical(s.Init.Written().Type, s.Type) {
			value = "(" + s.Type.String() + ")(" + value + ")"
		}
		if part != e {
			value = "(" + value + ")"
		}
		for i := range tokens {
			if tokens[i].Name == s.Name.Name && (i == 0 || tokens[i-1].Name != '.') {
				tokens[i].Name = preprocess.Intern(value)
			}
		}
	}
	text := syntax.Text(tokens)
	return text, len(text) <= maxLength
}

// changedFrom reports whether a variable is written in or after a statement.
func changedFrom(body *types.Body, s *types.Symbol, statement source.Span) bool {
	return slices.ContainsFunc(body.Writes, func(target *types.Expr) bool {
		return target.Root().Symbol == s && target.Span().Start >= statement.Start
	})
}
