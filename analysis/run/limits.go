package run

import (
	"fmt"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// The limits, which docs/running.md lists.
const (
	// maxSteps is the work allowed to one thread group or one tile of pixels. A step is about one operation on one scalar.
	maxSteps = 1 << 27
	// briefSteps is the same for a look at one call, and hurriedSteps for one that a hover is waiting for.
	briefSteps   = 1 << 20
	hurriedSteps = 1 << 18
	maxThreads   = 1 << 24
	maxGroupSize = 1024
	maxCallDepth = 256
	// maxNesting bounds the stack across all the calls.
	maxNesting = 1 << 15
	// maxCells bounds the scalars in the variables of all lanes, and maxLeaves those of one value.
	maxCells, maxLeaves = 1 << 23, 1 << 20
	smallCells          = maxCells >> 5
	maxResourceBytes    = 384 << 20
	maxResources        = 1 << 16
	maxTraceSteps       = 10000
	maxProblems         = 100
)

// What work costs, in steps.
const (
	nodeCost     = 8
	uniformCost  = 4
	functionCost = 2
	memoryCost   = 2
	sampleCost   = 60
	tapCost      = 12
)

// Limit is the error of a run that was stopped at one of its limits.
type Limit struct {
	Span    source.Span
	Message string
}

func (l *Limit) Error() string { return l.Message }

// halt is the panic that unwinds a machine.
type halt struct{ err error }

func catchHalt(err *error) {
	switch caught := recover().(type) {
	case nil:
	case halt:
		*err = caught.err
	default:
		panic(caught)
	}
}

func stopAt(span source.Span, format string, args ...any) {
	panic(halt{&Limit{span, fmt.Sprintf(format, args...)}})
}

// stop ends the run at the expression that is being worked out.
func (m *machine) stop(format string, args ...any) {
	span := m.entry.Symbol.Name.Site()
	if m.at != nil {
		span = m.at.Span()
	}
	stopAt(span, format, args...)
}

// stepsBetweenChecks is a few milliseconds of work. A run that needs less is finished however late it started.
const stepsBetweenChecks = 1 << 17

func (m *machine) spend(steps int) {
	m.steps += steps
	if m.steps > m.nextCheck {
		m.checkProgress()
	}
}

func (m *machine) checkProgress() {
	m.nextCheck = m.steps + stepsBetweenChecks
	if err := m.ctx.Err(); err != nil {
		panic(halt{err})
	}
	if m.steps <= m.allowedSteps {
		return
	}
	var longest *jumps
	for _, loop := range m.loops {
		if longest == nil || loop.rounds > longest.rounds {
			longest = loop
		}
	}
	if longest != nil && longest.rounds > 1 {
		stopAt(syntax.Span(longest.statement.Tokens[:1]), "this loop has not ended after %d rounds, at the limit of %d steps for one %s",
			longest.rounds, m.allowedSteps, m.batchName())
	}
	m.stop("the shader passes the limit of %d steps for one %s here", m.allowedSteps, m.batchName())
}

func (m *machine) descend() {
	m.spend(nodeCost)
	m.nesting++
	if m.nesting > maxNesting {
		m.stop("statements and expressions nest past the limit of %d here", maxNesting)
	}
}

// leavesOf is the type's Leaves, which must be few enough to hold.
func (m *machine) leavesOf(t *types.Type) int {
	leaves := t.Leaves()
	if leaves > maxLeaves || leaves == 0 && t.Kind == types.Array && t.Len > 0 && t.Innermost().Leaves() > 0 && t.RegisterClass() == 0 {
		m.stop("%s passes the limit of %d scalars in one value", t, maxLeaves)
	}
	return leaves
}

// reserve counts the cells of a variable. Only one batch at a time may have many, so that memory does not grow with the processors.
func (m *machine) reserve(s *types.Symbol, cells int) {
	m.cells += cells
	if m.cells > smallCells && !m.isLarge {
		m.large.Lock()
		m.isLarge = true
	}
	if m.cells > maxCells {
		stopAt(syntax.Span(s.Tokens), "with %s, the variables of one %s pass the limit of %d scalars", s, m.batchName(), maxCells)
	}
}

// release ends a batch's claim on memory.
func (m *machine) release() {
	m.statics, m.shared, m.frame = nil, nil, nil
	if m.isLarge {
		m.isLarge = false
		m.large.Unlock()
	}
}
