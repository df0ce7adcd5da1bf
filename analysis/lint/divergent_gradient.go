package lint

import (
	"cmp"
	"fmt"
	"slices"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var divergentGradient = &Rule{
	Name:     "divergent-gradient",
	Summary:  "A mip level or a derivative comes from a value that only some pixels of a quad compute.",
	Severity: Warning,
	Doc: `Sample picks a mip level from the coordinate in the neighbouring pixels. If those took another branch, left the
loop or returned, they never computed it, and the level is garbage: seams and sparkle along the branch's edge.

    if (uv.x > 0.5)
        color = detail.Sample(smooth, frac(uv * 8));

Take the gradients before the branch and use SampleGrad, as the fix does, or use SampleLevel. The same holds for
the argument of ddx, ddy and fwidth.

A plain interpolated input, a coordinate computed before the branch, a [flatten] branch and a discard work in
practice and are not reported. strict-derivatives reports those too. Nor are a host's textures that have no
mips: Unity's depth texture, ReShade's back buffer and OBS's image.`,
	entry: func(p *entryPass) {
		// For Direct3D 9 FXC flattens such a branch, and unrolls such a loop or refuses it.
		if p.forFXC() && p.entry.Model < target.Model40 && p.Stated {
			return
		}
		p.eachGuardedSample(func(call reachedCall, use *flow.Use) bool {
			cause := use.Divergence()
			if cause == nil || use.Coordinate() != flow.CoordinateDivergent || p.hasNoMips(use) {
				return false
			}
			d := p.report(call.NameSpan(),
				"%s takes its mip level from neighbouring pixels, but some of them do not compute %s; use %s",
				call.Name, quote(call.Argument(catalog.Location)), explicitMethods(call.Object))
			p.noteCause(d, cause, "this condition can differ within a quad")
			p.noteCallers(d, use)
			p.fixHoistGradients(d, call.TextureCall, cause.Condition)
			p.fixWithoutDerivatives(d, call.TextureCall)
			return true
		})
		p.checkDivergentDerivatives()
	},
}

// hasNoMips reports whether a copy of a call reads one of the host's textures that have a single level.
func (p *entryPass) hasNoMips(use *flow.Use) bool {
	texture := use.Resource(-1).Only()
	return p.Plan.Host != nil && texture != nil && slices.Contains(p.Plan.Host.WithoutMips, texture.String())
}

// checkDivergentDerivatives is the same for ddx, ddy and fwidth.
func (p *entryPass) checkDivergentDerivatives() {
	if p.entry.Stage != target.Pixel && !p.entry.Stage.HasThreadGroups() || p.site().QuadProblem() != nil {
		return
	}
	for _, reached := range p.reached {
		var last *types.Expr // One finding covers the ddx and the ddy of a value.
		for _, e := range reached.Body.Builtins {
			if !e.Builtin.Intrinsic.Traits.Has(builtin.Derivative) || e.Builtin.Form == nil || !reached.Guarded && !e.Guarded ||
				last != nil && isSameText(last, e.Args[0]) || !p.uniformity().MayDiverge(reached.Body.Function, e) {
				continue
			}
			for _, use := range p.liveCopies(e, false) {
				if cause := use.Divergence(); cause != nil && use.Coordinate() == flow.CoordinateDivergent {
					d := p.report(e.Builtin.Name.Site(),
						"%s compares neighbouring pixels, but some of them do not compute %s; take it before the branch",
						e.Builtin.Name, quote(e.Args[0]))
					p.noteCause(d, cause, "this condition can differ within a quad")
					p.noteCallers(d, use)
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
func (p *entryPass) eachGuardedSample(visit func(reachedCall, *flow.Use) bool) {
	for _, call := range p.calls {
		if !call.Overload.Has(catalog.ImplicitDerivatives) || !call.in.Guarded && !call.Expr.Guarded || p.entry.Stage == target.NoStage ||
			p.site().StageProblem(call.Overload) != nil || !p.uniformity().MayDiverge(call.Function, call.Expr) {
			continue
		}
		for _, use := range p.liveCopies(call.Expr, false) {
			if visit(call, use) {
				break
			}
		}
	}
}

func (p *entryPass) noteCause(d *Diagnostic, cause *flow.Cause, ofCondition string) {
	if cause.Condition != nil {
		d.note(cause.Condition.Span(), "%s", ofCondition)
	}
	if cause.Input != nil && cause.Input.Name != nil {
		d.note(cause.Input.Name.Site(), "it depends on the input '%s'", cause.Input)
	} else if cause.Source != nil {
		d.note(cause.Source.Span(), "it depends on this value")
	}
}

// noteCallers is noteChain for a hazard, to which the reason for the stage adds nothing.
func (p *entryPass) noteCallers(d *Diagnostic, use *flow.Use) { p.noteCalls(d, use.Calls()) }

func (p *entryPass) noteCalls(d *Diagnostic, calls []flow.Call) {
	entry := *p.entry
	entry.Reason = ""
	(&entryPass{pass: p.pass, entry: &entry}).noteChain(d, calls)
}

// fixHoistGradients offers to take the gradients before the outermost statement that holds the condition.
func (p *entryPass) fixHoistGradients(d *Diagnostic, call *types.TextureCall, condition *types.Expr) {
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
	path := statementPath(body.Block, condition)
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
	stem := cmp.Or(lastWord(location), lastWord(call.Receiver), "uv")
	dx, dy := freshName(call.Function, stem+"Ddx"), freshName(call.Function, stem+"Ddy")
	given := map[catalog.Role]string{catalog.Ddx: dx, catalog.Ddy: dy}
	if bias := call.Argument(catalog.Bias); bias != nil {
		if hasEffects(bias) {
			return
		}
		scale := " * exp2(" + bias.String() + ")"
		given = map[catalog.Role]string{catalog.Ddx: dx + scale, catalog.Ddy: dy + scale}
	}
	changed := p.rewriteCall(call, name, given)
	before := p.insertBefore(path[:2], fmt.Sprintf("%s %s = ddx(%s), %s = ddy(%[3]s);", t, dx, text, dy))
	if changed.overload != nil && before != nil && p.mayUse(call, changed.overload) {
		d.fix(unsafe, "Take the gradients before the branch and use "+name, append(before, changed.edits...))
	}
}

// textBefore writes an expression so that it has the same value in front of a statement. Variables
// that are declared later are replaced by their values.
func textBefore(e *types.Expr, body *types.Body, statement source.Span, depth int) (string, bool) {
	const maxDepth, maxLength = 4, 200
	if hasEffects(e) || depth > maxDepth {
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
