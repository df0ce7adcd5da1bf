package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/pages"
)

// Report is the outcome of checking paths.
type Report struct {
	Diagnostics []*lint.Diagnostic
	// Shaders counts the files that were checked.
	Shaders int
	// Failures holds what kept a path from being checked properly: an unreadable file, a *config.Error or a *Bug.
	Failures []error
	// Notes has a line for each file that was passed over: a shader in a dialect that is not understood, or a build file
	// that cannot be read.
	Notes []FileNote
}

// job is one file to check. One that was named may be a header.
type job struct {
	path  string
	named bool
}

// In a longer run the pools save little, and keep alive the shaders that were checked first.
const maxPooledJobs = 16

// Check checks files and folders on every core. progress may be nil, and is called from several goroutines.
func (s *Snapshot) Check(ctx context.Context, paths []string, flags *Flags, progress func(done, total int)) *Report {
	jobs, failures := s.jobs(paths)
	if len(jobs) > maxPooledJobs {
		pages.Disable()
	}
	findings := s.NewFindings()
	findings.Exhaustive = !slices.ContainsFunc(jobs, func(j job) bool { return j.named })
	failed := make([][]error, len(jobs))
	var next, done atomic.Int64
	step := func(s *Snapshot) bool {
		i := int(next.Add(1)) - 1
		if i >= len(jobs) || ctx.Err() != nil {
			return false
		}
		failed[i] = s.checkOne(ctx, jobs[i], flags, findings)
		if progress != nil {
			progress(int(done.Add(1)), len(jobs))
		}
		return true
	}
	// The first shader goes alone, or each core would expand the common headers for itself.
	step(s)
	var workers sync.WaitGroup
	for i := range min(runtime.GOMAXPROCS(0), len(jobs)-1) {
		own := *s
		if i > 0 {
			own.prefixes = &types.Prefixes{}
		}
		workers.Go(func() {
			for step(&own) {
			}
		})
	}
	workers.Wait()
	failures = append(failures, slices.Concat(failed...)...)
	slices.SortStableFunc(failures, func(a, b error) int { return cmp.Compare(a.Error(), b.Error()) })
	failures = slices.CompactFunc(failures, func(a, b error) bool { return a.Error() == b.Error() })
	return &Report{Diagnostics: findings.List(), Shaders: len(jobs), Failures: failures, Notes: findings.notes()}
}

// ErrNoShader is the failure for a folder in which nothing is compiled by itself.
var ErrNoShader = errors.New("no shader found")

func (s *Snapshot) jobs(paths []string) (jobs []job, failures []error) {
	seen := map[string]bool{}
	add := func(path string, named bool) {
		if !seen[path] {
			seen[path], jobs = true, append(jobs, job{path, named})
		}
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			add(source.Absolute(path), true)
			continue
		}
		shaders, err := s.Shaders(path)
		if err == nil && len(shaders) == 0 {
			err = fmt.Errorf("%s: %w", path, ErrNoShader)
		}
		if err != nil {
			failures = append(failures, err)
		}
		for _, shader := range shaders {
			add(shader, false)
		}
	}
	return jobs, failures
}

func (s *Snapshot) checkOne(ctx context.Context, j job, flags *Flags, findings *Findings) (failures []error) {
	add := func(unit *Unit) error {
		for _, mistake := range unit.Plan.Settings.Errors {
			failures = append(failures, mistake)
		}
		findings.addConfigurationWarnings(unit.Plan)
		return findings.Add(ctx, unit)
	}
	var err error
	if j.named {
		var units []*Unit
		units, err = s.Units(ctx, j.path, Choice{Flags: flags})
		for _, unit := range units {
			err = cmp.Or(err, add(unit))
		}
	} else {
		var plans []*Plan
		if plans, err = s.Plans(j.path, flags); err == nil {
			err = s.eachUnit(ctx, plans, add)
		}
		s.workspace.macros.Forget(j.path) // Nothing includes it, so its tokens will not be needed again.
	}
	if err != nil {
		failures = append(failures, err)
	}
	return failures
}
