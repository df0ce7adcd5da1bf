package lint

import (
	"fmt"
	"slices"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var resourceChoice = &Rule{
	Name:     "resource-choice",
	Summary:  "Separate resources are chosen between at run time.",
	Severity: Error,
	Doc: `The compiler must trace each use to one binding. It can follow an index into one array, or into a descriptor
heap, but not a choice between separate globals.

    Texture2D map = winter ? snow : grass;  // Put both in one array, or sample in each branch.

It is an error for a stated target, and a warning for a library or with no stated target.`,
	entry: func(p *entryPass) {
		p.eachResource(func(call reachedCall, arg *types.Expr, use *flow.Use, r flow.Resource) bool {
			if len(r.Globals) < 2 || r.Unknown || !r.RuntimeChoice ||
				slices.ContainsFunc(r.Globals, func(e *types.Expr) bool { return e.Type.Kind == types.Heap }) {
				return false
			}
			d := p.rejectCopy(whenKept, use.Liveness(), use.Calls(), arg.Span(), fmt.Sprintf(
				"%s is %s or %s depending on a run-time value, which the compiler cannot bind; "+
					"put them in one array, or use each in its own branch",
				quote(arg), r.Globals[1].Symbol, r.Globals[0].Symbol))
			if !p.bindsEachUse() && !p.validatesSPIRV() {
				d.atMost(Warning)
			}
			return true
		})
	},
}

// bindsEachUse reports whether the compiler surely insists on one binding for each use of a resource.
func (p *entryPass) bindsEachUse() bool {
	return p.Stated && (p.forDXIL() || p.Program.Only(types.FXC)) && p.target.Stage != target.Library
}

// validatesSPIRV reports whether a resource that is no one binding surely fails SPIR-V's validator. It lets
// through a choice that goes by way of an array of the shader's own.
func (p *entryPass) validatesSPIRV() bool {
	isOwnList := func(s *types.Symbol) bool { return !s.IsBound() && s.Type.HoldsResource() && !s.Type.IsResource() }
	return p.Stated && p.target.SPIRV && !p.target.SkipValidation && p.target.Stage != target.Library &&
		!slices.ContainsFunc(p.Program.Variables, isOwnList) &&
		!p.anyBody(func(b *types.Body) bool { return slices.ContainsFunc(b.Locals, isOwnList) })
}

// eachResource visits the copies of each texture and sampler argument that is not plainly one binding,
// until visit reports a finding for it.
func (p *entryPass) eachResource(visit func(call reachedCall, arg *types.Expr, use *flow.Use, r flow.Resource) bool) {
	if !p.anyBody(func(b *types.Body) bool { return b.MovesResources }) {
		return
	}
	for _, call := range p.calls {
		for i, arg := range call.Expr.Args {
			if !arg.Type.IsResource() || p.tracer().AllOrigins(flow.Traced{Expr: arg, In: call.in.Body}, isOneBinding) {
				continue
			}
			for _, use := range p.liveCopies(call.Expr, false) {
				if visit(call, arg, use, use.Resource(i-1)) {
					break
				}
			}
		}
	}
}

// isOneBinding reports whether an expression is a bound global, a part of one, or an item of a heap.
func isOneBinding(t flow.Traced) bool {
	e := t.Written()
	if e.Op == types.OpConvert {
		e = e.Args[0]
	}
	root := e.Root()
	return root.Op == types.OpVariable && (root.Symbol.IsBound() || root.Type.Kind == types.Heap)
}
