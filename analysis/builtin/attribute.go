package builtin

import "strings"

// Attribute is what can stand in square brackets before a declaration or statement.
type Attribute struct {
	Name string
	// Params names the arguments, for display. Trailing ones are often optional.
	Params string
	Doc    string
}

// LookupAttribute returns the attribute of that name, or nil. It ignores letter case, as DXC does
// between single brackets.
func LookupAttribute(name string) *Attribute {
	for i := range attributes {
		if len(attributes[i].Name) == len(name) && strings.EqualFold(attributes[i].Name, name) {
			return &attributes[i]
		}
	}
	return nil
}

// Attributes returns every attribute.
func Attributes() []Attribute { return attributes }

var attributes = []Attribute{
	// Statements
	{"unroll", "count", "Repeats the loop's body in place of the loop."},
	{"loop", "", "Keeps the loop as a loop."},
	{"fastopt", "", "Shortens compilation by analysing the loop less."},
	{"allow_uav_condition", "", "Lets the loop's exit depend on a read of a writable resource."},
	{"branch", "", "Runs only the side that is taken."},
	{"flatten", "", "Runs every side and selects the result."},
	{"forcecase", "", "Keeps the switch as a switch."},
	{"call", "", "Makes each case a subroutine."},

	// Functions
	{"shader", "stage", "Makes the function an entry point of the given stage."},
	{"numthreads", "x, y, z", "The size of a thread group."},
	{"WaveSize", "minimum, maximum, preferred", "The wave sizes that the shader can run with."},
	{"GroupSharedLimit", "bytes", "The most groupshared memory that the shader may use."},
	{"RootSignature", "text", "The root signature to compile into the shader."},
	{"earlydepthstencil", "", "Runs the depth and stencil tests before the pixel shader."},
	{"WaveOpsIncludeHelperLanes", "", "Makes helper lanes take part in wave operations."},
	{"wavesensitive", "", "Marks a function whose result depends on which lanes are active."},
	{"clipplanes", "planes", "User clip planes, for feature level 9."},
	{"maxvertexcount", "count", "The most vertices that one run of a geometry shader outputs."},
	{"instance", "count", "How many times a geometry shader runs for each primitive."},
	{"domain", "kind", "The shape of a patch: tri, quad or isoline."},
	{"partitioning", "mode", "How tessellation factors are rounded."},
	{"outputtopology", "kind", "The primitives that the tessellator or a mesh shader produces."},
	{"outputcontrolpoints", "count", "How many control points a hull shader outputs."},
	{"patchconstantfunc", "name", "The function that computes a patch's tessellation factors."},
	{"maxtessfactor", "factor", "The largest tessellation factor that a hull shader returns."},
	{"noinline", "", "Asks that calls to the function stay calls."},
	{"experimental", "name, value", "Passes a setting through to the compiled function."},

	// Declarations
	{"raypayload", "", "Marks a struct as a ray payload, whose fields say which stages read and write them."},
	{"maybe_unused", "", "Silences the warning for an unused declaration."},
	{"nodiscard", "", "Warns where the result is unused."},
	{"deprecated", "message", "Warns where the declaration is used."},
	{"noreturn", "", "States that the function never returns."},

	// Tests, which compilers ignore
	{"Test", "", "Marks a function as a test, for 'hlsl-lsp test'."},
	{"TestCase", "arguments", "Runs a test once with these arguments."},
	{"WarpSize", "x, y", "The lanes of the wave that runs a test. The default is 2 by 2."},
	{"Ignore", "reason", "Skips a test."},

	// Work graphs
	{"NodeLaunch", "mode", "How records launch the node: broadcasting, coalescing or thread."},
	{"NodeIsProgramEntry", "", "Lets the node receive records from outside the graph."},
	{"NodeID", "name, index", "The name of a node, or of the node that an output leads to."},
	{"NodeLocalRootArgumentsTableIndex", "index", "The node's entry in the table of local root arguments."},
	{"NodeShareInputOf", "name, index", "Launches the node with the records of another."},
	{"NodeDispatchGrid", "x, y, z", "How many groups each record launches."},
	{"NodeMaxDispatchGrid", "x, y, z", "The most groups that a record may launch."},
	{"NodeMaxRecursionDepth", "depth", "How deeply the node may launch itself."},
	{"NodeTrackRWInputSharing", "", "Allows FinishedCrossGroupSharing on records of this type."},
	{"NodeArraySize", "count", "The number of nodes in an array of outputs."},
	{"MaxRecords", "count", "The most records that an input or output carries."},
	{"MaxRecordsSharedWith", "output", "Draws on another output's allowance of records."},
	{"AllowSparseNodes", "", "Allows an output to lead to no node."},
	{"UnboundedSparseNodes", "", "Allows an array of outputs of any size, with gaps."},

	// Vulkan
	{"vk::binding", "binding, set", "The resource's place in a descriptor set."},
	{"vk::counter_binding", "binding", "The binding of a structured buffer's counter."},
	{"vk::combinedImageSampler", "", "Joins the texture and sampler that share a binding into one descriptor."},
	{"vk::image_format", "format", "The format of a storage image."},
	{"vk::input_attachment_index", "index", "The attachment that a subpass input reads."},
	{"vk::push_constant", "", "Places the variable in push constants."},
	{"vk::constant_id", "id", "Makes the constant a specialization constant."},
	{"vk::shader_record_ext", "", "Places the buffer in the shader record, under the KHR ray tracing extension."},
	{"vk::shader_record_nv", "", "Places the buffer in the shader record, under the NV ray tracing extension."},
	{"vk::offset", "bytes", "The member's offset in its struct."},
	{"vk::location", "location", "The location of a stage's input or output."},
	{"vk::index", "index", "Which source of dual-source blending an output is."},
	{"vk::builtin", "name", "Binds the variable to a SPIR-V built-in."},
	{"vk::aliased_pointer", "", "States that the buffer pointer may overlap another."},
	{"vk::post_depth_coverage", "", "Makes SV_Coverage hold only the samples that passed the depth and stencil tests."},
	{"vk::early_and_late_tests", "", "Runs the depth and stencil tests both before and after the shader."},
	{"vk::depth_unchanged", "", "Promises that the depth written is the one received."},
	{"vk::stencil_ref_unchanged_front", "", "Promises that the stencil reference of front faces stays the same."},
	{"vk::stencil_ref_greater_equal_front", "", "Promises that the stencil reference of front faces does not fall."},
	{"vk::stencil_ref_less_equal_front", "", "Promises that the stencil reference of front faces does not rise."},
	{"vk::stencil_ref_unchanged_back", "", "Promises that the stencil reference of back faces stays the same."},
	{"vk::stencil_ref_greater_equal_back", "", "Promises that the stencil reference of back faces does not fall."},
	{"vk::stencil_ref_less_equal_back", "", "Promises that the stencil reference of back faces does not rise."},

	// Inline SPIR-V
	{"vk::ext_instruction", "opcode, set", "Makes calls to the function a SPIR-V instruction."},
	{"vk::ext_capability", "capability", "Requires a SPIR-V capability."},
	{"vk::ext_extension", "name", "Requires a SPIR-V extension."},
	{"vk::ext_decorate", "decoration, literals", "Adds an OpDecorate."},
	{"vk::ext_decorate_id", "decoration, ids", "Adds an OpDecorateId."},
	{"vk::ext_decorate_string", "decoration, strings", "Adds an OpDecorateString."},
	{"vk::ext_storage_class", "class", "The variable's SPIR-V storage class."},
	{"vk::ext_builtin_input", "id", "Binds the variable to a built-in input, by number."},
	{"vk::ext_builtin_output", "id", "Binds the variable to a built-in output, by number."},
	{"vk::ext_literal", "", "Passes the argument as a literal operand."},
	{"vk::ext_reference", "", "Passes the argument as a pointer."},
	{"vk::ext_type_def", "id, opcode", "Makes a call to the function define a SPIR-V type."},
	{"vk::spvexecutionmode", "mode", "Adds an execution mode to the entry point."},
}
