package run

import (
	"slices"

	"hlsl-lsp/analysis/types"
)

// jumps collects the lanes that leave a loop or a switch early.
type jumps struct {
	statement         *types.Stmt
	broken, continued lanes
	rounds            int
	// ahead counts the open blocks inside the statement in which a call that the run is led to is still to come.
	ahead int
}

// exec runs a statement for the active lanes, and leaves active those that reach its end.
func (m *machine) exec(s *types.Stmt) {
	if len(m.active) == 0 {
		return
	}
	m.descend()
	switch s.Kind {
	case types.StmtBlock:
		m.block(s.Children)
	case types.StmtExpr:
		m.eval(s.Expr)
	case types.StmtVariable:
		m.declare(s.Symbol)
	case types.StmtIf:
		m.branch(s)
	case types.StmtLoop:
		m.loop(s)
	case types.StmtSwitch:
		m.selection(s)
	case types.StmtReturn:
		m.leave(s)
	case types.StmtBreak, types.StmtContinue:
		m.jump(s)
	case types.StmtDiscard:
		m.discard(m.active, s.Tokens)
	}
	m.nesting--
}

func (m *machine) block(statements []*types.Stmt) {
	if m.steering != nil {
		statements = m.approach(statements)
	}
	for _, s := range statements {
		m.exec(s)
	}
}

func (m *machine) declare(s *types.Symbol) {
	switch {
	case s.Value != nil || s.Kind != types.LocalSymbol || s.Qualifiers.Has(types.GroupShared):
	case s.Qualifiers.Has(types.Static):
		m.static(s)
	case s.Init != nil:
		m.setLocal(s, m.evalAs(s.Init, s.Type))
	default:
		m.setLocal(s, m.unset(s))
	}
}

// test works out a condition, and parts the active lanes by it.
func (m *machine) test(e *types.Expr) (yes, no lanes) {
	condition := m.evalAs(e, types.ScalarOf(types.Bool))
	m.matters(condition)
	m.comeUnder(condition)
	return m.active.splitBy(condition[0])
}

// comeUnder notes that what is assigned from here on depends on a condition.
func (m *machine) comeUnder(condition value) {
	if m.traced < 0 || !m.active.has(m.traced) {
		return
	}
	if from := m.originOf(condition, m.traced); !m.origins.hasFault(from) {
		m.control = m.origins.join(m.control, from)
	}
}

func (m *machine) branch(s *types.Stmt) {
	control := m.control
	yes, no := m.test(s.Expr)
	if m.steering != nil {
		leads := m.steering.statements
		yes, no = m.steer(s.Expr, yes, no, leads[s.Children[0]], len(s.Children) > 1 && leads[s.Children[1]])
	}
	if m.control != control {
		m.dependOnSkipped(s)
	}
	m.active = yes
	m.exec(s.Children[0])
	yes, m.active = m.active, no
	if len(s.Children) > 1 {
		m.exec(s.Children[1])
	}
	m.active, m.control = m.active.with(yes), control
}

// dependOnSkipped gives the condition's origin to the locals that a statement may assign, since they depend on it even where it does not.
func (m *machine) dependOnSkipped(s *types.Stmt) {
	eachExpr(s, func(e *types.Expr) {
		m.spend(1)
		if e.Op != types.OpAssign && e.Op != types.OpIncrement {
			return
		}
		target := e.Args[0]
		if target.Op == types.OpSwizzle {
			target = target.Args[0]
		}
		if isPlainLocal(target) && m.frame.local(target.Root().Symbol) != nil {
			if p := m.locate(e.Args[0]); p.variable != nil {
				m.write(p, m.tinted(m.read(p), m.control))
			}
		}
	})
}

// isPlainLocal reports whether an expression names a local or one of its fields, and so can be located without effects.
func isPlainLocal(e *types.Expr) bool {
	for e.Op == types.OpField && e.Args[0].Type.Kind == types.Struct {
		e = e.Args[0]
	}
	return e.Op == types.OpVariable && (e.Symbol.Kind == types.LocalSymbol || e.Symbol.Kind == types.ParameterSymbol)
}

func (m *machine) open(s *types.Stmt) *jumps {
	j := &jumps{statement: s}
	m.loops = append(m.loops, j)
	return j
}

func (m *machine) loop(s *types.Stmt) {
	control, loop := m.control, m.open(s)
	var finished lanes
	for ; len(m.active) > 0; loop.rounds++ {
		if s.Expr != nil && (loop.rounds > 0 || !s.TestLast) {
			going, done := m.test(s.Expr)
			if m.steering != nil && loop.rounds == 0 {
				going, done = m.steer(s.Expr, going, done, m.steering.statements[s.Children[0]], false)
			}
			m.active, finished = going, finished.with(done)
		}
		m.exec(s.Children[0])
		m.active, loop.continued = m.active.with(loop.continued), nil
		if s.Update != nil && len(m.active) > 0 {
			// A counter's steps do not depend on where they stop.
			inside := m.control
			m.control = control
			m.eval(s.Update)
			m.control = inside
		}
	}
	m.active, m.control, m.loops = finished.with(loop.broken), control, m.loops[:len(m.loops)-1]
}

// selection runs a switch. Lanes join at their label, so those that fall through run together with the next case's.
func (m *machine) selection(s *types.Stmt) {
	control, t := m.control, types.ScalarOf(types.Int64)
	selector := m.evalAs(s.Expr, t)
	m.matters(selector)
	m.comeUnder(selector)
	statements := flattened(s.Children)
	m.spend(len(statements))
	entering, rest := make([]lanes, len(statements)), m.active
	for i, label := range statements {
		if label.Kind == types.StmtCase && label.Expr != nil && len(rest) > 0 {
			wanted := m.evalAs(label.Expr, t)[0]
			entering[i], rest = rest.split(func(lane int) bool { return selector[0].at(lane).bits == wanted.at(lane).bits })
		}
	}
	if i := slices.IndexFunc(statements, func(s *types.Stmt) bool { return s.Kind == types.StmtCase && s.Expr == nil }); i >= 0 {
		entering[i], rest = rest, nil
	}
	if m.steering != nil && m.steerSwitch(s, statements, entering) {
		rest = nil
	}
	selection := m.open(s)
	m.active = nil
	for i, statement := range statements {
		m.active = m.active.with(entering[i])
		m.exec(statement)
	}
	m.active, m.control, m.loops = m.active.with(selection.broken).with(rest), control, m.loops[:len(m.loops)-1]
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

func (m *machine) jump(s *types.Stmt) {
	for i := len(m.loops) - 1; i >= m.frame.firstLoop; i-- {
		target := m.loops[i]
		if s.Kind == types.StmtContinue && target.statement.Kind == types.StmtSwitch {
			continue
		}
		if m.steering != nil && target.ahead > 0 && m.overrule(s) {
			return
		}
		if s.Kind == types.StmtBreak {
			target.broken = target.broken.with(m.active)
		} else {
			target.continued = target.continued.with(m.active)
		}
		m.active = nil
		return
	}
}

func (m *machine) leave(s *types.Stmt) {
	f := m.frame
	if m.steering != nil && f.ahead > 0 && m.overrule(s) {
		// A loop that is not on the way to the call is still left, or it might never end.
		if len(m.loops) > f.firstLoop && m.loops[len(m.loops)-1].ahead == 0 {
			inner := m.loops[len(m.loops)-1]
			inner.broken, m.active = inner.broken.with(m.active), nil
		}
		return
	}
	if s.Expr != nil {
		result := m.tinted(m.evalAs(s.Expr, f.function.Result), m.control)
		if f.result == nil {
			f.result = &variable{columns: slices.Clone(result), lanes: -1}
		} else {
			m.write(f.result.whole(), result)
		}
	}
	f.returned, m.active = f.returned.with(m.active), nil
}
