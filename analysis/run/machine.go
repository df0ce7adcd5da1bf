package run

import (
	"context"

	"hlsl-lsp/analysis/types"
)

// machine runs batches of lanes, one batch after another. Each processor has its own.
type machine struct {
	*job
	ctx context.Context

	// The batch.
	all, active lanes
	threads     []thread
	// traced is the lane to keep a trace of, or -1.
	traced  int
	statics map[*types.Symbol]*variable
	shared  map[*types.Symbol]*sharedMemory
	// barriers counts those at which the group waited, and fences also those that only ordered memory.
	barriers, fences int32
	// absent is the origin of what depends on lanes that are not being run. It is 0 if all are.
	absent origin

	// Where the batch is.
	frame *frame
	loops []*jumps
	at    *types.Expr
	// control is the origin of the conditions around the statement. It is followed only in a traced run.
	control                         origin
	steps, nextCheck, allowedSteps  int
	nesting, cells, calls, sequence int
	isLarge                         bool

	// What lasts from batch to batch.
	origins     *origins
	findings    findings
	handles     []*handle
	handleOf    map[*resource]uint64
	uniforms    map[*types.Symbol]memory
	constants   map[*types.Symbol]*variable
	inputs      map[*types.Symbol][]cell
	slots       map[slotsKey]*slotList
	functions   map[string]types.ComponentFunction
	assumptions map[assumptionKey]origin

	// These are nil unless the run is traced, and steering also unless it is led to a call.
	tape     *tape
	trace    *trace
	steering *steering
}

// thread is what is known of one lane.
type thread struct {
	// id is the pixel, or the thread's place in the dispatch.
	id [3]int
	// index is its place in the tile or the group, which decides its wave.
	index int
	// quad holds the lanes at the upper left, upper right, lower left and lower right, and corner says which this one is.
	quad   [4]int
	corner int
	// helper marks a lane that runs only for its neighbours' derivatives.
	helper bool
}

func (j *job) newMachine(ctx context.Context) *machine {
	return &machine{
		job: j, ctx: ctx, traced: -1, allowedSteps: maxSteps, origins: newOrigins(), findings: newFindings(),
		handles: []*handle{nil}, handleOf: map[*resource]uint64{}, uniforms: map[*types.Symbol]memory{},
		constants: map[*types.Symbol]*variable{}, inputs: map[*types.Symbol][]cell{}, slots: map[slotsKey]*slotList{},
		functions: map[string]types.ComponentFunction{}, assumptions: map[assumptionKey]origin{},
	}
}

// begin starts a batch, and gives the static variables their first values.
func (m *machine) begin(threads []thread) {
	if len(m.all) != len(threads) {
		m.all = make(lanes, len(threads))
		for lane := range m.all {
			m.all[lane] = lane
		}
	}
	m.threads, m.active, m.frame, m.at = threads, m.all, &frame{}, nil
	m.statics, m.shared = map[*types.Symbol]*variable{}, map[*types.Symbol]*sharedMemory{}
	m.steps, m.nextCheck, m.cells = 0, stepsBetweenChecks, 0
	for _, s := range m.staticOrder {
		m.static(s)
	}
}

// counts reports whether what happens to a lane is to be reported.
func (m *machine) counts(lane int) bool {
	return !m.threads[lane].helper && (m.traced < 0 || lane == m.traced)
}

// slotList is the places of a type's scalars in a buffer.
type slotList struct {
	slots []types.Slot
	size  int
}

type slotsKey struct {
	t        *types.Type
	constant bool
}

// slotsOf also serves to tell the scalar type of each leaf. It has no slots for a type that is not known.
func (m *machine) slotsOf(t *types.Type, constant bool) *slotList {
	key := slotsKey{t, constant}
	if m.slots[key] == nil {
		list, leaves := &slotList{}, m.leavesOf(t)
		m.spend(leaves)
		if layout := (types.LayoutRules{Constant: constant, RowMajor: m.rowMajor}).Of(t); layout != nil {
			list.slots, list.size = layout.Slots(), layout.Size
		} else {
			for _, basic := range t.AppendBasics(nil) {
				list.slots = append(list.slots, types.Slot{Basic: basic, Resource: true})
			}
		}
		m.slots[key] = list
	}
	return m.slots[key]
}
