package analysis

import "hlsl-lsp/analysis/lint"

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
	UnusedLocalRule   = lint.UnusedLocal
)

// Rules lists every rule.
func Rules() []*Rule { return lint.Rules() }

// RuleNames lists the names of the rules.
func RuleNames() []string { return lint.RuleNames() }

// RuleNamed finds a rule, or returns nil.
func RuleNamed(name string) *Rule { return lint.RuleNamed(name) }
