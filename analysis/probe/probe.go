// Package probe runs the reference sampler on a texture operation of a shader. It takes each input from the
// shader where that has it, else from comments or the configuration, else from running the shader, else assumes one, and
// says which it did.
//
// The caller holds the lock of the operation's unit.
package probe

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/explain"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/run"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// Source is where an input comes from.
type Source string

// The sources.
const (
	FromShader        Source = "shader"
	FromRootSignature Source = "root signature"
	FromStateBlock    Source = "state block"
	FromComment       Source = "comment"
	FromConfiguration Source = "configuration"
	FromRun           Source = "run"
	FromOverride      Source = "override"
	// FromImportSettings is what a host keeps beside an image file.
	FromImportSettings Source = "import settings"
	// FromName and FromDefault are assumptions.
	FromName    Source = "name"
	FromDefault Source = "default"
)

// Assumed reports whether nothing states the input.
func (s Source) Assumed() bool { return s == FromName || s == FromDefault }

// Probe is an operation's inputs, and what the sampler makes of them.
type Probe struct {
	Arguments []*Argument
	// Sampler is nil for a load.
	Sampler *Sampler
	Texture Texture
	// Problems says what was wrong with comments, settings and files. The input at fault is assumed instead.
	Problems []string

	Result *sampler.Result
	// Value is the result cut to the width that the call returns.
	Value []float64
	// Sight is what running the shader showed. If it is nil, NotRun may be a clause on why.
	Sight  *run.Sight
	NotRun string
	// Doubt is a clause on a problem that the run met, which its assumptions may be to blame for.
	Doubt string

	op *explain.Operation
	// entry is the one that was run.
	entry      *flow.Entry
	overridden map[string][]float64
}

// Overrides replace inputs, whatever their source.
type Overrides struct {
	// Arguments is keyed by Argument.Name. A shorter list replaces the first components.
	Arguments map[string][]float64
	// Sampler, if set, changes the state.
	Sampler func(*sampler.State) error
	// Inputs, if set, gives the run values, a size and a pixel.
	Inputs *config.Inputs
	// Kernel asks for the weights of the texture's texels in the shader's result.
	Kernel bool
	// Hurried gives up sooner on a shader that does much work.
	Hurried bool
	// OutputSide, if it is not 0, asks for that many pixels square of the result.
	OutputSide int
}

// ErrNotSampled is the error for an operation that the sampler has no rules for, or a store that no run reaches.
var ErrNotSampled = errors.New("the reference sampler runs only samples, gathers, level-of-detail queries and loads from textures")

// Probe samples an operation.
func (r *Runner) Probe(op *explain.Operation) (*Probe, error) {
	if op.Overload == nil {
		return nil, errors.New(op.Unresolved)
	}
	p := &Probe{op: op, overridden: r.overrides.Arguments}
	if op.Call.Object.Shape > catalog.ShapeCube || op.Call.Atomic || !sampler.Handles(p.method()) {
		return nil, ErrNotSampled
	}
	p.findTexture(r.files)
	if p.method() != "Load" {
		p.findSampler()
	}
	if err := p.overrideSampler(r.overrides.Sampler); err != nil {
		return nil, err
	}
	// A comment that gives the location asks about that place, and not about any pixel.
	if p.findArguments(); p.argument("location").Source != FromComment {
		if err := r.look(p); err != nil {
			return nil, err
		}
	}
	if p.Sight != nil {
		p.takeFromRun()
	} else if p.Stores() {
		return nil, ErrNotSampled
	}
	p.assumeRest()
	if err := p.overrideArguments(); err != nil {
		return nil, err
	}
	var err error
	if p.Result, err = p.sample(); err != nil {
		return nil, err
	}
	p.Value = p.Result.Value
	if t := op.Call.Expr.Type; t.IsNumeric() && t.Width() < len(p.Value) {
		p.Value = p.Value[:t.Width()]
	}
	if p.Stores() {
		p.Value = p.Sight.Step.Value
	}
	return p, nil
}

// Stores reports whether the operation writes the texel. Value is then what it writes.
func (p *Probe) Stores() bool { return p.op.Overload.Op == catalog.OpStore }

func (p *Probe) method() string { return run.SamplerMethod(p.op.Overload) }

func (p *Probe) sample() (*sampler.Result, error) {
	state := sampler.DefaultState()
	if p.Sampler != nil {
		state = p.Sampler.State
	}
	arguments := make([]run.Argument, len(p.Arguments))
	for i, a := range p.Arguments {
		arguments[i] = a.Argument
	}
	return sampler.Run(p.Texture.Texture, state, run.NewRequest(p.op.Overload, arguments))
}

func (p *Probe) overrideArguments() error {
	for name, values := range p.overridden {
		argument := p.argument(name)
		switch {
		case argument == nil:
			return fmt.Errorf("%s has no input %q; its inputs are %s", p.method(), name, p.argumentNames())
		case len(values) == 0 || len(values) > len(argument.Value):
			return fmt.Errorf("%s has %s, not %d", name, components(len(argument.Value)), len(values))
		}
		copy(argument.Value, values)
		argument.Source = FromOverride
	}
	return nil
}

func (p *Probe) overrideSampler(change func(*sampler.State) error) error {
	if change == nil || p.Sampler == nil {
		return nil
	}
	p.Sampler.Source, p.Sampler.CompareAssumed = FromOverride, false
	return change(&p.Sampler.State)
}

// place is a range of lines in a file.
type place struct {
	file        *source.File
	first, last int
}

func (p *Probe) placeOf(span source.Span) place {
	file := p.op.Unit.Source.File(span.File)
	if file == nil {
		return place{}
	}
	return place{file, file.Line(span.Start), file.Line(span.End)}
}

// declarationOf is the lines of a variable's declaration. A built-in one is nowhere.
func (p *Probe) declarationOf(s *types.Symbol) place {
	if s.Name == nil || len(s.Tokens) == 0 {
		return place{}
	}
	return p.placeOf(syntax.Span(s.Tokens))
}

// placesOf lists where a comment about a resource may stand: at the call, then at each variable on the way to its source.
func (p *Probe) placesOf(chain []*types.Symbol) []place {
	places := []place{p.placeOf(p.op.Span)}
	for _, s := range chain {
		places = append(places, p.declarationOf(s))
	}
	return slices.DeleteFunc(places, func(at place) bool { return at.file == nil })
}

func (at place) holds(comment config.Comment) bool {
	return at.first <= comment.Line && comment.Line <= at.last
}

func (p *Probe) commentsIn(at place) *config.Comments { return p.op.Unit.Snapshot.Comments(at.file) }

// options lists the options of the comments that concern a place.
func (at place) options(comments []config.OptionsComment) []config.Option {
	var options []config.Option
	for _, comment := range comments {
		if at.holds(comment.Comment) {
			options = append(options, comment.Options...)
		}
	}
	return options
}

func (p *Probe) complain(span source.Span, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if file := p.op.Unit.Snapshot.File(span.File); file != nil {
		message = fmt.Sprintf("%s:%d: %s", filepath.Base(file.Path), file.Line(span.Start), message)
	}
	if !slices.Contains(p.Problems, message) {
		p.Problems = append(p.Problems, message)
	}
}
