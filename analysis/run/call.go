package run

import (
	"slices"

	"hlsl-lsp/analysis/types"
)

// frame is one call of a function.
type frame struct {
	function *types.Function
	locals   []*variable
	this     *place
	result   *variable
	returned lanes
	// firstLoop is where the function's own start in machine.loops, and ahead is as in jumps.
	firstLoop, ahead int
	// doubt is set if this function or a caller has statements left out, which did not parse.
	doubt origin
	// references holds the parameters that stand for the caller's memory.
	references map[*types.Symbol]place
}

func (f *frame) local(s *types.Symbol) *variable {
	if int(s.Index) >= len(f.locals) || f.locals[s.Index] == nil || f.locals[s.Index].symbol != s {
		return nil
	}
	return f.locals[s.Index]
}

func (m *machine) setLocal(s *types.Symbol, v value) *variable {
	f := m.frame
	if missing := int(s.Index) + 1 - len(f.locals); missing > 0 {
		f.locals = append(f.locals, make([]*variable, missing)...)
	}
	if f.locals[s.Index] == nil {
		m.reserve(s, len(v)*len(m.all))
	}
	m.spend(len(v))
	f.locals[s.Index] = &variable{symbol: s, columns: slices.Clone(v), lanes: len(m.active)}
	return f.locals[s.Index]
}

func (m *machine) call(e *types.Expr) value {
	called := e.Symbol.Function
	body, args := m.bodies[called], e.Args
	if body == nil || body.Block == nil || len(body.Function.Params) != len(called.Params) {
		return m.notRun(e, "its definition was not found")
	}
	callee := &frame{function: body.Function}
	if called.HasThis() {
		callee.this, args = new(m.locateContents(args[0])), args[1:]
	}
	params := body.Function.Params
	values, outputs := make([]value, len(params)), make([]place, len(params))
	for i, param := range params {
		switch {
		case i >= len(args) && called.Params[i].Init != nil:
			values[i] = m.evalAs(called.Params[i].Init, param.Type)
		case i >= len(args):
			values[i] = m.unset(param)
		case !param.Qualifiers.Has(types.Out | types.GroupShared):
			values[i] = m.evalAs(args[i], param.Type)
		default:
			outputs[i] = m.locate(args[i])
			values[i] = m.passOutput(callee, param, args[i], outputs[i])
		}
	}
	m.at = e
	result := m.enter(callee, body, values)
	for i, arg := range args[:min(len(args), len(params))] {
		if _, shared := callee.references[params[i]]; params[i].Qualifiers.Has(types.Out) && !shared {
			m.assign(outputs[i], m.cast(callee.local(params[i]).columns, params[i].Type, arg.Type, arg))
		}
	}
	if result == nil && e.Type.Kind != types.Void {
		return m.unsetValue(e, e.Type, called.Name()+" ends without returning a value")
	}
	return result
}

// passOutput gives an output parameter its first value. Group-shared memory and buffers are passed by reference, as DXC
// does once it has inlined the call, so that an atomic or a barrier inside the function acts on the real thing.
func (m *machine) passOutput(callee *frame, param *types.Symbol, arg *types.Expr, at place) value {
	_, isShared := at.memory.(*sharedMemory)
	_, isBuffer := at.memory.(*bufferMemory)
	switch {
	case (isShared || isBuffer) && types.Identical(arg.Type, param.Type):
		if callee.references == nil {
			callee.references = map[*types.Symbol]place{}
		}
		callee.references[param] = at
		return nil
	case param.Qualifiers.Has(types.In | types.GroupShared):
		return m.cast(m.read(at), arg.Type, param.Type, arg)
	}
	return m.unset(param)
}

// enter runs a function's body. The result is nil if no lane returned one.
func (m *machine) enter(callee *frame, body *types.Body, args []value) value {
	if m.calls == maxCallDepth {
		m.stop("this call passes the limit of %d nested calls", maxCallDepth)
	}
	caller, control, cells, at := m.frame, m.control, m.cells, m.at
	callee.locals, callee.firstLoop = make([]*variable, len(body.Locals)), len(m.loops)
	if callee.doubt = caller.doubt; len(body.Errors) > 0 {
		callee.doubt = m.assume(&Assumption{Name: body.Function.Name(), Reason: "part of it does not parse", NotUnderstood: true})
	}
	m.spend(len(body.Locals))
	m.frame, m.control, m.calls = callee, 0, m.calls+1
	for i, param := range body.Function.Params {
		m.setLocal(param, args[i])
	}
	m.exec(body.Block)
	m.active = m.active.with(callee.returned)
	m.frame, m.control, m.cells, m.at, m.calls = caller, control, cells, at, m.calls-1
	if callee.result == nil {
		return nil
	}
	return m.tinted(callee.result.columns, callee.doubt)
}
