package run

import (
	"fmt"

	"hlsl-lsp/analysis/types"
)

// sharedMemory is a group-shared variable.
type sharedMemory struct {
	symbol *types.Symbol
	cells  []cell
	// uses holds the last write of each cell, and its last reads by two different lanes.
	uses []struct{ write, read, otherRead access }
	// atomic is set while an atomic operation is under way.
	atomic bool
}

// access is when a lane touched a cell. The zero access is none.
type access struct {
	by               *types.Expr
	barriers, fences int32
	lane             int16
	atomic           bool
}

// A shared cell with its accesses takes as much room as this many plain ones.
const sharedCellSize = 6

func (m *machine) sharedMemoryOf(s *types.Symbol) *sharedMemory {
	if m.shared[s] == nil {
		leaves := m.leavesOf(s.Type)
		m.reserve(s, leaves*sharedCellSize)
		m.spend(leaves)
		memory := &sharedMemory{symbol: s, cells: make([]cell, leaves), uses: make([]struct{ write, read, otherRead access }, leaves)}
		if leaves > 0 {
			unset := m.unset(s)[0][0]
			if m.absent != 0 {
				unset.origin = m.assume(&Assumption{Name: s.String(), Value: []float64{0}, Reason: "the rest of the group was not run"})
			}
			for i := range memory.cells {
				memory.cells[i] = unset
			}
		}
		m.shared[s] = memory
	}
	return m.shared[s]
}

func (s *sharedMemory) uniform() bool { return false }

func (s *sharedMemory) load(m *machine, lane, leaf int) cell {
	uses, now := &s.uses[leaf], s.access(m, lane)
	s.checkRace(m, uses.write, now, "reads", "writes")
	if uses.read.lane != now.lane {
		uses.otherRead = uses.read
	}
	uses.read = now
	c := s.cells[leaf]
	c.origin = m.origins.join(c.origin, m.absent)
	return c
}

func (s *sharedMemory) store(m *machine, lane, leaf int, c cell) {
	uses, now := &s.uses[leaf], s.access(m, lane)
	// Writing what another thread has already written there changes nothing, in either order.
	if uses.write.by == nil || s.cells[leaf].bits != c.bits {
		s.checkRace(m, uses.write, now, "writes", "writes")
		s.checkRace(m, uses.read, now, "writes", "reads")
		s.checkRace(m, uses.otherRead, now, "writes", "reads")
		uses.write = now
	}
	s.cells[leaf] = c
}

func (s *sharedMemory) access(m *machine, lane int) access {
	return access{by: m.at, barriers: m.barriers, fences: m.fences, lane: int16(lane), atomic: s.atomic}
}

// checkRace reports two accesses by different threads that nothing orders. A barrier that does not wait orders those of one wave.
func (s *sharedMemory) checkRace(m *machine, earlier, now access, does, otherDoes string) {
	if earlier.by == nil || earlier.lane == now.lane || earlier.barriers != now.barriers || earlier.atomic && now.atomic {
		return
	}
	this, other := m.threads[now.lane].index, m.threads[earlier.lane].index
	if this/m.waveSize == other/m.waveSize && earlier.fences != now.fences {
		return
	}
	race := m.faultOnce(Race, now.by, func() string {
		return fmt.Sprintf("thread %d of the group %s a part of %s that thread %d %s on line %d, with no barrier in between",
			this, does, s.symbol, other, otherDoes, m.lineOf(earlier.by))
	})
	if int(race) >= len(m.findings.seen) || !m.findings.seen[race] {
		m.report(int(now.lane), race)
	}
}

func (p *Program) lineOf(e *types.Expr) int {
	span := e.Span()
	if file := p.unit.Source.File(span.File); file != nil {
		return file.Line(span.Start)
	}
	return 0
}
