package builtin

import (
	"strings"
	"sync"

	"hlsl-lsp/analysis/target"
)

// Subject is a set of things that an attribute can stand on.
type Subject uint16

// The subjects.
const (
	OnLoop Subject = 1 << iota
	OnIf
	OnSwitch
	OnOtherStatement
	OnFunction
	OnParameter
	OnField
	OnGlobal
	OnLocal
	OnBuffer
	OnType

	OnStatement   = OnLoop | OnIf | OnSwitch | OnOtherStatement
	onDeclaration = OnFunction | OnParameter | OnField | OnGlobal | OnLocal | OnBuffer | OnType
	onSignature   = OnFunction | OnParameter | OnField
)

// AttributeUse is where an attribute may stand and what it takes.
type AttributeUse struct {
	On Subject
	// Args has a letter for each argument: 'i' for an integer, 'f' for a literal number, 's' for a string and 'x' for
	// anything. Those after the first Required are optional.
	Args     string
	Required int
	// Variadic lets the last of Args repeat.
	Variadic bool
	// Values lists what the first argument may be. If it is empty, any string will do.
	Values []string
	// Stages is the entry points that may have the attribute, or 0 for any. With EarlyStages, DXC checks
	// that for SPIR-V too.
	Stages      target.StageSet
	EarlyStages bool
}

// imageFormats is what vk::image_format takes.
const imageFormats = `unknown rgba32f rgba16f r32f rgba8 rgba8snorm rg32f rg16f r11g11b10f r16f rgba16 rgb10a2 rg16 rg8 r16 r8 rgba16snorm
	rg16snorm rg8snorm r16snorm r8snorm rgba32i rgba16i rgba8i r32i rg32i rg16i rg8i r16i r8i rgba32ui rgba16ui rgba8ui r32ui rgb10a2ui
	rg32ui rg16ui rg8ui r16ui r8ui r64ui r64i`

const stageNames = `pixel vertex geometry hull domain compute raygeneration intersection anyhit closesthit miss callable mesh amplification
	node library`

var (
	inHull         = target.Stages(target.Hull)
	inGeometry     = target.Stages(target.Geometry)
	inNode         = target.Stages(target.Node)
	inPixel        = target.Stages(target.Pixel)
	inThreadGroups = target.Stages(target.Compute, target.Mesh, target.Amplification, target.Node)
)

// attributeRows gives the arguments as AttributeUse.Args does, with "|" before the optional ones and "*" after one that repeats.
var attributeRows = []struct {
	names        string
	on           Subject
	args, values string
	stages       target.StageSet
	early        bool
}{
	{names: "unroll", on: OnLoop, args: "|i"},
	{names: "loop fastopt allow_uav_condition", on: OnLoop},
	{names: "branch flatten", on: OnIf | OnSwitch},
	{names: "forcecase call", on: OnSwitch},

	{names: "Test", on: OnFunction},
	{names: "TestCase", on: OnFunction, args: "|x*"},
	{names: "WarpSize", on: OnFunction, args: "i|i"},
	{names: "Ignore", on: onDeclaration | OnStatement, args: "|x"},

	{names: "shader", on: OnFunction, args: "s", values: stageNames},
	{names: "numthreads", on: OnFunction, args: "iii", stages: inThreadGroups},
	{names: "WaveSize", on: OnFunction, args: "i|ii", stages: inNode | target.Stages(target.Compute), early: true},
	{names: "GroupSharedLimit", on: onDeclaration, args: "i", stages: inThreadGroups, early: true},
	{names: "RootSignature", on: OnFunction, args: "s"},
	{names: "earlydepthstencil", on: OnFunction, stages: inPixel},
	{names: "WaveOpsIncludeHelperLanes noinline", on: OnFunction},
	{names: "clipplanes", on: OnFunction, args: "x|xxxxx", stages: target.Stages(target.Vertex)},
	{names: "maxvertexcount instance", on: OnFunction, args: "i", stages: inGeometry},
	{names: "domain", on: OnFunction, args: "s", values: "tri quad isoline", stages: inHull | target.Stages(target.Domain)},
	{names: "partitioning", on: OnFunction, args: "s", values: "integer fractional_even fractional_odd pow2"},
	{names: "outputtopology", on: OnFunction, args: "s", values: "point line triangle triangle_cw triangle_ccw"},
	{names: "outputcontrolpoints", on: OnFunction, args: "i", stages: inHull},
	{names: "patchconstantfunc", on: OnFunction, args: "s", stages: inHull},
	{names: "maxtessfactor", on: OnFunction, args: "f", stages: inHull},
	{names: "experimental", on: OnFunction, args: "ss"},
	{names: "wavesensitive raypayload maybe_unused nodiscard deprecated noreturn", on: onDeclaration | OnStatement, args: "|x*"},

	{names: "NodeLaunch", on: OnFunction, args: "s", values: "broadcasting coalescing thread", stages: inNode, early: true},
	{names: "NodeIsProgramEntry", on: OnFunction, stages: inNode, early: true},
	{names: "NodeID", on: onDeclaration, args: "s|i", stages: inNode, early: true},
	{names: "NodeShareInputOf", on: OnFunction, args: "s|i", stages: inNode, early: true},
	{names: "NodeLocalRootArgumentsTableIndex NodeMaxRecursionDepth", on: OnFunction, args: "i", stages: inNode, early: true},
	{names: "NodeDispatchGrid NodeMaxDispatchGrid", on: OnFunction, args: "iii", stages: inNode, early: true},
	{names: "NodeTrackRWInputSharing AllowSparseNodes UnboundedSparseNodes", on: onDeclaration},
	{names: "NodeArraySize MaxRecordsSharedWith", on: onDeclaration, args: "x"},
	{names: "MaxRecords", on: onDeclaration, args: "i"},

	{names: "vk::binding", on: OnGlobal | OnBuffer, args: "i|i"},
	{names: "vk::counter_binding vk::input_attachment_index vk::constant_id", on: OnGlobal, args: "i"},
	{names: "vk::combinedImageSampler", on: OnGlobal, args: "|x*"}, // The rule on combined samplers says more.
	{names: "vk::image_format", on: OnGlobal, args: "s", values: imageFormats},
	{names: "vk::push_constant", on: OnGlobal},
	{names: "vk::shader_record_ext vk::shader_record_nv", on: OnGlobal | OnBuffer},
	{names: "vk::offset", on: OnField, args: "i"},
	{names: "vk::location vk::index", on: onSignature, args: "i"},
	{
		names: "vk::builtin", on: onSignature, args: "s",
		values: "PointSize HelperInvocation BaseVertex BaseInstance DrawIndex DeviceIndex ViewportMaskNV",
	},
	{names: "vk::aliased_pointer", on: OnGlobal | OnLocal | OnParameter},
	{names: `vk::post_depth_coverage vk::early_and_late_tests vk::depth_unchanged vk::stencil_ref_unchanged_front
		vk::stencil_ref_greater_equal_front vk::stencil_ref_less_equal_front vk::stencil_ref_unchanged_back
		vk::stencil_ref_greater_equal_back vk::stencil_ref_less_equal_back`, on: OnFunction},

	{names: "vk::ext_instruction", on: OnFunction, args: "i|s"},
	{names: "vk::ext_capability", on: onDeclaration | OnStatement, args: "i"},
	{names: "vk::ext_extension", on: onDeclaration | OnStatement, args: "s"},
	{names: "vk::ext_decorate vk::ext_decorate_id vk::ext_decorate_string", on: onDeclaration, args: "i|x*"},
	{names: "vk::ext_storage_class", on: OnGlobal | OnLocal | OnParameter, args: "i"},
	{names: "vk::ext_builtin_input vk::ext_builtin_output", on: OnGlobal | OnLocal | OnParameter, args: "i"},
	{names: "vk::ext_literal vk::ext_reference", on: OnParameter},
	{names: "vk::ext_type_def", on: OnFunction, args: "ii"},
	{names: "vk::spvexecutionmode", on: OnFunction, args: "i"},
}

var attributeUses = sync.OnceValue(func() map[string]*AttributeUse {
	uses := map[string]*AttributeUse{}
	for _, row := range attributeRows {
		args, variadic := strings.CutSuffix(row.args, "*")
		required, optional, _ := strings.Cut(args, "|")
		use := &AttributeUse{
			On: row.on, Args: required + optional, Required: len(required), Variadic: variadic,
			Values: strings.Fields(row.values), Stages: row.stages, EarlyStages: row.early,
		}
		for name := range strings.FieldsSeq(row.names) {
			uses[name] = use
		}
	}
	return uses
})

// Use says where the attribute may stand and what it takes.
func (a *Attribute) Use() *AttributeUse { return attributeUses()[a.Name] }
