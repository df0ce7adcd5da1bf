package emit

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/target"
)

// DXBC lowers a call to the instructions of models 4.0 to 5.1, in the syntax of Microsoft's instruction
// reference. A target of a later model is lowered as 5.1. The error says why the model or stage has no form.
func DXBC(call *Call) (*Preview, error) {
	if v := call.Overload; v != nil && v.MinLegacyModel == catalog.NoModel {
		if v.Object.VulkanOnly {
			return nil, fmt.Errorf("%s exists only for SPIR-V", v.Object.Name)
		}
		return nil, fmt.Errorf("%s.%s needs model %s", v.Object.Name, v.Method.Name, v.MinModel)
	}
	l, err := begin(call)
	if err != nil {
		return nil, err
	}
	b := dxbc{lowering: l, model: min(l.Target.Model, target.Model51)}
	if err := b.whyNoForm(); err != nil {
		return nil, err
	}
	switch op := b.Overload.Op; {
	case b.Overload.Has(catalog.Filtered):
		b.sample()
	case b.Overload.Has(catalog.Gather):
		b.gather()
	case op == catalog.OpLoad:
		b.load()
	case op == catalog.OpStore:
		b.store()
	case op == catalog.OpGetDimensions:
		b.queryDimensions()
	case op == catalog.OpGetSamplePosition:
		b.instruction("samplepos", "", Labelled{"dest", "%result.xy"}, b.resource(".xyxx"), source("sample", b.arg(catalog.SampleIndex)))
	default:
		// The instruction returns the clamped level in x and the unclamped one in y.
		component := ".y" // The level before it is clamped.
		if op == catalog.OpCalculateLOD {
			component = ".x"
		}
		b.instruction("lod", "", Labelled{"dest", "%result.x"}, b.address(), b.resource(component), b.sampler(""))
	}
	if b.readsStatus() && b.Status == StatusChecked {
		b.lines = append(b.lines, "check_access_fully_mapped %mapped.x, "+b.status())
	}
	features := b.direct3DFeatures()
	if b.Element.Scalar.isMinimum() && !b.Overload.Has(catalog.Query) {
		features |= catalog.MinimumPrecision
	}
	return b.finish(b.lines, nil, features), nil
}

type dxbc struct {
	lowering
	model target.Model
	lines []string
}

func (b *dxbc) whyNoForm() error {
	v := b.Overload
	resources := []*Resource{&b.Texture}
	if v.SamplerIndex() >= 0 {
		resources = append(resources, &b.Sampler)
	}
	offset := b.arg(catalog.Offset)
	switch scalar := b.Element.Scalar; {
	case b.model < v.MinLegacyModel:
		return fmt.Errorf("this form of %s.%s needs model %s", b.object.Name, v.Method.Name, v.MinLegacyModel)
	case b.Stage != target.NoStage && b.Stage != target.Library && !v.LegacyStages.Has(b.Stage):
		return fmt.Errorf("before model 6.0, %s shaders cannot use %s.%s", b.Stage, b.object.Name, v.Method.Name)
	case slices.ContainsFunc(resources, func(r *Resource) bool { return r.Heap }):
		return errors.New("descriptor heaps need model 6.6")
	case b.model < target.Model51 && slices.ContainsFunc(resources, (*Resource).isDynamic):
		return errors.New("indexing an array of resources at run time needs model 5.1")
	case scalar.is16Bit() || scalar.is64Bit():
		return errors.New("DXBC has no 16-bit or 64-bit elements")
	case v.Has(catalog.Filtered) && !scalar.isFloat():
		return errors.New("sampling integers needs model 6.7")
	case b.object.Multisampled && b.Element.Samples == 0 && b.model < target.Model41:
		return errors.New("in model 4.0 a multisampled texture must declare its sample count")
	case fitsInOpcode(offset):
	case !v.Has(catalog.Gather):
		return errors.New("an offset that is not a constant from -8 to 7 needs model 6.7")
	case b.model < target.Model50:
		return errors.New("a gather's offset that is not a constant from -8 to 7 needs model 5.0")
	}
	return nil
}

func (r *Resource) isDynamic() bool {
	return r.Index != nil && !r.Index.vector("", Uint32, 1).isImmediate()
}

// fitsInOpcode reports whether _aoffimmi, which has 4 bits for each axis, can hold the offset.
func fitsInOpcode(offset vector) bool {
	return offset.within(-8, 7) || offset.isImmediate() && !offset.isKnown()
}

func (b *dxbc) sample() {
	op := [...]string{catalog.OpSample: "sample", catalog.OpSampleBias: "sample_b", catalog.OpSampleLevel: "sample_l",
		catalog.OpSampleGrad: "sample_d", catalog.OpSampleCmp: "sample_c", catalog.OpSampleCmpLevelZero: "sample_c_lz"}[b.Overload.Op]
	mask, swizzle := "xyzw"[:b.Element.Width], ".xyzw"
	if b.Overload.Has(catalog.Comparison) {
		mask, swizzle = "x", ".xxxx"
	}
	operands := []Labelled{{"dest", "%result." + mask}, b.address(), b.resource(swizzle), b.sampler("")}
	for i, param := range b.Overload.Params {
		if catalog.CompareValue <= param.Role && param.Role <= catalog.Ddy {
			operands = append(operands, source(param.Name, b.argAt(i)))
		}
	}
	// A clamp and a status share one variant, in which an unused status is null.
	if b.has(catalog.Clamp) && (b.clamps() || b.readsStatus()) {
		op, operands = op+"_cl_s", append(slices.Insert(operands, 1, Labelled{"status", b.status()}), source("clamp", b.arg(catalog.Clamp)))
		b.instruction(op, immediateOffset(b.arg(catalog.Offset)), operands...)
		return
	}
	if b.has(catalog.Clamp) {
		b.note("With a clamp of 0 and no status in use, the basic instruction is enough.")
	}
	b.read(op, immediateOffset(b.arg(catalog.Offset)), operands...)
}

func (b *dxbc) gather() {
	offsets := b.offsets()
	for i, offset := range offsets {
		op, modifier, dest := "gather4", "", "%result.xyzw"
		if len(offsets) > 1 {
			dest = "%result." + "xyzw"[i:i+1]
		}
		operands := []Labelled{{"dest", dest}, b.address()}
		if fitsInOpcode(offset) {
			modifier = immediateOffset(offset)
		} else {
			op, operands = "gather4_po", append(operands, source("offset", offset))
		}
		operands = append(operands, b.resource(".xyzw"), b.sampler("."+"xyzw"[b.Overload.Channel:][:1]))
		if b.has(catalog.CompareValue) {
			op, operands = op+"_c", append(operands, source("compareValue", b.arg(catalog.CompareValue)))
		}
		if i > 0 && b.readsStatus() {
			b.instruction(op+"_s", modifier, slices.Insert(operands, 1, Labelled{"status", "%next_status.x"})...)
			b.lines = append(b.lines, fmt.Sprintf("or %s, %[1]s, %%next_status.x", b.status()))
		} else {
			b.read(op, modifier, operands...)
		}
	}
}

func (b *dxbc) load() {
	dest := Labelled{"dest", "%result." + "xyzw"[:b.Element.Width]}
	position, level := b.texelAddress()
	offset := immediateOffset(b.arg(catalog.Offset))
	switch o := b.object; {
	case o.Shape == catalog.ShapeByteAddress:
		b.read("ld_raw", "", dest, source("byte offset", position), b.resource(".xyzw"))
	case o.Shape == catalog.ShapeStructured:
		b.read("ld_structured", "", dest, source("index", position), Labelled{"byte offset", "l(0)"}, b.resource(".xyzw"))
	case o.Writable:
		b.read("ld_uav_typed", "", dest, source("address", position), b.resource(".xyzw"))
	case o.Multisampled:
		b.read("ld2dms", offset, dest, source("address", position), b.resource(".xyzw"), source("sample", level))
	case o.Shape == catalog.ShapeBuffer:
		b.read("ld", "", dest, source("address", position), b.resource(".xyzw"))
	default:
		b.read("ld", offset, dest, b.addressWithMip(position, level), b.resource(".xyzw"))
	}
}

// addressWithMip puts the mip in w, where ld reads it whatever the shape.
func (b *dxbc) addressWithMip(position, mip vector) Labelled {
	if position.isKnown() && mip.isKnown() {
		position.parts = slices.Concat(position.parts, constants(Int32, 0, 0).parts[:3-position.width()], mip.parts)
		return source("address and mip", position)
	}
	n := position.width()
	if whole := b.arg(catalog.Location); whole.width() > n {
		base, swizzle := splitSwizzle(whole.name, n+1)
		return Labelled{"address and mip", "%" + base + "." + swizzle + strings.Repeat(swizzle[n:], 3-n)}
	}
	b.lines = append(b.lines, "mov %address."+"xyzw"[:n]+", "+source("", position).Value, "mov %address.w, "+source("", mip).Value)
	return Labelled{"address and mip", "%address." + "xyzw"[:n] + "www"[:4-n]}
}

func (b *dxbc) store() {
	b.instruction("store_uav_typed", "", b.resource(".xyzw"), b.address(), source("value", b.arg(catalog.Value)))
}

func (b *dxbc) queryDimensions() {
	if b.object.Shape == catalog.ShapeBuffer {
		b.instruction("bufinfo", "", Labelled{"dest", "%size.x"}, b.resource(".xxxx"))
		return
	}
	mip, params := b.arg(catalog.MipLevel), b.Overload.Params
	modifier, mask := "", "xyzw"[:len(params)-mip.width()]
	if params[len(params)-1].Scalar == catalog.Uint {
		modifier = "_uint"
	}
	switch sizes := mask[:len(mask)-1]; {
	case mip.width() > 0:
		mask = sizes + "w"
	case b.object.Multisampled:
		mask = sizes
	}
	if mip.width() == 0 {
		mip = constants(Uint32, 0)
	}
	b.instruction("resinfo", modifier, Labelled{"dest", "%size." + mask}, source("mip", mip), b.resource(".xyzw"))
	switch {
	case b.object.Multisampled && b.model >= target.Model41:
		b.instruction("sampleinfo", modifier, Labelled{"dest", "%samples.x"}, b.resource(".x"))
	case b.object.Multisampled:
		b.note("Model 4.0 has no sampleinfo, so the sample count is the declared %d.", b.Element.Samples)
	}
}

// read writes an instruction, or its _s variant if the status is used.
func (b *dxbc) read(op, modifier string, operands ...Labelled) {
	if b.readsStatus() {
		op, operands = op+"_s", slices.Insert(operands, 1, Labelled{"status", b.status()})
	}
	b.instruction(op, modifier, operands...)
}

func (b *dxbc) instruction(op, modifier string, operands ...Labelled) {
	values := make([]string, len(operands))
	for i, operand := range operands {
		values[i] = operand.Value
	}
	line := op + modifier + " " + strings.Join(values, ", ")
	b.lines = append(b.lines, line)
	b.record(op, line, operands)
}

func (b *dxbc) status() string {
	if !b.readsStatus() {
		return "null"
	}
	return "%" + b.arg(catalog.Status).name + ".x"
}

func (b *dxbc) address() Labelled { return source("address", b.arg(catalog.Location)) }

func (b *dxbc) resource(swizzle string) Labelled {
	return Labelled{"resource", register(&b.Texture, b.object.Register, "resource") + swizzle}
}

func (b *dxbc) sampler(channel string) Labelled {
	return Labelled{"sampler", register(&b.Sampler, 's', "sampler") + channel}
}

// register names a resource by its register, or by its name where the compiler will choose one.
func register(r *Resource, class byte, fallback string) string {
	index := component{known: true}
	if r.Index != nil {
		index = r.Index.vector("index", Uint32, 1).parts[0]
	}
	switch name := "%" + nameOf(r.Name, fallback); {
	case r.HasRegister && index.known:
		return string(class) + strconv.Itoa(r.Register+int(integer(index.value)))
	case r.HasRegister:
		return fmt.Sprintf("%c[%%%s + %d]", class, index.name, r.Register)
	case r.Index != nil:
		return name + "[" + dxbcValue(index, Uint32) + "]"
	default:
		return name
	}
}

func immediateOffset(offset vector) string {
	if offset.isZero() {
		return ""
	}
	axes := []string{"0", "0", "0"}
	for i, part := range offset.parts {
		axes[i] = dxbcValue(part, Int32)
	}
	return "_aoffimmi(" + strings.Join(axes, ",") + ")"
}

// source writes an operand that is read. A vector has four components, of which the unused ones repeat x or are 0.
func source(label string, v vector) Labelled {
	if v.isKnown() {
		parts := v.parts
		if v.width() > 1 {
			parts = slices.Concat(parts, constants(v.scalar, 0, 0).parts[:4-v.width()])
		}
		values := make([]string, len(parts))
		for i, part := range parts {
			values[i] = dxbcValue(part, v.scalar)
		}
		return Labelled{label, "l(" + strings.Join(values, ", ") + ")"}
	}
	if v.width() == 1 {
		return Labelled{label, "%" + v.name}
	}
	base, swizzle := splitSwizzle(v.name, v.width())
	return Labelled{label, "%" + base + "." + swizzle + strings.Repeat(swizzle[:1], 4-v.width())}
}

func dxbcValue(c component, scalar Scalar) string {
	switch {
	case !c.known:
		return "%" + c.name
	case scalar.isFloat():
		return strconv.FormatFloat(float64(float32(c.value)), 'f', 6, 64)
	}
	return strconv.Itoa(int(int32(integer(c.value))))
}
