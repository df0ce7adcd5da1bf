package lint

import (
	"fmt"
	"slices"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// doubt gathers the names that, with no stated target, the build may supply.
type doubt struct {
	names []string
	// warnings has one for each name.
	warnings []*Diagnostic
	// findings are those that hold only if the build puts no text of its own in front of the shader.
	findings []*Diagnostic
	// Fragment marks statements outside any function, in a file that must be meant to be included in one.
	Fragment bool
}

// Past these numbers of unknown names, and of those that are not in capitals, a whole header seems to be missing.
const maxUnknownNames, maxUnknownWords = 8, 3

const configureAdvice = "add what the build supplies to shadertoolsconfig.json"

// UnknownName warns, once for a run, of a name that the build may supply. It returns nil for a repeat, and if a
// missing include or an #error already says what to configure.
func (p *Pass) UnknownName(at []preprocess.Token, message string) *Diagnostic {
	name := syntax.Text(at)
	if p.Raised++; p.LacksText() || slices.Contains(p.Doubt.names, name) {
		return nil
	}
	p.Doubt.names = append(p.Doubt.names, name)
	d := p.Report(syntax.Span(at), "%s", message).AtMost(Warning)
	if d != nil {
		d.Cause, p.Doubt.warnings = name, append(p.Doubt.warnings, d)
	}
	return d
}

// UnknownMacro is unknownName for a name that can only be a macro.
func (p *Pass) UnknownMacro(name *preprocess.Token) {
	message := fmt.Sprintf("'%s' is not defined, so what uses it is not checked; %s", Clip(name.String(), 80), configureAdvice)
	p.UnknownName([]preprocess.Token{*name}, message)
}

// UnlessHeaderIsMissing marks a finding that a header which the build adds could explain.
func (p *Pass) UnlessHeaderIsMissing(d *Diagnostic) {
	if !p.Stated && d != nil {
		p.Doubt.findings = append(p.Doubt.findings, d)
	}
}

// settleDoubt gives one warning for all unknown names, if there are so many that a header seems to be missing.
func (p *Pass) settleDoubt() {
	d := &p.Doubt
	words := len(slices.DeleteFunc(slices.Clone(d.names), syntax.LooksLikeMacro))
	for _, warning := range d.warnings {
		warning.Rule = p.ruleNamed("undeclared-name") // Whichever rule met the name.
	}
	var dropped []*Diagnostic
	switch {
	case d.Fragment:
		dropped = slices.Concat(d.findings, d.warnings)
	case words > maxUnknownWords:
		dropped = slices.Concat(d.findings, d.merged())
	case len(d.names) > maxUnknownNames:
		dropped = d.merged()
	}
	if !p.Runs(p.ruleNamed("undeclared-name")) {
		dropped = slices.Concat(dropped, d.warnings)
	}
	p.Found = slices.DeleteFunc(p.Found, func(found *Diagnostic) bool { return slices.Contains(dropped, found) })
}

// merged makes the first warning stand for all, and returns the others.
func (d *doubt) merged() []*Diagnostic {
	if len(d.warnings) == 0 {
		return nil
	}
	first := d.warnings[0]
	first.Fixes, first.Message = nil, fmt.Sprintf("'%s' and %s are not declared, so what uses them is not checked; %s",
		Clip(d.names[0], 80), Count(len(d.names)-1, "other name"), configureAdvice)
	return d.warnings[1:]
}

func (p *Pass) LacksText() bool { return p.Source.Incomplete || p.Plan.Partial }

// MayBeMacro reports whether a word in capitals may be a macro that we lack, and warns of it if so.
func (p *Pass) MayBeMacro(word *preprocess.Token) bool {
	may := (!p.Stated || p.LacksText()) && syntax.LooksLikeMacro(word.String())
	if may {
		p.UnknownMacro(word)
	}
	return may
}

// MayHideArguments reports whether one of a call's arguments may be a macro that stands for several.
func (p *Pass) MayHideArguments(args []*types.Expr) bool {
	return slices.ContainsFunc(args, func(e *types.Expr) bool { return !e.Type.Resolved() && (!p.Stated || p.LacksText()) })
}

// IsFromStandIn reports whether a name is written in one of our stand-ins for a host's header.
func (p *Pass) IsFromStandIn(s *types.Symbol) bool {
	if s.Name == nil {
		return false
	}
	spelled, ok := s.Name.Spelled()
	return ok && source.IsBuiltIn(p.Snapshot.Path(spelled.File))
}

// LowerFrom makes warnings of the findings from an index on.
func (p *Pass) LowerFrom(first int) {
	for _, d := range p.Found[first:] {
		d.AtMost(Warning)
	}
}
