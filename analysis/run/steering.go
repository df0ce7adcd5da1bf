package run

import (
	"slices"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// steering leads the traced lane to a call that it would not reach. Until it gets there, each condition on the way is
// decided in the call's favour and each early exit is ignored. Those places stay overruled afterwards, so that every
// round of a loop makes the call.
type steering struct {
	call *types.TextureCall
	// These hold what has the call inside it, directly or through a function.
	statements  map[*types.Stmt]bool
	expressions map[*types.Expr]bool
	functions   map[*types.Body]bool

	reached   bool
	overruled map[*preprocess.Token]bool
}

func (p *Program) steeringTo(call *types.TextureCall) *steering {
	s := &steering{
		call: call, statements: map[*types.Stmt]bool{}, expressions: map[*types.Expr]bool{}, functions: map[*types.Body]bool{},
		overruled: map[*preprocess.Token]bool{},
	}
	callsOne := func(e *types.Expr) bool { return !e.Excluded && s.functions[p.bodies[e.Symbol.Function]] }
	for grew := true; grew; {
		grew = false
		for _, body := range slices.Backward(p.reached) {
			if !s.functions[body] && (body.Function == call.Function || slices.ContainsFunc(body.Calls, callsOne)) {
				s.functions[body], grew = true, true
			}
		}
	}
	for body := range s.functions {
		s.markStatement(p, body.Block)
	}
	return s
}

func (s *steering) markStatement(p *Program, statement *types.Stmt) (leads bool) {
	if statement == nil {
		return false
	}
	for _, e := range statement.Roots() {
		leads = e != nil && s.markExpr(p, e) || leads
	}
	for _, child := range statement.Children {
		leads = s.markStatement(p, child) || leads
	}
	if leads {
		s.statements[statement] = true
	}
	return leads
}

func (s *steering) markExpr(p *Program, e *types.Expr) bool {
	leads := e == s.call.Expr || e.Op == types.OpCall && !e.Excluded && s.functions[p.bodies[e.Symbol.Function]]
	for _, arg := range e.Args {
		leads = s.markExpr(p, arg) || leads
	}
	if leads {
		s.expressions[e] = true
	}
	return leads
}

// force reports whether to overrule a place, and notes it if so.
func (m *machine) force(tokens []preprocess.Token) bool {
	s, place := m.steering, &tokens[0]
	if !m.active.has(m.traced) || s.reached && !s.overruled[place] {
		return false
	}
	s.overruled[place] = true
	m.trace.noteForced(syntax.Span(tokens))
	return true
}

func (t *trace) noteForced(span source.Span) {
	if !slices.Contains(t.forced, span) {
		t.forced = append(t.forced, span)
	}
}

// steer sends all lanes to the side of a condition that has the call, if the traced one would miss it.
func (m *machine) steer(condition *types.Expr, yes, no lanes, yesLeads, noLeads bool) (_, _ lanes) {
	switch {
	case yesLeads && !noLeads && !yes.has(m.traced) && m.force(condition.Tokens):
		return m.active, nil
	case noLeads && !yesLeads && !no.has(m.traced) && m.force(condition.Tokens):
		return nil, m.active
	}
	return yes, no
}

// steerSwitch sends all lanes to the label before the call, and reports whether it did.
func (m *machine) steerSwitch(s *types.Stmt, statements []*types.Stmt, entering []lanes) bool {
	label, wanted := -1, -1
	for i, statement := range statements {
		switch {
		case statement.Kind == types.StmtCase:
			label = i
		case m.steering.statements[statement] && entering[max(label, 0)].has(m.traced):
			return false
		case m.steering.statements[statement] && wanted < 0:
			wanted = label
		}
	}
	if wanted < 0 || !m.force(s.Expr.Tokens) {
		return false
	}
	clear(entering)
	entering[wanted] = m.active
	return true
}

// approach runs the statements of a block that come before the last with the call, and returns the rest.
func (m *machine) approach(statements []*types.Stmt) []*types.Stmt {
	last := len(statements) - 1
	for last > 0 && !m.steering.statements[statements[last]] {
		last--
	}
	if last <= 0 {
		return statements
	}
	count := func(change int) {
		m.frame.ahead += change
		for _, loop := range m.loops[m.frame.firstLoop:] {
			loop.ahead += change
		}
	}
	count(1)
	for _, s := range statements[:last] {
		m.exec(s)
	}
	count(-1)
	return statements[last:]
}

// overrule reports whether to ignore a return, a break or a continue that would skip the call.
func (m *machine) overrule(exit *types.Stmt) bool {
	return !m.steering.statements[exit] && m.force(exit.Tokens[:1])
}
