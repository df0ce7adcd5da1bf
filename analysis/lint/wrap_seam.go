package lint

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

var wrapSeam = &Rule{
	Name:      "wrap-seam",
	Summary:   "A coordinate is wrapped with frac or fmod before its mip level is chosen.",
	Severity:  Warning,
	OnRequest: true,
	Doc: `Where the coordinate jumps from 1 back to 0, its gradients are huge, so the smallest mip is sampled and a line shows.

    color = atlas.Sample(smooth, frac(uv * 8));

Use SampleGrad with the gradients from before the wrap, as the fix does, or a wrapping sampler. A texture with no mips has
no seam, and the shader does not say whether it has any, so the rule is on request.`,
	entry: func(p *entryPass) {
		for _, call := range p.calls {
			location := call.Argument(catalog.Location)
			if location == nil || !call.Overload.Has(catalog.ImplicitDerivatives) || call.in.Excluded || call.Expr.Excluded {
				continue
			}
			steps := 0
			if wrap := p.wrapIn(flow.Traced{Expr: location, In: call.in.Body}, &steps); wrap != nil {
				d := p.report(call.NameSpan(), "%s takes its mip level from a coordinate that jumps where it wraps, which shows as a seam",
					call.Name)
				p.fixSeam(d.note(wrap.Span(), "it wraps here"), call, wrap)
			}
		}
	},
}

// wrapIn is a frac or fmod of something that may vary, from which a coordinate comes by sums and products, or nil.
func (p *entryPass) wrapIn(e flow.Traced, steps *int) *types.Expr {
	const maxSteps = 200
	parts := e.Args
	switch *steps++; {
	case *steps > maxSteps:
		return nil
	case e.IsIntrinsic("frac") || e.IsIntrinsic("fmod") ||
		e.Op == types.OpBinary && e.Operator == types.Remainder && e.Type.Basic.IsFloat():
		if p.mayVary(e.At(e.Args[0]), steps) {
			return e.Expr
		}
		return nil
	case e.Op != types.OpBinary && e.Op != types.OpConvert && e.Op != types.OpSwizzle && e.Op != types.OpConstruct:
		parts = nil
	}
	sources := p.tracer().Sources(e)
	for _, part := range parts {
		sources = append(sources, e.At(part))
	}
	for _, source := range sources {
		if wrap := p.wrapIn(source, steps); wrap != nil {
			return wrap
		}
	}
	return nil
}

// mayVary is false for what is made only of constants and uniforms, such as a time that scrolls a texture.
func (p *entryPass) mayVary(e flow.Traced, steps *int) bool {
	for part := range e.All() {
		if part.Op != types.OpVariable || part.Symbol.IsBound() || part.Symbol.Value != nil {
			continue
		}
		*steps++
		if sources := p.tracer().Sources(e.At(part)); len(sources) != 1 || *steps > maxTraceDepth*8 || p.mayVary(sources[0], steps) {
			return true
		}
	}
	return false
}

// fixSeam offers SampleGrad where the wrap is the whole coordinate, or the initial value of its variable.
func (p *entryPass) fixSeam(d *Diagnostic, call reachedCall, wrap *types.Expr) {
	location := call.Argument(catalog.Location)
	if location.Op == types.OpVariable && location.Symbol.Kind == types.LocalSymbol && location.Symbol.Init != nil {
		location = location.Symbol.Init
	}
	before := wrap.Args[0]
	if location != wrap || call.Overload.Op != catalog.OpSample || before.Type.Width() != call.Object.Shape.Axes() {
		return
	}
	text, ok := textBefore(before, call.in.Body, syntax.Span(wrap.Tokens), 0)
	if !ok {
		return
	}
	changed := p.rewriteCall(call.TextureCall, "SampleGrad",
		map[catalog.Role]string{catalog.Ddx: "ddx(" + text + ")", catalog.Ddy: "ddy(" + text + ")"})
	if changed.overload != nil && p.mayUse(call.TextureCall, changed.overload) {
		d.fix(unsafe, "Use SampleGrad with the gradients from before the wrap", changed.edits)
	}
}
