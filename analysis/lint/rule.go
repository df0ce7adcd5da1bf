// Package lint holds the rules: a file for each, with its page, its check and its fixes.
//
// An error means that the compiler rejects the shader. The compiler applies its rules at different
// times, so a rule on an entry point states its phase, and what analysis cannot settle is a warning.
package lint

import (
	"fmt"
	"slices"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/types"
)

// Severity is how a finding is shown. The values are those of the Language Server Protocol.
type Severity uint8

// The severities.
const (
	Error Severity = iota + 1
	Warning
	Info
	Hint
)

func (s Severity) String() string { return [...]string{"off", "error", "warning", "info", "hint"}[s] }

// Rule is one kind of mistake.
type Rule struct {
	Name    string
	Summary string
	// Doc is the rule's page, in Markdown.
	Doc string
	// Severity is the highest that the rule gives by default.
	Severity Severity
	// OnRequest marks a rule that is off until the configuration gives it a level.
	OnRequest bool

	shader func(*pass)              // Runs once.
	body   func(*pass, *types.Body) // Runs on each function that is checked, called or not, and on the globals.
	entry  func(*entryPass)         // Runs for each entry point.
}

var rules = []*Rule{
	// What any compiler rejects.
	syntaxError, preprocessor, missingInclude, undeclaredName, missingEntryPoint, limitReached,
	typeMismatch, badOperand, badSelection, notAssignable, redefinition, badDeclaration, controlFlow,
	// What the compiler warns of.
	narrowing, precedence, unusedResult, ignoredInitialiser, UnusedLocal,
	// The texture API.
	unknownMethod, noMatchingOverload, wrongSampler, elementType, truncation, resultWidth, readOnlyWrite, texelAtomic,
	resourceMismatch, resourceAssignment, resourceChoice, unsetResource, legacySampling,
	// Stages, models and targets.
	derivativesUnavailable, stageUnavailable, modelTooLow, offsetRange, offsetNotConstant, spirvUnsupported,
	fxcProfile, fxcLanguage, outOfSlots, registerClass, registerOverlap, combinedSampler,
	// Entry points, and what the back ends and validators reject.
	entryPoint, semantic, attribute, recursion, undefinedFunction, intrinsicArgument, misplacedType, payloadAccess, sharedMemory,
	cannotUnroll, unsetValue, rootSignature, spirvDeclaration,
	// What compiles and goes wrong.
	divergentGradient, nonuniformIndex, offsetWraps, biasRange, mipAsOffset, scalarLocation, mipOnWritable, swappedBias,
	residencyStatus, ignoredStateBlock, vulkanComputeDerivatives, wrongHeap, normalisedLoad,
	halfTexel, lostFetch, repeatedFetch, sharedRace, missingCoherent, repeatedOperand, unsignedWrap, integerDivision,
	// On request.
	strictDerivatives, portability, storageFormat, wrapSeam,
	// The tool's own input.
	BadComment, UnusedIgnore, Configuration, InternalError,
}

// Rules lists every rule.
func Rules() []*Rule { return rules }

// RuleNames lists the names of the rules.
func RuleNames() []string {
	names := make([]string, len(rules))
	for i, rule := range rules {
		names[i] = rule.Name
	}
	return names
}

// RuleNamed finds a rule, or returns nil.
func RuleNamed(name string) *Rule {
	if i := slices.IndexFunc(rules, func(r *Rule) bool { return r.Name == name }); i >= 0 {
		return rules[i]
	}
	return nil
}

// Diagnostic is one finding.
type Diagnostic struct {
	Rule     *Rule
	Severity Severity
	Span     source.Span
	Message  string
	Notes    []Note
	// Cause, if set, names a gap in the configuration. Findings with one cause are reported once in a run.
	Cause string
	// When holds the compiler flags of one build that has the finding, if only some do.
	When []string
	// Fixes has the best first.
	Fixes []Fix
}

// Note is a related place.
type Note struct {
	Span    source.Span
	Message string
}

// Fix is a set of edits that removes a finding. It is Safe only if it cannot change a pixel.
type Fix struct {
	Title string
	Safe  bool
	Edits []Edit
}

// Edit replaces a span.
type Edit struct {
	Span source.Span
	Text string
}

// note adds a related place. Like fix, it does nothing to a finding that was not made.
func (d *Diagnostic) note(span source.Span, format string, args ...any) *Diagnostic {
	if d != nil && span.File != 0 {
		d.Notes = append(d.Notes, Note{span, shorten(fmt.Sprintf(format, args...))})
	}
	return d
}

type safety bool

const (
	safe   safety = true
	unsafe safety = false
)

// fix offers edits, unless there are none.
func (d *Diagnostic) fix(s safety, title string, edits []Edit) *Diagnostic {
	if d != nil && len(edits) > 0 {
		d.Fixes = append(d.Fixes, Fix{Title: shorten(title), Safe: bool(s), Edits: edits})
	}
	return d
}

// atMost lowers the severity.
func (d *Diagnostic) atMost(s Severity) *Diagnostic {
	if d != nil {
		d.Severity = max(d.Severity, s)
	}
	return d
}

// MaxMessage is the most characters in a message. A longer one is cut.
const MaxMessage = 600

func shorten(message string) string { return clip(message, MaxMessage) }

func clip(text string, limit int) string {
	for i := range text {
		if limit--; limit < 0 {
			return text[:i] + "…"
		}
	}
	return text
}

// quote writes an expression for a message.
func quote(e *types.Expr) string { return "'" + clip(e.String(), 48) + "'" }

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
