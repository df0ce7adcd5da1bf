package builtin

import (
	"strings"

	"hlsl-lsp/analysis/target"
)

// Uniformity is the widest set of threads that is sure to receive the same value.
type Uniformity uint8

// From the narrowest to the widest.
const (
	PerThread Uniformity = iota
	// PerPrimitive values are the same across a quad of pixels, but a wave can hold several primitives.
	PerPrimitive
	// PerGroup values are the same across a thread group, and so across a wave.
	PerGroup
	PerDraw
)

// Semantic is a system value.
type Semantic struct {
	Name string
	// AsInput and AsOutput are the stage that an entry point most likely has if it receives or returns
	// the value, or target.NoStage. An attribute is stronger evidence: a mesh shader receives SV_GroupID
	// as a compute shader does, and a domain shader returns SV_Position as a vertex shader does.
	AsInput, AsOutput target.Stage
	Uniformity        Uniformity
	Doc               string
}

// LookupSemantic returns the system value of that name, or nil. It ignores letter case and an index,
// as in "sv_target1".
func LookupSemantic(name string) *Semantic {
	name = strings.TrimRight(name, "0123456789")
	for i := range semantics {
		if len(semantics[i].Name) == len(name) && strings.EqualFold(semantics[i].Name, name) {
			return &semantics[i]
		}
	}
	return nil
}

// Semantics returns every system value.
func Semantics() []Semantic { return semantics }

const none = target.NoStage

var semantics = []Semantic{
	{"SV_Position", target.Pixel, target.Vertex, PerThread, "A vertex's position in clip space, which a pixel shader receives in pixels."},
	{"SV_VertexID", target.Vertex, none, PerThread, "The vertex's index."},
	{"SV_InstanceID", none, none, PerThread, "The instance's number within the draw."},
	{"SV_StartVertexLocation", target.Vertex, none, PerDraw, "The draw's first vertex, or its base vertex if indexed."},
	{"SV_StartInstanceLocation", target.Vertex, none, PerDraw, "The draw's first instance."},
	{"SV_ClipDistance", none, none, PerThread, "A signed distance to a plane. The negative side is clipped away."},
	{"SV_CullDistance", none, none, PerThread, "A signed distance to a plane. A primitive wholly on the negative side is dropped."},
	{"SV_RenderTargetArrayIndex", none, none, PerPrimitive, "The slice of the render target that the primitive is drawn to."},
	{"SV_ViewportArrayIndex", none, none, PerPrimitive, "The viewport that the primitive is drawn to."},
	{"SV_ViewID", none, none, PerPrimitive, "The view being drawn, under view instancing."},
	{"SV_PrimitiveID", none, none, PerPrimitive, "The primitive's number within the instance."},
	{"SV_ShadingRate", none, none, PerPrimitive, "How many pixels one run of the pixel shader covers."},
	{"SV_CullPrimitive", none, target.Mesh, PerPrimitive, "Whether a mesh shader drops the primitive."},

	{"SV_OutputControlPointID", target.Hull, none, PerThread, "The control point that this thread produces."},
	{"SV_DomainLocation", target.Domain, none, PerThread, "The vertex's position within its patch."},
	{"SV_TessFactor", target.Domain, none, PerPrimitive, "How finely each edge of the patch is divided."},
	{"SV_InsideTessFactor", target.Domain, none, PerPrimitive, "How finely the inside of the patch is divided."},
	{"SV_GSInstanceID", target.Geometry, none, PerThread, "Which run of an instanced geometry shader this is."},

	{"SV_IsFrontFace", target.Pixel, none, PerPrimitive, "Whether the primitive faces the viewer."},
	{"SV_SampleIndex", target.Pixel, none, PerThread, "The sample being shaded. Reading it makes the shader run once for each."},
	{"SV_Coverage", target.Pixel, target.Pixel, PerThread, "A bit for each covered sample."},
	{"SV_InnerCoverage", target.Pixel, none, PerThread, "Whether the primitive covers the whole pixel, under conservative rasterization."},
	{"SV_Barycentrics", target.Pixel, none, PerThread, "The weights of the triangle's corners at this pixel."},
	{"SV_Target", none, target.Pixel, PerThread, "The value for a render target."},
	{"SV_Depth", none, target.Pixel, PerThread, "Replaces the pixel's depth."},
	{"SV_DepthLessEqual", none, target.Pixel, PerThread, "Replaces the pixel's depth with one that is no greater."},
	{"SV_DepthGreaterEqual", none, target.Pixel, PerThread, "Replaces the pixel's depth with one that is no less."},
	{"SV_StencilRef", none, target.Pixel, PerThread, "Replaces the reference value of the stencil test."},

	{"SV_DispatchThreadID", target.Compute, none, PerThread, "The thread's position in the whole dispatch."},
	{"SV_GroupID", target.Compute, none, PerGroup, "The group's position in the dispatch."},
	{"SV_GroupThreadID", target.Compute, none, PerThread, "The thread's position in its group."},
	{"SV_GroupIndex", target.Compute, none, PerThread, "The thread's position in its group, as one number."},
	{"SV_DispatchGrid", none, none, PerGroup, "The field of a record that says how many groups a broadcasting node launches."},
}
