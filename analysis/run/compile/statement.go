package compile

import (
	"slices"

	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/simd"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// statement writes a statement, unless no lane can reach it.
func (c *compiler) statement(s *types.Stmt) {
	if c.mask == 0 {
		return
	}
	outer := c.descend(s.Tokens)
	if s.Kind != types.StmtBlock && s.Kind != types.StmtLoop {
		c.arrive(s)
	}
	switch s.Kind {
	case types.StmtBlock:
		c.block(s.Children)
	case types.StmtExpr:
		c.eval(s.Expr)
	case types.StmtVariable:
		c.declare(s.Symbol)
	case types.StmtIf:
		c.branch(s)
	case types.StmtLoop:
		c.loop(s)
	case types.StmtSwitch:
		c.selection(s)
	case types.StmtReturn:
		c.leave(s)
	case types.StmtBreak, types.StmtContinue:
		c.leaveLoop(s)
	case types.StmtDiscard:
		c.discard(c.mask)
	}
	if show := c.options.Show; show != nil && show.Statement == s && !isShownFirst(show) {
		c.show()
	}
	c.ascend(outer)
}

func (c *compiler) block(statements []*types.Stmt) {
	visible, variables := c.frame.visible, c.variables
	for _, s := range statements {
		c.statement(s)
	}
	c.frame.visible, c.variables = visible, variables
}

// condition works out a bool at its own place.
func (c *compiler) condition(e *types.Expr) (condition code.Scalar, yes, no code.Register, decision *code.Decision) {
	condition = c.evalAs(e, types.ScalarOf(types.Bool))[0]
	outer := c.descend(e.Tokens)
	yes, no, decision = c.split(condition)
	c.ascend(outer)
	return condition, yes, no, decision
}

func (c *compiler) branch(s *types.Stmt) {
	if holds, isConstant := types.Truth(s.Expr); isConstant {
		if holds {
			c.block(s.Children[:1])
		} else {
			c.block(s.Children[1:])
		}
		return
	}
	condition, yes, no, decision := c.condition(s.Expr)
	counts, from := c.countJumps(), c.position()
	goesOn := c.follow(&decision.Ways[0], yes, func() { c.block(s.Children[:1]) })
	if len(s.Children) == 1 || c.follow(&decision.Ways[1], no, func() { c.block(s.Children[1:]) }) {
		goesOn = true
	}
	c.mark(&code.Merge{From: from}, condition)
	if goesOn {
		c.dropWaiting(counts)
	} else {
		c.narrow(0)
	}
}

func (c *compiler) loop(s *types.Stmt) {
	site := c.siteOfKeyword(s)
	outerCounts := c.countJumps()
	c.newExit(s)
	counts, whole := c.countJumps(), c.open()
	running := c.combine(simd.MaskOr, c.mask, 0)
	c.append(simd.Instruction{Op: simd.EnterLoop, Site: site})
	top := c.position()
	c.region = &region{loop: site}
	c.narrow(c.combine(simd.MaskOr, running, 0))
	var condition code.Scalar
	var decision *code.Decision
	test := func() {
		c.arrive(s)
		if s.Expr != nil {
			var yes code.Register
			condition, yes, _, decision = c.condition(s.Expr)
			c.narrow(yes)
		}
	}
	if !s.TestLast {
		test()
	}
	from := c.position()
	c.newExit(s).isNextRound = true
	round := c.open()
	c.block(s.Children)
	c.close(round)
	c.resume()
	c.dropWaiting(counts)
	if s.Update != nil {
		c.eval(s.Update)
	}
	if s.TestLast {
		test()
	} else if decision != nil {
		decision.Loop, decision.Ways[0] = site, code.Way{From: from, To: c.position()}
	}
	c.append(simd.Instruction{Op: simd.MaskOr, Result: running, A: c.mask})
	c.append(simd.Instruction{Op: simd.Repeat, Site: site, Target: int32(top)})
	c.close(whole)
	c.resume()
	if decision != nil {
		c.mark(&code.Merge{From: top}, condition)
	}
	c.dropWaiting(outerCounts)
}

// siteOfKeyword is a new site at a statement's keyword.
func (c *compiler) siteOfKeyword(s *types.Stmt) int32 {
	outer := c.descend(s.Tokens[:min(len(s.Tokens), 1)])
	defer c.ascend(outer)
	return c.newSite()
}

// selection writes a switch. Lanes join at their label, so those that fall through run together with the next case's.
func (c *compiler) selection(s *types.Stmt) {
	selector := c.evalAs(s.Expr, types.ScalarOf(selectorType(s.Expr.Type)))[0]
	visible := c.frame.visible
	var labels []*types.Stmt
	var bodies [][]*types.Stmt
	for _, statement := range flattened(s.Children) {
		if statement.Kind == types.StmtVariable {
			c.declareEarly(statement.Symbol)
		}
		if statement.Kind == types.StmtCase {
			labels, bodies = append(labels, statement), append(bodies, nil)
		} else if len(bodies) > 0 {
			bodies[len(bodies)-1] = append(bodies[len(bodies)-1], statement)
		}
	}
	outer := c.descend(s.Expr.Tokens)
	entering := c.entering(selector, labels)
	decision := c.decide(selector, entering...)
	c.ascend(outer)
	outerCounts, from := c.countJumps(), c.position()
	c.newExit(s)
	counts, entered := c.countJumps(), code.Register(0)
	for i, body := range bodies {
		entered = c.combine(simd.MaskOr, entered, entering[i])
		goesOn := c.follow(&decision.Ways[i], c.withoutWaiting(entered, counts), func() { c.block(body) })
		if !goesOn {
			entered, counts = 0, c.countJumps()
		}
	}
	c.resume()
	c.mark(&code.Merge{From: from}, selector)
	c.frame.visible = visible
	c.dropWaiting(outerCounts)
}

// selectorType is the integer type in which a switch's value or a subscript is compared.
func selectorType(t *types.Type) types.Basic {
	switch {
	case !t.IsNumeric() || t.Basic == types.LiteralInt:
		return types.Int
	case t.Basic.IsInteger() && t.Basic.HeldBits() >= 32:
		return t.Basic
	}
	return types.Int
}

// entering is the mask of the lanes that start at each label.
func (c *compiler) entering(selector code.Scalar, labels []*types.Stmt) []code.Register {
	masks, rest := make([]code.Register, len(labels)), c.mask
	for i, label := range labels {
		if label.Expr != nil {
			matches := c.operate(types.Equal, selector, c.evalAs(label.Expr, types.ScalarOf(selector.Basic))[0])
			c.cover(matches)
			masks[i], rest = c.combine(simd.MaskAnd, rest, matches.Low), c.combine(simd.MaskAndNot, rest, matches.Low)
		}
	}
	for i, label := range labels {
		if label.Expr == nil {
			masks[i], rest = c.combine(simd.MaskOr, rest, 0), 0
		}
	}
	return masks
}

// flattened opens the blocks that have labels in them.
func flattened(statements []*types.Stmt) []*types.Stmt {
	var flat []*types.Stmt
	for _, s := range statements {
		if s.Kind == types.StmtBlock && hasLabel(s) {
			flat = append(flat, flattened(s.Children)...)
		} else {
			flat = append(flat, s)
		}
	}
	return flat
}

func hasLabel(s *types.Stmt) bool {
	return s.Kind == types.StmtCase || s.Kind == types.StmtBlock && slices.ContainsFunc(s.Children, hasLabel)
}

// leaveLoop writes a break or a continue. One that stands in no loop does nothing.
func (c *compiler) leaveLoop(s *types.Stmt) {
	for _, e := range slices.Backward(c.exits) {
		if e.statement == nil {
			return
		}
		if e.isNextRound == (s.Kind == types.StmtContinue) {
			c.jump(e, syntax.Span(s.Tokens[:1]))
			return
		}
	}
}

// discard turns some lanes into helpers. They run on for as long as their quad has a pixel left.
func (c *compiler) discard(lanes code.Register) {
	c.program.Needs.Discards = true
	all := c.mask
	c.mask = lanes
	c.mark(&code.Leave{Discards: true})
	gone := c.host(&code.Discard{}, code.Effect, nil, types.Bool)[0].Low
	c.send(gone, c.discarded)
	c.narrow(c.combine(simd.MaskAndNot, all, gone))
}
