package pipeline

import (
	"image"
	"math"
	"slices"
	"strings"

	"hlsl-lsp/analysis/effect"
	"hlsl-lsp/analysis/run"
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/simd"
)

// merger is the end of the pipeline: it tests depth, blends, and writes the render targets.
type merger struct {
	// bounds is the pixels that are kept, after the stride has been divided out.
	bounds image.Rectangle
	stride int
	// state is nil for a pass that neither tests depth nor blends.
	state   *effect.State
	depth   []float32
	targets []output
	// depthOutput is the index of the shader's own depth among its outputs, or -1.
	depthOutput int
	// shown gets an expression or a level of detail. It may be nil.
	shown     *Pixels
	showsLODs bool
}

// output is a render target, with the scalars of the shader's outputs that go to it.
type output struct {
	*Pixels
	index, first, count int
}

// outputsOf lists a pixel shader's targets by their index, with no Pixels yet. depth is -1 if it writes none.
func outputsOf(program *code.Program) (targets []output, depth int) {
	depth, first := -1, 0
	for _, port := range program.Outputs {
		if semantic := semanticOf(port); strings.HasPrefix(semantic, "SV_DEPTH") || semantic == "DEPTH" {
			depth = first
		}
		for i, row := range port.Rows {
			if port.IsTarget() && len(port.Scalars) > 0 {
				targets = append(targets, output{index: row.Index, first: first + i*port.Columns, count: min(port.Columns, 4)})
			}
		}
		first += len(port.Scalars)
	}
	slices.SortStableFunc(targets, func(a, b output) int { return a.index - b.index })
	return targets, depth
}

// indexOf is a pixel's place in the targets, or -1.
func (m *merger) indexOf(id *[3]int) int {
	x, y := id[0], id[1]
	if m.stride > 1 {
		x, y = x/m.stride, y/m.stride
	}
	x, y = x-m.bounds.Min.X, y-m.bounds.Min.Y
	if width := m.bounds.Dx(); uint(x) < uint(width) && uint(y) < uint(m.bounds.Dy()) && id[2] == 0 {
		return y*width + x
	}
	return -1
}

func passes(test sampler.Comparison, depth, held float32) bool {
	switch test {
	case sampler.Less:
		return depth < held
	case sampler.LessEqual:
		return depth <= held
	case sampler.Greater:
		return depth > held
	case sampler.GreaterEqual:
		return depth >= held
	case sampler.Equal:
		return depth == held
	case sampler.NotEqual:
		return depth != held
	}
	return test == sampler.Always
}

// merge takes the results of a batch. places is room for an index for each lane.
func (m *merger) merge(machine *run.Machine, b *batch, places []int) {
	live := machine.Live()
	for lane := range places {
		places[lane] = -1
		if !b.isHelper(lane) {
			places[lane] = m.indexOf(&b.ids[lane])
		}
	}
	if m.depth != nil {
		m.testDepth(machine, b, places)
	}
	if m.shown != nil {
		m.show(machine, places)
	}
	for lane := 0; lane < len(places) && (len(live) > 1 || live[0] == 0); lane++ {
		if live.At(lane) == 0 {
			places[lane] = -1
		}
	}
	for i := range m.targets {
		m.write(&m.targets[i], machine, places)
	}
}

func (m *merger) testDepth(machine *run.Machine, b *batch, places []int) {
	live := machine.Live()
	for lane, index := range places {
		if index < 0 {
			continue
		}
		depth := b.weights[lane].depth
		if m.depthOutput >= 0 {
			depth = clamped(math.Float32frombits(machine.Read(machine.Schedule().Outputs[m.depthOutput].Low).At(lane)))
		}
		if !passes(m.state.DepthTest, depth, m.depth[index]) {
			places[lane] = -1
		} else if m.state.DepthWrite && live.At(lane) != 0 {
			m.depth[index] = depth
		}
	}
}

// clamped is from 0 to 1, and 0 for a NaN.
func clamped(x float32) float32 {
	if x > 0 {
		return min(x, 1)
	}
	return 0
}

func (m *merger) show(machine *run.Machine, places []int) {
	shown := machine.Schedule().Shown
	for lane, index := range places {
		var words run.Words
		switch {
		case index < 0:
			continue
		case m.showsLODs:
			words[0] = machine.LOD().At(lane)
			m.shown.drawn[index] = words[0] != run.NoLOD
		default:
			for i, s := range shown[:m.shown.Components] {
				value, _ := machine.Cell(s, lane).Convert(code.Word(shown[0].Basic))
				words[i] = uint32(value.Bits)
			}
			m.shown.drawn[index] = machine.IsOn(shown[len(shown)-1].Low, lane)
		}
		m.shown.texels.Set(index, &words)
	}
}

const oneBits = 0x3f800000

func (m *merger) write(target *output, machine *run.Machine, places []int) {
	var columns [4]simd.Column
	for i, s := range machine.Schedule().Outputs[target.first:][:target.count] {
		columns[i] = machine.Read(s.Low)
	}
	format, words := &target.Image.Texture.Format, run.Words{3: oneBits}
	if format.IsInteger() {
		words[3] = 1
	}
	if m.state == nil || m.state.WriteMask == 15 && (!m.state.Blends || format.IsInteger()) {
		target.texels.SetEach(places, columns[:target.count], words)
	} else {
		for lane, index := range places {
			for i, column := range columns[:target.count] {
				words[i] = column.At(lane)
			}
			if index >= 0 {
				target.texels.Set(index, new(m.blend(words, target.texels.At(index), format)))
			}
		}
	}
	for _, index := range places {
		if index >= 0 {
			target.drawn[index] = true
		}
	}
}

func (m *merger) blend(fresh, held run.Words, format *sampler.Format) run.Words {
	var source, destination [4]float32
	for i := range source {
		source[i], destination[i] = math.Float32frombits(fresh[i]), math.Float32frombits(held[i])
		if format.Kind == sampler.Unorm {
			source[i] = clamped(source[i])
		}
	}
	for i := range fresh {
		rule := m.state.Colour
		if i == 3 {
			rule = m.state.Alpha
		}
		switch {
		case m.state.WriteMask>>i&1 == 0:
			fresh[i] = held[i]
		case m.state.Blends && !format.IsInteger():
			fresh[i] = math.Float32bits(rule.Apply(&source, &destination, i))
		}
	}
	return fresh
}
