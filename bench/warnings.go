package main

import (
	"context"
	"runtime"
	"time"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/lint"
)

// warningsCost compares a check with one that runs only the errors' rules. It works in this process,
// because a rule that the configuration turns off still runs: a header's folder may turn it on again.
func (b *bench) warningsCost() ([]string, error) {
	var times [2][]time.Duration
	for range b.samples {
		for i, withWarnings := range []bool{false, true} {
			runtime.GC()
			start := time.Now()
			if err := checkInProcess(b.project.dir, withWarnings); err != nil {
				return nil, err
			}
			times[i] = append(times[i], time.Since(start))
		}
	}
	without, with := percentile(times[0], 50), percentile(times[1], 50)
	return []string{"The engine with the warnings' rules, over without (elapsed, one thread)", showTime(with),
		showRatio(with, without)}, nil
}

func checkInProcess(dir string, withWarnings bool) error {
	ctx, snapshot := context.Background(), analysis.NewWorkspace().Snapshot()
	shaders, err := snapshot.Shaders(dir)
	if err != nil {
		return err
	}
	findings := snapshot.NewFindings()
	if !withWarnings {
		findings.Only = func(rule *lint.Rule) bool { return rule.Severity == lint.Error && !rule.OnRequest }
	}
	for _, path := range shaders {
		units, err := snapshot.Units(ctx, path, analysis.Choice{})
		if err != nil {
			return err
		}
		for _, unit := range units {
			if err := findings.Add(ctx, unit); err != nil {
				return err
			}
		}
	}
	return nil
}
