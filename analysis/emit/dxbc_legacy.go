package emit

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/target"
)

// What FXC makes of Direct3D 9: of its functions from model 4.0, and of any call in its own models.

func (b *dxbc) projects() bool {
	return b.Overload.Has(catalog.Packed) && b.Overload.Op == catalog.OpSample
}

func (b *dxbc) isLegacy1D() bool { return b.object.Legacy && b.object.Shape == catalog.Shape1D }

// sampledAddress writes what must precede a sample, and returns its address.
func (b *dxbc) sampledAddress() Labelled {
	location := b.arg(catalog.Location)
	if b.projects() && !location.isKnown() {
		location = b.project()
	}
	return b.inTwoDimensions("address", location, 0.5)
}

func (b *dxbc) beforeDivision() (location, w vector) {
	return b.Packed.Location.vector("location", Float32, b.object.Shape.Axes()), b.Packed.W.vector("w", Float32, 1)
}

func (b *dxbc) project() vector {
	location, w := b.beforeDivision()
	n := location.width()
	if w.within(1, 1) {
		return location
	}
	op, divisor := "div", "%"+w.name
	if base, lane := splitSwizzle(w.name, 1); base != w.name {
		divisor = "%" + base + "." + strings.Repeat(lane, 4)
	}
	if w.isKnown() {
		op, divisor = "mul", source("", constants(Float32, slices.Repeat([]float64{1 / w.parts[0].value}, n)...)).Value
	}
	line := fmt.Sprintf("%s %%projected.%s, %s, %s", op, "xyzw"[:n], source("", location).Value, divisor)
	b.lines, b.brief = append(b.lines, line), append(b.brief, line)
	return (&Operand{Text: "projected." + "xyzw"[:n]}).vector("", Float32, n)
}

// inTwoDimensions writes an operand, to which tex1D and its kin add a y.
func (b *dxbc) inTwoDimensions(label string, v vector, y float64) Labelled {
	if !b.isLegacy1D() {
		return source(label, v)
	}
	b.note("From model 4.0 a sampler1D reads the middle of a two-dimensional texture.")
	if v.isKnown() {
		return source(label, constants(Float32, v.parts[0].value, y))
	}
	name := "%" + label + "2D"
	b.lines = append(b.lines, "mov "+name+".x, "+source("", v).Value, "mov "+name+".y, "+source("", constants(Float32, y)).Value)
	return Labelled{label, name + ".xyxx"}
}

// Direct3D9Model is the first of Direct3D 9's models that has an instruction for an overload, or catalog.NoModel.
func Direct3D9Model(v *catalog.Overload) target.Model {
	beyond := func(p catalog.Param) bool {
		return p.Role == catalog.Offset || p.Role == catalog.Clamp || p.Role == catalog.Status
	}
	switch {
	case v.Object.Arrayed || v.Object.VulkanOnly || slices.ContainsFunc(v.Params, beyond):
	case v.Op == catalog.OpSample || v.Op == catalog.OpSampleBias:
		return target.Model20
	case v.Op == catalog.OpSampleLevel || v.Op == catalog.OpSampleGrad:
		return target.Model30
	}
	return catalog.NoModel
}

// direct3D9 lowers a call for a model below 4.0.
func (b *dxbc) direct3D9() (*Preview, error) {
	v, first := b.Overload, Direct3D9Model(b.Overload)
	switch {
	case first == catalog.NoModel:
		return nil, fmt.Errorf("this form of %s.%s needs model %s", b.object.Name, v.Method.Name, v.MinLegacyModel)
	case b.Stage == target.Vertex && v.Op != catalog.OpSampleLevel:
		return nil, fmt.Errorf("before model 4.0, vertex shaders cannot use %s", v.Method.Name)
	case b.Stage == target.NoStage:
		// An effect's own profile says nothing of the models that its passes ask for.
	case b.model < first && v.Op == catalog.OpSampleGrad:
		b.note("Of the profiles of model 2, only ps_2_a has texldd.")
	case b.model < first:
		return nil, fmt.Errorf("%s needs model %s", v.Method.Name, first)
	}
	op, address := "texld", ""
	switch {
	case b.projects():
		op, address = "texldp", b.withW(b.beforeDivision())
	case v.Op == catalog.OpSampleBias:
		op, address = "texldb", b.withW(b.arg(catalog.Location), b.arg(catalog.Bias))
	case v.Op == catalog.OpSampleLevel:
		op, address = "texldl", b.withW(b.arg(catalog.Location), b.arg(catalog.Lod))
	default:
		address = b.source9("location", b.arg(catalog.Location))
	}
	// The compiler gives each pair of a texture object and a sampler a register of its own choice.
	b.Sampler.HasRegister = false
	operands := []Labelled{{"dest", "%result"}, {"address", address}, b.sampler("")}
	if v.Op == catalog.OpSampleGrad {
		op = "texldd"
		ddx, ddy := b.source9("ddx", b.arg(catalog.Ddx)), b.source9("ddy", b.arg(catalog.Ddy))
		operands = append(operands, Labelled{"ddx", ddx}, Labelled{"ddy", ddy})
	}
	b.write(op, op, operands...)
	return b.finish(b.lines, nil, 0), nil
}

// withW is a register with the location in its first components and one more value in w.
func (b *dxbc) withW(location, w vector) string {
	if b.Packed != nil {
		if whole := b.Packed.Whole.vector("", Float32, 4); whole.name != "" || whole.isKnown() {
			return b.source9("address", whole)
		}
	}
	first, last := b.source9("location", location), b.source9("w", w)
	b.lines = append(b.lines, "mov %address."+"xyzw"[:location.width()]+", "+first, "mov %address.w, "+last)
	return "%address"
}

// source9 writes an operand that is read. Direct3D 9 has no literals, so a constant is defined first, under the name given.
func (b *dxbc) source9(name string, v vector) string {
	if !v.isKnown() {
		return "%" + v.name
	}
	values := []string{"0", "0", "0", "0"}
	for i, part := range v.parts {
		values[i] = strconv.FormatFloat(part.value, 'g', -1, 32)
	}
	b.lines = append(b.lines, "def %"+name+", "+strings.Join(values, ", "))
	if v.width() == 1 {
		return "%" + name + ".x"
	}
	return "%" + name
}
