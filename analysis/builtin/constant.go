package builtin

// Constant is a predeclared uint.
type Constant struct {
	Name string
	// Enum is the name of the group that the constant belongs to, if it has one.
	Enum  string
	Value uint32
	Doc   string
}

// LookupConstant returns the constant of that name, or nil.
func LookupConstant(name string) *Constant {
	for i := range constants {
		if constants[i].Name == name {
			return &constants[i]
		}
	}
	return nil
}

// Constants returns every constant.
func Constants() []Constant { return constants }

// LookupEnum returns the group of constants of that name, or nil. As a type it is an alias of uint.
func LookupEnum(name string) *Word { return findWord(enums, name) }

// Enums returns every named group of constants.
func Enums() []Word { return enums }

var enums = []Word{
	{"RAY_FLAG", "Options for tracing a ray."},
	{"RAYQUERY_FLAG", "Options for a RayQuery."},
	{"COMMITTED_STATUS", "What a RayQuery has hit."},
	{"CANDIDATE_TYPE", "What a RayQuery asks the shader to decide on."},
	{"MEMORY_TYPE_FLAG", "The memory that a Barrier orders."},
	{"BARRIER_SEMANTIC_FLAG", "How far a Barrier reaches, and whether it waits."},
}

var constants = []Constant{
	{"RAY_FLAG_NONE", "RAY_FLAG", 0, "No special treatment."},
	{"RAY_FLAG_FORCE_OPAQUE", "RAY_FLAG", 0x1, "Treats all geometry as opaque."},
	{"RAY_FLAG_FORCE_NON_OPAQUE", "RAY_FLAG", 0x2, "Treats no geometry as opaque."},
	{"RAY_FLAG_ACCEPT_FIRST_HIT_AND_END_SEARCH", "RAY_FLAG", 0x4, "Stops at the first accepted hit, which need not be the closest."},
	{"RAY_FLAG_SKIP_CLOSEST_HIT_SHADER", "RAY_FLAG", 0x8, "Runs no closest-hit shader."},
	{"RAY_FLAG_CULL_BACK_FACING_TRIANGLES", "RAY_FLAG", 0x10, "Passes through the backs of triangles."},
	{"RAY_FLAG_CULL_FRONT_FACING_TRIANGLES", "RAY_FLAG", 0x20, "Passes through the fronts of triangles."},
	{"RAY_FLAG_CULL_OPAQUE", "RAY_FLAG", 0x40, "Passes through opaque geometry."},
	{"RAY_FLAG_CULL_NON_OPAQUE", "RAY_FLAG", 0x80, "Passes through geometry that is not opaque."},
	{"RAY_FLAG_SKIP_TRIANGLES", "RAY_FLAG", 0x100, "Passes through all triangles."},
	{"RAY_FLAG_SKIP_PROCEDURAL_PRIMITIVES", "RAY_FLAG", 0x200, "Passes through all procedural primitives."},
	{"RAY_FLAG_FORCE_OMM_2_STATE", "RAY_FLAG", 0x400, "Reads opacity micromaps as opaque or transparent, never unknown."},

	{"RAYQUERY_FLAG_NONE", "RAYQUERY_FLAG", 0, "No special treatment."},
	{"RAYQUERY_FLAG_ALLOW_OPACITY_MICROMAPS", "RAYQUERY_FLAG", 0x1, "Lets the query meet opacity micromaps."},

	{"COMMITTED_NOTHING", "COMMITTED_STATUS", 0, "No hit has been accepted."},
	{"COMMITTED_TRIANGLE_HIT", "COMMITTED_STATUS", 1, "The accepted hit is on a triangle."},
	{"COMMITTED_PROCEDURAL_PRIMITIVE_HIT", "COMMITTED_STATUS", 2, "The accepted hit is on a procedural primitive."},

	{"CANDIDATE_NON_OPAQUE_TRIANGLE", "CANDIDATE_TYPE", 0, "The candidate is a triangle that is not opaque."},
	{"CANDIDATE_PROCEDURAL_PRIMITIVE", "CANDIDATE_TYPE", 1, "The candidate is a procedural primitive."},

	{"UAV_MEMORY", "MEMORY_TYPE_FLAG", 0x1, "Writable resources."},
	{"GROUP_SHARED_MEMORY", "MEMORY_TYPE_FLAG", 0x2, "Groupshared variables."},
	{"NODE_INPUT_MEMORY", "MEMORY_TYPE_FLAG", 0x4, "A node's input records."},
	{"NODE_OUTPUT_MEMORY", "MEMORY_TYPE_FLAG", 0x8, "A node's output records."},
	{"ALL_MEMORY", "MEMORY_TYPE_FLAG", 0xf, "Every kind of memory that the stage has."},

	{"GROUP_SYNC", "BARRIER_SEMANTIC_FLAG", 0x1, "Waits for every thread of the group."},
	{"GROUP_SCOPE", "BARRIER_SEMANTIC_FLAG", 0x2, "Makes writes visible to the group."},
	{"DEVICE_SCOPE", "BARRIER_SEMANTIC_FLAG", 0x4, "Makes writes visible to the whole device."},
	{"REORDER_SCOPE", "BARRIER_SEMANTIC_FLAG", 0x8, "Makes writes visible across a reordering of threads."},

	{"SAMPLER_FEEDBACK_MIN_MIP", "", 0, "Feedback that records the finest mip wanted in each region."},
	{"SAMPLER_FEEDBACK_MIP_REGION_USED", "", 1, "Feedback that records which regions of each mip were wanted."},
	{"HIT_KIND_NONE", "", 0, "Nothing was hit."},
	{"HIT_KIND_TRIANGLE_FRONT_FACE", "", 0xfe, "The front of a triangle was hit."},
	{"HIT_KIND_TRIANGLE_BACK_FACE", "", 0xff, "The back of a triangle was hit."},
	{"CLUSTER_ID_INVALID", "", 0xffffffff, "The geometry has no clusters."},
	{"RAYTRACING_PIPELINE_FLAG_NONE", "", 0, "No special treatment."},
	{"RAYTRACING_PIPELINE_FLAG_SKIP_TRIANGLES", "", 0x100, "Every ray passes through triangles."},
	{"RAYTRACING_PIPELINE_FLAG_SKIP_PROCEDURAL_PRIMITIVES", "", 0x200, "Every ray passes through procedural primitives."},
	{"RAYTRACING_PIPELINE_FLAG_ALLOW_OPACITY_MICROMAPS", "", 0x400, "Rays may meet opacity micromaps."},

	{"STATE_OBJECT_FLAG_ALLOW_LOCAL_DEPENDENCIES_ON_EXTERNAL_DEFINITONS", "",
		0x1, "This state object may use what another defines."}, //nolint:misspell // DXC's spelling
	{"STATE_OBJECT_FLAGS_ALLOW_LOCAL_DEPENDENCIES_ON_EXTERNAL_DEFINITONS", "",
		0x1, "An older name for the same STATE_OBJECT_FLAG."}, //nolint:misspell // DXC's spelling
	{"STATE_OBJECT_FLAG_ALLOW_EXTERNAL_DEPENDENCIES_ON_LOCAL_DEFINITIONS", "", 0x2, "Another state object may use what this one defines."},
	{"STATE_OBJECT_FLAGS_ALLOW_EXTERNAL_DEPENDENCIES_ON_LOCAL_DEFINITIONS", "", 0x2, "An older name for the same STATE_OBJECT_FLAG."},
	{"STATE_OBJECT_FLAG_ALLOW_STATE_OBJECT_ADDITIONS", "", 0x4, "This state object can be extended after it is made."},

	{"vk::CrossDeviceScope", "", 0, "The SPIR-V scope of all devices."},
	{"vk::DeviceScope", "", 1, "The SPIR-V scope of one device."},
	{"vk::WorkgroupScope", "", 2, "The SPIR-V scope of a thread group."},
	{"vk::SubgroupScope", "", 3, "The SPIR-V scope of a wave."},
	{"vk::InvocationScope", "", 4, "The SPIR-V scope of one thread."},
	{"vk::QueueFamilyScope", "", 5, "The SPIR-V scope of a queue family."},
}
