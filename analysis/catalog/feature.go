package catalog

import "math/bits"

// Features is a set of optional Direct3D 12 features. The bits are those of a compiled shader's feature flags.
type Features uint64

// The features that a texture operation can need.
const (
	Doubles                 Features = 1 << 0
	UAVsAtEveryStage        Features = 1 << 2
	MinimumPrecision        Features = 1 << 4
	TiledResources          Features = 1 << 8
	TypedUAVLoadFormats     Features = 1 << 11
	RasterizerOrderedViews  Features = 1 << 12
	Int64                   Features = 1 << 15
	Native16Bit             Features = 1 << 18
	SamplerFeedback         Features = 1 << 21
	MeshDerivatives         Features = 1 << 24
	ResourceHeapIndexing    Features = 1 << 25
	SamplerHeapIndexing     Features = 1 << 26
	AdvancedTextureOps      Features = 1 << 29
	WritableMSAATextures    Features = 1 << 30
	SampleCmpGradientOrBias Features = 1 << 31
)

// Feature describes one optional feature.
type Feature struct {
	// Name is what DXC's listing calls it.
	Name string
	// Bit is its place in the feature flags.
	Bit int
	// Query is the D3D12_FEATURE to give CheckFeatureSupport, and Field is what to test in the answer.
	Query, Field string
}

const options = "D3D12_FEATURE_D3D12_OPTIONS"

var features = [...]Feature{
	{"Double-precision floating point", 0, options, "DoublePrecisionFloatShaderOps"},
	{"UAVs at every shader stage", 2, "D3D12_FEATURE_FEATURE_LEVELS", "MaxSupportedFeatureLevel >= D3D_FEATURE_LEVEL_11_1"},
	{"Minimum-precision data types", 4, options, "MinPrecisionSupport"},
	{"Tiled resources", 8, options, "TiledResourcesTier >= D3D12_TILED_RESOURCES_TIER_2"},
	{"Typed UAV Load Additional Formats", 11, options, "TypedUAVLoadAdditionalFormats"},
	{"Raster Ordered UAVs", 12, options, "ROVsSupported"},
	{"64-Bit integer", 15, options + "1", "Int64ShaderOps"},
	{"Use native low precision", 18, options + "4", "Native16BitShaderOpsSupported"},
	{"Sampler feedback", 21, options + "7", "SamplerFeedbackTier"},
	{"Derivatives in mesh and amplification shaders", 24, options + "9", "DerivativesInMeshAndAmplificationShadersSupported"},
	{"Resource descriptor heap indexing", 25, options, "ResourceBindingTier >= D3D12_RESOURCE_BINDING_TIER_3"},
	{"Sampler descriptor heap indexing", 26, options, "ResourceBindingTier >= D3D12_RESOURCE_BINDING_TIER_3"},
	{"Advanced Texture Ops", 29, options + "14", "AdvancedTextureOpsSupported"},
	{"Writeable MSAA Textures", 30, options + "14", "WriteableMSAATexturesSupported"},
	{"SampleCmp with gradient or bias", 31, options + "21", "SampleCmpGradientAndBiasSupported"},
}

// List describes the features of the set, in the order of their bits.
func (f Features) List() []Feature {
	list := make([]Feature, 0, bits.OnesCount64(uint64(f)))
	for _, feature := range features {
		if f>>feature.Bit&1 != 0 {
			list = append(list, feature)
		}
	}
	return list
}
