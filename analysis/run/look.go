package run

import (
	"cmp"
	"context"
	"math"
	"slices"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// Looker finds out what one pixel or thread passes to texture calls. It spends little on each, and keeps its runs for the next.
type Looker struct {
	job *job
	id  [3]int
	// natural holds the runs that nothing steered, by whether they have the whole batch.
	natural map[bool]*look
}

// look is one traced run.
type look struct {
	*machine
	// err is a *Limit if the run was cut short.
	err error
}

// Sight is what a run shows of one call.
type Sight struct {
	Entry string
	Stage target.Stage
	Size  [2]int
	At    []int
	// Step is the first time that the call is made, and Times how often it is.
	Step  *Step
	Times int
	// Reads is all the pixel's or thread's reads of the call's texture.
	Reads []*Step
	// Kernel is the heaviest plane that the call reads. It is nil unless it was asked for and more than one read bears on the result.
	Kernel *Kernel
	// Shares says that the result's first component does not change with the texels, so that Kernel gives each read an equal share.
	Shares bool
	// OtherPlanes is the sum of the weights in other mips, slices and faces.
	OtherPlanes float64
	// Scale is the texels of mip 0 to a pixel that Kernel's place rests on.
	Scale float64
	// KernelAssumed is what the result was made from.
	KernelAssumed []*Assumption
	Mistakes      []*config.Error
}

// Looker takes the options of Run, but for the window and resources among the inputs.
func (p *Program) Looker(options Options) (_ *Looker, err error) {
	defer catchHalt(&err)
	options.brief = true
	j, err := p.newJob(options)
	if err != nil {
		return nil, err
	}
	// This pixel lies on no axis of symmetry, has room for a wide filter, and is still inside when it is doubled.
	l := &Looker{job: j, natural: map[bool]*look{}, id: [3]int{j.size[0] * 35 / 100, j.size[1] * 42 / 100}}
	copy(l.id[:], j.at)
	for axis, extent := range j.extent() {
		l.id[axis] = min(l.id[axis], extent-1)
	}
	return l, nil
}

func (l *Looker) run(ctx context.Context, steeredTo *types.TextureCall, whole bool) *look {
	if earlier := l.natural[whole]; earlier != nil && steeredTo == nil {
		return earlier
	}
	run := &look{machine: l.job.newMachine(ctx)}
	if run.allowedSteps = briefSteps; l.job.options.Hurried {
		run.allowedSteps = hurriedSteps
	}
	if steeredTo != nil {
		run.steering = l.job.steeringTo(steeredTo)
	}
	func() {
		defer catchHalt(&run.err)
		run.runTraced(l.id, whole)
	}()
	if steeredTo == nil {
		l.natural[whole] = run
	}
	return run
}

func (run *look) firstStep(call *types.TextureCall) *Step {
	if i := slices.IndexFunc(run.trace.steps, func(s *Step) bool { return s.call == call }); i >= 0 {
		return run.trace.steps[i]
	}
	return nil
}

// Look is nil if no run gets to the call. The error is then the reason, if there is one.
func (l *Looker) Look(ctx context.Context, call *types.TextureCall, withKernel bool) (*Sight, error) {
	var steeredTo *types.TextureCall
	run := l.run(ctx, nil, false)
	if run.firstStep(call) == nil {
		steeredTo = call
		run = l.run(ctx, call, false)
	}
	step := run.firstStep(call)
	if step == nil {
		return nil, cmp.Or(ctx.Err(), run.err)
	}
	if step.needsGroup || withKernel && run.origins.hasAbsentLanes(run.trace.result.origin) {
		if whole := l.run(ctx, steeredTo, true); whole.firstStep(call) != nil && (whole.err == nil || step.needsGroup) {
			run, step = whole, whole.firstStep(call)
		} else {
			withKernel = false
		}
	}
	j := l.job
	sight := &Sight{Entry: j.entry.Name(), Stage: j.stage, Size: j.size, At: l.id[:2], Step: step, Mistakes: j.mistakes, Scale: 1}
	if l.id[2] > 0 {
		sight.At = l.id[:]
	}
	for _, other := range run.trace.steps {
		if other.call == call {
			sight.Times++
		}
		if other.resource == step.resource && other.Sample != nil {
			sight.Reads = append(sight.Reads, other)
		}
	}
	if withKernel && run.err == nil && !run.tape.full && step.resource.texture != nil {
		run.addKernel(ctx, l, sight)
	}
	return sight, nil
}

func (run *look) addKernel(ctx context.Context, l *Looker, sight *Sight) {
	r := sight.Step.resource
	weights := run.tape.weights(run.trace.result.node)
	for key := range weights {
		if key.resource != r {
			delete(weights, key)
		}
	}
	if taps := sight.Step.Sample; len(sight.Reads) <= 1 && (len(weights) <= 1 || taps != nil && len(weights) <= len(taps.Taps)) {
		return
	}
	if sight.Shares = len(weights) == 0; sight.Shares {
		sight.Reads = slices.DeleteFunc(sight.Reads, func(read *Step) bool { return read.Method != sight.Step.Method })
		if len(sight.Reads) <= 1 {
			return
		}
		weights = equalShares(sight.Reads)
	} else {
		sight.KernelAssumed = run.origins.assumptions(run.trace.result.origin)
	}
	place := run.resultPlace()
	kernels := kernelsOf(weights, func(*resource) [2]float64 { return place })
	// Telling the scale takes another run, which a kernel that lies near its pixel has no need of.
	if len(kernels) > 0 && math.Abs(kernels[0].Centre[0]) > 1 {
		sight.Scale = l.scaleOf(ctx, run, sight.Step)
		kernels = kernelsOf(weights, func(*resource) [2]float64 { return [2]float64{place[0] * sight.Scale, place[1] * sight.Scale} })
	}
	own := slices.DeleteFunc(slices.Clone(kernels), func(k *Kernel) bool { return !sight.Step.reads(k.Plane) })
	if len(own) == 0 {
		return
	}
	sight.Kernel = slices.MaxFunc(own, func(a, b *Kernel) int { return cmp.Compare(a.mass(), b.mass()) })
	for _, k := range kernels {
		if k != sight.Kernel {
			sight.OtherPlanes += k.Sum
		}
	}
}

func (s *Step) reads(plane sampler.Position) bool {
	return s.Sample == nil || slices.ContainsFunc(s.Sample.Taps, func(tap sampler.Tap) bool {
		return tap.Mip == plane.Mip && tap.Layer == plane.Layer && tap.Face == plane.Face
	})
}

func equalShares(reads []*Step) map[texelKey]float64 {
	weights := map[texelKey]float64{}
	for _, read := range reads {
		for _, tap := range read.Sample.Taps {
			share := tap.Weight / float64(len(reads))
			if read.Sample.Gathered {
				share /= 4
			}
			if !tap.Outside {
				weights[texelKey{read.resource, tap.Position}] += share
			}
		}
	}
	return weights
}

// scaleOf tells a pass that halves or doubles its texture, where the size of the pass was only assumed to be the texture's.
// It looks how far the call moves when the result moves by two pixels.
func (l *Looker) scaleOf(ctx context.Context, run *look, step *Step) float64 {
	const distance = 2
	other := Looker{job: l.job, natural: map[bool]*look{}, id: [3]int{l.id[0] + distance, l.id[1], l.id[2]}}
	if l.job.sizeStated || other.id[0] >= l.job.extent()[0] || step.resource.texture.Type.Shape == sampler.ShapeCube {
		return 1
	}
	var steeredTo *types.TextureCall
	if run.steering != nil {
		steeredTo = step.call
	}
	beside := other.run(ctx, steeredTo, false)
	moved := beside.firstStep(step.call)
	if moved == nil || beside.err != nil {
		return 1
	}
	resultMoves := beside.resultPlace()[0] - run.resultPlace()[0]
	scale := (moved.across() - step.across()) / resultMoves
	for _, usual := range []float64{0.25, 0.5, 2, 4, 8} {
		if math.Abs(scale-usual) < 1e-3 {
			return usual
		}
	}
	return 1
}

// across is the location's first coordinate, from 0 to 1.
func (s *Step) across() float64 {
	i := slices.IndexFunc(s.Arguments, func(a Argument) bool { return a.Role == catalog.Location })
	x := s.Arguments[i].Value[0]
	if s.call.Overload.Op != catalog.OpLoad {
		return x
	}
	mip := 0
	if s.Sample != nil && len(s.Sample.Levels) > 0 {
		mip = s.Sample.Levels[0].Mip
	}
	return x / float64(s.resource.texture.MipSize(mip)[0])
}
