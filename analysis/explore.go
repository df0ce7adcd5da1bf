package analysis

import (
	"context"
	"fmt"
	"strings"

	"hlsl-lsp/analysis/builds"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/lint/rules"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/target"
)

// MaxGuessedBuilds is the most builds that are guessed for one shader, and again for the headers that are read through it.
const MaxGuessedBuilds = 64

// maxStartsTried bounds the search for a build that reaches no #error.
const maxStartsTried = 8

// branchSet holds branches by their name.
type branchSet = map[preprocess.BranchID]bool

// explorer guesses the builds of one shader. Its plans share what is entered, and the limit.
type explorer struct {
	*Snapshot
	ctx context.Context
	// entered is kept apart for each stage where the text depends on it, since such a build has only that stage's entry points.
	entered map[target.Stage]branchSet
	// stagesAlike does without that, for questions that do not depend on the entry point.
	stagesAlike bool
	// read counts the builds that were preprocessed, of which some are found to be of no use.
	read, made int
}

// build is a unit with the branches that it is the first to enter.
type build struct {
	*Unit
	space *builds.Space
	fresh branchSet
}

func (s *Snapshot) newExplorer(ctx context.Context) *explorer {
	return &explorer{Snapshot: s, ctx: ctx, entered: map[target.Stage]branchSet{}}
}

func (e *explorer) enteredFor(plan *Plan) branchSet {
	stage := target.NoStage
	if plan.OneStage && !e.stagesAlike {
		stage = plan.Target.Stage
	}
	if e.entered[stage] == nil {
		e.entered[stage] = branchSet{}
	}
	return e.entered[stage]
}

func (s *Snapshot) spaceOf(u *Unit) *builds.Space {
	return builds.NewSpace(u.Plan, u.Source, s.workspace.macros.Outline)
}

// start is the unit itself or, if that reaches an #error or another language's text, the nearest build that does not.
func (e *explorer) start(u *Unit, space *builds.Space) *Unit {
	plan, text := u.Plan, u.Source
	for range maxStartsTried {
		unfit, news := space.Shun(text)
		switch {
		case !unfit && plan == u.Plan:
			return u
		case !unfit:
			plan.Demand = demandOf(u, space)
			return e.declare(plan, text)
		case !news:
			return u
		}
		if plan, _ = space.Entering(nil, nil); plan == nil {
			break
		}
		if text = e.preprocess(e.ctx, plan); text.Cancelled {
			break
		}
		space.Learn(text)
	}
	return u
}

// demandOf is the first #error of a unit that is not the last resort of a choice between branches, or nil.
func demandOf(u *Unit, space *builds.Space) *preprocess.Problem {
	for _, problem := range u.Source.Problems {
		b := space.BranchAt(problem.Span)
		if problem.Kind == preprocess.ErrorDirective && b != nil && b.Previous == nil && b.Parent != nil {
			return &problem
		}
	}
	return nil
}

// demandRemark tells the user that a macro which the shader demands was guessed.
func demandRemark(plan *Plan) []*Diagnostic {
	if plan.Demand == nil {
		return nil
	}
	flags := strings.Join(builds.When(plan, []*Plan{plan.Unguessed()}), " ")
	message := fmt.Sprintf(`%s; so the shader is checked with %s. List the build's own macros under "hlsl.preprocessorDefinitions" in %s`,
		plan.Demand.Message, flags, config.FileName)
	return []*Diagnostic{{Rule: rules.Named("preprocessor"), Severity: Info, Span: plan.Demand.Span, Message: message, Cause: flags}}
}

// take notes what a unit enters.
func (e *explorer) take(u *Unit, space *builds.Space) build {
	entered, fresh := e.enteredFor(u.Plan), branchSet{}
	for id := range u.Source.Entered() {
		if !entered[id] {
			entered[id], fresh[id] = true, true
		}
	}
	return build{u, space, fresh}
}

// cover makes builds until each of some branches is entered or given up. It returns those that the limit cut off.
func (e *explorer) cover(space *builds.Space, branches []*builds.Branch, visit func(build)) (cutOff []*builds.Branch) {
	c := &builds.Cover{Space: space, Entered: e.enteredFor(space.Base()), Read: func(plan *Plan) *preprocess.Result {
		if e.made >= MaxGuessedBuilds || e.read >= 2*MaxGuessedBuilds {
			return nil
		}
		e.read++
		if text := e.preprocess(e.ctx, plan); !text.Cancelled && e.ctx.Err() == nil {
			return text
		}
		return nil
	}}
	c.Want(branches)
	for plan, text, fresh := c.Next(); plan != nil; plan, text, fresh = c.Next() {
		e.made++
		visit(build{e.declare(plan, text), space, fresh})
	}
	return c.Pending()
}
