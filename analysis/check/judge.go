package check

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/builds"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/project"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/unit"
	"hlsl-lsp/internal/lazy"
	"hlsl-lsp/internal/spelling"
)

// Bounds on the builds that are made to judge the findings of one shader, and to cure one finding.
const maxTrials, maxCures = 48, 3

// judge decides which findings of a build are the shader's fault, and which that of our guess at its options.
//
// A guessed build turns on many options at once. So a finding is looked for again in the build with the fewest options that
// still has its text, and then in builds that turn on other declarations of the names on its line. It is an error only if
// they all have it.
type judge struct {
	*sweep
	project.Build
	// spans holds the places of all the findings, so that one trial of a build serves them all.
	spans []source.Span
	// fromEntry says that one of the findings may need the rules that start from an entry point, which cost the most.
	fromEntry bool
	byPlan    map[string]*trial
	// own holds all the branches that the build enters, once they are asked for.
	own project.BranchSet
}

// trial is what another build makes of the findings' places.
type trial struct {
	plan     *builds.Plan
	entered  project.BranchSet
	findings []*lint.Diagnostic
}

func (w *sweep) newJudge(b project.Build) *judge {
	return &judge{sweep: w, Build: b, byPlan: map[string]*trial{}}
}

// ownFindings takes those of a build that the project gives. What an option cures is no error, since the project's build
// may well set it.
func (j *judge) ownFindings(found []*lint.Diagnostic) {
	found = j.takeHints(found)
	j.noteSpans(found)
	for _, d := range found {
		switch cure, _ := j.cure(d); {
		case cure == nil:
			j.findings.take(j.Plan, []*lint.Diagnostic{d})
		case d.Severity == lint.Error || d.Rule.Severity == lint.Error && d.Rule.Name != "undeclared-name":
			// A name that is only in doubt is dropped, since it is declared in text that the real build has.
			cured := atMostWarning(d)
			flags := strings.Join(builds.When(cure, []*builds.Plan{j.Plan}), " ")
			cured.Notes = append(slices.Clip(d.Notes), lint.Note{Span: d.Span, Message: "this compiles with " + flags})
			j.findings.take(j.Plan, []*lint.Diagnostic{cured})
		}
	}
}

// freshFindings takes those that rest on a branch which this build is the first to enter. The others are in text that
// another build has judged, and come of options that the shader is not built with.
func (j *judge) freshFindings(found []*lint.Diagnostic) {
	isFresh := func(b *builds.Branch) bool { return j.Fresh[b.ID()] }
	found = slices.DeleteFunc(found, func(d *lint.Diagnostic) bool { return !slices.ContainsFunc(j.branchesOf(d), isFresh) })
	switch {
	case j.Plan.Options == nil && j.Stated:
		j.findings.take(j.Plan, found)
	case j.Plan.Options == nil:
		j.ownFindings(found)
	default:
		weighty := j.takeHints(found)
		j.noteSpans(weighty)
		for _, d := range weighty {
			j.weigh(d)
		}
	}
}

// takeHints takes the hints at valid code, and returns the other findings. Trials are few and costly, so a hint gets none,
// and its flags are those of the whole build.
func (j *judge) takeHints(found []*lint.Diagnostic) (weighty []*lint.Diagnostic) {
	var hints []*lint.Diagnostic
	for _, d := range found {
		if d.Severity == lint.Hint && d.Rule.Severity != lint.Error {
			hints = append(hints, d)
		} else {
			weighty = append(weighty, d)
		}
	}
	j.findings.take(j.Plan, hints)
	return weighty
}

func (j *judge) noteSpans(found []*lint.Diagnostic) {
	for _, d := range found {
		j.spans, j.fromEntry = append(j.spans, d.Span), j.fromEntry || d.Rule.StartsFromEntry()
		for _, note := range d.Notes {
			j.spans = append(j.spans, note.Span)
		}
	}
}

func (j *judge) weigh(d *lint.Diagnostic) {
	branches := j.branchesOf(d)
	plan, sure := j.Plan, false
	if least, _ := j.Space.Entering(branches, nil); least != nil {
		if t := j.try(least); t.compiles(branches) {
			if d = t.find(d); d == nil {
				return // It takes options that clash.
			}
			forLine, _ := j.Space.Entering(branches[:1], nil)
			plan, sure = t.plan, forLine != nil && forLine.Key() == least.Key()
		}
	}
	cure, untried := j.cure(d)
	if cure != nil {
		return // One option needs another.
	}
	if j.needsNewerModel(d, plan) {
		return
	}
	if why := j.whyUnknowable(d, plan); why != "" {
		j.ledger.gap(d.Span, why)
		return
	}
	if !sure || untried {
		d = atMostWarning(d)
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
	if name := j.suppliedByBuild(d); name != "" {
		return "needs " + name + ", which the build must supply"
	}
	return ""
}

// suppliedByBuild is the name or the system header that a finding misses, if a real build is likely to have it.
func (j *judge) suppliedByBuild(d *lint.Diagnostic) string {
	if d.Rule.Name == "missing-include" {
		file := j.Source.File(d.Span.File)
		line := file.LineAround(d.Span.Start)
		return systemHeader().FindString(file.Text[line.Start:line.End])
	}
	if d.Rule.Name != "undeclared-name" || d.Severity == lint.Error && !j.Stated {
		return ""
	}
	// A macro that nothing defines is dropped from the tokens, so it is known only as the cause.
	names := []string{d.Cause}
	for _, token := range tokensIn(j.Unit, d.Span) {
		names = append(names, token.String())
	}
	for _, name := range names {
		if strings.Contains(d.Message, "'"+name+"'") && (strings.ToUpper(name) == name || j.isNamedElsewhere(name, d.Span.File)) {
			return name
		}
	}
	return ""
}

var systemHeader = lazy.Regexp(`<[^<>]+>`)

// isNamedElsewhere reports whether another file of the project has a word, or a header's comment does, as when it asks its
// includer for a function. One that only this file's code has is a slip.
func (j *judge) isNamedElsewhere(name string, own source.FileID) bool {
	file := j.Source.File(own)
	mentions := func(comment source.Span) bool { return spelling.ContainsWord(file.Slice(comment), name) }
	if file != j.Main && slices.ContainsFunc(j.Scan(file).Comments, mentions) {
		return true
	}
	paths, _ := j.Sources(j.RootOf(j.Main.Path)) // What can be listed is searched.
	return slices.ContainsFunc(paths, func(path string) bool {
		file, err := j.Read(path)
		return err == nil && file.ID != own && spelling.ContainsWord(file.Text, name)
	})
}

// cure looks for a build that compiles a finding's branches and does not have it. untried says that one might have been missed.
func (j *judge) cure(d *lint.Diagnostic) (cure *builds.Plan, untried bool) {
	if fallbacks := j.fallbacksFor(d); fallbacks != nil {
		needed := j.branchesOf(d)[:1]
		if plan := j.Space.Avoiding(needed, fallbacks); plan != nil {
			if t := j.try(plan); t.compiles(needed) && t.find(d) == nil {
				return plan, false
			}
		}
	}
	if d.Rule.Severity != lint.Error {
		return nil, false
	}
	candidates, inForce := j.declarations(d)
	if len(candidates) == 0 {
		return nil, false
	}
	// A note that points at a declaration must not hold the build to that one.
	branches := j.branchesOf(d)
	branches = append(branches[:1], slices.DeleteFunc(branches[1:], func(b *builds.Branch) bool { return slices.Contains(inForce, b) })...)
	for range maxCures {
		if len(candidates) == 0 {
			break
		}
		plan, taken := j.Space.Entering(branches, candidates)
		if len(taken) == 0 {
			return nil, false
		}
		switch t := j.try(plan); {
		case t == nil:
			untried = true
		case t.compiles(branches) && t.find(d) == nil:
			return plan, false
		}
		candidates = slices.DeleteFunc(candidates, func(b *builds.Branch) bool { return slices.Contains(taken, b) })
	}
	if len(candidates) > 0 {
		_, taken := j.Space.Entering(branches, candidates)
		untried = untried || len(taken) > 0
	}
	return nil, untried
}

// try checks the findings' declarations in another build. It returns nil past the limit.
func (j *judge) try(plan *builds.Plan) *trial {
	key := plan.Key()
	if known := j.byPlan[key]; known != nil || j.trials >= maxTrials {
		return known
	}
	u := j.Unit
	if key != j.Plan.Key() {
		j.trials++
		text := j.Preprocess(j.Ctx, plan)
		j.Space.Learn(text)
		u = j.Declare(plan, text)
	}
	t := &trial{plan: plan}
	j.byPlan[key] = t
	if unfit, _ := j.Space.Shun(u.Source); unfit {
		return t
	}
	t.entered = project.EnteredBy(u.Source)
	only := map[int]bool{}
	u.Use(func(u *unit.Unit) {
		for _, span := range j.spans {
			if i, inside := u.Program.DeclAt(span.File, span.Start); inside {
				only[i] = true
			}
		}
	})
	options := lint.Options{Whole: func(source.FileID) bool { return true }, Only: only, SkipEntries: !j.fromEntry}
	t.findings = j.findings.run(j.Ctx, u, options).Findings
	return t
}

// compiles reports whether the trial, which may be nil, enters all of some branches.
func (t *trial) compiles(branches []*builds.Branch) bool {
	return t != nil && !slices.ContainsFunc(branches, func(b *builds.Branch) bool { return !t.entered[b.ID()] })
}

func (t *trial) find(like *lint.Diagnostic) *lint.Diagnostic {
	var found *lint.Diagnostic
	for _, d := range t.findings {
		if d.Rule == like.Rule && d.Span == like.Span && (found == nil || d.Message == like.Message) {
			found = d
		}
	}
	return found
}
