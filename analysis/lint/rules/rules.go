// Package rules is the one list of all the rules.
package rules

import (
	"slices"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/lint/binding"
	"hlsl-lsp/analysis/lint/engine"
	"hlsl-lsp/analysis/lint/hazard"
	"hlsl-lsp/analysis/lint/language"
	"hlsl-lsp/analysis/lint/stage"
	"hlsl-lsp/analysis/lint/texture"
)

var all = slices.Concat(language.Rules, texture.Rules, stage.Rules, binding.Rules, hazard.Rules, engine.Rules, toolRules)

// toolRules concern the checker's own input.
var toolRules = []*lint.Rule{lint.BadComment, lint.UnusedIgnore, lint.Configuration, lint.InternalError}

// All lists every rule.
func All() []*lint.Rule { return all }

// Names lists the names of the rules.
func Names() []string {
	names := make([]string, len(all))
	for i, rule := range all {
		names[i] = rule.Name
	}
	return names
}

// Named finds a rule, or returns nil.
func Named(name string) *lint.Rule {
	if i := slices.IndexFunc(all, func(r *lint.Rule) bool { return r.Name == name }); i >= 0 {
		return all[i]
	}
	return nil
}
