package sampler

import (
	"fmt"
	"slices"
	"strings"
)

// Request is one call of a texture method. What the method does not take is ignored.
type Request struct {
	// Method is the name in HLSL: any Sample*, Gather*, Load or CalculateLevelOfDetail*.
	Method string
	// Location is as in HLSL: the coordinates, then the slice of an array except in a level-of-detail query,
	// then for Load the mip. If Load is given no mip there, it reads Mip.
	Location []float64
	// Ddx and Ddy are the gradients, whether they are arguments or come from neighbouring pixels.
	Ddx, Ddy [3]float64

	Lod, Bias, Clamp, CompareValue float64

	Offset [3]int
	// Offsets, if not nil, gives a gather one offset for each component in place of Offset.
	Offsets *[4][2]int

	Mip, Sample int
}

// Result is what a call returns, and how.
type Result struct {
	// Value has one component for SampleCmp* and the level-of-detail queries, and otherwise four.
	Value []float64
	// Raw is the exact result of GatherRaw, whose 64-bit values Value can only round.
	Raw []uint64
	// Mapped is what CheckAccessFullyMapped makes of the status.
	Mapped bool

	// LOD is nil for gathers and loads.
	LOD *LOD
	// Filter is the one used within a mip. It is Linear for a gather and Point for a load.
	Filter Filter
	// Gathered says that each tap is a component of the value, and Compared that each tap Passed or did not.
	Gathered, Compared bool
	// Layer and Face are where the location lies.
	Layer, Face int
	// Levels are the mips read, the larger first.
	Levels []Level
	// Taps are the texels that count, by level. Those of no weight are left out.
	Taps []Tap
	// Notes are sentences on where hardware may differ, and on arguments that were out of range.
	Notes []string

	// Texture is the one that was read, or nil if none was bound.
	Texture *Texture
	state   State
	sample  int
}

// LOD is how the level of detail was reached.
type LOD struct {
	// Base comes from the gradients or the argument. Biased adds the biases, and Clamped applies the
	// limits of the sampler and the call, though not yet the number of mips.
	Base, Biased, Clamped float64
	// Minified says that Clamped is above 0, which selects the Min filter.
	Minified bool
	// Anisotropy is the ratio that the anisotropic filter used, or 1.
	Anisotropy float64
	// Major and Minor are the axes of the pixel's footprint, in texels of mip 0. They are zero for an explicit level.
	Major, Minor [3]float64
}

// Level is one mip's share of a result.
type Level struct {
	Mip    int
	Weight float64
	// Point is the location with its offset, in this mip's texels. A texel's centre is at 0.5.
	Point [3]float64
}

// Tap is one texel's share of a result.
type Tap struct {
	// Position is the texel that was read. It lies outside the texture if Outside.
	Position
	// Grid is where the filter looked, before the address mode or a cube's seam moved it.
	Grid   [3]int
	Weight float64
	Value  Color
	// Component is the part of a gather's value that the tap gives.
	Component int
	Passed    bool
	// Outside marks the border colour, and the zeros of a load that is out of range.
	Outside  bool
	Unmapped bool
	// Corner marks the three texels that stand in for the one missing at a cube's corner.
	Corner bool
}

// Weighted is a texel with its share of something that many calls make.
type Weighted struct {
	Position
	Weight float64
}

func (r *Result) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

type operation uint8

const (
	opSample operation = iota
	opGather
	opLoad
	opQuery
)

type levelSource uint8

const (
	fromGradients levelSource = iota
	fromArgument
	levelZero
)

type method struct {
	op                                   operation
	level                                levelSource
	biased, compares, raw, unclampedOnly bool
	channel                              int
}

func methodNamed(name string) (method, error) {
	var m method
	switch name {
	case "Load":
		return method{op: opLoad}, nil
	case "CalculateLevelOfDetail", "CalculateLevelOfDetailUnclamped":
		return method{op: opQuery, unclampedOnly: strings.HasSuffix(name, "Unclamped")}, nil
	case "GatherRaw":
		return method{op: opGather, raw: true}, nil
	case "SampleCmpLevelZero":
		return method{level: levelZero, compares: true}, nil
	}
	if rest, ok := strings.CutPrefix(name, "Sample"); ok {
		rest, m.compares = strings.CutPrefix(rest, "Cmp")
		m.biased = rest == "Bias"
		if rest == "Level" {
			m.level = fromArgument
		}
		if slices.Contains([]string{"", "Bias", "Level", "Grad"}, rest) {
			return m, nil
		}
	}
	if rest, ok := strings.CutPrefix(name, "Gather"); ok {
		rest, m.compares = strings.CutPrefix(rest, "Cmp")
		if i := slices.Index([]string{"", "Red", "Green", "Blue", "Alpha"}, rest); i >= 0 {
			m.op, m.channel = opGather, max(i-1, 0)
			return m, nil
		}
	}
	return m, fmt.Errorf("unknown method %q: use a Sample, Gather or CalculateLevelOfDetail method, or Load", name)
}

// Handles reports whether Run knows a method.
func Handles(method string) bool {
	_, err := methodNamed(method)
	return err == nil
}

func (m method) check(t *Texture, request *Request) error {
	shape, width := t.Type.Shape, t.Type.directions()
	if t.Type.Arrayed && m.op != opQuery {
		width++
	}
	switch {
	case t.Type.Multisampled && m.op != opLoad, m.op == opLoad && shape == ShapeCube, m.compares && shape == Shape3D,
		m.op == opGather && (shape == Shape1D || shape == Shape3D), m.raw && shape == ShapeCube:
		return fmt.Errorf("a %s has no %s", t.Type, request.Method)
	case m.raw && t.Format.Bytes != 2 && t.Format.Bytes != 4 && t.Format.Bytes != 8:
		return fmt.Errorf("GatherRaw needs texels of 16, 32 or 64 bits, which %s does not have", t.Format.Name)
	case shape == ShapeCube && (request.Offset != [3]int{} || request.Offsets != nil):
		return fmt.Errorf("a %s takes no offset", t.Type)
	case len(request.Location) == width:
	case m.op == opLoad && !t.Type.Multisampled:
		if len(request.Location) != width+1 {
			return fmt.Errorf("the location of Load on a %s has %d components with the mip, not %d", t.Type, width+1, len(request.Location))
		}
	default:
		return fmt.Errorf("the location of %s on a %s has %d components, not %d", request.Method, t.Type, width, len(request.Location))
	}
	return nil
}
