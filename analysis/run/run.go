// Package run executes a pixel or compute shader on the CPU.
//
// It walks the typed tree for all the lanes of a batch in step, under masks: a tile of pixels, or a thread group. That one
// mechanism gives derivatives, wave operations and barriers. Arithmetic is that of package types, and texels come from
// package sampler.
//
// Every scalar carries its origin: the assumed inputs and the faults that it was made from. In a traced run it also has
// a node on a tape, from which the weight of each texel in the result is read.
//
// What cannot be run yields an assumed value, and the result says so. The caller holds the lock of the unit.
package run

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/sampler/texfile"
	"hlsl-lsp/analysis/target"
)

// Options says what to run a program with.
type Options struct {
	// Inputs, which may be nil, overrule comments and the configuration. Its At asks for a trace of one pixel or thread.
	Inputs *config.Inputs
	// Supplier may be nil. Files reads the textures that Inputs names.
	Supplier Supplier
	Files    *texfile.Cache
	// Size, if set, is used where nothing states one.
	Size [2]int
	// Window, if it is not empty, leaves out the tiles and groups that lie outside it.
	Window image.Rectangle
	// Hurried gives each run of a Looker less time.
	Hurried bool
	// Progress, if set, is told of the batches that are done, from any goroutine.
	Progress func(done, total int)

	// brief is set for a look at one call, which keeps no output.
	brief bool
}

// Result is what a run made, and what it met.
type Result struct {
	Entry string
	Stage target.Stage
	Size  [2]int
	// Dispatch and GroupSize are a compute shader's.
	Dispatch, GroupSize [3]int
	// Pixels is nil for a compute shader.
	Pixels    *Pixels
	Resources []*Written
	// Assumed is the assumptions that made a difference, by name.
	Assumed  []*Assumption
	Problems []*Problem
	// Mistakes says what is wrong with values in comments and the configuration.
	Mistakes []*config.Error

	// The rest is set by a trace. Dropped counts the steps past the limit, and NoKernels says that the weights are past theirs.
	At        []int
	Trace     []*Step
	Dropped   int
	Kernels   []*Kernel
	NoKernels bool
}

// Run runs the whole pass, or the tile or group of one pixel or thread. The error is the context's, a *Limit, or else
// a mistake in the inputs.
func (p *Program) Run(ctx context.Context, options Options) (_ *Result, err error) {
	defer catchHalt(&err)
	j, err := p.newJob(options)
	if err != nil {
		return nil, err
	}
	result := &Result{Entry: p.entry.Name(), Stage: p.stage, Size: j.size, Mistakes: j.mistakes, At: j.at}
	if p.stage == target.Compute {
		result.Dispatch, result.GroupSize = j.dispatch, p.groupSize
	}
	var machines []*machine
	if j.at != nil {
		machines, err = j.runTraced(ctx, result)
	} else {
		machines, err = j.runAll(ctx)
	}
	if err != nil {
		return nil, err
	}
	result.Pixels, result.Resources = j.pixels, j.written(machines[0])
	result.Problems, result.Assumed = mergeFindings(machines)
	return result, nil
}

func (j *job) runTraced(ctx context.Context, result *Result) ([]*machine, error) {
	var id [3]int
	copy(id[:], j.at)
	extent := j.extent()
	if id[0] >= extent[0] || id[1] >= extent[1] || id[2] >= extent[2] {
		return nil, fmt.Errorf("at %s lies outside the run, which is %d by %d by %d", tuple(j.at), extent[0], extent[1], extent[2])
	}
	if j.stage == target.Pixel {
		j.pixels = j.newPixels(image.Rect(id[0], id[1], id[0]+1, id[1]+1))
	}
	m := j.newMachine(ctx)
	m.runTraced(id, true)
	result.Trace, result.Dropped, result.NoKernels = m.trace.steps, m.trace.dropped, m.tape.full
	if !m.tape.full {
		result.Kernels = kernelsOf(m.tape.weights(m.trace.result.node), func(*resource) [2]float64 { return m.resultPlace() })
	}
	return []*machine{m}, nil
}

// runTraced runs a pixel or a thread with its whole batch, or with only its quad.
func (m *machine) runTraced(id [3]int, whole bool) {
	isTraced := func(t thread) bool { return t.id == id }
	threads := m.threadsOf(m.batchOf(id), nil)
	if all := len(threads); !whole {
		if threads = quadAround(threads, slices.IndexFunc(threads, isTraced)); len(threads) < all {
			m.absent = m.origins.add(mark{absentLanes: true})
		}
	}
	m.traced, m.tape, m.trace = slices.IndexFunc(threads, isTraced), newTape(), &trace{}
	defer m.release()
	m.begin(threads)
	m.runBatch()
}

// runAll shares the batches out among the processors. The error is that of the first batch which has one.
func (j *job) runAll(ctx context.Context) ([]*machine, error) {
	whole := image.Rect(0, 0, j.extent()[0], j.extent()[1])
	window := cmp.Or(j.options.Window, whole).Intersect(whole)
	if j.stage == target.Pixel {
		j.pixels = j.newPixels(window)
	}
	q := &queue{job: j, window: window}
	count := min(runtime.GOMAXPROCS(0), volume(j.dispatch))
	if j.ordered {
		count = 1
	}
	machines, failures := make([]*machine, count), make([]failure, count)
	var group sync.WaitGroup
	for i := range machines {
		machines[i] = j.newMachine(ctx)
		group.Go(func() { failures[i] = q.work(machines[i]) })
	}
	group.Wait()
	failures = slices.DeleteFunc(failures, func(f failure) bool { return f.err == nil && f.bug == "" })
	if len(failures) == 0 {
		return machines, nil
	}
	first := slices.MinFunc(failures, func(a, b failure) int { return cmp.Compare(a.sequence, b.sequence) })
	if first.bug != "" {
		panic(first.bug)
	}
	return nil, first.err
}

// queue hands out batches in order.
type queue struct {
	*job
	window     image.Rectangle
	next, done atomic.Int64
	failed     atomic.Bool
}

// failure is why a machine stopped. A bug is carried to the caller's goroutine, where it can be contained.
type failure struct {
	sequence int
	err      error
	bug      string
}

func (q *queue) work(m *machine) (f failure) {
	defer func() {
		if caught := recover(); caught != nil {
			f.bug = fmt.Sprintf("%v\n%s", caught, debug.Stack())
		}
		if f.sequence = m.sequence; f.err != nil || f.bug != "" {
			q.failed.Store(true)
		}
	}()
	defer catchHalt(&f.err)
	defer m.release()
	total := volume(q.dispatch)
	for !q.failed.Load() {
		if f.err = m.ctx.Err(); f.err != nil {
			break
		}
		if m.sequence = int(q.next.Add(1)) - 1; m.sequence >= total {
			break
		}
		if batch := placeIn(q.dispatch, m.sequence); q.batchTouches(batch, q.window) {
			m.begin(q.threadsOf(batch, m.threads))
			m.runBatch()
			m.release()
		}
		if done := q.done.Add(1); q.options.Progress != nil {
			q.options.Progress(int(done), total)
		}
	}
	return f
}
