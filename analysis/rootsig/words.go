package rootsig

import "strings"

// clause is a row of the table of what a root signature is made of.
type clause struct {
	name string
	kind Kind
	// class is that of its register, or 0 if it has none.
	class    byte
	settings []string
}

var (
	rootClauses = []clause{
		{name: "RootFlags"},
		{name: "DescriptorTable"},
		{"RootConstants", RootConstants, 'b', []string{"num32BitConstants", "space", "visibility"}},
		{"CBV", RootDescriptor, 'b', descriptorSettings},
		{"SRV", RootDescriptor, 't', descriptorSettings},
		{"UAV", RootDescriptor, 'u', descriptorSettings},
		{"StaticSampler", StaticSampler, 's', strings.Fields(`filter addressU addressV addressW mipLODBias maxAnisotropy comparisonFunc
			borderColor minLOD maxLOD space visibility`)},
	}
	tableClauses = []clause{
		{"CBV", InTable, 'b', rangeSettings},
		{"SRV", InTable, 't', rangeSettings},
		{"UAV", InTable, 'u', rangeSettings},
		{"Sampler", InTable, 's', rangeSettings},
	}
	descriptorSettings = []string{"space", "visibility", "flags"}
	rangeSettings      = []string{"numDescriptors", "space", "offset", "flags"}
)

// joined lists each of the endings after each of the starts.
func joined(starts, endings string) []string {
	var words []string
	for start := range strings.FieldsSeq(starts) {
		for ending := range strings.FieldsSeq(endings) {
			words = append(words, start+ending)
		}
	}
	return words
}

var rootFlags = append(joined("DENY_VERTEX DENY_HULL DENY_DOMAIN DENY_GEOMETRY DENY_PIXEL DENY_AMPLIFICATION DENY_MESH",
	"_SHADER_ROOT_ACCESS"),
	"ALLOW_INPUT_ASSEMBLER_INPUT_LAYOUT", "ALLOW_STREAM_OUTPUT", "LOCAL_ROOT_SIGNATURE", "CBV_SRV_UAV_HEAP_DIRECTLY_INDEXED",
	"SAMPLER_HEAP_DIRECTLY_INDEXED")

var addressModes = joined("TEXTURE_ADDRESS_", "WRAP MIRROR CLAMP BORDER MIRROR_ONCE")

// settingWords lists the words that each setting takes. One that is absent takes only a number.
var settingWords = map[string][]string{
	"visibility":     joined("SHADER_VISIBILITY_", "ALL VERTEX HULL DOMAIN GEOMETRY PIXEL AMPLIFICATION MESH"),
	"numDescriptors": {"unbounded"},
	"offset":         {"DESCRIPTOR_RANGE_OFFSET_APPEND"},
	"flags": {
		"DESCRIPTORS_VOLATILE", "DATA_VOLATILE", "DATA_STATIC", "DATA_STATIC_WHILE_SET_AT_EXECUTE",
		"DESCRIPTORS_STATIC_KEEPING_BUFFER_BOUNDS_CHECKS",
	},
	"filter": joined("FILTER_ FILTER_COMPARISON_ FILTER_MINIMUM_ FILTER_MAXIMUM_", `MIN_MAG_MIP_POINT MIN_MAG_POINT_MIP_LINEAR
		MIN_POINT_MAG_LINEAR_MIP_POINT MIN_POINT_MAG_MIP_LINEAR MIN_LINEAR_MAG_MIP_POINT MIN_LINEAR_MAG_POINT_MIP_LINEAR
		MIN_MAG_LINEAR_MIP_POINT MIN_MAG_MIP_LINEAR ANISOTROPIC`),
	"addressU":       addressModes,
	"addressV":       addressModes,
	"addressW":       addressModes,
	"comparisonFunc": joined("COMPARISON_", "NONE NEVER LESS EQUAL LESS_EQUAL GREATER NOT_EQUAL GREATER_EQUAL ALWAYS"),
	"borderColor":    joined("STATIC_BORDER_COLOR_", "TRANSPARENT_BLACK OPAQUE_BLACK OPAQUE_WHITE OPAQUE_BLACK_UINT OPAQUE_WHITE_UINT"),
}
