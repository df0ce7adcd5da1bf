package emit

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/catalog"
)

const (
	unknownFormat    = "Unknown"
	samplerType      = "%type_sampler"
	sampledImageType = "%type_sampled_image"
)

func (s *spirv) sampledType() string { return spirvType(s.Element.Scalar, 1)[1:] }

// texelType has four components whatever the element has: the rest are discarded afterwards.
func (s *spirv) texelType() string { return spirvType(s.Element.Scalar, 4) }

func (s *spirv) declareImageType() {
	o := s.object
	dimension := [...]string{catalog.Shape1D: "1D", catalog.Shape2D: "2D", catalog.Shape3D: "3D", catalog.ShapeCube: "Cube",
		catalog.ShapeBuffer: "Buffer", catalog.ShapeSubpass: "SubpassData"}[o.Shape]
	name := "%type_" + strings.TrimSuffix(strings.ToLower(dimension), "data") + "_image"
	// For Depth, 2 is "not stated". For Sampled, 1 is a sampled image and 2 a storage image.
	depth, arrayed, multisampled, sampled := 2, 0, 0, 1
	if o.Combined {
		depth = 0
	}
	if o.Arrayed {
		arrayed, name = 1, name+"_array"
	}
	if o.Multisampled {
		multisampled = 1
	}
	if o.Writable || o.Shape == catalog.ShapeSubpass {
		sampled = 2
	}
	format := s.imageFormat()
	s.imageType = s.declare(name,
		fmt.Sprintf("OpTypeImage %%%s %s %d %d %d %d %s", s.sampledType(), dimension, depth, arrayed, multisampled, sampled, format))

	switch {
	case o.Shape == catalog.Shape1D && o.Writable:
		s.require("Image1D")
	case o.Shape == catalog.Shape1D:
		s.require("Sampled1D")
	case o.Shape == catalog.ShapeBuffer && o.Writable:
		s.require("SampledBuffer", "ImageBuffer")
	case o.Shape == catalog.ShapeBuffer:
		s.require("SampledBuffer")
	case o.Shape == catalog.ShapeSubpass:
		s.require("InputAttachment")
	}
	if s.Element.Scalar.is64Bit() {
		s.require("Int64", "Int64ImageEXT", "SPV_EXT_shader_image_int64")
	}
	if slices.Contains(extendedFormats, format) {
		s.require("StorageImageExtendedFormats")
	}
}

var (
	basicFormats = []string{"Rgba32f", "Rgba16f", "R32f", "Rgba8", "Rgba8Snorm", "Rgba32i", "Rgba16i", "Rgba8i", "R32i",
		"Rgba32ui", "Rgba16ui", "Rgba8ui", "R32ui", "R64ui", "R64i"}
	extendedFormats = []string{"Rg32f", "Rg16f", "R11fG11fB10f", "R16f", "Rgba16", "Rgb10A2", "Rg16", "Rg8", "R16", "R8",
		"Rgba16Snorm", "Rg16Snorm", "Rg8Snorm", "R16Snorm", "R8Snorm", "Rg32i", "Rg16i", "Rg8i", "R16i", "R8i",
		"Rgb10a2ui", "Rg32ui", "Rg16ui", "Rg8ui", "R16ui", "R8ui"}
)

// imageFormat is the one that [[vk::image_format]] names, or else the one that DXC guesses from the element type.
func (s *spirv) imageFormat() string {
	if !s.object.Writable && s.object.Shape != catalog.ShapeBuffer {
		return unknownFormat
	}
	name := strings.Replace(s.Texture.Format, "r11g11b10f", "r11fg11fb10f", 1)
	if scalar := s.Element.Scalar; name == "" && scalar != Bool {
		bits, kind := "32", "ui"
		if scalar == Half || scalar.isMinimum() {
			bits = "16"
		} else if scalar.is64Bit() {
			bits = "64"
		}
		if scalar.isFloat() {
			kind = "f"
		} else if scalar.isSigned() {
			kind = "i"
		}
		name = "rgba"[:s.Element.Width] + bits + kind
	}
	for _, format := range slices.Concat(basicFormats, extendedFormats) {
		if strings.EqualFold(format, name) {
			return format
		}
	}
	return unknownFormat
}

func (s *spirv) isCombined() bool { return s.object.Combined || s.Texture.Combined }

// loadTexture gives a sampled image if the texture is combined, and otherwise an image.
func (s *spirv) loadTexture() string {
	if s.loadedTexture != "" {
		return s.loadedTexture
	}
	loadedType, kind := s.imageType, "SampledImage"
	switch o := s.object; {
	case s.isCombined():
		loadedType = s.declare(sampledImageType, "OpTypeSampledImage "+s.imageType)
	case o.Shape == catalog.ShapeBuffer && o.Writable:
		kind = "StorageTexelBuffer"
	case o.Shape == catalog.ShapeBuffer:
		kind = "UniformTexelBuffer"
	case o.Shape == catalog.ShapeSubpass:
		kind = "InputAttachment"
	case o.Writable:
		kind = "StorageImage"
	}
	s.loadedTexture = s.loadResource(&s.Texture, "texture", s.object.Register, loadedType, kind)
	return s.loadedTexture
}

func (s *spirv) image() string {
	loaded := s.loadTexture()
	if !s.isCombined() {
		return loaded
	}
	if s.ids["=image"] == "" {
		s.define("image", "OpImage %s %s", s.imageType, loaded)
	}
	return s.ids["=image"]
}

// sampledImage pairs the texture with the sampler anew for each instruction, as DXC does.
func (s *spirv) sampledImage() string {
	if s.object.Combined || s.Texture.Combined && s.Sampler.Combined {
		return s.loadTexture()
	}
	image := s.image()
	if s.loadedSampler == "" {
		s.loadedSampler = s.loadResource(&s.Sampler, "sampler", 's', s.declare(samplerType, "OpTypeSampler"), "SampledImage")
	}
	pairType := s.declare(sampledImageType, "OpTypeSampledImage "+s.imageType)
	pair := s.define("sampled_image", "OpSampledImage %s %s %s", pairType, image, s.loadedSampler)
	if s.Texture.NonUniform || s.Sampler.NonUniform {
		s.decorate(pair, "NonUniform")
	}
	return pair
}

func (s *spirv) loadResource(r *Resource, fallback string, class byte, loadedType, kind string) string {
	name := nameOf(r.Name, fallback)
	variable := s.newID(name)
	s.variables = append(s.variables, spirvVariable{variable, loadedType, r})
	switch {
	case r.HasBinding:
		s.bind(variable, r.Set, r.Binding)
	case r.HasRegister:
		s.bind(variable, r.Space, r.Register+s.Target.Vulkan.ShiftOf(cmp.Or(r.Class, class), r.Space))
	}
	if r.Unbounded || r.Heap {
		s.require("RuntimeDescriptorArray", "SPV_EXT_descriptor_indexing")
	}
	pointer := variable
	if r.Index != nil {
		index := s.value(r.Index.vector(name+"_index", Uint32, 1))
		pointer = s.define(name+"_element", "OpAccessChain %%_ptr_UniformConstant_%s %s %s", loadedType[1:], variable, index)
	}
	loaded := s.define(name+"_loaded", "OpLoad %s %s", loadedType, pointer)
	if r.NonUniform {
		s.require("ShaderNonUniform", kind+"ArrayNonUniformIndexing", "SPV_EXT_descriptor_indexing")
		s.decorate(loaded, "NonUniform")
	}
	return loaded
}

func (s *spirv) bind(variable string, set, binding int) {
	s.decorate(variable, "DescriptorSet "+strconv.Itoa(set))
	s.decorate(variable, "Binding "+strconv.Itoa(binding))
}
