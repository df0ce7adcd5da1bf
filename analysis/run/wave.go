package run

import (
	"math"
	"strings"

	"hlsl-lsp/analysis/types"
)

const defaultWaveSize = 32

// wave is the active lanes of one wave.
type wave struct {
	// all get a result. Only members give a value, and helper lanes are none.
	all, members lanes
}

func (m *machine) waves() []wave {
	var waves []wave
	for rest := m.active; len(rest) > 0; {
		number, count := m.threads[rest[0]].index/m.waveSize, 1
		for count < len(rest) && m.threads[rest[count]].index/m.waveSize == number {
			count++
		}
		w := wave{all: rest[:count]}
		w.members, _ = w.all.split(func(lane int) bool { return !m.threads[lane].helper })
		if len(w.members) == 0 {
			w.members = w.all
		}
		waves, rest = append(waves, w), rest[count:]
	}
	return waves
}

func (m *machine) placeInWave(lane int) int { return m.threads[lane].index % m.waveSize }

// overWaves makes a column of what a function gives for each lane and its wave.
func (m *machine) overWaves(of func(w wave, lane int) cell) column {
	out := m.newColumn()
	for _, w := range m.waves() {
		m.spend(len(w.all) * len(w.members))
		for _, lane := range w.all {
			out[lane] = of(w, lane)
		}
	}
	return out
}

func (in *invocation) wave() value {
	number := func(of func(lane int) int) value {
		return value{in.perLane(func(lane int) cell { return cell{bits: uint64(of(lane))} })}
	}
	switch in.name {
	case "WaveGetLaneCount":
		return value{constant(types.Uint, float64(in.waveSize))}
	case "WaveGetLaneIndex":
		return number(in.placeInWave)
	case "GetGroupWaveIndex":
		return number(func(lane int) int { return in.threads[lane].index / in.waveSize })
	case "GetGroupWaveCount":
		return value{constant(types.Uint, float64(ceilDiv(volume(in.groupSize), in.waveSize)))}
	}
	return in.tinted(in.acrossWave(), in.absent)
}

func (in *invocation) acrossWave() value {
	switch in.name {
	case "WaveIsFirstLane":
		return value{in.overWaves(func(w wave, lane int) cell { return cell{bits: types.BoolValue(lane == w.members[0]).Bits} })}
	case "WaveReadLaneFirst":
		return in.eachAcross(func(c column, w wave, _ int) cell { return c.at(w.members[0]) })
	case "WaveReadLaneAt":
		return in.eachAcross(func(c column, w wave, lane int) cell {
			for _, other := range w.all {
				if uint64(in.placeInWave(other)) == in.args[1][0].at(lane).bits {
					return c.at(other)
				}
			}
			return c.at(lane)
		})
	case "WaveActiveAllEqual":
		b := in.params[0].Basic
		return in.eachAcross(func(c column, w wave, _ int) cell {
			result := cell{bits: 1}
			for _, other := range w.members {
				equal, _ := types.Apply(types.Equal, c.at(other).as(b), c.at(w.members[0]).as(b))
				result = cell{bits: result.bits & equal.Bits, origin: in.origins.join(result.origin, c.at(other).origin)}
			}
			return result
		})
	case "WaveActiveBallot":
		return in.ballot(func(_, other int) bool { return in.args[0][0].at(other).bits != 0 })
	case "WaveMatch":
		return in.ballot(func(lane, other int) bool {
			for _, c := range in.args[0] {
				if c.at(lane).bits != c.at(other).bits {
					return false
				}
			}
			return true
		})
	}
	return in.reduce()
}

func (in *invocation) eachAcross(of func(c column, w wave, lane int) cell) value {
	out := make(value, len(in.args[0]))
	for i, c := range in.args[0] {
		out[i] = in.overWaves(func(w wave, lane int) cell { return of(c, w, lane) })
	}
	return out
}

func (in *invocation) ballot(holds func(lane, other int) bool) value {
	out := make(value, 4)
	for word := range out {
		out[word] = in.overWaves(func(w wave, lane int) cell {
			mask := cell{origin: in.originOf(in.args[0], lane)}
			for _, other := range w.members {
				if place := in.placeInWave(other); place/32 == word && holds(lane, other) {
					mask.bits |= 1 << (place % 32)
				}
			}
			return mask
		})
	}
	return out
}

// reductions is keyed by the end of an intrinsic's name. Min and Max have no operator.
var reductions = map[string]types.Operator{
	"Sum": types.Add, "CountBits": types.Add, "Product": types.Multiply, "AnyTrue": types.Or, "AllTrue": types.And,
	"BitAnd": types.BitAnd, "BitOr": types.BitOr, "BitXor": types.BitXor,
}

// reduce runs the WaveActive, WavePrefix and WaveMultiPrefix operations that combine the lanes' values.
func (in *invocation) reduce() value {
	kind := strings.NewReplacer("WaveActive", "", "WavePrefix", "", "WaveMultiPrefix", "").Replace(in.name)
	b, op, isPrefix := in.e.Type.Basic, reductions[kind], strings.Contains(in.name, "Prefix")
	identity := cell{}
	switch op {
	case types.Multiply:
		identity.bits = types.FromInt(b, 1).Bits
	case types.BitAnd:
		identity.bits = types.FromBits(b, math.MaxUint64).Bits
	}
	counts := func(lane, other int) bool {
		place := in.placeInWave(other)
		return (!isPrefix || other < lane) && (len(in.args) == 1 || in.args[1][place/32].at(lane).bits>>(place%32)&1 == 1)
	}
	var previous cell
	return in.eachAcross(func(c column, w wave, lane int) cell {
		if !isPrefix && lane != w.all[0] {
			return previous
		}
		result, isFirst := identity, true
		for _, other := range w.members {
			switch {
			case !counts(lane, other):
			case isFirst:
				result, isFirst = c.at(other), false
			case op == types.NoOperator:
				result = in.compute(strings.ToLower(kind), b, b, column{result}, column{c.at(other)})[0]
			default:
				result = in.operate(op, b, column{result}, column{c.at(other)})[0]
			}
		}
		previous = result
		return result
	})
}
