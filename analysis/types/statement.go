package types

import (
	"strings"

	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/treesitter"
)

func (c *checker) statement(n syntax.Node) *Stmt {
	switch n.Kind() {
	case treesitter.KindExpressionStatement:
		s := c.newStmt(StmtExpr, n)
		s.Expr = c.expr(n.Child(treesitter.FieldValue))
		return s
	case treesitter.KindDeclaration:
		variables := c.variables(n)
		if len(variables) == 1 {
			return variables[0]
		}
		s := c.newStmt(StmtBlock, n)
		s.Children = variables
		return s
	case treesitter.KindBlock:
		defer c.enter(n)()
		s := c.newStmt(StmtBlock, n)
		s.Children = make([]*Stmt, 0, n.Count())
		for child := range n.Children() {
			s.Children = append(s.Children, c.statement(child))
		}
		return s
	case treesitter.KindAttributedStatement:
		return c.attributed(n)
	case treesitter.KindIfStatement:
		return c.ifStatement(n)
	case treesitter.KindForStatement, treesitter.KindWhileStatement, treesitter.KindDoStatement:
		return c.loop(n)
	case treesitter.KindSwitchStatement:
		return c.switchStatement(n)
	case treesitter.KindCaseLabel:
		s := c.newStmt(StmtCase, n)
		if value := n.Child(treesitter.FieldValue); value.Exists() {
			s.Expr = c.expr(value)
		}
		return s
	case treesitter.KindReturnStatement:
		s := c.newStmt(StmtReturn, n)
		if value := n.Child(treesitter.FieldValue); value.Exists() {
			s.Expr = c.expr(value)
			c.assign(s.Expr, c.function.Result)
		}
		c.exited = c.exited || c.branches > 0
		return s
	case treesitter.KindBreakStatement:
		return c.newStmt(StmtBreak, n)
	case treesitter.KindContinueStatement:
		return c.newStmt(StmtContinue, n)
	case treesitter.KindDiscardStatement:
		c.body.Discards = true
		return c.newStmt(StmtDiscard, n)
	}
	c.item(n)
	return c.newStmt(StmtBlock, n)
}

// enter opens a scope for locals, and returns what closes it.
func (c *checker) enter(n syntax.Node) func() {
	locals, scope, block := len(c.locals), c.scope, c.block
	c.block = n.Tokens()
	return func() { c.locals, c.scope, c.block = c.locals[:locals], scope, block }
}

// branch reads a statement that may be skipped.
func (c *checker) branch(n syntax.Node, excluded bool) *Stmt {
	defer c.enter(n)()
	outer := c.excluded
	c.branches, c.excluded = c.branches+1, outer || excluded
	s := c.statement(n)
	c.branches, c.excluded = c.branches-1, outer
	return s
}

func (c *checker) attributed(n syntax.Node) *Stmt {
	s := c.statement(n.Child(treesitter.FieldBody))
	hinted := s
	if n.Child(treesitter.FieldBody).Kind() != treesitter.KindBlock && s.Kind == StmtBlock && len(s.Children) > 0 {
		hinted = s.Children[len(s.Children)-1]
	}
	for attribute := range n.Children() {
		if attribute.Kind() != treesitter.KindAttribute {
			continue
		}
		c.attribute(attribute)
		switch strings.ToLower(attribute.Text()) {
		case "unroll":
			hinted.Hint = HintUnroll
		case "loop", "fastopt":
			hinted.Hint = HintLoop
		case "flatten":
			hinted.Hint = HintFlatten
		case "branch":
			hinted.Hint = HintBranch
		}
	}
	return s
}

// condition reads the condition of a statement, which may declare a variable.
func (c *checker) condition(n syntax.Node) *Expr {
	switch n.Kind() {
	case 0:
		return nil
	case treesitter.KindDeclaration:
		declared := c.variables(n)[0].Symbol
		variable := c.newExpr(OpVariable, declared.Type, n)
		variable.Symbol = declared
		if declared.Init == nil {
			return variable
		}
		return c.newExpr(OpAssign, declared.Type, n, variable, declared.Init)
	}
	return c.expr(n)
}

func (c *checker) ifStatement(n syntax.Node) *Stmt {
	defer c.enter(n)()
	s := c.newStmt(StmtIf, n)
	s.Expr = c.condition(n.Child(treesitter.FieldCondition))
	holds, constant := Truth(s.Expr)
	s.Children = append(s.Children, c.branch(n.Child(treesitter.FieldConsequence), constant && !holds))
	if other := n.Child(treesitter.FieldAlternative); other.Exists() {
		s.Children = append(s.Children, c.branch(other, constant && holds))
	}
	return s
}

func (c *checker) loop(n syntax.Node) *Stmt {
	// Before HLSL 2021 a for loop's counter lives on after the loop.
	if t := c.options.Target; t.Language >= 2021 && !t.FXC() {
		leave, locals := c.enter(n), len(c.locals)
		defer func() {
			if c.options.Lenient {
				c.leaked = append(c.leaked, c.locals[locals:]...)
			}
			leave()
		}()
	}
	block, s := c.newStmt(StmtBlock, n), c.newStmt(StmtLoop, n)
	if first := n.Child(treesitter.FieldInitializer); first.Exists() {
		block.Children = append(block.Children, c.statement(first))
	}
	s.TestLast = n.Kind() == treesitter.KindDoStatement
	c.branches++
	s.Expr = c.condition(n.Child(treesitter.FieldCondition))
	if update := n.Child(treesitter.FieldUpdate); update.Exists() {
		s.Update = c.expr(update)
	}
	c.branches--
	s.Children = []*Stmt{c.branch(n.Child(treesitter.FieldBody), false)}
	block.Children = append(block.Children, s)
	return block
}

func (c *checker) switchStatement(n syntax.Node) *Stmt {
	defer c.enter(n)()
	s := c.newStmt(StmtSwitch, n)
	s.Expr = c.condition(n.Child(treesitter.FieldCondition))
	body := c.branch(n.Child(treesitter.FieldBody), false)
	if s.Children = body.Children; body.Kind != StmtBlock {
		s.Children = []*Stmt{body}
	}
	return s
}
