package trace

import (
	"math"

	"hlsl-lsp/analysis/run"
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/types"
)

// node is a scalar's entry on the tape. It is 0 for a scalar that changes with no texel.
type node = uint32

// tape records how each scalar of a traced run changes with the two that it was made from. Read backwards, it gives
// the weight of every texel in a result at once, whatever the shader did in between.
type tape struct {
	entries []entry
	texels  map[texelKey]node
	// full says that entries were left out, so that no weight can be trusted.
	full bool
}

type entry struct {
	from  [2]node
	slope [2]float64
}

// texelKey names the first channel of a texel or, for a comparison, its outcome.
type texelKey struct {
	resource *run.Resource
	at       sampler.Position
}

const maxTapeEntries, maxTapeTexels = 1 << 22, 1 << 18

func newTape() *tape { return &tape{entries: make([]entry, 1, 256), texels: map[texelKey]node{}} }

func (t *tape) append(e entry) node {
	if len(t.entries) == maxTapeEntries {
		t.full = true
		return 0
	}
	t.entries = append(t.entries, e)
	return node(len(t.entries) - 1)
}

func (t *tape) texel(r *run.Resource, at sampler.Position) node {
	key := texelKey{r, at}
	if t.texels[key] == 0 {
		if len(t.texels) == maxTapeTexels {
			t.full = true
			return 0
		}
		t.texels[key] = t.append(entry{})
	}
	return t.texels[key]
}

// blend is the node of slopeA × a + slopeB × b.
func (t *tape) blend(a node, slopeA float64, b node, slopeB float64) node {
	hasA, hasB := a != 0 && slopeA != 0, b != 0 && slopeB != 0
	switch {
	case !hasA && !hasB:
		return 0
	case !hasB && slopeA == 1:
		return a
	case !hasA && slopeB == 1:
		return b
	}
	return t.append(entry{[2]node{a, b}, [2]float64{slopeA, slopeB}})
}

// operation is the node of a result.
func (t *tape) operation(op code.Operation, result types.Value, args []run.Cell) node {
	left, right := args[0], args[len(args)-1]
	switch x, y := left.Float(), right.Float(); {
	case op.Name == "-" && len(args) == 1:
		return t.blend(left.Node, -1, 0, 0)
	case op.Name == "+":
		return t.blend(left.Node, 1, right.Node, 1)
	case op.Name == "-":
		return t.blend(left.Node, 1, right.Node, -1)
	case op.Name == "*":
		return t.blend(left.Node, y, right.Node, x)
	case op.Name == "/":
		return t.blend(left.Node, 1/y, right.Node, -x/(y*y))
	case op.Name == "%":
		return t.blend(left.Node, 1, right.Node, -math.Trunc(x/y))
	case op.Name == "min" || op.Name == "max" || op.Name == "clamp":
		for _, arg := range args {
			if arg.Bits == result.Bits && arg.Node != 0 {
				return arg.Node
			}
		}
		return 0
	case !left.Basic.IsFloat() || op.Name == "":
		return left.Node // The number is only being packed or unpacked.
	}
	precise := make([]types.Value, len(args))
	for i, arg := range args {
		precise[i] = types.FromFloat(types.Double, arg.Float())
	}
	var sum node
	for i, arg := range args {
		if arg.Node != 0 {
			sum = t.blend(sum, 1, arg.Node, slopeOf(op.Function, precise, i))
		}
	}
	return sum
}

// slopeOf measures how a function changes with one argument, so that no intrinsic needs its derivative written out.
// At a corner, such as saturate has at 0 and 1, it takes the steeper side. At a jump it takes the level one.
func slopeOf(function types.ComponentFunction, args []types.Value, i int) float64 {
	original := args[i]
	x := original.Float()
	step := 1e-7 * max(math.Abs(x), 1e-2)
	at := func(x float64) float64 {
		args[i] = types.FromFloat(types.Double, x)
		return function(types.Double, args).Float()
	}
	here := at(x)
	below, above := (here-at(x-step))/step, (at(x+step)-here)/step
	args[i] = original
	if math.IsNaN(below) {
		below = above
	}
	gentle, steep := below, above
	if math.Abs(gentle) > math.Abs(steep) {
		gentle, steep = steep, gentle
	}
	switch {
	case math.Abs(steep-gentle) <= 1e-3*math.Abs(steep):
		return (gentle + steep) / 2
	case math.Abs(steep)*step > 1e-3:
		return gentle
	}
	return steep
}

// weights is how much a scalar changes with each texel. Those of no weight are left out.
func (t *tape) weights(of node) map[texelKey]float64 {
	slopes := make([]float64, of+1)
	slopes[of] = 1
	for i := of; i > 0; i-- {
		if slopes[i] == 0 {
			continue
		}
		for side, from := range t.entries[i].from {
			slopes[from] += slopes[i] * t.entries[i].slope[side]
		}
	}
	weights := map[texelKey]float64{}
	for key, texel := range t.texels {
		if texel != 0 && texel <= of && math.Abs(slopes[texel]) > 1e-9 && !math.IsInf(slopes[texel], 0) {
			weights[key] = slopes[texel]
		}
	}
	return weights
}
