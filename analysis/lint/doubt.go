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
	// fragment marks statements outside any function, in a file that must be meant to be included in one.
	fragment bool
}

// Past these numbers of unknown names, and of those that are not in capitals, a whole header seems to be missing.
const maxUnknownNames, maxUnknownWords = 8, 3

const configureAdvice = "add what the build supplies to shadertoolsconfig.json"

// unknownName warns, once for a run, of a name that the build may supply. It returns nil for a repeat, and if a
// missing include or an #error already says what to configure.
func (p *pass) unknownName(at []preprocess.Token, message string) *Diagnostic {
	name := syntax.Text(at)
	if p.raised++; p.lacksText() || slices.Contains(p.doubt.names, name) {
		return nil
	}
	p.doubt.names = append(p.doubt.names, name)
	d := p.report(syntax.Span(at), "%s", message).atMost(Warning)
	if d != nil {
		d.Cause, p.doubt.warnings = name, append(p.doubt.warnings, d)
	}
	return d
}

// unknownMacro is unknownName for a name that can only be a macro.
func (p *pass) unknownMacro(name *preprocess.Token) {
	message := fmt.Sprintf("'%s' is not defined, so what uses it is not checked; %s", clip(name.String(), 80), configureAdvice)
	p.unknownName([]preprocess.Token{*name}, message)
}

// unlessHeaderIsMissing marks a finding that a header which the build adds could explain.
func (p *pass) unlessHeaderIsMissing(d *Diagnostic) {
	if !p.Stated && d != nil {
		p.doubt.findings = append(p.doubt.findings, d)
	}
}

// settleDoubt gives one warning for all unknown names, if there are so many that a header seems to be missing.
func (p *pass) settleDoubt() {
	d := &p.doubt
	words := len(slices.DeleteFunc(slices.Clone(d.names), syntax.LooksLikeMacro))
	for _, warning := range d.warnings {
		warning.Rule = undeclaredName // Whichever rule met the name.
	}
	var dropped []*Diagnostic
	switch {
	case d.fragment:
		dropped = slices.Concat(d.findings, d.warnings)
	case words > maxUnknownWords:
		dropped = slices.Concat(d.findings, d.merged())
	case len(d.names) > maxUnknownNames:
		dropped = d.merged()
	}
	if !p.Runs(undeclaredName) {
		dropped = slices.Concat(dropped, d.warnings)
	}
	p.found = slices.DeleteFunc(p.found, func(found *Diagnostic) bool { return slices.Contains(dropped, found) })
}

// merged makes the first warning stand for all, and returns the others.
func (d *doubt) merged() []*Diagnostic {
	if len(d.warnings) == 0 {
		return nil
	}
	first := d.warnings[0]
	first.Fixes, first.Message = nil, fmt.Sprintf("'%s' and %s are not declared, so what uses them is not checked; %s",
		clip(d.names[0], 80), count(len(d.names)-1, "other name"), configureAdvice)
	return d.warnings[1:]
}

func (p *pass) lacksText() bool { return p.Source.Incomplete || p.Plan.Partial }

// mayBeMacro reports whether a word in capitals may be a macro that we lack, and warns of it if so.
func (p *pass) mayBeMacro(word *preprocess.Token) bool {
	may := (!p.Stated || p.lacksText()) && syntax.LooksLikeMacro(word.String())
	if may {
		p.unknownMacro(word)
	}
	return may
}

// mayHideArguments reports whether one of a call's arguments may be a macro that stands for several.
func (p *pass) mayHideArguments(args []*types.Expr) bool {
	return slices.ContainsFunc(args, func(e *types.Expr) bool { return !e.Type.Resolved() && (!p.Stated || p.lacksText()) })
}

// isFromStandIn reports whether a name is written in one of our stand-ins for a host's header.
func (p *pass) isFromStandIn(s *types.Symbol) bool {
	if s.Name == nil {
		return false
	}
	spelled, ok := s.Name.Spelled()
	return ok && source.IsBuiltIn(p.Snapshot.Path(spelled.File))
}

// lowerFrom makes warnings of the findings from an index on.
func (p *pass) lowerFrom(first int) {
	for _, d := range p.found[first:] {
		d.atMost(Warning)
	}
}
