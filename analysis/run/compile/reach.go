package compile

import (
	"hlsl-lsp/analysis/types"
)

// reach is what must be known of all the code before any is written: which variables ever change, and which statics
// are used.
type reach struct {
	// summaries is keyed by what calls name, which may be a prototype.
	summaries map[*types.Function]*summary
	// written holds the variables that are assigned after their declaration.
	written map[*types.Symbol]bool
	// used holds the globals that are named, and staticLocals lists the other statics.
	used         map[*types.Symbol]bool
	staticLocals []*types.Symbol
	calls        []*types.TextureCall
}

// Reached lists the texture calls that a function may come to, and the globals that it names on the way.
func Reached(f *types.Function) ([]*types.TextureCall, map[*types.Symbol]bool) {
	r := newReach()
	r.include(f)
	return r.calls, r.used
}

// summary is what a function does.
type summary struct {
	// body is nil if there is no definition.
	body       *types.Body
	writesThis bool
	// samples says that it has a texture call, or calls what has.
	samples bool
	// returnsEarly says that it has a return other than its last statement.
	returnsEarly bool
}

func newReach() *reach {
	return &reach{summaries: map[*types.Function]*summary{}, written: map[*types.Symbol]bool{}, used: map[*types.Symbol]bool{}}
}

func (r *reach) include(f *types.Function) *summary {
	if s := r.summaries[f]; s != nil {
		return s
	}
	s := &summary{}
	switch definition := f.Definition(); definition {
	case nil:
		r.summaries[f] = s
	case f:
		r.summaries[f], s.body = s, f.Body()
		r.readBody(s)
	default:
		s = r.include(definition)
		r.summaries[f] = s
	}
	for _, param := range f.Params {
		r.readExpr(nil, param.Init)
	}
	return s
}

func (r *reach) readBody(s *summary) {
	if s.body.Block == nil {
		return
	}
	for _, param := range s.body.Function.Params {
		r.written[param] = r.written[param] || param.Qualifiers.Has(types.Out)
	}
	for _, target := range s.body.Writes {
		r.noteWrite(s, target)
	}
	var last *types.Stmt
	if statements := s.body.Block.Children; len(statements) > 0 {
		last = statements[len(statements)-1]
	}
	r.readStatement(s, s.body.Block, last)
}

func (r *reach) readStatement(s *summary, statement, last *types.Stmt) {
	for _, e := range statement.Roots() {
		r.readExpr(s, e)
	}
	switch symbol := statement.Symbol; {
	case statement.Kind == types.StmtReturn && statement != last:
		s.returnsEarly = true
	case statement.Kind == types.StmtVariable && isStaticLocal(symbol):
		r.staticLocals = append(r.staticLocals, symbol)
	}
	for _, child := range statement.Children {
		r.readStatement(s, child, last)
	}
}

func isStaticLocal(s *types.Symbol) bool {
	return s.Kind == types.LocalSymbol && s.Value == nil && s.Qualifiers.Has(types.Static) && !s.Qualifiers.Has(types.GroupShared)
}

// noteWrite notes the variable that an expression is a part of. s is nil outside a function.
func (r *reach) noteWrite(s *summary, target *types.Expr) {
	switch root := target.Root(); {
	case root.Op == types.OpComma:
		r.noteWrite(s, root.Args[1])
	case root.Op == types.OpThis && s != nil:
		s.writesThis = true
	case root.Op == types.OpVariable && (!root.Type.HoldsResource() || !root.Symbol.IsBound()):
		r.written[root.Symbol] = true
	}
}

func (r *reach) readExpr(s *summary, e *types.Expr) {
	if e == nil || e.Excluded {
		return
	}
	switch e.Op {
	case types.OpVariable:
		if e.Symbol.Kind == types.GlobalSymbol && !r.used[e.Symbol] {
			r.used[e.Symbol] = true
			if e.Symbol.Value == nil {
				r.readExpr(nil, e.Symbol.Init)
			}
		}
	case types.OpAssign, types.OpIncrement:
		r.noteWrite(s, e.Args[0])
	case types.OpCall:
		r.readCall(s, e)
	case types.OpTexture:
		if s != nil {
			s.samples = true
		}
		if isUnderstood(e) {
			r.calls = append(r.calls, e.Texture)
		}
	}
	if !isUnderstood(e) {
		for _, part := range e.Args {
			if isPlainLocal(part) {
				r.noteWrite(s, part)
			}
		}
	}
	for _, arg := range e.Args {
		r.readExpr(s, arg)
	}
}

func (r *reach) readCall(s *summary, e *types.Expr) {
	callee := r.include(e.Symbol.Function)
	if callee.writesThis && e.Symbol.Function.HasThis() {
		r.noteWrite(s, e.Args[0])
	}
	if s != nil && callee.samples {
		s.samples = true
	}
}

// isUnderstood is false for an expression that the checker could not type.
func isUnderstood(e *types.Expr) bool {
	switch e.Op {
	case types.OpIntrinsic:
		return e.Builtin.Form != nil && (e.Builtin.Params != nil || len(e.Args) == 0 || e.IsIntrinsic("printf"))
	case types.OpMethod:
		return e.Builtin.Form != nil && (e.Builtin.Params != nil || len(e.Args) == 1)
	case types.OpTexture:
		return e.Texture.Overload != nil && e.Texture.Receiver.Type.Leaves() == 1
	}
	return !e.Op.Opaque()
}

// isPlainLocal reports whether an expression names a local or one of its fields, and so can be located without effects.
func isPlainLocal(e *types.Expr) bool {
	for e.Op == types.OpField && e.Args[0].Type.Kind == types.Struct {
		e = e.Args[0]
	}
	return e.Op == types.OpVariable && (e.Symbol.Kind == types.LocalSymbol || e.Symbol.Kind == types.ParameterSymbol)
}
