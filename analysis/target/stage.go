package target

// Stage is a pipeline stage. The values are those of DXC's __SHADER_STAGE_* macros.
type Stage uint8

// The stages. Library is a profile whose entry points each name their own stage.
const (
	Pixel Stage = iota
	Vertex
	Geometry
	Hull
	Domain
	Compute
	Library
	RayGeneration
	Intersection
	AnyHit
	ClosestHit
	Miss
	Callable
	Mesh
	Amplification
	Node
	// NoStage stands for a stage that nobody stated and nothing reveals.
	NoStage
)

var stageNames = [...]struct{ attribute, prose, prefix string }{
	Pixel:         {"pixel", "pixel", "ps"},
	Vertex:        {"vertex", "vertex", "vs"},
	Geometry:      {"geometry", "geometry", "gs"},
	Hull:          {"hull", "hull", "hs"},
	Domain:        {"domain", "domain", "ds"},
	Compute:       {"compute", "compute", "cs"},
	Library:       {"", "library", "lib"},
	RayGeneration: {"raygeneration", "ray generation", "lib"},
	Intersection:  {"intersection", "intersection", "lib"},
	AnyHit:        {"anyhit", "any-hit", "lib"},
	ClosestHit:    {"closesthit", "closest-hit", "lib"},
	Miss:          {"miss", "miss", "lib"},
	Callable:      {"callable", "callable", "lib"},
	Mesh:          {"mesh", "mesh", "ms"},
	Amplification: {"amplification", "amplification", "as"},
	Node:          {"node", "node", "lib"},
	NoStage:       {"", "unknown", "lib"},
}

// String names the stage as a sentence would: "vertex", "closest-hit".
func (s Stage) String() string { return stageNames[s].prose }

// Prefix is the start of the profile that compiles the stage: "vs", "lib".
func (s Stage) Prefix() string { return stageNames[s].prefix }

// HasThreadGroups reports whether the stage is launched with [numthreads].
func (s Stage) HasThreadGroups() bool {
	return s == Compute || s == Mesh || s == Amplification || s == Node
}

// StageOfAttribute reads the argument of [shader("...")].
func StageOfAttribute(name string) (Stage, bool) {
	for stage, names := range stageNames {
		if name != "" && names.attribute == name {
			return Stage(stage), true
		}
	}
	return NoStage, false
}

// StageSet is a set of stages.
type StageSet uint32

// AllStages holds every stage that can run code.
const AllStages = StageSet(1<<NoStage-1) &^ (1 << Library)

// Stages builds a set.
func Stages(stages ...Stage) StageSet {
	var set StageSet
	for _, stage := range stages {
		set |= 1 << stage
	}
	return set
}

// Has reports whether the stage is in the set.
func (s StageSet) Has(stage Stage) bool { return s&(1<<stage) != 0 }
