package analysis

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/lint/language"
	"hlsl-lsp/analysis/lint/rules"
)

// The values in which findings are reported. A front names them here, and so needs nothing of the rules.
type (
	// Diagnostic is one finding.
	Diagnostic = lint.Diagnostic
	// Note is a related place.
	Note = lint.Note
	// Fix is a set of edits that removes a finding.
	Fix = lint.Fix
	// Edit replaces a span.
	Edit = lint.Edit
	// Rule is one kind of mistake.
	Rule = lint.Rule
	// Severity is how a finding is shown.
	Severity = lint.Severity
)

// The severities.
const (
	Error   = lint.Error
	Warning = lint.Warning
	Info    = lint.Info
	Hint    = lint.Hint
)

// The rules under which a front reports what kept a shader from being checked.
var (
	ConfigurationRule = lint.Configuration
	InternalErrorRule = lint.InternalError
	UnusedLocalRule   = language.UnusedLocal
)

// Rules lists every rule.
func Rules() []*Rule { return rules.All() }

// RuleNames lists the names of the rules.
func RuleNames() []string { return rules.Names() }

// RuleNamed finds a rule, or returns nil.
func RuleNamed(name string) *Rule { return rules.Named(name) }
