package analysis

import (
	"hlsl-lsp/analysis/builds"
	"hlsl-lsp/analysis/project"
)

// The values that say how a file is compiled. Package project defines them.
type (
	// Flags is compiler flags from a command line or from an editor's settings.
	Flags = project.Flags
	// Plan is one way to compile a shader.
	Plan = builds.Plan
	// Origin says where a plan's profile comes from.
	Origin = builds.Origin
	// Unit is a shader analysed for one plan.
	Unit = project.Unit
	// Choice is what a user has picked for a file.
	Choice = project.Choice
	// Pick is a stage, model, backend or variant that overrides the project's.
	Pick = builds.Pick
	// Route is how a file came to be shown.
	Route = project.Route
	// Bug is a panic of ours, caught so that it costs only one shader.
	Bug = project.Bug
)

// The origins, from the weakest to the strongest.
const (
	Inferred          = builds.Inferred
	FromBuildFile     = builds.FromBuildFile
	FromConfiguration = builds.FromConfiguration
	FromComment       = builds.FromComment
	FromFlags         = builds.FromFlags
)

// MaxGuessedBuilds is the most builds that are guessed for one shader.
const MaxGuessedBuilds = project.MaxGuessedBuilds

// Pickable lists the values that a Pick's Stage, Model and Backend can have.
func Pickable() (stages, models, backends []string) {
	return builds.PickableStages(), builds.PickableModels(), builds.PickableBackends()
}

// CheckOptions reports what is wrong with the Options of a Pick.
func CheckOptions(text string) error {
	_, err := builds.ParseOptions(text)
	return err
}
