package check

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/builds"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/project"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// judge decides how sure the findings of one build are. It reads their evidence, may try other builds and may ask the project
// whether it spells a name. It reads no message, and no comment.
//
// With a stated target the rules' word stands. Otherwise it asks three questions:
//
//   - What could supply a name that is missing? See names.go and includes.go.
//   - Does the build exist? The project's own does, but may be given options that we cannot see, so what an option cures is no
//     error. A combination of keywords does. A guessed option may never be used, or only with others, so a finding is looked for
//     again in the build with the fewest options that has its text, and then in those that declare its names in other ways.
//   - Is the finding new? In a guessed build it must stand in a branch that no earlier one entered, or depend on something that
//     differs: see dependents.go.
type judge struct {
	*sweep
	project.Build
	result lint.Result
	// gaps holds what could not be judged, besides the result's own.
	gaps []gap

	// spans holds the places of all the findings, so that one trial of a build serves them all.
	spans []source.Span
	// fromEntry says that one of the findings may need the rules that start from an entry point, which cost the most.
	fromEntry bool
	byPlan    map[string]*trial
	// own holds all the branches that the build enters, once they are asked for.
	own project.BranchSet
}

// newJudge applies the rules to a build.
func (w *sweep) newJudge(b project.Build, options lint.Options) *judge {
	options.MayBeSkipped = w.mayBeSkipped(b.Space)
	return &judge{sweep: w, Build: b, result: w.findings.run(w.Ctx, b.Unit, options), byPlan: map[string]*trial{}}
}

// space is made only when needed, which for an editor's keystroke it seldom is.
func (j *judge) space() *builds.Space {
	if j.Space == nil {
		j.Space = j.SpaceOf(j.Unit)
	}
	return j.Space
}

// takeOwn takes the findings of a build that the project gives, or that a user has picked.
func (j *judge) takeOwn() { j.judgeOwn(j.settleMissing()) }

// settleMissing weighs the names, the includes and the overloads of the whole build together, since their number is a sign too.
func (j *judge) settleMissing() []*lint.Diagnostic {
	return j.settleOverloads(j.settleNames(j.settleIncludes(j.result.Findings)))
}

// takeNew takes those that no earlier build of the sweep could have had.
func (j *judge) takeNew() {
	isFresh := func(b *builds.Branch) bool { return j.Fresh[b.ID()] }
	var fresh, elsewhere []*lint.Diagnostic
	for _, d := range j.settleMissing() {
		if slices.ContainsFunc(j.branchesOf(d), isFresh) {
			fresh = append(fresh, d)
		} else if d.Rule.Severity == lint.Error && d.Cause == "" && !j.judged[placeOf(d)] {
			elsewhere = append(elsewhere, d)
		}
	}
	if j.Plan.Options == nil {
		j.judgeOwn(fresh)
		return
	}
	j.noteSpans(elsewhere)
	for _, d := range j.settle(fresh) {
		j.judgeGuessed(d)
	}
	for _, d := range elsewhere {
		j.judgeDependent(d)
	}
}

// settle decides all that needs no trial, takes the hints, and returns the rest. Trials are few and costly, so a hint gets
// none, and its flags are those of the whole build.
func (j *judge) settle(found []*lint.Diagnostic) (weighty []*lint.Diagnostic) {
	var hints []*lint.Diagnostic
	for _, d := range found {
		if d.Rule.Severity == lint.Error && j.Plan.Options == nil {
			j.judged[placeOf(d)] = true
		}
		d = j.settleVariations(d)
		switch {
		case d == nil:
		case d.Severity == lint.Hint && (d.Rule.Severity != lint.Error || d.Evidence.Rival.File != 0):
			hints = append(hints, d)
		default:
			weighty = append(weighty, d)
		}
	}
	j.findings.take(j.Plan, hints)
	j.noteSpans(weighty)
	return weighty
}

func (j *judge) judgeOwn(found []*lint.Diagnostic) {
	for _, d := range j.settle(found) {
		if !j.Stated {
			d = j.unlessCured(d)
		}
		if d != nil {
			j.take(j.Plan, d)
		}
	}
}

// unlessCured lowers a finding of the project's build that an option cures. It is nil if the shader merely needs the option.
func (j *judge) unlessCured(d *lint.Diagnostic) *lint.Diagnostic {
	d = j.unlessVaried(d, j.Plan)
	if d == nil {
		return nil
	}
	cure, _ := j.cure(d, j.Plan, nil)
	switch {
	case cure == nil:
		return d
	case d.Rule.Severity != lint.Error || d.Evidence.Missing != nil:
		return nil
	}
	return j.curedBy(d, cure)
}

func (j *judge) curedBy(d *lint.Diagnostic, cure *builds.Plan) *lint.Diagnostic {
	cured := atMostWarning(d)
	flags := strings.Join(builds.When(cure, []*builds.Plan{j.Plan}), " ")
	cured.Notes = append(slices.Clip(d.Notes), lint.Note{Span: d.Span, Message: "this compiles with " + flags})
	return cured
}

// judgeGuessed weighs a finding in a branch that a guessed build is the first to enter.
func (j *judge) judgeGuessed(d *lint.Diagnostic) {
	branches := j.branchesOf(d)
	plan, sure := j.Plan, false
	if least, _ := j.space().Entering(branches, nil); least != nil {
		if t := j.try(least); t.compiles(branches) {
			again := t.find(d)
			if again == nil {
				j.judgeDependent(d) // It takes more options, which may clash.
				return
			}
			forLine, _ := j.space().Entering(branches[:1], nil)
			plan, sure = t.plan, forLine != nil && forLine.Key() == least.Key() || len(t.plan.Keywords) > 0 && t.plan.IsDeclared()
			if d.Evidence.Missing == nil && d.Evidence.Variations == nil {
				d = again // Its wording may name other types.
			}
		}
	}
	if cured := j.takeUnlessExplained(d, plan, nil, sure); cured && !j.Fresh[branches[0].ID()] {
		j.judgeDependent(d) // The cure may be only to leave the branch that it depends on.
	}
}

// takeUnlessExplained takes a finding of a guessed build, if neither more options nor the real build's values explain it.
func (j *judge) takeUnlessExplained(d *lint.Diagnostic, plan *builds.Plan, pinned []*builds.Branch, sure bool) (cured bool) {
	d = j.unlessVaried(d, plan)
	if d == nil {
		return false
	}
	cure, untried := j.cure(d, plan, pinned)
	if cure != nil || j.needsNewerModel(d, plan) {
		return cure != nil // One option needs another.
	}
	if why := j.whyUnknowable(d, plan); why != "" {
		j.gaps = append(j.gaps, gap{d.Span, why})
		return false
	}
	if !sure || untried {
		d = atMostWarning(d)
	}
	j.take(plan, d)
	return false
}

// take hands a finding on. One that is still an error gets the #include that it may lack.
func (j *judge) take(plan *builds.Plan, d *lint.Diagnostic) {
	j.judged[placeOf(d)] = true
	if d.Severity == lint.Error {
		d = j.withIncludeFix(d)
	}
	j.findings.take(plan, []*lint.Diagnostic{d})
}

// needsNewerModel reports whether a finding goes with the model of a build file, which holds only for that file's own options.
func (j *judge) needsNewerModel(d *lint.Diagnostic, plan *builds.Plan) bool {
	if plan.Origin != builds.FromBuildFile || plan.Target.Model == target.Newest {
		return false
	}
	raised := *plan
	raised.Target.Model = target.Newest
	t := j.try(&raised)
	return t == nil || t.compiles(j.branchesOf(d)) && t.find(d) == nil
}

func atMostWarning(d *lint.Diagnostic) *lint.Diagnostic {
	lowered := *d
	lowered.Severity = max(d.Severity, lint.Warning)
	return &lowered
}

// whyUnknowable says why a finding may be due to something that a real build with these options supplies.
func (j *judge) whyUnknowable(d *lint.Diagnostic, plan *builds.Plan) string {
	if d.Rule.Severity != lint.Error {
		return ""
	}
	placeholders := plan.Placeholders()
	for _, token := range tokensOnLines(j.Unit, d.Span) {
		// A macro may have pasted the name to another.
		isIn := func(name string) bool {
			return token.String() == name || token.FromMacro() && strings.Contains(token.String(), name)
		}
		if i := slices.IndexFunc(placeholders, isIn); i >= 0 {
			return "needs the value of " + placeholders[i]
		}
	}
	if j.isLeftToBuild(d, plan) {
		name := d.Evidence.Missing.Name
		if d.Evidence.Missing.Angled {
			name = "<" + name + ">"
		}
		return "needs " + name + ", which the build must supply"
	}
	return ""
}

// allGaps lists what the build's rules could not judge.
func (j *judge) allGaps() []gap {
	gaps := j.gaps
	add := func(spans []source.Span, reason string) {
		for _, span := range spans {
			gaps = append(gaps, gap{span, reason})
		}
	}
	if slices.ContainsFunc(j.gaps, func(g gap) bool { return g.reason == lacksName }) {
		add(j.result.Invalid, lacksName)
	}
	if j.Source.Incomplete || j.Plan.Partial || !j.result.Whole {
		add(j.result.Unjudged, lacksName)
	} else {
		add(j.result.Unjudged, notUnderstood)
	}
	add(j.result.Unparsed, notParsed)
	return gaps
}
