package trace

import (
	"encoding/binary"
	"slices"

	"hlsl-lsp/analysis/run"
	"hlsl-lsp/analysis/run/code"
)

// origin stands for the set of marks that a scalar was worked out from. 0 is the empty set.
type origin = uint32

// mark is something that a value remembers having come from. One of its fields is set.
type mark struct {
	assumption *code.Assumption
	// fault becomes a problem only if the value comes to matter.
	fault *Problem
}

// origins numbers the sets of marks that a machine meets.
type origins struct {
	marks []mark
	// sets holds sorted indexes into marks.
	sets   [][]uint32
	byText map[string]origin
	unions map[[2]origin]origin
	// Neighbouring lanes nearly always ask for the same union.
	lastPair  [2]origin
	lastUnion origin
	size      int
}

// maxOriginSize bounds the memory of the sets. Past it, a new union keeps only one of its two sides.
const maxOriginSize = 1 << 22

func newOrigins() *origins {
	return &origins{sets: [][]uint32{nil}, byText: map[string]origin{}, unions: map[[2]origin]origin{}}
}

func (o *origins) add(m mark) origin {
	o.marks = append(o.marks, m)
	o.sets = append(o.sets, []uint32{uint32(len(o.marks) - 1)})
	return origin(len(o.sets) - 1)
}

func (o *origins) join(a, b origin) origin {
	if b == 0 || a == b {
		return a
	}
	return o.union(a, b)
}

func (o *origins) union(a, b origin) origin {
	if a == 0 {
		return b
	}
	pair := [2]origin{min(a, b), max(a, b)}
	if pair == o.lastPair {
		return o.lastUnion
	}
	union, known := o.unions[pair]
	if !known {
		if o.size > maxOriginSize {
			return pair[1]
		}
		set := slices.Concat(o.sets[a], o.sets[b])
		slices.Sort(set)
		union = o.numberOf(slices.Compact(set))
		o.unions[pair], o.size = union, o.size+len(set)
	}
	o.lastPair, o.lastUnion = pair, union
	return union
}

func (o *origins) numberOf(set []uint32) origin {
	text := make([]byte, 0, 4*len(set))
	for _, index := range set {
		text = binary.LittleEndian.AppendUint32(text, index)
	}
	number, known := o.byText[string(text)]
	if !known {
		number = origin(len(o.sets))
		o.sets, o.byText[string(text)] = append(o.sets, set), number
	}
	return number
}

func (o *origins) has(set origin, is func(mark) bool) bool {
	return slices.ContainsFunc(o.sets[set], func(index uint32) bool { return is(o.marks[index]) })
}

func (o *origins) hasFault(set origin) bool {
	return o.has(set, func(m mark) bool { return m.fault != nil })
}

func (o *origins) hasAbsentLanes(set origin) bool {
	return o.has(set, func(m mark) bool { return m.assumption == run.RestOfGroup })
}

func (o *origins) assumptions(set origin) []*code.Assumption {
	var list []*code.Assumption
	for _, index := range o.sets[set] {
		if assumption := o.marks[index].assumption; assumption != nil && assumption != run.RestOfGroup {
			list = append(list, assumption)
		}
	}
	return list
}

func (o *origins) faults(set origin) []*Problem {
	var list []*Problem
	for _, index := range o.sets[set] {
		if fault := o.marks[index].fault; fault != nil {
			list = append(list, fault)
		}
	}
	return list
}
