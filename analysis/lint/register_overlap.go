package lint

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"hlsl-lsp/analysis/types"
)

var registerOverlap = &Rule{
	Name:     "register-overlap",
	Summary:  "Two resources that are both used share a register.",
	Severity: Error,
	Doc: `An array takes one register for each element, and an unbounded one takes all the rest of its space. For DXIL,
resources may share a register only if the entry point uses at most one of them.

Vulkan allows aliased bindings, so this needs a stated DXIL target.`,
	entry: func(p *entryPass) {
		if !p.Stated || !p.forDXIL() {
			return
		}
		ranges := p.usedRanges()
		var kept map[*types.Symbol]bool
		for i, first := range ranges {
			for _, second := range ranges[i+1:] {
				if second.class != first.class || second.Space != first.Space || second.Index >= first.end {
					break
				}
				if kept == nil {
					kept = p.Flow(p.entry, true).LiveResources()
				}
				if kept[first.symbol] && kept[second.symbol] {
					p.report(second.Slot.Site(), "%s at %c%d overlaps %s, which takes %s; %s uses both",
						second.symbol, second.class, second.Index, first.symbol, first, p.entryName()).
						note(first.Slot.Site(), "%s is bound here", first.symbol)
				}
			}
		}
	},
}

type registerRange struct {
	types.Register
	symbol *types.Symbol
	class  byte
	end    int
}

func (r registerRange) String() string {
	switch r.end {
	case math.MaxInt:
		return fmt.Sprintf("%c%d and all after it", r.class, r.Index)
	case r.Index + 1:
		return fmt.Sprintf("%c%d", r.class, r.Index)
	}
	return fmt.Sprintf("%c%d to %[1]c%[3]d", r.class, r.Index, r.end-1)
}

// usedRanges lists, in order, the registers of the resources that the entry point's functions name.
func (p *entryPass) usedRanges() []registerRange {
	var ranges []registerRange
	seen := map[*types.Symbol]bool{}
	for _, reached := range p.reached {
		for _, e := range reached.Body.Resources {
			s := e.Symbol
			if seen[s] || !s.IsBound() || len(s.Registers) != 1 || s.Registers[0].Slot == nil || s.Registers[0].Profile != "" ||
				s.Type.RegisterClass() == 0 {
				continue
			}
			seen[s] = true
			r := registerRange{Register: s.Registers[0], symbol: s, class: s.Type.RegisterClass(), end: math.MaxInt}
			if !s.Type.IsUnsized() {
				r.end = r.Index + max(s.Type.Leaves(), 1)
			}
			ranges = append(ranges, r)
		}
	}
	slices.SortFunc(ranges, func(a, b registerRange) int {
		return cmp.Or(cmp.Compare(a.class, b.class), cmp.Compare(a.Space, b.Space), cmp.Compare(a.Index, b.Index),
			cmp.Compare(a.Slot.Site().Start, b.Slot.Site().Start))
	})
	return ranges
}
