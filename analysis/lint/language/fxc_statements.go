package language

import (
	"slices"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// checkStatementsForFXC is the part of fxc-language that concerns only code which runs.
func checkStatementsForFXC(p *lint.EntryPass) {
	if !p.HasOnlyFXC() || p.HasGuessedOptions() {
		return
	}
	for _, reached := range p.Reached {
		if reached.Body.Block != nil && !reached.Excluded {
			checkContinues(p, reached, reached.Body.Block, false)
		}
	}
	if p.AnyBody(func(b *types.Body) bool { return slices.ContainsFunc(b.Writes, picksLaneAtRunTime) }) {
		checkLaneWrites(p)
	}
}

func checkContinues(p *lint.EntryPass, in *flow.Reached, s *types.Stmt, inSwitch bool) {
	switch s.Kind {
	case types.StmtContinue:
		if inSwitch {
			const message = "FXC does not take a continue inside a switch; set a flag and break, or use if and else"
			p.UnlessUnstated(p.RejectCopy(lint.WhenEmitted, flow.Live, in.Calls(), syntax.Span(s.Tokens[:1]), message))
		}
	case types.StmtLoop, types.StmtSwitch:
		inSwitch = s.Kind == types.StmtSwitch
	}
	for i, child := range s.Children {
		if s.Kind == types.StmtIf {
			if holds, constant := types.Truth(s.Expr); constant && holds != (i == 0) {
				continue
			}
		}
		checkContinues(p, in, child, inSwitch)
	}
}

func picksLaneAtRunTime(target *types.Expr) bool {
	for ; target.Op == types.OpIndex || target.Op == types.OpSwizzle; target = target.Args[0] {
		if target.Op == types.OpIndex && target.Args[0].Type.IsNumeric() && !types.IsConstant(target.Args[1]) {
			return true
		}
	}
	return false
}

func checkLaneWrites(p *lint.EntryPass) {
	for _, write := range p.Flow(p.Entry, true).LaneWrites() {
		e := write.Expr
		message := "FXC cannot write to a component that an index picks at run time, as in " + lint.Quote(e)
		advice := "; use an array, or choose with ?:"
		if write.InLoop {
			if !countsInKeptLoop(p, e) {
				continue // FXC unrolls the loop for it.
			}
			advice = ", and [loop] keeps it from unrolling; use [unroll]"
		}
		p.UnlessUnstated(p.RejectCopy(lint.WhenKept, flow.Live, write.Calls(), e.Span(), message+advice))
	}
}

// countsInKeptLoop reports whether the index of a subscript is the counter of a loop around it that is marked [loop].
func countsInKeptLoop(p *lint.EntryPass, subscript *types.Expr) bool {
	counter := subscript.Args[1].Written()
	isCounted := func(e *types.Expr) bool { return e.Op == types.OpIncrement && e.Args[0].Symbol == counter.Symbol }
	return counter.Op == types.OpVariable && p.AnyBody(func(b *types.Body) bool {
		var innermost *types.Stmt
		for _, s := range lint.StatementPath(b.Block, subscript) {
			if s.Kind == types.StmtLoop && slices.ContainsFunc(slices.Collect(s.Exprs()), isCounted) {
				innermost = s
			}
		}
		return innermost != nil && slices.ContainsFunc(innermost.Attributes, func(a types.Attribute) bool { return a.Name == "loop" })
	})
}
