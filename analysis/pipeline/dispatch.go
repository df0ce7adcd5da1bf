package pipeline

import (
	"image"
	"math"
	"slices"

	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/simd"
	"hlsl-lsp/analysis/types"
)

// dispatch is the groups of a compute shader.
type dispatch struct {
	groups, groupSize [3]int
	window            image.Rectangle
	// locals has each lane's place in its group.
	locals [][3]int
	feeds  []feed
}

// lanesInPart is about the threads that a processor takes at a time.
const lanesInPart = 1 << 13

func newDispatch(s *Shader, groups [3]int, window image.Rectangle) *dispatch {
	d, size := &dispatch{groups: groups, groupSize: s.GroupSize, window: window}, s.GroupSize
	// Quads are squares if both sides of the group are even, and else runs of four.
	isSquare := s.Program.Needs.Quads && size[0]%2 == 0 && size[1]%2 == 0
	for lane := range volume(size) {
		local := placeIn(size, lane)
		if isSquare {
			quad := placeIn([3]int{size[0] / 2, size[1] / 2, size[2]}, lane/4)
			local = [3]int{2*quad[0] + lane%2, 2*quad[1] + lane/2%2, quad[2]}
		}
		d.locals = append(d.locals, local)
	}
	for _, port := range s.Program.Inputs {
		semantic := semanticOf(port)
		if s.Chain.IsSet(port.Name) || d.systemValue(semantic, 0) == nil {
			d.feeds = append(d.feeds, uniformFeeds(s.Chain, port)...)
			continue
		}
		for axis, scalar := range port.Scalars {
			d.feeds = append(d.feeds, wholeNumberFeed(scalar.Basic, d.systemValue(semantic, min(axis, 2))))
		}
	}
	return d
}

// wholeNumberFeed converts what a function fills in, if the shader takes it as a float.
func wholeNumberFeed(b types.Basic, fill func(*batch, simd.Column)) feed {
	if b != types.Float {
		return feed{fill: fill}
	}
	return feed{fill: func(b *batch, column simd.Column) {
		fill(b, column)
		for lane, number := range column {
			column[lane] = math.Float32bits(float32(number))
		}
	}}
}

func idColumn(axis int) func(*batch, simd.Column) {
	return func(b *batch, column simd.Column) {
		for lane := range column {
			column[lane] = uint32(b.ids[lane][axis])
		}
	}
}

func (d *dispatch) systemValue(semantic string, axis int) func(*batch, simd.Column) {
	ofLocal := func(of func(b *batch, local *[3]int) int) func(*batch, simd.Column) {
		return func(b *batch, column simd.Column) {
			for lane := range column {
				column[lane] = uint32(of(b, &d.locals[b.First+lane]))
			}
		}
	}
	switch size := d.groupSize; semantic {
	case "SV_DISPATCHTHREADID":
		return idColumn(axis)
	case "SV_GROUPID":
		return func(b *batch, column simd.Column) {
			group := uint32(b.ids[0][axis] / size[axis])
			for lane := range column {
				column[lane] = group
			}
		}
	case "SV_GROUPTHREADID":
		return ofLocal(func(_ *batch, local *[3]int) int { return local[axis] })
	case "SV_GROUPINDEX":
		return ofLocal(func(_ *batch, local *[3]int) int { return (local[2]*size[1]+local[1])*size[0] + local[0] })
	}
	return nil
}

func (d *dispatch) groupsInPart() int { return max(lanesInPart/len(d.locals), 1) }

func (d *dispatch) parts() int { return ceilDiv(volume(d.groups), d.groupsInPart()) }

func (d *dispatch) each(part int, b *batch, shade func() error) error {
	size := d.groupSize
	for i := part * d.groupsInPart(); i < min((part+1)*d.groupsInPart(), volume(d.groups)); i++ {
		group := placeIn(d.groups, i)
		if !image.Rect(group[0]*size[0], group[1]*size[1], (group[0]+1)*size[0], (group[1]+1)*size[1]).Overlaps(d.window) {
			continue
		}
		d.list(group, b)
		if err := shade(); err != nil {
			return err
		}
	}
	return nil
}

func (d *dispatch) list(group [3]int, b *batch) {
	b.reset(((group[2]*d.groups[1]+group[1])*d.groups[0] + group[0]) * len(d.locals))
	x, y, z := group[0]*d.groupSize[0], group[1]*d.groupSize[1], group[2]*d.groupSize[2]
	b.ids = slices.Grow(b.ids, len(d.locals))[:len(d.locals)]
	for lane := range b.ids {
		id, local := &b.ids[lane], &d.locals[lane]
		id[0], id[1], id[2] = x+local[0], y+local[1], z+local[2]
	}
	b.seal()
}

func (d *dispatch) load(b *batch, s *code.Schedule) { b.load(d.feeds, s) }

func (d *dispatch) around(id [3]int) []*batch {
	b := &batch{}
	d.list([3]int{id[0] / d.groupSize[0], id[1] / d.groupSize[1], id[2] / d.groupSize[2]}, b)
	return []*batch{b}
}
