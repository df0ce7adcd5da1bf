package trace

import (
	"slices"

	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/simd"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/types"
)

// steering leads the traced lane to a call that it would not reach. Until it gets there, each condition on the way is
// decided in the call's favour, and so is each that guards an early exit. Those conditions stay overruled afterwards, so
// that every round of a loop makes the call.
type steering struct {
	isGoal func(*types.TextureCall) bool
	// positions has the place in the program of each inlined copy of the call, in order.
	positions  []int
	hasArrived bool
	overruled  map[*code.Decision]bool
}

// SteerTo has the traced lane led to a call. It reports whether the program has one.
func (o *Observer) SteerTo(program *code.Program, isGoal func(*types.TextureCall) bool) bool {
	s := &steering{isGoal: isGoal, overruled: map[*code.Decision]bool{}}
	for position, in := range program.Instructions {
		if in.Op != simd.Host {
			continue
		}
		if texture, isCall := program.Hosts[in.Target].Action.(*code.Texture); isCall && isGoal(texture.Call) {
			s.positions = append(s.positions, position)
		}
	}
	o.steering = s
	return s.positions != nil
}

// hasCall reports whether the call stands between two positions.
func (s *steering) hasCall(from, to int) bool {
	i, _ := slices.BinarySearch(s.positions, from)
	return i < len(s.positions) && s.positions[i] < to
}

// skipsCall reports whether the lanes that go one way then jump over the call.
func (s *steering) skipsCall(way code.Way) bool {
	return way.Resumes != nil && !s.hasCall(way.From, way.To) && s.hasCall(way.To, *way.Resumes)
}

func (o *Observer) steer(d *code.Decision, marker *code.Host, site *code.Site) {
	s, m := o.steering, o.machine
	if s.hasArrived && !s.overruled[d] || d.Loop != 0 && m.Rounds(d.Loop) > 0 {
		return
	}
	taken := slices.IndexFunc(marker.Out, func(mask code.Scalar) bool { return m.IsOn(mask.Low, o.traced) })
	if taken >= 0 && s.hasCall(d.Ways[taken].From, d.Ways[taken].To) {
		return
	}
	wanted, forced := slices.IndexFunc(d.Ways, func(way code.Way) bool { return s.hasCall(way.From, way.To) }), site.Span()
	if wanted < 0 {
		if taken < 0 || !s.skipsCall(d.Ways[taken]) {
			return
		}
		wanted, forced = slices.IndexFunc(d.Ways, func(way code.Way) bool { return !s.skipsCall(way) }), d.Ways[taken].Exit
	}
	s.overruled[d] = true
	o.noteForced(forced)
	m.Steer(marker, wanted)
}

func (o *Observer) noteForced(span source.Span) {
	if !slices.Contains(o.forced, span) {
		o.forced = append(o.forced, span)
	}
}
