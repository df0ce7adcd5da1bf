package run

import (
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// The bits of a corner of a quad.
const (
	acrossX = 1
	acrossY = 2
)

// difference is how a scalar changes across each lane's quad. A coarse one is taken at the upper left corner. Where a lane of
// the pair is not active a GPU gives no defined answer. This takes the other pair, or else 0.
func (m *machine) difference(c column, b types.Basic, across int, fine bool) column {
	if len(c) == 1 {
		return m.operate(types.Subtract, b, c, c)
	}
	isWhole := len(m.active) == len(m.all)
	from, to := m.newColumn(), m.newColumn()
	for _, lane := range m.active {
		t, corner := &m.threads[lane], 0
		if fine {
			corner = t.corner &^ across
		}
		from[lane], to[lane] = c[lane], c[lane]
		for _, corner := range [2]int{corner, corner ^ (acrossX | acrossY) ^ across} {
			if first, second := t.quad[corner], t.quad[corner|across]; isWhole || m.active.has(first) && m.active.has(second) {
				from[lane], to[lane] = c[first], c[second]
				break
			}
		}
	}
	return m.operate(types.Subtract, b, to, from)
}

func (m *machine) differences(v value, b types.Basic, across int, fine bool) value {
	out := make(value, len(v))
	for i, c := range v {
		out[i] = m.difference(c, b, across, fine)
	}
	return out
}

func (in *invocation) derivative() value {
	x, b, fine := in.args[0], in.params[0].Basic, strings.HasSuffix(in.name, "_fine")
	switch {
	case strings.HasPrefix(in.name, "ddx"):
		return in.differences(x, b, acrossX, fine)
	case strings.HasPrefix(in.name, "ddy"):
		return in.differences(x, b, acrossY, fine)
	}
	horizontal, vertical := in.differences(x, b, acrossX, false), in.differences(x, b, acrossY, false)
	return in.operateOn(types.Add, b, in.each("abs", b, horizontal), in.each("abs", b, vertical))
}

// snappedAttribute moves an input along its gradients, by sixteenths of a pixel.
func (in *invocation) snappedAttribute() value {
	a, moved := in.algebra(), in.args[0]
	for axis, across := range [2]int{acrossX, acrossY} {
		distance := a.times(in.convert(in.args[1][axis], types.Int, a.b), a.number(1.0/16))
		moved = in.operateOn(types.Add, a.b, moved, a.scaled(in.differences(in.args[0], a.b, across, true), distance))
	}
	return moved
}

func (in *invocation) quad() value {
	switch in.name {
	case "QuadAny", "QuadAll":
		deciding := types.BoolValue(in.name == "QuadAny").Bits
		return value{in.perLane(func(lane int) cell {
			result := cell{bits: deciding ^ 1}
			for _, other := range in.threads[lane].quad {
				if c := in.args[0][0].at(other); in.active.has(other) && c.bits == deciding {
					result = c
				}
			}
			return result
		})}
	case "QuadReadLaneAt":
		return in.readLanes(in.args[0], func(lane int) int { return in.threads[lane].quad[in.args[1][0].at(lane).bits%4] })
	}
	across := acrossX | acrossY
	switch in.name {
	case "QuadReadAcrossX":
		across = acrossX
	case "QuadReadAcrossY":
		across = acrossY
	}
	return in.readLanes(in.args[0], func(lane int) int { return in.threads[lane].quad[in.threads[lane].corner^across] })
}

// readLanes gives each lane another's value.
func (m *machine) readLanes(v value, source func(lane int) int) value {
	out := make(value, len(v))
	for i, c := range v {
		out[i] = m.perLane(func(lane int) cell { return c.at(source(lane)) })
	}
	return out
}

func (in *invocation) isHelperLane() value {
	return value{in.perLane(func(lane int) cell { return cell{bits: types.BoolValue(in.threads[lane].helper).Bits} })}
}

func (in *invocation) clip() value {
	a, isCut := in.algebra(), constant(types.Bool, 0)
	for _, c := range in.args[0] {
		isCut = in.operate(types.Or, types.Bool, isCut, a.isNegative(c))
	}
	in.matters(value{isCut})
	cut, _ := in.active.splitBy(isCut)
	in.discard(cut, in.e.Tokens)
	return nil
}

// discard turns lanes into helpers. They run on for as long as their quad has a pixel left.
func (m *machine) discard(some lanes, statement []preprocess.Token) {
	if m.options.brief {
		// A look at one call goes on regardless, and says so.
		if some.has(m.traced) {
			m.trace.noteForced(syntax.Span(statement[:1]))
		}
		return
	}
	for _, lane := range some {
		m.threads[lane].helper = true
	}
	m.active, _ = m.active.split(func(lane int) bool {
		for _, other := range m.threads[lane].quad {
			if !m.threads[other].helper {
				return true
			}
		}
		return false
	})
}
