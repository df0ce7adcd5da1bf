// Package initconfig proposes a project's first shadertoolsconfig.json from what the checker infers.
//
// A stated target makes the checker strict, so a shader that relies on macros from its build would turn red.
// The proposal is therefore tried out, and such a shader is left to inference.
package initconfig

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// Proposal is a configuration file, with figures for the user.
type Proposal struct {
	Text string
	// Stated counts the Shaders that are given a target, and Folders the places to find includes in.
	Shaders, Stated, Folders int
	// Read counts the shaders whose target each build file gives. They are left to it, so that the two cannot drift apart.
	Read map[string]int
	// Unchecked counts the lines that were checked before, and are in branches that the stated targets skip.
	Unchecked int
}

// compilation is what a file group states.
type compilation struct{ profile, entry string }

// draft is the configuration while it is worked out.
type draft struct {
	folder string
	// root is false where a configuration file further up applies, which is to keep applying.
	root     bool
	sources  []string
	targets  map[string]compilation
	includes includes
	read     map[string]int
}

// errorKey names an error from one check to the next.
type errorKey struct {
	rule *analysis.Rule
	span source.Span
}

// Propose works out a configuration for an absolute folder that has none. It writes nothing.
func Propose(ctx context.Context, folder string) (*Proposal, error) {
	w := analysis.NewWorkspace()
	w.SetRoots([]string{folder})
	bare, path := w.Snapshot(), filepath.Join(folder, config.FileName)
	before := bare.Check(ctx, []string{folder}, nil, nil)
	if len(before.Failures) > 0 {
		return nil, before.Failures[0]
	}
	known := map[errorKey]bool{}
	for _, d := range before.Diagnostics {
		known[errorKey{d.Rule, d.Span}] = d.Severity == analysis.Error || known[errorKey{d.Rule, d.Span}]
	}
	isNewError := func(d *analysis.Diagnostic) bool {
		return d.Severity == analysis.Error && !known[errorKey{d.Rule, d.Span}]
	}

	d := &draft{folder: folder, root: len(bare.Settings(path).Files) == 0, targets: map[string]compilation{}, read: map[string]int{}}
	if err := d.infer(ctx, bare); err != nil {
		return nil, err
	}
	if _, err := w.Open(path, d.text(), 1); err != nil {
		return nil, err
	}
	trial := w.Snapshot()
	maps.DeleteFunc(d.targets, func(shader string, _ compilation) bool {
		report := trial.Check(ctx, []string{shader}, nil, nil)
		return len(report.Failures) > 0 || slices.ContainsFunc(report.Diagnostics, isNewError)
	})

	text := d.text()
	if _, err := w.Open(path, text, 2); err != nil {
		return nil, err
	}
	after := w.Snapshot().Check(ctx, []string{folder}, nil, nil)
	if i := slices.IndexFunc(after.Diagnostics, isNewError); i >= 0 {
		mistake := after.Diagnostics[i]
		return nil, fmt.Errorf("nothing was written, because the inferred settings bring an error in %s: %s", bare.Path(mistake.Span.File),
			mistake.Message)
	}
	proposal := &Proposal{Text: text, Shaders: before.Shaders, Stated: len(d.targets), Read: d.read,
		Folders: len(d.includes.dirs) + len(d.includes.virtual), Unchecked: max(0, before.Coverage.Checked-after.Coverage.Checked)}
	return proposal, errors.Join(append(after.Failures, ctx.Err())...)
}

func (d *draft) infer(ctx context.Context, s *analysis.Snapshot) (err error) {
	if d.sources, err = s.Sources(d.folder); err != nil {
		return err
	}
	shaders, err := s.Shaders(d.folder)
	if err != nil {
		return err
	}
	searched := map[search]bool{}
	for _, shader := range shaders {
		units, err := s.Units(ctx, shader, analysis.Choice{})
		if err != nil {
			return err
		}
		for _, unit := range units {
			noteSearches(searched, unit)
		}
		if len(units) > 0 && units[0].Plan.Origin == analysis.FromBuildFile {
			d.read[units[0].Plan.BuildFile.Path]++
		}
		if len(units) != 1 {
			continue
		}
		if c, ok := compilationOf(units[0]); ok {
			d.targets[shader] = c
		}
	}
	d.includes = includesFor(s.View, searched)
	return nil
}

// compilationOf gives the one way in which a shader is compiled, if it has only one and that is certain.
func compilationOf(u *analysis.Unit) (compilation, bool) {
	entries := slices.DeleteFunc(slices.Clone(u.EntryPoints), func(e analysis.EntryPoint) bool { return e.PatchConstant })
	if u.Plan.Origin != analysis.Inferred || u.Plan.Engine != "" || u.Plan.Partial || u.Plan.Focus != u.Plan.Main || len(entries) == 0 {
		return compilation{}, false
	}
	first := entries[0]
	profile := (&target.Target{Stage: first.Stage, Model: first.Model}).Profile()
	if !slices.ContainsFunc(entries, func(e analysis.EntryPoint) bool {
		return e.Stage.Prefix() != target.Library.Prefix() || e.Stage == target.NoStage
	}) {
		return compilation{profile: profile}, true
	}
	return compilation{profile, first.Symbol}, len(entries) == 1 && !first.Guessed && first.Stage != target.NoStage
}
