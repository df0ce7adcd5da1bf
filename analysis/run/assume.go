package run

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/lazy"
)

// Assumption is something that a run needed and nothing stated.
type Assumption struct {
	// Name is an input's, as --set takes it, unless there is a Reason.
	Name string
	// Value is nil for a resource.
	Value []float64
	// Reason says what stands in for a resource, or why an expression or an input has no value to be set.
	Reason string
	// Varies marks an input of a pixel shader, whose Value is that of one pixel.
	Varies bool
	// Resource marks a buffer, a texture or a sampler.
	Resource bool
	// NotUnderstood marks code that could not be read. What is made from it says nothing about the shader.
	NotUnderstood bool

	reported bool
}

// Settable reports whether a value can be given in the assumption's place.
func (a *Assumption) Settable() bool { return a.Reason == "" }

type assumptionKey struct{ name, reason string }

func (m *machine) assume(a *Assumption) origin {
	key := assumptionKey{a.Name, a.Reason}
	if m.assumptions[key] == 0 {
		m.assumptions[key] = m.origins.add(mark{assumption: a})
	}
	return m.assumptions[key]
}

func (m *machine) assumedFor(e *types.Expr, reason string, notUnderstood bool) value {
	return m.assumedAs(e, e.Type, reason, notUnderstood)
}

// assumedAs stands for an expression that cannot be worked out. A float is 1, which seldom makes a NaN, and the rest is 0.
func (m *machine) assumedAs(e *types.Expr, t *types.Type, reason string, notUnderstood bool) value {
	if m.leavesOf(t) == 0 {
		return nil
	}
	m.spend(sampleCost + t.Leaves())
	if t.IsResource() {
		return value{{m.standIn(brief(e), 0, t)}}
	}
	assumption := &Assumption{Name: brief(e), Reason: reason, NotUnderstood: notUnderstood}
	from, cells := m.assume(assumption), make([]cell, t.Leaves())
	for i, basic := range t.AppendBasics(nil) {
		v := types.FromInt(basic, types.BoolValue(basic.IsFloat()).Int())
		cells[i], assumption.Value = cell{bits: v.Bits, origin: from}, append(assumption.Value, v.Float())
	}
	return uniformValue(cells)
}

// assumeInput makes up a uniform. Each of its vectors, matrices and arrays of those is an assumption of its own.
// A constant initial value is kept, although DXC itself ignores it.
func (m *machine) assumeInput(name string, t *types.Type, initial *types.Expr) []cell {
	var preferred []types.Value
	if initial != nil {
		preferred, _ = types.Constant(initial)
	}
	leaves := m.leavesOf(t)
	m.spend(leaves)
	if leaves == 0 {
		return nil
	}
	if len(preferred) != leaves {
		preferred = nil
	}
	return m.appendAssumed(make([]cell, 0, leaves), name, t, preferred)
}

func (m *machine) appendAssumed(cells []cell, name string, t *types.Type, preferred []types.Value) []cell {
	inner := t.Innermost()
	switch {
	case inner.IsNumeric():
		assumption := &Assumption{Name: name}
		if preferred != nil {
			assumption.Value = types.Floats(preferred[len(cells):][:t.Leaves()])
		} else {
			assumption.Value = guess(name, t, m.size)
		}
		from := m.assume(assumption)
		for i, number := range assumption.Value {
			v := types.FromFloat(inner.Basic, number)
			cells, assumption.Value[i] = append(cells, cell{bits: v.Bits, origin: from}), v.Float()
		}
	case t.Kind == types.Array && t.Elem.Leaves() > 0:
		first := len(cells)
		cells = m.appendAssumed(cells, name+"[]", t.Elem, preferred)
		cells = append(cells, slices.Repeat(cells[first:], int(t.Len)-1)...)
	case t.Kind == types.Struct:
		for _, field := range t.Record.Fields {
			cells = m.appendAssumed(cells, name+"."+field.String(), field.Type, preferred)
		}
	default:
		cells = append(cells, make([]cell, t.Leaves())...)
	}
	return cells
}

var wordOfName = lazy.Regexp(`[A-Z]?[a-z]+|[A-Z]+|\d+`)

// words is the words of a variable's name, in lower case.
type words []string

func wordsOf(name string) words {
	// A capital that starts a word is parted from those before it, as in "UVScale".
	var spaced strings.Builder
	for i := range len(name) {
		if i+1 < len(name) && 'A' <= name[i] && name[i] <= 'Z' && 'a' <= name[i+1] && name[i+1] <= 'z' {
			spaced.WriteByte(' ')
		}
		spaced.WriteByte(name[i])
	}
	list := wordOfName().FindAllString(spaced.String(), -1)
	for i, word := range list {
		list[i] = strings.ToLower(word)
	}
	return list
}

// has reports whether the name has any of some words, or its plural.
func (w words) has(any string) bool {
	for wanted := range strings.FieldsSeq(any) {
		if slices.Contains(w, wanted) || slices.Contains(w, wanted+"s") {
			return true
		}
	}
	return false
}

// guess is a value that suits an input's name and type, for a pass of some size.
func guess(name string, t *types.Type, size [2]int) []float64 {
	inner, w := t.Innermost(), wordsOf(name[strings.LastIndexByte(name, '.')+1:])
	count := t.Leaves() / inner.Width()
	one := make([]float64, inner.Width())
	var pattern []float64
	switch {
	case inner.Kind == types.Matrix:
		for i := range int(min(inner.Rows, inner.Cols)) {
			one[i*int(inner.Cols)+i] = 1
		}
		return slices.Repeat(one, count)
	case inner.Basic == types.Bool:
		pattern = []float64{0}
	case count > 1 && inner.Basic.IsFloat() && w.has("weight kernel coefficient"):
		pattern = []float64{1 / float64(count)}
	default:
		if pattern = guessSize(w, inner, size); pattern == nil {
			pattern = guessOther(w, inner)
		}
	}
	for i := range one {
		one[i] = pattern[i%len(pattern)]
	}
	return slices.Repeat(one, count)
}

// guessSize is nil unless the name speaks of the size of a texture, of the screen, or of one texel.
func guessSize(w words, t *types.Type, size [2]int) []float64 {
	const surfaces = "screen viewport view texture tex image target rt buffer frame window render display " +
		"source src input output dst dest map"
	width, height := float64(size[0]), float64(size[1])
	isInverse := w.has("inv inverse rcp recip reciprocal over")
	isExtent := w.has("resolution res dim dimension extent") || w.has("size width height") && (t.Width() > 1 || w.has(surfaces)) ||
		w.has("width height") && (len(w) <= 2 || isInverse) || w.has("viewport screen") && (len(w) == 1 || isInverse)
	isTexel := w.has("texel pixel") && (w.has("size width height step offset scale") || len(w) == 1) || w.has("texelsize pixelsize")
	if t.Width() == 1 && w.has("height y") {
		width = height
	}
	switch {
	case !t.Basic.IsFloat() && isExtent && !w.has("tile group block kernel grid cluster"):
		return []float64{width, height}
	case !t.Basic.IsFloat():
		return nil
	case w.has("screen") && w.has("param"):
		return []float64{width, height, 1 + 1/width, 1 + 1/height}
	case isTexel && isInverse, isExtent && isInverse && t.Width() == 4 && w.has("and"):
		return []float64{width, height, 1 / width, 1 / height}
	case isTexel && w.has("half"):
		return []float64{0.5 / width, 0.5 / height}
	case isTexel, isExtent && isInverse, isInverse && w.has("size"):
		return []float64{1 / width, 1 / height, width, height}
	case isExtent:
		return []float64{width, height, 1 / width, 1 / height}
	}
	return nil
}

func guessOther(w words, t *types.Type) []float64 {
	isVector := t.Width() > 1
	switch {
	case t.Width() == 4 && (w.has("st") || w.has("scale tiling mul") && w.has("offset bias add")):
		return []float64{1, 1, 0, 0}
	case w.has("offset shift bias jitter origin min start base time frame lod mip level index idx id slice layer flag mode type angle"):
		if w.has("count num") {
			return []float64{4}
		}
		return []float64{0}
	case !t.Basic.IsFloat() && w.has("radius"):
		return []float64{2}
	case !t.Basic.IsFloat() && w.has("count num step sample iteration tap"):
		return []float64{4}
	case t.Width() == 2 && w.has("dir direction axis"):
		return []float64{1, 0}
	case isVector && w.has("dir direction axis normal forward"):
		return []float64{0, 0, 1, 0}
	case isVector && w.has("camera eye view") && w.has("pos position"):
		return []float64{0, 0, -2, 1}
	case !isVector && t.Basic.IsFloat() && w.has("near znear"):
		return []float64{0.1}
	case !isVector && t.Basic.IsFloat() && w.has("far zfar"):
		return []float64{100}
	case t.Basic.IsFloat() && w.has("threshold cutoff roughness blend"):
		return []float64{0.5}
	}
	return []float64{1}
}
