package stage

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var divergentBarrier = &lint.Rule{
	Name:     "divergent-barrier",
	Summary:  "Only some threads of a group reach a barrier that waits for all.",
	Severity: lint.Error,
	Doc: `FXC refuses such a shader, with X3663 or X4026. Let every thread reach the barrier, and put only the work under
the condition:

    bool inside = id.x < count;
    if (inside) tile[lane] = cells[id.x];
    GroupMemoryBarrierWithGroupSync();
    if (inside) cells[id.x] = tile[63 - lane];

FXC drops a barrier across which no thread reads another's groupshared memory, and flattens a branch that stores nothing.
Neither is reported. Where only the engine says that FXC is the compiler, this is a warning.`,
	Entry: func(p *lint.EntryPass) {
		_, size, known := p.Entry.Threads()
		if p.Entry.Stage != target.Compute || !known || slices.Min(size[:]) < 1 || slices.Max(size[:]) > 1024 || !p.HasOnlyFXC() ||
			p.HasGuessedOptions() || !p.AnyBody(hasGroupSync) {
			return
		}
		for _, sync := range p.Flow(p.Entry, true).SplitSyncs(size) {
			i := slices.IndexFunc(sync.Splits, func(cause *flow.Cause) bool { return staysABranch(p, cause.Condition, sync.Use) })
			if i < 0 {
				continue
			}
			name := sync.Expr.Builtin.Name
			d := p.RejectCopy(lint.WhenKept, flow.Live, sync.Calls(), name.Site(), name.String()+" waits for the whole group, "+
				"but some threads do not get here, which FXC refuses; put only the work under the condition")
			p.NoteCause(p.UnlessUnstated(d), sync.Splits[i], "this condition differs between the threads")
		}
	},
}

func hasGroupSync(body *types.Body) bool {
	return slices.ContainsFunc(body.Builtins, func(e *types.Expr) bool { return strings.HasSuffix(e.Builtin.Intrinsic.Name, "WithGroupSync") })
}

// staysABranch reports whether FXC surely cannot flatten the statement that a condition belongs to.
func staysABranch(p *lint.EntryPass, condition *types.Expr, barrier *flow.Use) bool {
	way := []*types.Expr{barrier.Expr}
	for _, call := range barrier.Calls() {
		way = append(way, call.Expr)
	}
	leadsToBarrier := func(e *types.Expr) bool { return slices.Contains(way, e) }
	return p.AnyBody(func(body *types.Body) bool {
		path := lint.StatementPath(body.Block, condition)
		if path == nil {
			return false
		}
		s := path[len(path)-1]
		if s.Kind != types.StmtIf {
			return lint.AnyExpr(s, leadsToBarrier) && lint.AnyExpr(s, storesToMemory)
		}
		var loop *types.Stmt
		for _, outer := range path {
			if outer.Kind == types.StmtLoop {
				loop = outer
			}
		}
		switch {
		case lint.AnyExpr(s, leadsToBarrier):
			return lint.AnyExpr(s, storesToMemory)
		case loop != nil:
			return flow.MayJump(s) && lint.AnyExpr(loop, leadsToBarrier) && lint.AnyExpr(loop, storesToMemory)
		}
		return holds(s, types.StmtReturn) && body.Function == p.Entry.Function
	})
}

func holds(s *types.Stmt, kind types.StmtKind) bool {
	return s.Kind == kind || slices.ContainsFunc(s.Children, func(child *types.Stmt) bool { return holds(child, kind) })
}

func storesToMemory(e *types.Expr) bool {
	switch e.Op {
	case types.OpAssign, types.OpIncrement:
		root := e.Args[0].Root()
		return root.Op == types.OpTexture || root.Op == types.OpVariable && (lint.IsGroupShared(root.Symbol) || root.Type.RegisterClass() == 'u')
	case types.OpIntrinsic:
		return e.Builtin.Intrinsic.Traits.Has(builtin.Atomic)
	}
	return false
}
