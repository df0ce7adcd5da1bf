package lint

import (
	"fmt"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var sharedMemory = &Rule{
	Name:     "shared-memory",
	Summary:  "An entry point uses more groupshared memory than its stage has.",
	Severity: Error,
	Doc: `| Stage | Bytes in Direct3D |
|---|---|
| Compute, amplification, node | 32,768; 16,384 before model 5.0 |
| Mesh | 28,672 |
| Any other | None |

Only the variables that are read count. The compiler may drop the unread fields of a struct, so where the limit is
passed only with structs, this is a warning. Vulkan's limit depends on the device, and is not checked.`,
	entry: func(p *entryPass) {
		if p.entry.Stage == target.NoStage || p.hasGuessedOptions() {
			return
		}
		limit, declared := p.sharedLimit(), 0
		for _, s := range p.Program.Variables {
			if isGroupShared(s) {
				declared += leastBytes(s.Type)
			}
		}
		switch {
		case declared <= limit:
		case limit == 0:
			p.checkNoSharedMemory()
		case (byDXILValidator | byFXC).covers(p.compilers()):
			p.checkSharedSize(limit)
		}
	},
}

func isGroupShared(s *types.Symbol) bool { return s.Qualifiers.Has(types.GroupShared) }

func (p *entryPass) sharedLimit() int {
	if a := p.entryAttribute("GroupSharedLimit"); a != nil {
		if limit, known := a.Integer(0); known && limit > 0 {
			return limit
		}
		return 1 << 30
	}
	switch {
	case !p.entry.Stage.HasThreadGroups():
		return 0
	case p.entry.Stage == target.Mesh:
		return 28 << 10
	case p.entry.Model < target.Model50:
		return 16 << 10
	}
	return 32 << 10
}

func (p *entryPass) checkNoSharedMemory() {
	if !byValidators.covers(p.compilers()) || len(p.namedGlobals(isGroupShared)) == 0 {
		return
	}
	// The optimiser keeps a scalar that one thread both writes and reads in a register.
	for _, read := range p.Flow(p.entry, true).SharedReads() {
		if read.Liveness() == flow.Live && (read.Indexed || !read.Written) {
			p.rejectCopy(whenValidated, flow.Live, read.Calls(), read.Expr.Span(),
				fmt.Sprintf("'%s' is groupshared, and %s has no thread group", read.Variable, aShader(p.entry.Stage)))
			return
		}
	}
}

func (p *entryPass) checkSharedSize(limit int) {
	named := 0
	for _, s := range p.namedGlobals(isGroupShared) {
		named += leastBytes(s.Type)
	}
	if named <= limit {
		return
	}
	var used []*types.Symbol
	seen := map[*types.Symbol]bool{}
	total, sure := 0, 0
	for _, read := range p.Flow(p.entry, true).SharedReads() {
		if s := read.Variable; read.Liveness() == flow.Live && read.Indexed && !seen[s] {
			seen[s], used, total = true, append(used, s), total+leastBytes(s.Type)
			if s.Type.Innermost().IsNumeric() {
				sure += leastBytes(s.Type)
			}
		}
	}
	if total <= limit {
		return
	}
	d := p.refuse(byDXILValidator|byFXC, p.entrySpan(), "%s uses %d bytes of groupshared memory, and can have %d",
		p.entry.Function.Name(), total, limit)
	for _, s := range used {
		d.note(placeOf(s), "%s takes %d", s, leastBytes(s.Type))
	}
	if sure <= limit {
		d.atMost(Warning)
	}
}
