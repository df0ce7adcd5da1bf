package inputs

import (
	"cmp"
	"maps"
	"slices"

	"hlsl-lsp/analysis/reflection"
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/sampler"
)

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

// Written lists the writable resources in the order of their declarations. The error is a *code.Limit.
func (c *Chain) Written() (list []*Written, err error) {
	defer code.Catch(&err)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	keyOf := map[*resource]*binding{}
	for _, b := range c.bound {
		for _, r := range b.resources {
			keyOf[r] = b
		}
	}
	listed := map[*binding]bool{}
	add := func(b *binding) {
		w := &Written{Key: b.key, IsList: b.isList}
		for _, r := range b.resources {
			w.Items = append(w.Items, c.contentsOf(r))
		}
		list, listed[b] = append(list, w), true
	}
	for _, b := range c.unbound() {
		if given := keyOf[b.resources[0]]; given == nil {
			add(b)
		} else if !listed[given] {
			add(given)
		}
	}
	for _, b := range c.bound {
		if !listed[b] && b.key[0] == 'u' && len(b.resources) > 0 && b.resources[0].key.declared == nil {
			add(b)
		}
	}
	return list, nil
}

// isUsed goes by the compiler's account if that was worked out, and else by what the entry point names.
func (c *Chain) isUsed(declared *reflection.Resource) bool {
	return declared.Used || c.named[declared.Symbol]
}

// unbound gives each writable resource a binding under its own name. An array that the inputs leave out is one list.
func (c *Chain) unbound() (bindings []*binding) {
	touched := map[*reflection.Resource][]*resource{}
	for _, r := range slices.SortedFunc(maps.Values(c.resources), func(a, b *resource) int {
		return cmp.Or(cmp.Compare(a.key.element, b.key.element), cmp.Compare(a.key.selector, b.key.selector), cmp.Compare(a.key.other, b.key.other))
	}) {
		if r.IsWritable() && (r.isFilled || r.isGiven) {
			touched[r.key.declared] = append(touched[r.key.declared], r)
		}
	}
	standsApart := func(r *resource) bool {
		return r.key.selector != "" || r.isGiven || r.key.element >= maxListed
	}
	for _, d := range append(slices.Clone(c.bindings.Resources), nil) {
		if d == nil || slices.ContainsFunc(touched[d], standsApart) {
			for _, r := range touched[d] {
				bindings = append(bindings, &binding{key: r.Name, resources: []*resource{r}})
			}
		} else if d.Class == 'u' && (c.isUsed(d) && d.Fields == nil || touched[d] != nil) {
			bindings = append(bindings, c.wholeOf(d, touched[d]))
		}
	}
	return bindings
}

func (c *Chain) wholeOf(d *reflection.Resource, touched []*resource) *binding {
	b, count := &binding{key: d.Name, isList: d.IsArray && d.Fields == nil}, d.Count
	if count > maxListed {
		count = 1
		if touched != nil {
			count = touched[len(touched)-1].key.element + 1
		}
	}
	for element := range count {
		b.resources = append(b.resources, c.share(resourceOf(reflection.Descriptor{Resource: d, Element: element}, "")))
	}
	return b
}

func (c *Chain) contentsOf(r *resource) Contents {
	c.fill(r, nil)
	contents := Contents{Bytes: r.Data, Counter: r.Counter}
	if r.isTexture() {
		contents.Texture = r.Texture
	}
	return contents
}
