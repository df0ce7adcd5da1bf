package explain

import (
	"slices"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/emit"
	"hlsl-lsp/analysis/reflection"
	"hlsl-lsp/analysis/types"
)

// A read such as lights[i].color is no texture call to the checker or to flow analysis, but in DXBC it is one instruction.
// For FXC's targets it is explained as a call that is made here.

// callsOf lists a body's texture calls and, for FXC, its reads of a scalar or a vector from a structured buffer.
func (x *explainer) callsOf(body *types.Body) []*types.TextureCall {
	if !x.Program.Target().FXC() || body.Block == nil || body.Vague {
		return body.Textures
	}
	calls := slices.Clip(body.Textures)
	var inExpr func(e *types.Expr)
	inExpr = func(e *types.Expr) {
		if e == nil {
			return
		}
		if call := x.structuredRead(body, e); call != nil {
			calls, e = append(calls, call), call.Args[0]
			inExpr(e)
			return
		}
		for _, arg := range e.Args {
			inExpr(arg)
		}
	}
	var inStmt func(s *types.Stmt)
	inStmt = func(s *types.Stmt) {
		if s == nil {
			return
		}
		for _, root := range s.Roots() {
			inExpr(root)
		}
		for _, child := range s.Children {
			inStmt(child)
		}
	}
	inStmt(body.Block)
	return calls
}

// structuredRead is nil unless an expression reads buffer[i], or a field of that.
func (x *explainer) structuredRead(body *types.Body, e *types.Expr) *types.TextureCall {
	subscript := e
	for subscript.Op == types.OpField {
		subscript = subscript.Args[0]
	}
	if subscript.Op != types.OpIndex || subscript.Args[0].Type.Kind != types.Object || !isShort(e.Type) {
		return nil
	}
	buffer, index := subscript.Args[0], subscript.Args[1]
	object := catalog.LookupRawBuffer(buffer.Type.Object.Name)
	if object == nil || object.Shape != catalog.ShapeStructured || isWritten(body, e) {
		return nil
	}
	field, known := x.fieldOf(e, subscript)
	if !known {
		return nil
	}
	read := *e
	read.Args = []*types.Expr{buffer, index}
	call := &types.TextureCall{
		Expr: &read, Receiver: buffer, Object: object, Args: []*types.Expr{index.Written()}, Overload: object.ElementRead(),
		Function: body.Function, Reads: true,
	}
	if x.fields == nil {
		x.fields = map[*types.TextureCall]emit.Field{}
	}
	x.fields[call] = field
	return call
}

// isWritten reports whether an expression, or a part of its value, is assigned or given to an atomic operation.
func isWritten(body *types.Body, e *types.Expr) bool {
	return slices.ContainsFunc(body.Writes, func(target *types.Expr) bool {
		for target != e && (target.Op == types.OpSwizzle || target.Op == types.OpIndex || target.Op == types.OpConvert) {
			target = target.Args[0]
		}
		return target == e
	})
}

func (x *explainer) fieldOf(e, subscript *types.Expr) (field emit.Field, known bool) {
	layout := reflection.Direct3DRules(x.Program.Target(), reflection.StructuredBuffer).Of(subscript.Type)
	if layout == nil {
		return field, false
	}
	var path []*types.Symbol
	for ; e != subscript; e = e.Args[0] {
		path = append(path, e.Symbol)
	}
	field.Stride = layout.Size
	for _, name := range slices.Backward(path) {
		i := slices.IndexFunc(layout.Members, func(member *types.Layout) bool { return member.Symbol == name })
		if i < 0 {
			return field, false
		}
		layout = layout.Members[i]
		field.Offset += layout.Offset
	}
	return field, true
}

// isStructuredRead reports whether callsOf made the operation's call.
func (op *Operation) isStructuredRead() bool {
	return op.Call.Object.Shape == catalog.ShapeStructured && op.Call.Name == nil
}
