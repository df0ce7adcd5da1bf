package run

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// job is a program with its inputs.
type job struct {
	*Program
	options   Options
	signature signature
	size      [2]int
	// sizeStated says that size is no guess.
	sizeStated bool
	dispatch   [3]int
	waveSize   int
	// at is the pixel or thread that a comment or the inputs pick, or nil.
	at []int
	// values has the strongest last.
	values   []config.InputValue
	bindings []*binding
	// mistakes says what is wrong with comments and the configuration. The input at fault is assumed instead.
	mistakes []*config.Error
	pixels   *Pixels
	// large is held by the batch that has many cells.
	large sync.Mutex

	// mutex guards the rest, and the supplier.
	mutex     sync.Mutex
	resources map[resourceKey]*resource
	filled    map[*resource]string
	allocated int
}

const (
	defaultSide = 256
	maxSide     = 16384
)

func (p *Program) newJob(options Options) (*job, error) {
	j := &job{Program: p, options: options, resources: map[resourceKey]*resource{}, filled: map[*resource]string{}}
	j.readSignature()
	stated, given := j.readComments(), cmp.Or(options.Inputs, &config.Inputs{})
	for _, value := range given.Values {
		checked, err := p.checkValue(value)
		if err != nil {
			return nil, mistakeIn(value, err)
		}
		j.values = append(j.values, checked)
	}
	for _, input := range given.Resources {
		if err := j.bind(input); err != nil {
			return nil, err
		}
	}
	j.waveSize = cmp.Or(given.WaveSize, stated.WaveSize, min(max(p.statedWaveSize, 0), 128), defaultWaveSize)
	if j.at = given.At; j.at == nil && options.brief {
		j.at = stated.At
	}
	j.chooseSize(firstOf(given.Size, stated.Size))
	j.chooseDispatch(firstOf(given.Dispatch, stated.Dispatch))
	return j, nil
}

func firstOf(a, b []int) []int {
	if a != nil {
		return a
	}
	return b
}

func mistakeIn(value config.InputValue, err error) error {
	if value.Place.Path == "" {
		return fmt.Errorf("value %q: %w", value.Name, err)
	}
	return &config.Error{Place: value.Place, Message: fmt.Sprintf("value %q: %v", value.Name, err)}
}

// readComments takes the values of the configuration, then of the headers, then of the shader's own file.
func (j *job) readComments() (stated config.Inputs) {
	u := j.unit
	offer := func(values []config.InputValue, mayBeOthers bool) {
		for _, value := range values {
			checked, err := j.checkValue(value)
			if err == nil {
				j.values = append(j.values, checked)
			} else if !mayBeOthers || !errors.Is(err, errNoInput) {
				j.mistakes = append(j.mistakes, &config.Error{Place: value.Place, Message: fmt.Sprintf("value %q: %v", value.Name, err)})
			}
		}
	}
	offer(u.Plan.Settings.Values, true)
	files := slices.SortedFunc(maps.Values(u.Source.Files()), func(a, b *source.File) int { return cmp.Compare(a.Path, b.Path) })
	files = append(slices.DeleteFunc(files, func(f *source.File) bool { return f.ID == u.Main.ID }), u.Main)
	for _, file := range files {
		if !strings.Contains(file.Text, "hlsl-lsp:") {
			continue
		}
		inputs := u.Snapshot.Comments(file).Inputs
		offer(inputs.Values, file != u.Main || len(u.Entries) > 1)
		stated.Size, stated.Dispatch = firstOf(inputs.Size, stated.Size), firstOf(inputs.Dispatch, stated.Dispatch)
		stated.At, stated.WaveSize = firstOf(inputs.At, stated.At), cmp.Or(inputs.WaveSize, stated.WaveSize)
	}
	return stated
}

// chooseSize falls back on the size of the first texture that is given, and prefers one that is written.
func (j *job) chooseSize(stated []int) {
	j.size, j.sizeStated = cmp.Or(j.options.Size, [2]int{defaultSide, defaultSide}), stated != nil
	if stated != nil {
		j.size = [2]int(stated)
	}
	if stated != nil || j.options.Size != [2]int{} {
		return
	}
	for _, class := range []byte{'u', 't', 's'} {
		for _, d := range j.declarations {
			if !d.used || d.class != class || d.t == nil {
				continue
			}
			if texture := j.givenTexture(d); texture != nil && texture.Type.Shape != sampler.ShapeCube {
				j.size = [2]int(texture.Size[:2])
				return
			}
		}
	}
}

// givenTexture is nil unless the inputs or the supplier give a declaration's first texture.
func (j *job) givenTexture(d *declaration) *sampler.Texture {
	r := cmp.Or(j.resources[resourceKey{declaration: d}], d.resource(0, ""))
	if calls := j.callsOn(d.global); len(calls) > 0 && calls[0].Object.Legacy {
		r = r.heldTexture(calls[0].Object)
		r = cmp.Or(j.resources[r.resourceKey], r)
	}
	switch {
	case r.t.Kind != types.Texture || r.isTypedBuffer():
		return nil
	case r.texture != nil:
		return r.texture
	}
	return j.suppliedTexture(r, nil)
}

func (j *job) chooseDispatch(stated []int) {
	span := j.entry.Symbol.Name.Site()
	if j.stage == target.Compute {
		if attribute := j.entry.Symbol.Attribute("numthreads"); attribute != nil {
			span = syntax.Span(attribute.Tokens)
		}
		if size := j.groupSize; slices.Min(size[:]) < 1 || slices.Max(size[:]) > maxGroupSize || volume(size) > maxGroupSize {
			stopAt(span, "a group has from 1 to %d threads, and this one has %d by %d by %d", maxGroupSize, size[0], size[1], size[2])
		}
	}
	size := j.batchSize()
	j.dispatch = [3]int{ceilDiv(j.size[0], size[0]), ceilDiv(j.size[1], size[1]), 1}
	if stated != nil && j.stage == target.Compute {
		j.dispatch = [3]int(stated)
	}
	extent := j.extent()
	// One pixel or group of a huge pass is no more work than that of a small one.
	isWhole := j.at == nil && !j.options.brief && j.options.Window.Empty()
	if threads := float64(extent[0]) * float64(extent[1]) * float64(extent[2]); threads > maxThreads && (isWhole || threads > 1<<40) {
		stopAt(span, "%d by %d by %d passes the limit of %d pixels or threads", extent[0], extent[1], extent[2], maxThreads)
	}
	if max(j.size[0], j.size[1]) > maxSide {
		stopAt(span, "a size of %d by %d passes the limit of %d a side", j.size[0], j.size[1], maxSide)
	}
}
