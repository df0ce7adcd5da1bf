// Package catalog is HLSL's texture API as data: the objects, their methods and subscripts, and where
// each overload is available. One table of methods by shape is expanded for an object when it is first
// asked about. Matching a call's arguments to an overload is left to the caller.
//
// Every value that the package returns is shared and must not be changed.
package catalog

import (
	"sync"

	"hlsl-lsp/analysis/target"
)

// Shape is how an object's texels are addressed.
type Shape uint8

// The shapes. ByteAddress and Structured belong only to the objects of LookupRawBuffer.
const (
	Shape1D Shape = iota
	Shape2D
	Shape3D
	ShapeCube
	ShapeBuffer
	ShapeSubpass
	ShapeByteAddress
	ShapeStructured
)

// Axes is the number of coordinates that name a place in one slice. A cube takes a direction.
func (s Shape) Axes() int {
	switch s {
	case Shape2D, ShapeSubpass:
		return 2
	case Shape3D, ShapeCube:
		return 3
	}
	return 1
}

// Object is a resource type, apart from its element type.
type Object struct {
	Name  string
	Doc   string
	Shape Shape

	Arrayed           bool
	Multisampled      bool
	Writable          bool // Texels can be stored. True of rasterizer-ordered objects, false of feedback maps.
	RasterizerOrdered bool
	Feedback          bool
	Combined          bool // Holds its own sampler, so its methods take none.
	Legacy            bool // A sampler of Direct3D 9, whose methods are written as functions.
	VulkanOnly        bool
	NeedsElement      bool // Has no default template argument. The default is otherwise float4.

	// Register is the register class: 't' or 'u', or 's' if Legacy.
	Register byte
	// MinModel is the first model in which DXIL can use the object.
	MinModel target.Model
	// MinLegacyModel is the first of models 4.0 to 5.1 that has the object, or NoModel.
	MinLegacyModel target.Model

	expansion  sync.Once
	methods    []*Method
	subscripts [subscriptForms][2]*Overload
}

// NoModel is the MinLegacyModel of what models 4.0 to 5.1 lack.
const NoModel target.Model = 0

// Coordinates is the width of a location: the axes, and the slice of an array.
func (o *Object) Coordinates() int {
	if o.Arrayed {
		return o.Shape.Axes() + 1
	}
	return o.Shape.Axes()
}

// HasMips reports whether the object is a view of a mip chain, which is also what can be sampled.
func (o *Object) HasMips() bool {
	return o.Shape <= ShapeCube && !o.Multisampled && !o.Writable && !o.Feedback
}

// Methods lists the object's methods, the sampling ones first.
func (o *Object) Methods() []*Method {
	o.expansion.Do(o.expand)
	return o.methods
}

// Method finds a method by its exact name, or returns nil.
func (o *Object) Method(name string) *Method {
	for _, method := range o.Methods() {
		if method.Name == name {
			return method
		}
	}
	return nil
}

// Subscript is the overload that reads or stores through a subscript, or nil if the object has none.
// Its parameters are in source order, and a store's last one is the Value.
func (o *Object) Subscript(form SubscriptForm, store bool) *Overload {
	o.expansion.Do(o.expand)
	if store {
		return o.subscripts[form][1]
	}
	return o.subscripts[form][0]
}

// LookupObject finds an object by name, such as "Texture2D" or "vk::SampledTexture2D", or returns nil.
func LookupObject(name string) *Object { return objectsByName()[name] }

// Objects lists every object that LookupObject finds.
func Objects() []*Object { return allObjects() }

// LookupRawBuffer finds a byte-address or structured buffer by name, or returns nil.
// These are not textures: the object holds only the forms of Load that report a residency status.
func LookupRawBuffer(name string) *Object {
	for _, object := range rawBuffers() {
		if object.Name == name {
			return object
		}
	}
	return nil
}

var objectsByName = sync.OnceValue(func() map[string]*Object {
	byName := make(map[string]*Object)
	for _, object := range allObjects() {
		byName[object.Name] = object
	}
	return byName
})

type layout struct {
	suffix                string
	shape                 Shape
	arrayed, multisampled bool
	prose                 string
}

var layouts = [...]layout{
	{"Texture1D", Shape1D, false, false, "one-dimensional texture"},
	{"Texture1DArray", Shape1D, true, false, "array of one-dimensional textures"},
	{"Texture2D", Shape2D, false, false, "two-dimensional texture"},
	{"Texture2DArray", Shape2D, true, false, "array of two-dimensional textures"},
	{"Texture2DMS", Shape2D, false, true, "multisampled two-dimensional texture"},
	{"Texture2DMSArray", Shape2D, true, true, "array of multisampled two-dimensional textures"},
	{"Texture3D", Shape3D, false, false, "volume texture"},
	{"TextureCube", ShapeCube, false, false, "cube map, addressed by a direction"},
	{"TextureCubeArray", ShapeCube, true, false, "array of cube maps, addressed by a direction and a cube's index"},
	{"Buffer", ShapeBuffer, false, false, "buffer of formatted elements"},
}

func (l layout) object(name, doc string) *Object {
	return &Object{Name: name, Doc: doc, Shape: l.shape, Arrayed: l.arrayed, Multisampled: l.multisampled,
		Register: 't', MinModel: target.Model60}
}

func (l layout) readOnly() *Object {
	o := l.object(l.suffix, "A read-only "+l.prose+".")
	o.NeedsElement, o.MinLegacyModel = l.multisampled, target.Model40
	if l.shape == ShapeCube && l.arrayed {
		o.MinLegacyModel = target.Model41
	}
	return o
}

func (l layout) writable() *Object {
	if l.shape == ShapeCube {
		return nil
	}
	o := l.object("RW"+l.suffix, "A writable "+l.prose+". It is read and written by integer position, without a sampler.")
	o.Writable, o.NeedsElement, o.Register, o.MinLegacyModel = true, true, 'u', target.Model50
	if l.multisampled {
		o.MinModel, o.MinLegacyModel = target.Model67, NoModel
	}
	return o
}

func (l layout) ordered() *Object {
	o := l.writable()
	if o == nil || l.multisampled {
		return nil
	}
	o.Name, o.RasterizerOrdered = "RasterizerOrdered"+l.suffix, true
	o.Doc = "A writable " + l.prose + ". Pixel shaders that cover the same pixel access it in the order of their primitives."
	return o
}

func (l layout) feedback() *Object {
	if l.shape != Shape2D || l.multisampled {
		return nil
	}
	o := l.object("Feedback"+l.suffix, "A map that records which regions and mips of a paired "+l.suffix+" sampling would read.")
	o.Feedback, o.NeedsElement, o.Register, o.MinModel = true, true, 'u', target.Model65
	return o
}

func (l layout) combined() *Object {
	if l.shape == ShapeBuffer {
		return nil
	}
	name := l.suffix
	if l.shape == ShapeCube {
		name = "TextureCUBE" + name[len("TextureCube"):]
	}
	o := l.object("vk::Sampled"+name, "A read-only "+l.prose+", bound with its sampler as one Vulkan descriptor.")
	o.Combined, o.VulkanOnly = true, true
	return o
}

var allObjects = sync.OnceValue(func() []*Object {
	var objects []*Object
	for _, family := range []func(layout) *Object{layout.readOnly, layout.writable, layout.ordered, layout.feedback, layout.combined} {
		for _, l := range layouts {
			if o := family(l); o != nil {
				objects = append(objects, o)
			}
		}
	}
	single := layout{shape: ShapeSubpass}.object("SubpassInput", "A Vulkan input attachment, read at the pixel being shaded.")
	multi := layout{shape: ShapeSubpass, multisampled: true}.object("SubpassInputMS",
		"A multisampled Vulkan input attachment, read at the pixel being shaded.")
	single.VulkanOnly, multi.VulkanOnly = true, true
	return append(objects, single, multi)
})

var rawBuffers = sync.OnceValue(func() []*Object {
	var objects []*Object
	for _, l := range []layout{
		{suffix: "ByteAddressBuffer", shape: ShapeByteAddress, prose: "buffer addressed in bytes"},
		{suffix: "StructuredBuffer", shape: ShapeStructured, prose: "buffer of structures"},
	} {
		for _, o := range []*Object{l.readOnly(), l.writable(), l.ordered()} {
			o.NeedsElement = l.shape == ShapeStructured
			objects = append(objects, o)
		}
	}
	return objects
})
