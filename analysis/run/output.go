package run

import (
	"cmp"
	"image"
	"maps"
	"slices"

	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/types"
)

// Pixels is the part of the first render target that was shaded.
type Pixels struct {
	Bounds image.Rectangle
	// Components is the width of the target's type.
	Components int

	// basic is the 32-bit type that words holds.
	basic  types.Basic
	words  []uint32
	shaded []bool
}

func (j *job) newPixels(bounds image.Rectangle) *Pixels {
	p := &Pixels{Bounds: bounds, basic: types.Float, shaded: make([]bool, bounds.Dx()*bounds.Dy())}
	if target := j.signature.target; target != nil {
		p.Components = min(target.t.Width(), 4)
		p.basic = [...]types.Basic{sampler.Float: types.Float, sampler.Uint: types.Uint, sampler.Sint: types.Int}[kindOf(target.t)]
	}
	p.words = make([]uint32, p.Components*len(p.shaded))
	j.allocated += 4*len(p.words) + len(p.shaded)
	return p
}

func (p *Pixels) indexOf(x, y int) int { return (y-p.Bounds.Min.Y)*p.Bounds.Dx() + x - p.Bounds.Min.X }

func (p *Pixels) set(x, y int, b types.Basic, output value, lane int) {
	if !image.Pt(x, y).In(p.Bounds) {
		return
	}
	index := p.indexOf(x, y)
	p.shaded[index] = true
	for i := range p.Components {
		converted, _ := output[i].at(lane).as(b).Convert(p.basic)
		p.words[index*p.Components+i] = uint32(converted.Bits)
	}
}

// At is a pixel within Bounds. A component that the target lacks is 0, or 1 for alpha. A discarded pixel is all zeros.
func (p *Pixels) At(x, y int) (color sampler.Color, shaded bool) {
	index := p.indexOf(x, y)
	if !p.shaded[index] {
		return color, false
	}
	color[3] = 1
	for i, word := range p.words[index*p.Components:][:p.Components] {
		color[i] = types.FromBits(p.basic, uint64(word)).Float()
	}
	return color, true
}

// Texture shows the pixels from the upper left of Bounds.
func (p *Pixels) Texture() *sampler.Texture {
	return &sampler.Texture{
		Type: sampler.Type{Shape: sampler.Shape2D}, Format: formatFor(types.VectorOf(p.basic, max(p.Components, 1))),
		Size: [3]int{p.Bounds.Dx(), p.Bounds.Dy(), 1}, Layers: 1, Mips: 1, Samples: 1,
		Source: sampler.SourceFunc(func(at sampler.Position) sampler.Color {
			color, _ := p.At(p.Bounds.Min.X+at.X, p.Bounds.Min.Y+at.Y)
			return color
		}),
	}
}

// Written is a writable resource, or a list of them, after a run.
type Written struct {
	// Key is the one that gave it in the inputs, or else its name.
	Key    string
	IsList bool
	Items  []Contents
}

// Contents is what one writable resource holds.
type Contents struct {
	Bytes []byte
	// Texture is nil for a buffer.
	Texture *sampler.Texture
	Counter uint32
}

// maxListed bounds the elements of an array that are listed although the shader did not touch them.
const maxListed = 64

// written lists the writable resources in the order of their declarations. m is the machine that kept the counters.
func (j *job) written(m *machine) (list []*Written) {
	keyOf := map[*resource]*binding{}
	for _, b := range j.bindings {
		for _, r := range b.resources {
			keyOf[r] = b
		}
	}
	listed := map[*binding]bool{}
	add := func(b *binding) {
		w := &Written{Key: b.key, IsList: b.isList}
		for _, r := range b.resources {
			w.Items = append(w.Items, j.contentsOf(r, m))
		}
		list, listed[b] = append(list, w), true
	}
	for _, b := range j.unbound() {
		if given := keyOf[b.resources[0]]; given == nil {
			add(b)
		} else if !listed[given] {
			add(given)
		}
	}
	for _, b := range j.bindings {
		if !listed[b] && b.key[0] == 'u' && len(b.resources) > 0 && b.resources[0].declaration == nil {
			add(b)
		}
	}
	return list
}

// unbound gives each writable resource a binding under its own name. An array that the inputs leave out is one list.
func (j *job) unbound() (bindings []*binding) {
	touched := map[*declaration][]*resource{}
	for _, r := range slices.SortedFunc(maps.Values(j.resources), func(a, b *resource) int {
		return cmp.Or(cmp.Compare(a.element, b.element), cmp.Compare(a.selector, b.selector))
	}) {
		if r.isWritable() {
			touched[r.declaration] = append(touched[r.declaration], r)
		}
	}
	for _, d := range append(slices.Clone(j.declarations), nil) {
		apart := slices.ContainsFunc(touched[d], func(r *resource) bool { return r.selector != "" || r.given || r.element >= maxListed })
		if apart || d == nil {
			for _, r := range touched[d] {
				bindings = append(bindings, &binding{key: r.name, resources: []*resource{r}})
			}
		} else if d.class == 'u' && d.used {
			bindings = append(bindings, j.wholeOf(d, touched[d]))
		}
	}
	return bindings
}

func (j *job) wholeOf(d *declaration, touched []*resource) *binding {
	b, count := &binding{key: d.name, isList: d.isArray}, d.count
	if count > maxListed {
		count = 1
		if touched != nil {
			count = touched[len(touched)-1].element + 1
		}
	}
	for element := range count {
		b.resources = append(b.resources, j.share(d.resource(element, "")))
	}
	return b
}

func (j *job) contentsOf(r *resource, m *machine) Contents {
	j.fill(r, nil)
	c := Contents{Bytes: r.data, Counter: r.counter}
	if index := m.handleOf[r]; index != 0 {
		c.Counter = m.handles[index].count
	}
	if !r.isTypedBuffer() {
		c.Texture = r.texture
	}
	return c
}

// Picture is the render target or, if there is none, the first writable texture. It may be nil.
func (r *Result) Picture() *sampler.Texture {
	if r.Pixels != nil && r.Pixels.Components > 0 {
		return r.Pixels.Texture()
	}
	for _, written := range r.Resources {
		if i := slices.IndexFunc(written.Items, func(c Contents) bool { return c.Texture != nil }); i >= 0 {
			return written.Items[i].Texture
		}
	}
	return nil
}
