package flow

import (
	"strings"

	"hlsl-lsp/analysis/types"
)

// widestWave is the most lanes of a wave on desktop hardware, for an entry point that states no size.
const widestWave = 64

// numbersWaves reports whether an operation divides a thread's place in its group by whole waves. Drivers fill each wave
// with consecutive threads, so the quotient is the same in all its lanes.
func (m *machine) numbersWaves(op types.Operator, a, b id) bool {
	if op != types.Divide && op != types.ShiftRight || !m.countsThreads(a) {
		return false
	}
	if divisor := m.nodes[m.origin(b)].expr; divisor != nil && divisor.IsIntrinsic("WaveGetLaneCount") {
		return op == types.Divide
	}
	number := m.constant(b)
	if !number.Known || number.Int() <= 0 {
		return false
	}
	divisor := number.Int()
	if op == types.ShiftRight {
		divisor = 1 << (divisor & 31)
	}
	return divisor%m.lanesInWave() == 0
}

// countsThreads reports whether a value is an input that goes up by one from each thread of a wave to the next.
func (m *machine) countsThreads(n id) bool {
	input := m.names[m.origin(n)]
	if input == nil {
		return false
	}
	_, size, known := m.entry.Threads()
	isRow := known && size[1] == 1 && size[2] == 1
	switch strings.ToUpper(input.Semantic) {
	case "SV_GROUPINDEX":
		return true
	case "SV_GROUPTHREADID":
		return isRow
	case "SV_DISPATCHTHREADID":
		return isRow && int64(size[0])%m.lanesInWave() == 0
	}
	return false
}

// lanesInWave is the largest size that the entry point allows.
func (m *machine) lanesInWave() int64 {
	stated := m.entry.Function.Symbol.Attribute("WaveSize")
	if stated == nil {
		return widestWave
	}
	lanes := 1
	for i := range stated.Args {
		size, _ := stated.Integer(i)
		lanes = max(lanes, size)
	}
	return int64(lanes)
}
