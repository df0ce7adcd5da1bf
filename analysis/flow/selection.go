package flow

import "hlsl-lsp/analysis/types"

// Selection is the subscript that picked a resource from an array or a heap.
type Selection struct {
	Expr *types.Expr
	// Index is the subscript's value, if Constant.
	Index    float64
	Constant bool
	// Marked says that the index is the result of NonUniformResourceIndex.
	Marked bool
}

// Selection finds what picked argument i of a texture operation, where -1 is the texture itself.
// Expr is nil unless exactly one subscript did.
func (u *Use) Selection(i int) Selection {
	g := u.graph
	n := g.origin(u.operands[i+1][0])
	if g.nodes[n].kind != kindResource || len(g.inputs(n)) != 1 {
		return Selection{}
	}
	selecting := g.inputs(n)[0]
	at := &g.nodes[selecting]
	if at.kind != kindCompute || at.expr == nil || at.expr.Op != types.OpIndex || at.count != 1 {
		return Selection{}
	}
	index := g.inputs(selecting)[0]
	value := g.folded(index)
	return Selection{Expr: at.expr, Index: value.Float(), Constant: value.Known, Marked: g.nodes[g.origin(index)].kind == kindMarked}
}
