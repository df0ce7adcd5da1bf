package lint

import (
	"slices"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// checkControlForFXC looks through a statement for loops that FXC must unroll and cannot, and for branches that it
// cannot flatten.
func (p *entryPass) checkControlForFXC(in *flow.Reached, s *types.Stmt) {
	switch {
	case s.Kind == types.StmtLoop:
		p.checkLoopForFXC(in, s)
	case s.Kind == types.StmtIf && s.Hint == types.HintFlatten:
		p.checkFlatten(in, s)
	}
	for _, child := range s.Children {
		p.checkControlForFXC(in, child)
	}
}

func (p *entryPass) checkLoopForFXC(in *flow.Reached, s *types.Stmt) {
	reach, isLimited := p.target.Reach(p.entry.Stage, p.entry.Model)
	hasNoLoops, unroll := isLimited && !reach.Loops && p.Stated, bareUnroll(s)
	mayBeForced := !slices.ContainsFunc(s.Attributes, func(a types.Attribute) bool { return a.Name != "fastopt" }) &&
		mayTakeGradients(in, s)
	if unroll == nil && !mayBeForced && (!hasNoLoops || s.Hint == types.HintUnroll) || indexesAtRunTime(s, 0) {
		return
	}
	result := p.Flow(p.entry, true)
	loop := result.Endless(s)
	if loop == nil {
		return
	}
	const unknown = "but its number of iterations has no limit that FXC can see; "
	report := func(message string) *Diagnostic {
		return p.unlessUnstated(p.rejectCopy(whenKept, flow.Live, loop.Calls(), syntax.Span(s.Tokens[:1]), message))
	}
	switch {
	case hasNoLoops:
		report(p.site().Profile() + " must unroll every loop, " + unknown + "give [unroll] the most iterations")
	case unroll != nil:
		d := report("this loop is marked [unroll], " + unknown + "give [unroll] the most iterations, or use [loop]")
		d.fix(safe, "Change to [loop]", replaceToken(&unroll.Tokens[0], "loop"))
	default:
		if gradient := forcingGradient(s, result.Within(s, loop)); gradient != nil {
			d := report("FXC must unroll this loop, since pixels leave it at different times and it takes gradients, " + unknown +
				"name the mip level, or give [unroll] the most iterations")
			d.note(gradient.Expr.Span(), "this takes gradients")
		}
	}
}

// unlessUnstated lowers a finding that holds for FXC alone, if only the host says that FXC is the compiler.
func (p *pass) unlessUnstated(d *Diagnostic) *Diagnostic {
	if !p.Program.Only(types.FXC) {
		d.atMost(Warning)
	}
	return d
}

func takesGradients(e *types.Expr) bool {
	return e.Op == types.OpTexture && e.Texture.Overload != nil && e.Texture.Overload.Has(catalog.ImplicitDerivatives) ||
		e.Op == types.OpIntrinsic && e.Builtin.Intrinsic.Traits.Has(builtin.Derivative)
}

// mayTakeGradients spares the loops that have no such call, and no call that could hold one.
func mayTakeGradients(in *flow.Reached, s *types.Stmt) bool {
	return anyExpr(s, func(e *types.Expr) bool { return takesGradients(e) || e.Op == types.OpCall }) && !in.Body.Partial
}

// anyExpr reports whether something holds for an expression anywhere in a statement.
func anyExpr(s *types.Stmt, holds func(*types.Expr) bool) bool {
	for e := range s.Exprs() {
		if holds(e) {
			return true
		}
	}
	return slices.ContainsFunc(s.Children, func(child *types.Stmt) bool { return anyExpr(child, holds) })
}

// indexesAtRunTime reports whether a statement may index something of a fixed size, from which FXC infers a limit.
func indexesAtRunTime(s *types.Stmt, depth int) bool {
	const maxDepth = 4
	return anyExpr(s, func(e *types.Expr) bool {
		if e.Op == types.OpCall {
			f := e.Symbol.Function.Definition()
			return depth == maxDepth || f == nil || f.Body().Block == nil || indexesAtRunTime(f.Body().Block, depth+1)
		}
		if e.Op != types.OpIndex || e.Args[0].Type.Kind == types.Object {
			return e.Op.Opaque()
		}
		_, constant := types.Constant(e.Args[1])
		return !constant
	})
}

// forcingGradient finds a gradient that runs after some pixels have left a loop or an iteration.
func forcingGradient(loop *types.Stmt, inside []*flow.Use) *flow.Use {
	for _, use := range inside {
		if !takesGradients(use.Expr) || use.Expr.Op == types.OpIntrinsic && use.Coordinate() == flow.CoordinateUniform {
			continue
		}
		if cause := use.Divergence(); cause != nil && cause.Condition != nil && decidesExit(loop, cause.Condition) {
			return use
		}
	}
	return nil
}

// decidesExit reports whether a condition is a loop's own, or that of an if which jumps out of its iteration.
func decidesExit(loop *types.Stmt, condition *types.Expr) bool {
	path := statementPath(loop, condition)
	if len(path) < 2 {
		return path != nil
	}
	isNested := slices.ContainsFunc(path[1:], func(s *types.Stmt) bool { return s.Kind == types.StmtLoop || s.Kind == types.StmtSwitch })
	return !isNested && jumps(path[len(path)-1])
}

func jumps(s *types.Stmt) bool {
	if s.Kind == types.StmtLoop || s.Kind == types.StmtSwitch {
		return false
	}
	isJump := s.Kind == types.StmtBreak || s.Kind == types.StmtContinue || s.Kind == types.StmtReturn
	return isJump || slices.ContainsFunc(s.Children, jumps)
}

func (p *entryPass) checkFlatten(in *flow.Reached, s *types.Stmt) {
	for _, call := range in.Body.Textures {
		if !call.Writes && !call.Atomic || statementPath(s, call.Expr) == nil {
			continue
		}
		uses := p.liveCopies(call.Expr, true)
		if len(uses) > 0 && (uses[0].Divergence() != nil || in.Body.Function == p.entry.Function && !types.IsConstant(s.Expr)) {
			d := p.rejectCopy(whenKept, uses[0].Liveness(), uses[0].Calls(), syntax.Span(s.Tokens[:1]),
				"FXC cannot flatten a branch that stores to a resource; use [branch]")
			p.unlessUnstated(d).note(call.Expr.Span(), "this is the store")
			return
		}
	}
}
