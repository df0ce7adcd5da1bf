package probe

import (
	"cmp"
	"context"
	"errors"
	"image"
	"slices"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/explain"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/run"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/pattern"
	"hlsl-lsp/analysis/sampler/texfile"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// Runner probes operations of one unit, and runs its pixel and compute shaders for their arguments. Operations share runs.
type Runner struct {
	ctx       context.Context
	files     *texfile.Cache
	overrides Overrides
	programs  map[*flow.Entry]*run.Program
	lookers   map[lookerKey]*run.Looker
}

// lookerKey is what the runs for an operation depend on.
type lookerKey struct {
	entry *flow.Entry
	size  [2]int
	// own is set for a call whose resources are described otherwise than a run would find out by itself.
	own *types.TextureCall
}

// NewRunner stops running when the context ends. Operations then get an assumed coordinate.
func NewRunner(ctx context.Context, files *texfile.Cache, overrides Overrides) *Runner {
	return &Runner{ctx, files, overrides, map[*flow.Entry]*run.Program{}, map[lookerKey]*run.Looker{}}
}

// maxEntriesTried bounds the entry points that are run for one operation.
const maxEntriesTried = 3

// look runs the shader to the probe's call. Where that fails, NotRun says why. The error is a mistake in the overrides.
func (r *Runner) look(p *Probe) error {
	entries := slices.DeleteFunc(slices.Clone(p.op.Entries), func(e *flow.Entry) bool { return !run.CanRun(e) })
	p.NotRun = "no pixel or compute shader reaches the call"
	for _, entry := range entries[:min(len(entries), maxEntriesTried)] {
		sight, err := r.lookFrom(entry, p)
		_, isLimit := errors.AsType[*run.Limit](err)
		switch {
		case sight != nil && p.spoiled(sight.Step) != "":
			p.NotRun = p.spoiled(sight.Step)
		case sight != nil:
			p.Sight, p.NotRun, p.entry = sight, "", entry
			return nil
		case r.ctx.Err() != nil:
			p.NotRun = "running the shader took too long"
		case isLimit:
			p.NotRun = "the shader needs too much work to reach the call"
		case err != nil:
			return err
		}
	}
	return nil
}

func (r *Runner) lookFrom(entry *flow.Entry, p *Probe) (_ *run.Sight, err error) {
	if r.programs[entry] == nil {
		r.programs[entry] = run.Prepare(p.op.Unit, entry)
	}
	if !r.programs[entry].Reaches(p.op.Call) {
		return nil, nil
	}
	key := lookerKey{entry: entry, size: p.passSize()}
	isPassed := len(p.samplerChain()) > 1
	if p.Texture.Path != "" || p.Sampler != nil && (p.Sampler.Source == FromOverride || isPassed && p.Sampler.Source != FromDefault) {
		key.own = p.op.Call
	}
	if r.lookers[key] == nil {
		options := r.options(entry, p)
		if key.own == nil {
			options.Supplier = NewSupplier(p.op.Unit, entry, r.files)
		}
		if r.lookers[key], err = r.programs[entry].Looker(options); err != nil {
			return nil, err
		}
	}
	return r.lookers[key].Look(r.ctx, p.op.Call, r.overrides.Kernel)
}

// passSize is the size that is assumed of the pass: that of the call's texture.
func (p *Probe) passSize() [2]int {
	if p.Texture.Type.Shape == sampler.Shape2D {
		return [2]int(p.Texture.Size[:2])
	}
	return [2]int{pattern.Side, pattern.Side}
}

func (r *Runner) options(entry *flow.Entry, p *Probe) run.Options {
	supplier := NewSupplier(p.op.Unit, entry, r.files)
	supplier.own = p
	return run.Options{Inputs: r.overrides.Inputs, Supplier: supplier, Files: r.files, Size: p.passSize(), Hurried: r.overrides.Hurried}
}

// Output runs the pixels or threads around the probe's own, which must have a Sight. window is where they are in the result.
func (r *Runner) Output(p *Probe, side int) (result *run.Result, window image.Rectangle, err error) {
	options, sight := r.options(p.entry, p), p.Sight
	if options.Inputs != nil {
		options.Inputs = &config.Inputs{Size: options.Inputs.Size, Values: options.Inputs.Values}
	}
	// The window moves in whole steps, so that it stays put while the user clicks about in it.
	corner := image.Pt(sight.At[0]/side*side, sight.At[1]/side*side)
	options.Window = image.Rectangle{corner, corner.Add(image.Pt(side, side))}
	result, err = r.programs[p.entry].Run(r.ctx, options)
	return result, options.Window, err
}

// Supplier gives a run the textures and samplers that the shader, its comments and the configuration describe.
type Supplier struct {
	// Problems says what was wrong with those.
	Problems []string

	unit  *unit.Unit
	entry *flow.Entry
	files *texfile.Cache
	// own, if set, is a probe whose texture and sampler are known already.
	own *Probe
}

// NewSupplier reads texture files through the cache.
func NewSupplier(u *unit.Unit, entry *flow.Entry, files *texfile.Cache) *Supplier {
	return &Supplier{unit: u, entry: entry, files: files}
}

// probeOf stands for a call that the run makes. resource is the argument that is asked about.
func (s *Supplier) probeOf(use run.Use, resource *types.Expr) *Probe {
	var chain []*types.Symbol
	if resource.Root().Op == types.OpVariable && resource.Root().Symbol != use.Global {
		chain = append(chain, resource.Root().Symbol)
	}
	if use.Global != nil {
		chain = append(chain, use.Global)
	}
	op := &explain.Operation{
		Unit: s.unit, Call: use.Call, Span: use.Call.Expr.Span(), Overload: use.Call.Overload, Entries: []*flow.Entry{s.entry},
		Texture: chain, Sampler: chain,
	}
	op.Lowered.Sampler.HasRegister, op.Lowered.Sampler.Register, op.Lowered.Sampler.Space = use.HasRegister, use.Register, use.Space
	if use.Global != nil {
		op.Lowered.Sampler.Name = use.Global.String()
	}
	return &Probe{op: op, Problems: s.Problems}
}

// isOwn reports whether a use is of the own probe's resource, which has passed through a chain of variables.
func (s *Supplier) isOwn(use run.Use, chain []*types.Symbol) bool {
	return use.Call == s.own.op.Call || len(chain) > 0 && chain[len(chain)-1] == use.Global && use.Global.Type.IsResource()
}

// Texture is that of run.Supplier.
func (s *Supplier) Texture(use run.Use) *sampler.Texture {
	if use.Call.Object.Shape > catalog.ShapeCube {
		return nil
	}
	p := s.own
	if p == nil || !s.isOwn(use, p.op.Texture) {
		p = s.probeOf(use, use.Call.Receiver)
		p.findTexture(s.files)
		s.Problems = p.Problems
	}
	if p.Texture.Path == "" {
		return nil
	}
	return p.Texture.Texture
}

// Sampler is that of run.Supplier.
func (s *Supplier) Sampler(use run.Use) (state sampler.State, assumed bool) {
	p := s.own
	if p == nil || p.Sampler == nil || !s.isOwn(use, p.samplerChain()) {
		p = s.probeOf(use, cmp.Or(use.Call.Sampler(), use.Call.Receiver))
		p.findSampler()
		s.Problems = p.Problems
	}
	return p.Sampler.State, p.Sampler.Source.Assumed()
}
