package reflection

import (
	"slices"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// Signature is what a stage takes and gives. Each list is in the order of the declarations.
type Signature struct {
	Inputs, Outputs []*Element
	// PatchConstants is a hull shader's output for each patch, or a domain shader's input. Primitives is a mesh shader's
	// output for each primitive.
	PatchConstants, Primitives []*Element
}

// SignatureOf packs an entry point's inputs and outputs into registers. Those of the Direct3D 9 profiles get none.
func SignatureOf(u *unit.Unit, entry *flow.Entry) *Signature {
	elements := ElementsOf(u.Program, entry)
	if function := PatchConstantOf(u, entry); function != nil {
		isInput := func(e *Element) bool { return !e.Output }
		elements = append(elements, slices.DeleteFunc(ElementsOf(u.Program, function), isInput)...)
	}
	s := &Signature{}
	for _, e := range elements {
		switch {
		case e.Point&builtin.PatchData != 0 && e.InSignature():
			s.PatchConstants = append(s.PatchConstants, e)
		case e.Point == builtin.MeshPrimitiveOut:
			s.Primitives = append(s.Primitives, e)
		case e.Output:
			s.Outputs = append(s.Outputs, e)
		default:
			s.Inputs = append(s.Inputs, e)
		}
	}
	if entry.Model >= target.Model40 {
		p := packing{target: &u.Plan.Target, fxc: compiledByFXC(&u.Plan.Target, entry)}
		for _, list := range [][]*Element{s.Inputs, s.Outputs, s.PatchConstants, s.Primitives} {
			p.pack(list)
		}
	}
	return s
}

// InSignature reports whether an element is part of the compiled signature. The others, such as a thread's ID, are
// fetched by an instruction.
func (e *Element) InSignature() bool {
	switch {
	case e.Point&builtin.OwnSemantics == 0:
		return e.Point == builtin.PixelOut || e.Point == builtin.GeometryIn && e.Is("SV_PrimitiveID")
	case e.Point == builtin.DomainIn && e.Is("SV_PrimitiveID"), e.Point == builtin.PixelIn && e.Is("SV_CullPrimitive"):
		return false
	}
	fetched := []string{
		"SV_Coverage", "SV_InnerCoverage", "SV_ViewID", "SV_DomainLocation", "SV_StartVertexLocation", "SV_StartInstanceLocation",
	}
	return !slices.ContainsFunc(fetched, e.Is)
}

// Interpolation is how an element's value is found between vertices.
type Interpolation uint8

// The modes, in the order in which DXIL numbers them.
const (
	Constant Interpolation = iota
	Linear
	LinearCentroid
	NoPerspective
	NoPerspectiveCentroid
	LinearSample
	NoPerspectiveSample
)

// Interpolation is Constant for an integer, whatever its modifiers, and has no perspective for SV_Position.
func (e *Element) Interpolation() Interpolation {
	q := e.Qualifiers
	if q.Has(types.NoInterpolation) || !e.Type.Innermost().Basic.IsFloat() || e.Point == builtin.MeshPrimitiveOut {
		return Constant
	}
	modes := [...]Interpolation{Linear, LinearCentroid, LinearSample}
	if q.Has(types.NoPerspective) || e.Is("SV_Position") {
		modes = [...]Interpolation{NoPerspective, NoPerspectiveCentroid, NoPerspectiveSample}
	}
	switch {
	case q.Has(types.PerSample):
		return modes[2]
	case q.Has(types.Centroid):
		return modes[1]
	}
	return modes[0]
}

// Mask names the components that each row takes, such as "zw".
func (e *Element) Mask() string { return "xyzw"[e.Column:min(e.Column+e.Columns, 4)] }
