// Package rootsig reads the text of a Direct3D 12 root signature, and says which registers it binds for each stage.
package rootsig

import (
	"fmt"
	"math"
	"slices"

	"hlsl-lsp/analysis/target"
)

// Kind is the way in which a range of registers is bound.
type Kind uint8

// The kinds.
const (
	InTable Kind = iota
	RootDescriptor
	RootConstants
	StaticSampler
)

// Unbounded is the Last of a range that takes the rest of its space.
const Unbounded = math.MaxUint32

// Range is registers of one class that are bound together.
type Range struct {
	Kind Kind
	// Class is 'b', 't', 'u' or 's'.
	Class              byte
	Space, First, Last int64
	// Visibility is the one stage that sees the range, or target.NoStage for all.
	Visibility target.Stage
	// State is what a static sampler says of itself, in the order in which it is written.
	State []Setting
}

// Setting is a pair such as filter = FILTER_ANISOTROPIC.
type Setting struct{ Name, Value string }

// String writes the range as "t0 to t3 of space 1".
func (r Range) String() string {
	text := fmt.Sprintf("%c%d", r.Class, r.First)
	if r.Last == Unbounded {
		text += " and all after it"
	} else if r.Last > r.First {
		text += fmt.Sprintf(" to %c%d", r.Class, r.Last)
	}
	if r.Space != 0 {
		text += fmt.Sprintf(" of space %d", r.Space)
	}
	return text
}

// Meets reports whether two ranges share a register, whichever stages see them.
func (r Range) Meets(other Range) bool {
	return r.Class == other.Class && r.Space == other.Space && r.First <= other.Last && other.First <= r.Last
}

// VisibleTo reports whether a stage sees the range.
func (r Range) VisibleTo(stage target.Stage) bool {
	return r.Visibility == target.NoStage || r.Visibility == stage
}

// Signature is a root signature.
type Signature struct {
	Ranges []Range
	// Flags holds those of RootFlags, in upper case.
	Flags []string
}

// Binding is the range that a stage sees and that holds all of some registers, or nil.
func (s *Signature) Binding(wanted Range, stage target.Stage) *Range {
	for i, r := range s.Ranges {
		if r.Meets(wanted) && r.VisibleTo(stage) && r.First <= wanted.First && wanted.Last <= r.Last {
			return &s.Ranges[i]
		}
	}
	return nil
}

// Denial is the flag that keeps a stage from all bindings, or "".
func (s *Signature) Denial(stage target.Stage) string {
	for name, named := range stages {
		if flag := "DENY_" + name + "_SHADER_ROOT_ACCESS"; named == stage && slices.Contains(s.Flags, flag) {
			return flag
		}
	}
	return ""
}

var stages = map[string]target.Stage{
	"ALL": target.NoStage, "VERTEX": target.Vertex, "HULL": target.Hull, "DOMAIN": target.Domain, "GEOMETRY": target.Geometry,
	"PIXEL": target.Pixel, "AMPLIFICATION": target.Amplification, "MESH": target.Mesh,
}
