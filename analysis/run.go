package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/probe"
	"hlsl-lsp/analysis/project"
	"hlsl-lsp/analysis/run"
	"hlsl-lsp/analysis/unit"
)

// The parts of an Execution.
type (
	RunResult  = run.Result
	Limit      = run.Limit
	Assumption = run.Assumption
	Step       = run.Step
	Kernel     = run.Kernel
	Problem    = run.Problem
	Written    = run.Written
	Numbers    = run.Numbers
)

// Execution is the outcome of running a shader. Exactly one of its first three fields is set.
type Execution struct {
	Result *RunResult
	// Errors is what the compiler would refuse the shader for.
	Errors []*Diagnostic
	Limit  *Limit
	// Notes says what is wrong with comments, settings and the files that they name, and what could not be read.
	Notes []string
}

// Run runs a file's pixel or compute shader on the CPU: the first of its default build, or else of any. progress may be nil.
// The error is for what keeps it from starting, such as a mistake in the inputs.
func (s *Snapshot) Run(
	ctx context.Context, path string, flags *Flags, inputs *config.Inputs, progress func(done, total int),
) (_ *Execution, err error) {
	defer project.Contain(path, &err)
	units, err := s.Units(ctx, path, Choice{Flags: flags})
	if err != nil {
		return nil, err
	}
	if len(units) == 0 {
		return nil, fmt.Errorf("%s: %w", path, ErrNoShader)
	}
	chosen := unitToRun(units)
	if mistakes := chosen.Plan.Settings.Errors; len(mistakes) > 0 {
		return nil, mistakes[0]
	}
	findings := s.NewFindings()
	if err := findings.Add(ctx, chosen); err != nil {
		return nil, err
	}
	e := &Execution{Errors: slices.DeleteFunc(findings.List(), func(d *Diagnostic) bool { return d.Severity != Error })}
	if len(e.Errors) > 0 {
		return e, nil
	}
	chosen.Use(func(u *unit.Unit) {
		err = s.execute(ctx, u, run.Options{Inputs: inputs, Files: &s.workspace.textures, Progress: progress}, e)
	})
	if limit, ok := errors.AsType[*Limit](err); ok {
		e.Limit, err = limit, nil
	}
	return e, err
}

func entryToRun(u *unit.Unit) *flow.Entry {
	if i := slices.IndexFunc(u.Entries, run.CanRun); i >= 0 {
		return u.Entries[i]
	}
	return nil
}

func unitToRun(units []*Unit) *Unit {
	runnable := slices.DeleteFunc(slices.Clone(units), func(u *Unit) bool { return unit.Ask(u, entryToRun) == nil })
	if len(runnable) > 0 {
		units = runnable
	}
	return units[max(0, slices.IndexFunc(units, func(u *Unit) bool { return u.Plan.Default }))]
}

func (s *Snapshot) execute(ctx context.Context, u *unit.Unit, options run.Options, e *Execution) (err error) {
	entry := entryToRun(u)
	if entry == nil {
		return fmt.Errorf("%s has no pixel or compute shader to run; name one with -T and -E, as in -T ps_6_0 -E main", u.Main.Path)
	}
	supplier := probe.NewSupplier(u, entry, options.Files)
	options.Supplier = supplier
	if e.Result, err = run.Prepare(u, entry).Run(ctx, options); err != nil {
		return err
	}
	e.Notes = supplier.Problems
	for _, mistake := range e.Result.Mistakes {
		e.Notes = append(e.Notes, mistake.Error())
	}
	if u.Program.Incomplete() {
		e.Notes = append(e.Notes, u.Main.Path+" could not be read in full, so parts of it are assumed; 'hlsl-lsp check' says why")
	}
	return nil
}

// DescribeAssumption puts an assumption in a few words.
func DescribeAssumption(a *Assumption) string { return probe.AssumptionText(a) }

// DescribeOffset says how far a kernel's centre is from the pixel's.
func DescribeOffset(k *Kernel) string { return probe.OffsetText(k.Centre) }
