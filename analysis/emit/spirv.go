package emit

import (
	"errors"
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/target"
)

// SPIRV lowers a call to image instructions for Vulkan. The error says why SPIR-V has no form for it.
func SPIRV(call *Call) (*Preview, error) {
	s, err := lowerToSPIRV(call)
	if err != nil {
		return nil, err
	}
	return s.finish(s.listing(), slices.Concat(s.capabilities, s.extensions), 0), nil
}

func lowerToSPIRV(call *Call) (*spirv, error) {
	if call.Overload != nil && call.Overload.NoSPIRV != "" {
		return nil, errors.New(call.Overload.NoSPIRV)
	}
	l, err := begin(call)
	if err != nil {
		return nil, err
	}
	s := &spirv{lowering: l, ids: map[string]string{}}
	if err := s.whyNoForm(); err != nil {
		return nil, err
	}
	s.declareImageType()
	if s.object.RasterizerOrdered {
		s.require("FragmentShaderPixelInterlockEXT", "SPV_EXT_fragment_shader_interlock")
		s.modes = append(s.modes, "PixelInterlockOrderedEXT")
		s.line("OpBeginInvocationInterlockEXT")
	}
	switch op := s.Overload.Op; {
	case s.Overload.Has(catalog.Filtered):
		s.sample()
	case s.Overload.Has(catalog.Gather):
		s.gather()
	case s.Overload.Has(catalog.Query):
		s.query()
	case op == catalog.OpStore:
		s.store()
	default:
		s.load()
	}
	if s.object.RasterizerOrdered {
		s.line("OpEndInvocationInterlockEXT")
		s.note("One interlock spans all of the shader's accesses to rasterizer-ordered resources.")
	}
	if s.Overload.Has(catalog.ImplicitDerivatives) {
		s.requireDerivativeGroups()
	}
	return s, nil
}

func (s *spirv) whyNoForm() error {
	offset := s.arg(catalog.Offset)
	switch scalar := s.Element.Scalar; {
	case scalar.is16Bit() || scalar == Float64:
		return errors.New("the components of a Vulkan image must be 32 bits wide, or 64-bit integers")
	case offset.width() == 0:
	case s.Overload.Op == catalog.OpLoad && !offset.isEarly():
		return errors.New("for SPIR-V the offset of Load must be a literal")
	case s.Overload.Has(catalog.Filtered) && !offset.isImmediate():
		return errors.New("for Vulkan only a gather can have an offset that is not constant")
	}
	return nil
}

// imageOperand is a bit of the image operands mask with the ids that go with it.
type imageOperand struct {
	name string
	ids  []string
}

func (s *spirv) operand(name string, values ...vector) imageOperand {
	operand := imageOperand{name: name}
	for _, value := range values {
		operand.ids = append(operand.ids, s.value(value))
	}
	return operand
}

// offsetOperand is empty if there is no offset. An offset that the front end cannot evaluate is first
// emitted as Offset. The optimiser then turns a constant one into ConstOffset, or drops it if it is zero,
// but the capability stays.
func (s *spirv) offsetOperand(offset vector, early bool) []imageOperand {
	if offset.width() == 0 {
		return nil
	}
	if !early {
		s.require("ImageGatherExtended")
		if !offset.isImmediate() {
			return []imageOperand{s.operand("Offset", offset)}
		}
		if !offset.isEarly() {
			s.note("DXC asks for ImageGatherExtended because only its optimiser sees that the offset is constant. " +
				"A literal would not need it.")
		}
		if offset.isZero() {
			return nil
		}
	}
	return []imageOperand{s.operand("ConstOffset", offset)}
}

func (s *spirv) sample() {
	fixed := []Labelled{{"sampled image", s.sampledImage()}, {"coordinate", s.value(s.arg(catalog.Location))}}
	op, resultType := "Sample", s.texelType()
	if s.Overload.Has(catalog.Comparison) {
		op, resultType = "SampleDref", "%float"
		fixed = append(fixed, Labelled{"compare value", s.value(s.arg(catalog.CompareValue))})
	}
	var operands []imageOperand
	switch {
	case s.has(catalog.Bias):
		operands = append(operands, s.operand("Bias", s.arg(catalog.Bias)))
	case s.has(catalog.Lod):
		operands = append(operands, s.operand("Lod", s.arg(catalog.Lod)))
	case s.Overload.Op == catalog.OpSampleCmpLevelZero:
		operands = append(operands, s.operand("Lod", constants(Float32, 0)))
	case s.has(catalog.Ddx):
		operands = append(operands, s.operand("Grad", s.arg(catalog.Ddx), s.arg(catalog.Ddy)))
	}
	offset := s.arg(catalog.Offset)
	operands = append(operands, s.offsetOperand(offset, offset.isEarly())...)
	if s.has(catalog.Clamp) {
		s.require("MinLod")
		operands = append(operands, s.operand("MinLod", s.arg(catalog.Clamp)))
	}
	if s.Overload.Has(catalog.ImplicitDerivatives) {
		op += "ImplicitLod"
	} else {
		op += "ExplicitLod"
	}
	s.checkStatus(s.read("result", op, resultType, fixed, operands))
}

func (s *spirv) gather() {
	offsets := s.offsets()
	gather := func(result string, operands []imageOperand) (status string) {
		op, fixed := "Gather", []Labelled{{"sampled image", s.sampledImage()}, {"coordinate", s.value(s.arg(catalog.Location))}}
		if s.Overload.Has(catalog.Comparison) {
			op, fixed = "DrefGather", append(fixed, Labelled{"compare value", s.value(s.arg(catalog.CompareValue))})
		} else {
			fixed = append(fixed, Labelled{"component", s.value(constants(Int32, float64(s.Overload.Channel)))})
		}
		return s.read(result, op, s.texelType(), fixed, operands)
	}
	switch {
	case len(offsets) == 1:
		s.checkStatus(gather("result", s.offsetOperand(offsets[0], offsets[0].isEarly())))
	case !slices.ContainsFunc(offsets, func(offset vector) bool { return !offset.isEarly() || !offset.isKnown() }):
		s.require("ImageGatherExtended")
		s.note("ConstOffsets takes the upper left texel at each offset, whereas DXIL takes a different corner at each.")
		s.checkStatus(gather("result", []imageOperand{{"ConstOffsets", []string{s.offsetArray(offsets)}}}))
	default:
		s.note("The offsets are not all literals, so each takes a gather of its own, of which one component is kept.")
		var status string
		var texels []string
		for i, offset := range offsets {
			result := gatherResult(i, len(offsets))
			status = gather(result, s.offsetOperand(offset, false))
			texels = append(texels,
				s.define("texel_"+"xyzw"[i:i+1], "OpCompositeExtract %%%s %s %d", s.sampledType(), s.ids["="+result], i))
		}
		s.define("result", "OpCompositeConstruct %s %s", s.texelType(), strings.Join(texels, " "))
		s.checkStatus(status)
	}
}

func (s *spirv) load() {
	position, level := s.texelAddress()
	if s.object.Shape == catalog.ShapeSubpass {
		position = constants(Int32, 0, 0)
	}
	fixed := []Labelled{{"image", s.image()}, {"coordinate", s.value(position)}}
	var operands []imageOperand
	if s.object.HasMips() {
		operands = append(operands, s.operand("Lod", level))
	}
	operands = append(operands, s.offsetOperand(s.arg(catalog.Offset), true)...)
	if s.object.Multisampled {
		operands = append(operands, s.operand("Sample", level))
	}
	op := "Fetch"
	if s.object.Writable || s.object.Shape == catalog.ShapeSubpass {
		op = "Read"
	}
	if s.object.Writable && s.imageFormat() == unknownFormat {
		s.require("StorageImageReadWithoutFormat")
	}
	s.checkStatus(s.read("result", op, s.texelType(), fixed, operands))
}

func (s *spirv) store() {
	if s.imageFormat() == unknownFormat {
		s.require("StorageImageWriteWithoutFormat")
	}
	fixed := []Labelled{{"image", s.image()}, {"coordinate", s.value(s.arg(catalog.Location))}, {"texel", s.value(s.arg(catalog.Value))}}
	s.instruction("", "OpImageWrite", "", fixed, " None")
}

func (s *spirv) query() {
	s.require("ImageQuery")
	switch op := s.Overload.Op; op {
	case catalog.OpGetDimensions:
		s.queryDimensions()
	case catalog.OpGetSamplePosition:
		s.instruction("samples", "OpImageQuerySamples", "%uint", []Labelled{{"image", s.image()}}, "")
		s.note("SPIR-V cannot ask for a sample's position, so DXC looks it up in tables of the standard patterns for 1, 2, 4, 8 " +
			"and 16 samples.")
	default:
		fixed := []Labelled{{"sampled image", s.sampledImage()}, {"coordinate", s.value(s.arg(catalog.Location))}}
		levels := s.instruction("levels", "OpImageQueryLod", "%v2float", fixed, "")
		s.define("result", "OpCompositeExtract %%float %s %d", levels, op-catalog.OpCalculateLOD)
	}
}

func (s *spirv) queryDimensions() {
	image := []Labelled{{"image", s.image()}}
	outputs, mip := s.Args, s.arg(catalog.MipLevel)
	if mip.width() > 0 {
		outputs = outputs[1:]
	}
	sizes := outputs
	if mip.width() > 0 || s.object.Multisampled {
		sizes = outputs[:len(outputs)-1]
	}
	// The optimiser removes a query whose outputs are not read. With none read we still show both.
	used := func(list []Operand) bool { return slices.ContainsFunc(list, func(o Operand) bool { return !o.Unused }) }
	if sizeType := spirvType(Uint32, len(sizes)); used(sizes) || !used(outputs) {
		if !s.object.HasMips() {
			s.instruction("size", "OpImageQuerySize", sizeType, image, "")
		} else {
			if mip.width() == 0 {
				mip = constants(Int32, 0)
			}
			s.instruction("size", "OpImageQuerySizeLod", sizeType, []Labelled{image[0], {"mip", s.value(mip)}}, "")
		}
	}
	switch count := outputs[len(sizes):]; {
	case len(count) == 0 || !used(count) && used(sizes):
	case s.object.Multisampled:
		s.instruction("samples", "OpImageQuerySamples", "%uint", image, "")
	default:
		s.instruction("levels", "OpImageQueryLevels", "%uint", image, "")
	}
}

// read writes an instruction that returns texels, in its sparse form if the call has a status, whose id it returns.
func (s *spirv) read(result, op, resultType string, fixed []Labelled, operands []imageOperand) (status string) {
	var names, ids []string
	var labelled []Labelled
	for _, operand := range operands {
		names, ids = append(names, operand.name), append(ids, operand.ids...)
		labelled = append(labelled, Labelled{operand.name, strings.Join(operand.ids, ", ")})
	}
	mask := " None"
	if len(operands) > 0 {
		mask = " " + strings.Join(names, "|") + " " + strings.Join(ids, " ")
	}
	if !s.has(catalog.Status) {
		s.instruction(result, "OpImage"+op, resultType, fixed, mask, labelled...)
		return ""
	}
	s.require("SparseResidency")
	pairType := s.declare("%SparseResidencyStruct", "OpTypeStruct %uint "+resultType)
	pair := s.instruction(result+"_sparse", "OpImageSparse"+op, pairType, fixed, mask, labelled...)
	if s.readsStatus() {
		status = s.define(s.arg(catalog.Status).name, "OpCompositeExtract %%uint %s 0", pair)
	}
	s.define(result, "OpCompositeExtract %s %s 1", resultType, pair)
	return status
}

func (s *spirv) checkStatus(status string) {
	if status != "" && s.Status == StatusChecked {
		// SPIR-V does not need this capability here, but DXC declares it.
		s.require("ImageGatherExtended")
		s.define("mapped", "OpImageSparseTexelsResident %%bool %s", status)
	}
}

// requireDerivativeGroups says how the threads of a group stand in for neighbouring pixels.
func (s *spirv) requireDerivativeGroups() {
	if !s.Stage.HasThreadGroups() {
		return
	}
	vulkan := &s.Target.Vulkan
	if s.Stage == target.Mesh || s.Stage == target.Amplification {
		early := vulkan.Environment == "" || vulkan.Environment == "vulkan1.0" || vulkan.Environment == "vulkan1.1"
		if !slices.Contains(vulkan.Extensions, "SPV_EXT_mesh_shader") && (early || len(vulkan.Extensions) > 0) {
			return
		}
	}
	grouping, extension := "Quads", "SPV_KHR_compute_shader_derivatives"
	if s.ThreadGroup[0]%4 == 0 && s.ThreadGroup[1] == 1 && s.ThreadGroup[2] == 1 {
		grouping = "Linear"
	}
	const nvidia = "SPV_NV_compute_shader_derivatives"
	if slices.Contains(vulkan.Extensions, nvidia) && !slices.Contains(vulkan.Extensions, extension) {
		extension = nvidia
	}
	s.require("ComputeDerivativeGroup"+grouping+"KHR", extension)
	s.modes = append(s.modes, "DerivativeGroup"+grouping+"KHR")
}
