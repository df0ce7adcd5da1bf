package builtin

import "hlsl-lsp/analysis/target"

// Points is a set of the places at which a value enters or leaves a stage.
type Points uint32

// The points.
const (
	VertexIn Points = 1 << iota
	VertexOut
	HullIn
	HullPointIn
	HullPointOut
	PatchConstantIn
	PatchConstantOut
	DomainIn
	DomainPointIn
	DomainOut
	GeometryIn
	GeometryVertexIn
	GeometryOut
	PixelIn
	PixelOut
	ComputeIn
	MeshIn
	MeshVertexOut
	MeshPrimitiveOut
	AmplificationIn

	// betweenStages is where one stage hands a vertex to the next.
	betweenStages = VertexOut | HullPointIn | HullPointOut | DomainPointIn | DomainOut | GeometryVertexIn | GeometryOut | PixelIn
	// PatchData is where a patch's own values pass from the hull shader to the domain shader.
	PatchData = PatchConstantOut | DomainIn
	// OwnSemantics is where a semantic may be the author's own.
	OwnSemantics = VertexIn | betweenStages | PatchData | MeshVertexOut | MeshPrimitiveOut
	threadInputs = ComputeIn | MeshIn | AmplificationIn
)

// ValueType is what a system value must be declared as.
type ValueType uint8

// The types.
const (
	AnyType   ValueType = iota
	Floats              // Of any shape.
	OneFloat            //
	Float3              //
	Float4              //
	OneUint             //
	OneFlag             // A bool or an integer.
	OneBool             //
	UpTo3Ints           //
)

// SemanticUse is where a system value may stand, and as what.
type SemanticUse struct {
	// System is where the pipeline gives the value its meaning, and Plain where it is carried like any other.
	System, Plain Points
	Type          ValueType
	// LastIndex is the highest index that the name may have.
	LastIndex int
	// Model is the first that has the value, or 0.
	Model target.Model
}

const anyIndex = 1 << 30

// Use says where the system value may stand, and as what.
func (s *Semantic) Use() SemanticUse { return semanticUses[s.Name] }

var semanticUses = map[string]SemanticUse{
	"SV_Position":               {System: betweenStages | MeshVertexOut, Plain: VertexIn | PatchData, Type: Float4},
	"SV_VertexID":               {System: VertexIn, Type: OneUint},
	"SV_InstanceID":             {System: VertexIn, Plain: betweenStages, Type: OneUint},
	"SV_StartVertexLocation":    {System: VertexIn, Model: target.Model68},
	"SV_StartInstanceLocation":  {System: VertexIn, Model: target.Model68},
	"SV_ClipDistance":           {System: betweenStages | MeshVertexOut, Plain: VertexIn | PatchData, Type: Floats, LastIndex: anyIndex},
	"SV_CullDistance":           {System: betweenStages | MeshVertexOut, Plain: VertexIn | PatchData, Type: Floats, LastIndex: anyIndex},
	"SV_RenderTargetArrayIndex": {System: betweenStages | MeshPrimitiveOut, Plain: VertexIn | PatchData, Type: OneUint},
	"SV_ViewportArrayIndex":     {System: betweenStages | MeshPrimitiveOut, Plain: VertexIn | PatchData, Type: OneUint},
	"SV_ViewID": {System: VertexIn | HullIn | PatchConstantIn | DomainIn | GeometryIn | PixelIn | MeshIn,
		Model: target.Model61},
	"SV_PrimitiveID": {
		System: HullIn | PatchConstantIn | DomainIn | GeometryIn | GeometryOut | PixelIn | MeshPrimitiveOut, Type: OneUint,
	},
	"SV_ShadingRate":   {System: betweenStages | MeshPrimitiveOut, Type: OneUint, Model: target.Model64},
	"SV_CullPrimitive": {System: PixelIn | MeshPrimitiveOut, Type: OneBool},

	"SV_OutputControlPointID": {System: HullIn},
	"SV_DomainLocation":       {System: DomainIn},
	"SV_TessFactor":           {System: PatchData, Type: Floats, LastIndex: anyIndex},
	"SV_InsideTessFactor":     {System: PatchData, Type: Floats, LastIndex: anyIndex},
	"SV_GSInstanceID":         {System: GeometryIn},

	"SV_IsFrontFace":       {System: GeometryOut | PixelIn, Type: OneFlag},
	"SV_SampleIndex":       {System: PixelIn, Type: OneUint},
	"SV_Coverage":          {System: PixelIn | PixelOut, Type: OneUint},
	"SV_InnerCoverage":     {System: PixelIn},
	"SV_Barycentrics":      {System: PixelIn, Type: Float3, LastIndex: 1, Model: target.Model61},
	"SV_Target":            {System: PixelOut, LastIndex: 7},
	"SV_Depth":             {System: PixelOut, Type: OneFloat},
	"SV_DepthLessEqual":    {System: PixelOut, Type: OneFloat},
	"SV_DepthGreaterEqual": {System: PixelOut, Type: OneFloat},
	"SV_StencilRef":        {System: PixelOut, Type: OneUint},

	"SV_DispatchThreadID": {System: threadInputs, Type: UpTo3Ints, LastIndex: anyIndex},
	"SV_GroupID":          {System: threadInputs, Type: UpTo3Ints, LastIndex: anyIndex},
	"SV_GroupThreadID":    {System: threadInputs, Type: UpTo3Ints, LastIndex: anyIndex},
	"SV_GroupIndex":       {System: threadInputs, Type: OneFlag, LastIndex: anyIndex},
	"SV_DispatchGrid":     {},
}
