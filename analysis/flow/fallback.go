package flow

import "hlsl-lsp/analysis/types"

// fallback is a merge that swaps one constant for another, as in `if (dark && mode == 0) mode = 1;`. However its condition
// varies, a test for any third constant is one of the original value.
type fallback struct {
	original id
	from, to types.Value
}

// noteFallbacks finds those among the merges of a branch. taken is the memory that its first side left.
func (m *machine) noteFallbacks(condition id, taken []id) {
	at, inputs := &m.nodes[condition], m.inputs(condition)
	if at.operator == types.And {
		m.noteFallbacks(inputs[0], taken)
		m.noteFallbacks(inputs[1], taken)
	}
	if at.operator != types.Equal || !m.constant(inputs[1]).Known {
		return
	}
	for slot, merged := range m.memory {
		if merged > condition && m.nodes[merged].kind == kindMerge && m.inputs(merged)[1] == inputs[0] && m.constant(taken[slot]).Known {
			m.fallbacks[merged] = fallback{inputs[0], m.constant(inputs[1]), m.constant(taken[slot])}
		}
	}
}

// beforeFallback is the value that can be compared with a constant in place of a node.
func (m *machine) beforeFallback(n id, constant types.Value) id {
	for {
		f, ok := m.fallbacks[n]
		if !ok || constant.Float() == f.from.Float() || constant.Float() == f.to.Float() {
			return n
		}
		n = f.original
	}
}
