package project

import (
	"fmt"
	"strings"
	"sync"

	"hlsl-lsp/analysis/builds"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/infer"
	"hlsl-lsp/analysis/target"
)

// Flags is compiler flags from a command line or from an editor's settings.
type Flags struct {
	Args []string
	// Base is the folder that relative paths in Args start from.
	Base string
	// AllBranches has a check guess further builds from a stated target, as it does from an inferred one.
	AllBranches bool

	once    sync.Once
	alone   target.Target
	applied config.Applied
	err     error
}

// Parse checks the flags, and returns the arguments that are not flags.
func (f *Flags) Parse() (config.Applied, error) {
	if f == nil {
		return config.Applied{}, nil
	}
	f.once.Do(func() {
		f.alone = target.Default()
		f.applied, f.err = config.ApplyFlags(&f.alone, f.Args, f.Base)
	})
	return f.applied, f.err
}

// Plan is one way to compile a shader.
type Plan = builds.Plan

// Plans lists the ways in which a file is compiled as a shader of its own. flags may be nil.
func (s *Snapshot) Plans(path string, flags *Flags) ([]*Plan, error) {
	file, err := s.Read(path)
	if err != nil {
		return nil, err
	}
	applied, err := flags.Parse()
	if err != nil {
		return nil, err
	}
	base := Plan{Main: file, Focus: file, Settings: s.Settings(file.Path)}
	if applied.ProfileStated {
		base.Target, base.Origin, base.Default = flags.alone, builds.FromFlags, true
		return []*Plan{&base}, nil
	}
	base.Preprocess.Fallback = s.includeFallback(file, nil)
	var plans []*Plan
	for _, variant := range base.Settings.Variants {
		plan := base
		plan.Target, plan.Name, plan.Default = variant.Target, variant.Name, variant.Default
		// A profile for a whole folder says little about a header that is read without its includer.
		if s.kindOf(file.Path) == infer.Header {
			plan.Target.Entry, plan.Partial = "", true
		} else if variant.ProfileStated {
			plan.Origin, plan.Profile = builds.FromConfiguration, variant.ProfileAt.Span
		}
		plans = append(plans, s.withComments(&plan)...)
	}
	var all []*Plan
	for _, plan := range plans {
		if flags != nil {
			if _, err := config.ApplyFlags(&plan.Target, flags.Args, flags.Base); err != nil {
				return nil, fmt.Errorf("%s: %w", file.Path, err)
			}
		}
		all = append(all, s.withConventions(plan)...)
	}
	return all, nil
}

// withComments makes a plan for each target comment of the file, or keeps the plan if there is none.
func (s *Snapshot) withComments(base *Plan) []*Plan {
	var plans []*Plan
	for _, comment := range s.Comments(base.Main).Targets {
		plan := *base
		applied, err := comment.Apply(&plan.Target)
		if err != nil {
			continue
		}
		if applied.ProfileStated {
			plan.Origin, plan.Profile = builds.FromComment, comment.Profile
		}
		plan.Name, plan.Default = strings.TrimSpace(base.Name+" "+strings.Join(comment.Args, " ")), base.Default && plans == nil
		plans = append(plans, &plan)
	}
	if plans == nil {
		return []*Plan{base}
	}
	return plans
}
