package flow

import (
	"slices"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/types"
)

// origins is the set of a function's arguments on which a value may depend. The object of a method is the first.
type origins uint64

// fromLane marks a value that may differ between lanes whatever the arguments are.
const fromLane origins = 1 << 63

func argumentBit(i int) origins { return 1 << min(i, 63) }

// spread says how differences between lanes pass through one function. It ignores the order of statements and the parts
// of a variable, so it errs only towards a value that varies.
type spread struct {
	result origins
	// outputs is for all that the function hands back through its arguments.
	outputs origins
	// values has each index into resources and each argument of a call.
	values map[*types.Expr]origins
	// guards has what decides whether a guarded call of any kind is made.
	guards map[*types.Expr]origins
}

func spreadOf(body *types.Body) *spread {
	s := summaryOf(body)
	if s.spread == nil {
		s.spread = &spread{result: fromLane, outputs: fromLane} // This is what a recursive call sees.
		s.spread = newSpreader(body).run()
	}
	return s.spread
}

type spreadVariable struct {
	origins
	// depth is the number of conditions around its declaration, on which its value does not depend.
	depth int
}

type spreader struct {
	spread
	body *types.Body
	// variables has the object of a method under nil.
	variables  map[*types.Symbol]spreadVariable
	conditions []origins
	// jumps is what decides whether any return, break or continue is taken.
	jumps origins
	// around has the loops and switches that hold the current statement, the innermost last.
	around []*repetition
	// repetitions keeps each from one round of an outer loop to the next, so that the outer one settles.
	repetitions map[*types.Stmt]*repetition
	changed     bool
}

// repetition is a loop or a switch.
type repetition struct {
	isLoop bool
	// depth is the index of its condition.
	depth int
	// leaving is what decides whether a lane leaves it, and skipping whether a lane skips the rest of an iteration.
	leaving, skipping origins
}

func newSpreader(body *types.Body) *spreader {
	s := &spreader{body: body, variables: make(map[*types.Symbol]spreadVariable, len(body.Locals))}
	s.values, s.guards = map[*types.Expr]origins{}, map[*types.Expr]origins{}
	s.repetitions = map[*types.Stmt]*repetition{}
	first := 0
	if body.Function.HasThis() {
		s.variables[nil], first = spreadVariable{origins: argumentBit(0)}, 1
	}
	for i, param := range body.Function.Params {
		s.variables[param] = spreadVariable{origins: argumentBit(first + i)}
	}
	return s
}

func (s *spreader) run() *spread {
	if s.body.Block == nil {
		return &spread{result: fromLane, outputs: fromLane}
	}
	// Only a loop can carry a change back to an earlier statement, and each loop is run until it settles.
	s.statement(s.body.Block)
	s.outputs = s.variables[nil].origins | s.jumps
	for _, param := range s.body.Function.Params {
		if param.Qualifiers.Has(types.Out) {
			s.outputs |= s.variables[param].origins
		}
	}
	result := s.spread
	result.result |= s.jumps
	return &result
}

func (s *spreader) control(depth int) (all origins) {
	for _, condition := range s.conditions[min(depth, len(s.conditions)):] {
		all |= condition
	}
	return all
}

func (s *spreader) statement(stmt *types.Stmt) {
	depth := len(s.conditions)
	switch stmt.Kind {
	case types.StmtVariable:
		s.variables[stmt.Symbol] = spreadVariable{s.variables[stmt.Symbol].origins | s.value(stmt.Symbol.Init), depth}
	case types.StmtReturn, types.StmtBreak, types.StmtContinue:
		s.result |= s.value(stmt.Expr)
		s.jump(stmt.Kind)
	case types.StmtLoop, types.StmtSwitch:
		s.repeat(stmt)
	default:
		s.conditions = append(s.conditions, s.value(stmt.Expr))
		for _, child := range stmt.Children {
			s.statement(child)
		}
		s.conditions = s.conditions[:depth]
	}
}

func (s *spreader) repeat(stmt *types.Stmt) {
	depth, changed := len(s.conditions), s.changed
	own := s.repetitions[stmt]
	if own == nil {
		own = &repetition{isLoop: stmt.Kind == types.StmtLoop, depth: depth}
		s.repetitions[stmt] = own
	}
	s.conditions, s.around = append(s.conditions, own.leaving), append(s.around, own)
	for again := true; again; {
		s.changed = false
		s.include(&own.leaving, s.value(stmt.Expr))
		s.conditions[depth] = own.leaving | own.skipping
		for _, child := range stmt.Children {
			s.statement(child)
		}
		// A lane that skipped the rest of the body still comes to the update and the condition.
		s.conditions[depth] = own.leaving
		s.value(stmt.Update)
		again, changed = s.changed, changed || s.changed
	}
	s.conditions, s.around, s.changed = s.conditions[:depth], s.around[:len(s.around)-1], changed
}

// jump notes what decides a return, a break or a continue, in each loop and switch that it passes.
func (s *spreader) jump(kind types.StmtKind) {
	s.include(&s.jumps, s.control(0))
	for _, passed := range slices.Backward(s.around) {
		if kind == types.StmtContinue && passed.isLoop {
			s.include(&passed.skipping, s.control(passed.depth))
			return
		}
		if s.include(&passed.leaving, s.control(passed.depth)); kind == types.StmtBreak {
			return
		}
	}
}

func (s *spreader) include(set *origins, more origins) {
	s.changed = s.changed || more&^*set != 0
	*set |= more
}

func (s *spreader) value(e *types.Expr) (all origins) {
	switch {
	case e == nil:
		return 0
	case e.Op == types.OpVariable || e.Op == types.OpThis:
		return s.read(e.Symbol)
	case e.Op.Opaque(), e.Op == types.OpTexture && e.Texture.Overload == nil, e.Builtin != nil && e.Builtin.Form == nil:
		all = fromLane
	}
	depth := len(s.conditions)
	for i, arg := range e.Args {
		part := s.value(arg)
		all |= part
		if e.Op == types.OpCall || e.Op == types.OpIndex && i == 1 && e.Type.Kind > types.Matrix {
			s.values[arg] = part
		}
		if i == 0 && (e.Op == types.OpConditional || e.Op == types.OpBinary) {
			s.conditions = append(s.conditions, part)
		}
	}
	s.conditions = s.conditions[:depth]
	switch e.Op {
	case types.OpAssign, types.OpIncrement:
		s.assign(e.Args[0], all)
	case types.OpCall:
		return s.call(e, all)
	case types.OpIntrinsic, types.OpMethod, types.OpTexture:
		return s.builtin(e, all)
	case types.OpUnknown, types.OpInvalid:
		s.assignOutputs(e, all)
	}
	return all
}

func (s *spreader) read(symbol *types.Symbol) origins {
	if symbol != nil && (symbol.IsBound() || symbol.Value != nil) {
		return 0
	}
	if v, ok := s.variables[symbol]; ok && (symbol == nil || !symbol.Qualifiers.Has(types.Static)) {
		return v.origins
	}
	return fromLane
}

func (s *spreader) assign(target *types.Expr, value origins) {
	root := target.Written().Root()
	for root.Op == types.OpConvert {
		root = root.Args[0].Root()
	}
	if v, ok := s.variables[root.Symbol]; ok && (root.Op == types.OpVariable || root.Op == types.OpThis) {
		value |= v.origins | s.control(v.depth)
		s.changed = s.changed || value != v.origins
		s.variables[root.Symbol] = spreadVariable{value, v.depth}
	}
}

func (s *spreader) builtin(e *types.Expr, all origins) origins {
	if e.Guarded && (e.Op == types.OpTexture || e.Builtin.Intrinsic.Traits.Has(builtin.Derivative)) {
		s.guards[e] = s.control(0) | s.jumps
	}
	if e.Op != types.OpTexture && builtinFlags(e)&varying != 0 {
		all |= fromLane
	}
	s.assignOutputs(e, all)
	if e.Op != types.OpTexture && e.Builtin.Form != nil && builtinFlags(e)&blocksWave != 0 {
		return 0
	}
	return all
}

func (s *spreader) assignOutputs(e *types.Expr, value origins) {
	for i, arg := range e.Args {
		if mayChange(e, i) || i == 0 && e.Op == types.OpMethod {
			s.assign(arg, value)
		}
	}
}

func (s *spreader) call(e *types.Expr, all origins) origins {
	if e.Guarded {
		s.guards[e] = s.control(0) | s.jumps
	}
	f := e.Symbol.Function
	result, outputs := fromLane, fromLane
	if settledDefinition(f) != nil {
		result, outputs = spreadOf(f.Body()).result, spreadOf(f.Body()).outputs
	}
	if f.HasThis() && (settledDefinition(f) == nil || writesThis(f.Body())) {
		s.assign(e.Args[0], all|outputs&fromLane)
	}
	for i, arg := range argumentsOf(e) {
		if i < len(f.Params) && f.Params[i].Qualifiers.Has(types.Out) {
			s.assign(arg, all|outputs&fromLane)
		}
	}
	passed := result & fromLane
	for i, arg := range e.Args {
		if result&argumentBit(i) != 0 {
			passed |= s.values[arg]
		}
	}
	return passed
}

// writesThis reports whether a method may change its object, itself or through another.
func writesThis(body *types.Body) bool {
	for _, target := range body.Writes {
		if target.Root().Op == types.OpThis {
			return true
		}
	}
	for _, call := range body.Calls {
		if call.Symbol.Function.HasThis() && call.Args[0].Root().Op == types.OpThis {
			return true
		}
	}
	return false
}
