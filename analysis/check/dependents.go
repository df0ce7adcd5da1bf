package check

import (
	"slices"

	"hlsl-lsp/analysis/builds"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/project"
	"hlsl-lsp/analysis/unit"
)

// A branch can break text that stands outside it: the uses of a macro that it defines, the callers of a function, and the
// users of a field, a variable or a type. This file has those checked again, and weighs what is then found.

// withDependents adds to the declarations that are to be checked those which name something that a build has changed.
func withDependents(b project.Build, only map[int]bool) map[int]bool {
	changed := b.Space.Changed(project.EnteredBy(b.Source))
	if len(changed) == 0 {
		return only
	}
	var isChanged []bool // By name, which is much quicker than a map for every token of a shader.
	mark := func(name preprocess.Name) {
		isChanged = append(isChanged, make([]bool, max(0, int(name)+1-len(isChanged)))...)
		isChanged[name] = true
	}
	for name := range changed {
		mark(name)
	}
	names := func(t preprocess.Token) bool { return int(t.Name) < len(isChanged) && isChanged[t.Name] }
	b.Use(func(u *unit.Unit) {
		for i, decl := range u.Program.Decls() {
			// What is declared with a type that has changed, or that a macro gives, changes too.
			head := decl.HeadTokens()
			for k := 1; k < len(head); k++ {
				if head[k].Kind == preprocess.Identifier && (names(head[k-1]) || only[i] && isTypeFromMacro(head, k-1)) {
					mark(head[k].Name)
				}
			}
			if decl.Name != nil && slices.ContainsFunc(head, func(t preprocess.Token) bool { return only[i] && t.FromMacro() }) {
				mark(decl.Name.Name)
			}
			if !only[i] && slices.ContainsFunc(decl.Tokens, names) {
				only[i] = true
			}
		}
	})
	return only
}

func isTypeFromMacro(tokens []preprocess.Token, i int) bool {
	return tokens[i].FromMacro() && (tokens[i].Kind == preprocess.Identifier || tokens[i].Name == '>')
}

// maxGroundsTried bounds the differences that are tried as the cause of one finding.
const maxGroundsTried = 3

// judgeDependent weighs a finding in text that another build has judged. It counts if one difference brings it about.
func (j *judge) judgeDependent(d *lint.Diagnostic) {
	if d.Severity == lint.Hint || d.Cause != "" || d.Evidence.Rival.File != 0 && !j.Plan.IsDeclared() && !j.hasDeclaredKeywords() {
		return
	}
	branches := j.branchesOf(d)
	if len(branches) == 0 {
		return
	}
	own := branches[:1]
	skipped, entered := j.declarations(d)
	skipped = slices.DeleteFunc(skipped, func(b *builds.Branch) bool { return builds.IsUnconditional(b) })
	entered = slices.DeleteFunc(entered, j.space().StartsIn)
	if j.hasDeclaredKeywords() && j.judgeCombination(d, own, entered, skipped) {
		return
	}
	for _, ground := range entered[:min(len(entered), maxGroundsTried)] {
		// An option may be meant only for the shaders, or the other options, that do not have this line.
		if ground.Body.File != d.Span.File || j.space().Avoiding([]*builds.Branch{ground}, own) != nil {
			continue
		}
		both := []*builds.Branch{own[0], ground}
		if plan, _ := j.space().Entering(both, nil); plan != nil && j.takeIfFound(d, plan, both, false) {
			return
		}
	}
}

// judgeCombination looks for a finding in the builds of keywords alone that declare its names as this one does.
func (j *judge) judgeCombination(d *lint.Diagnostic, own, entered, skipped []*builds.Branch) (found bool) {
	keywords := j.space().OfKeywords()
	var pairings []builds.Pairing
	for _, ground := range entered[:min(len(entered), maxGroundsTried)] {
		pairings = append(pairings, builds.Pairing{Use: own[0], With: ground})
	}
	if d.Evidence.Missing != nil && isAboutName(d) {
		skipped = j.skippedDeclarations(d)
	}
	if len(skipped) > 0 {
		pairings = append(pairings, builds.Pairing{Use: own[0], Without: skipped})
	}
	for _, pairing := range pairings {
		if plan, _ := keywords.Pair([]builds.Pairing{pairing}); plan != nil && j.takeIfFound(d, plan, own, true) {
			return true
		}
	}
	return j.Plan.IsDeclared() && j.takeIfFound(d, j.Plan, own, true)
}

// takeIfFound reports whether a build with some branches has a finding, and then weighs it.
func (j *judge) takeIfFound(d *lint.Diagnostic, plan *builds.Plan, branches []*builds.Branch, sure bool) bool {
	t := j.try(plan)
	if !t.compiles(branches) || t.find(d) == nil {
		return false
	}
	j.judged[placeOf(d)] = true
	if d.Evidence.Missing == nil {
		d = t.find(d) // Its wording may name other types.
	}
	if d.Evidence.Rival.File == 0 || plan.IsDeclared() {
		j.takeUnlessExplained(d, plan, branches, sure)
	}
	return true
}
