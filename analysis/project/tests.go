package project

import (
	"slices"

	"hlsl-lsp/analysis/host"
	"hlsl-lsp/analysis/target"
)

// ForTests is a copy of a plan in which our stand-in takes the place of a framework's header, even if that is on disk.
func ForTests(plan *Plan, framework *host.TestFramework) *Plan {
	changed := *plan.Defining([]target.Define{{Name: host.TestRunnerMacro, Value: "1"}})
	changed.Preprocess.ForceInclude = append(slices.Clip(plan.Preprocess.ForceInclude), framework.Header)
	changed.Preprocess.Fallback = func(include, from string) (string, bool) {
		if path, ok := host.StandInNamed(include); ok {
			return path, true
		}
		if path, ok := host.TestStandIn(include); ok || plan.Preprocess.Fallback == nil {
			return path, ok
		}
		return plan.Preprocess.Fallback(include, from)
	}
	return &changed
}
