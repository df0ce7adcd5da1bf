package sampler

import "math"

// State is a sampler.
type State struct {
	Min, Mag, Mip Filter
	// MaxAnisotropy, from 1 to 16, applies when Min is Anisotropic.
	MaxAnisotropy int
	Reduction     Reduction
	// Address is the mode of u, v and w.
	Address [3]AddressMode
	Border  Color
	// Compare applies to the methods that take a compare value.
	Compare        Comparison
	MipLODBias     float64
	MinLOD, MaxLOD float64
}

// DefaultState is the sampler that Direct3D 11 uses where none is bound, and the base of an effect's state block.
func DefaultState() State {
	return State{Min: Linear, Mag: Linear, Mip: Linear, MaxAnisotropy: 16, Address: [3]AddressMode{Clamp, Clamp, Clamp},
		Border: Color{1, 1, 1, 1}, Compare: Never, MinLOD: -math.MaxFloat32, MaxLOD: math.MaxFloat32}
}

// StaticSamplerState is a root signature's StaticSampler with nothing stated.
func StaticSamplerState() State {
	return State{Min: Anisotropic, Mag: Anisotropic, Mip: Linear, MaxAnisotropy: 16,
		Border: Color{1, 1, 1, 1}, Compare: LessEqual, MaxLOD: math.MaxFloat32}
}

// Filter is how texels, or mips, are combined.
type Filter uint8

// The filters. Anisotropic is Linear, except as the Min filter of a two-dimensional texture.
const (
	Point Filter = iota
	Linear
	Anisotropic
)

// Reduction is how the taps of a filter become one value.
type Reduction uint8

// The reductions.
const (
	WeightedAverage Reduction = iota
	Minimum
	Maximum
)

// AddressMode is what lies beyond the edge of a texture.
type AddressMode uint8

// The address modes.
const (
	Wrap AddressMode = iota
	Mirror
	Clamp
	Border
	MirrorOnce
)

// Comparison tests the compare value, on the left, against a texel.
type Comparison uint8

// The comparisons.
const (
	Never Comparison = iota
	Less
	Equal
	LessEqual
	Greater
	NotEqual
	GreaterEqual
	Always
)

var (
	filterNames     = []string{"point", "linear", "anisotropic"}
	reductionNames  = []string{"standard", "minimum", "maximum"}
	addressNames    = []string{"wrap", "mirror", "clamp", "border", "mirror_once"}
	comparisonNames = []string{"never", "less", "equal", "less_equal", "greater", "not_equal", "greater_equal", "always"}
)

func (f Filter) String() string      { return filterNames[f] }
func (r Reduction) String() string   { return reductionNames[r] }
func (m AddressMode) String() string { return addressNames[m] }
func (c Comparison) String() string  { return comparisonNames[c] }

func (c Comparison) passes(reference, texel float64) bool {
	return [...]bool{Less: reference < texel, Equal: reference == texel, LessEqual: reference <= texel, Greater: reference > texel,
		NotEqual: reference != texel, GreaterEqual: reference >= texel, Always: true}[c]
}

// reduce brings a coordinate near the texture before it is scaled, which keeps its precision (7.18.6).
func (m AddressMode) reduce(u float64) float64 {
	switch m {
	case Wrap:
		return u - math.Floor(u)
	case Mirror:
		return u - 2*math.Floor(u/2)
	}
	return min(max(u, -10), 10)
}

// apply maps a texel's index into [0, size), or reports that it is in the border (7.18.9).
func (m AddressMode) apply(i, size int) (index int, inside bool) {
	if i < 0 && (m == Mirror || m == MirrorOnce) {
		i = -i - 1
	}
	switch m {
	case Wrap:
		return (i%size + size) % size, true
	case Mirror:
		if i/size%2 == 1 {
			return size - 1 - i%size, true
		}
		return i % size, true
	case Border:
		return i, 0 <= i && i < size
	}
	return min(max(i, 0), size-1), true
}
