package run

import (
	"slices"

	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/types"
)

// Step is one texture operation of the traced pixel or thread.
type Step struct {
	Span             source.Span
	Method, Resource string
	Arguments        []Argument
	// Value is what was read, or else what was stored.
	Value []float64
	// Sample is nil for what does not go through the sampler: a writable texture, or a typed buffer.
	Sample *sampler.Result
	// Assumed and Problems are those that the arguments came from.
	Assumed  []*Assumption
	Problems []*Problem
	// Forced is the conditions and exits that were overruled on the way here.
	Forced []source.Span

	call       *types.TextureCall
	resource   *resource
	needsGroup bool
}

// trace is what one lane did.
type trace struct {
	steps []*Step
	// dropped counts the steps past the limit.
	dropped int
	forced  []source.Span

	// result is the first component of the target, or of the first texel that is stored, or else the first scalar stored in a buffer.
	result    cell
	hasResult bool
	// texel and size are the result's place and the size of what holds it. size is zero for a buffer.
	texel, size [2]int
}

// add is nil once the trace is full.
func (t *trace) add(m *machine, c *textureArguments, h *handle, sample *sampler.Result) *Step {
	if m.steering != nil && m.steering.call == c.TextureCall {
		m.steering.reached = true
	}
	if len(t.steps) == maxTraceSteps {
		t.dropped++
		return nil
	}
	m.spend(sampleCost)
	assumed := m.origins.assumptions(m.origins.join(c.origin, m.frame.doubt))
	step := &Step{
		Span: c.Expr.Span(), Method: c.Overload.Method.Name, Resource: h.name, Sample: sample, Forced: slices.Clip(t.forced),
		Assumed: assumed, Problems: m.origins.faults(c.origin),
		call: c.TextureCall, resource: h.resource, needsGroup: m.origins.hasAbsentLanes(c.origin),
	}
	for _, a := range c.arguments {
		a.Value = slices.Clone(a.Value)
		step.Arguments = append(step.Arguments, a)
	}
	t.steps = append(t.steps, step)
	return step
}

func (t *trace) noteStore(m *machine, lane int, c cell) {
	if lane == m.traced && !t.hasResult {
		t.result, t.hasResult = c, true
	}
}

func (t *trace) noteTexelStore(texture *sampler.Texture, at sampler.Position, c cell) {
	if t.size == [2]int{} {
		t.result, t.hasResult, t.texel, t.size = c, true, [2]int{at.X, at.Y}, [2]int(texture.Size[:2])
	}
}
