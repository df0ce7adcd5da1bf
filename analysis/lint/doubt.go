package lint

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/spelling"
)

// doubt gathers the signs that, with no stated target, the shader is read without macros or headers
// that its build supplies. Names and syntax then prove nothing.
type doubt struct {
	// findings are those that hold only if nothing is missing.
	findings []*Diagnostic
	// macro is the first name that looks like a macro nobody defined.
	macro *preprocess.Token
	names []string
	// fragment marks statements outside any function, in a file that must be meant to be included in one.
	fragment bool
}

// maxUnknownNames is how many different undeclared names a typing mistake or two can explain.
const maxUnknownNames = 3

// looksLikeMacro reports whether a name is written in capitals.
func looksLikeMacro(name string) bool {
	return len(name) > 2 && strings.ToUpper(name) == name && strings.ToLower(name) != name
}

// unlessSomethingIsMissing marks a finding that a missing macro could explain. suspect may be nil.
func (p *pass) unlessSomethingIsMissing(d *Diagnostic, suspect *preprocess.Token) {
	if p.Stated || d == nil {
		return
	}
	p.doubt.findings = append(p.doubt.findings, d)
	if p.doubt.macro == nil {
		p.doubt.macro = suspect
	}
}

// settleDoubt replaces the doubtful findings by one warning, if something does seem to be missing.
func (p *pass) settleDoubt() {
	d := &p.doubt
	if len(d.findings) == 0 || d.macro == nil && !d.fragment && len(d.names) <= maxUnknownNames && !p.lacksText() {
		return
	}
	first := d.findings[0]
	p.found = slices.DeleteFunc(p.found, func(found *Diagnostic) bool { return slices.Contains(d.findings, found) })
	if p.lacksText() || d.fragment || !p.Runs(undeclaredName) {
		return // The missing include or the #error already says what to configure, if anything can be.
	}
	p.rule = undeclaredName
	const advice = "so names and syntax are not checked here; add what the build supplies to shadertoolsconfig.json"
	if d.macro != nil {
		p.report(d.macro.Site(), "'%s' is not defined and may come from the build, %s", d.macro, advice).atMost(Warning)
	} else {
		p.report(first.Span, "'%s' and %s are not declared, %s", d.names[0], count(len(d.names)-1, "other name"), advice).atMost(Warning)
	}
}

// inSkippedText reports whether a name is written in text that an #if leaves out.
func (p *pass) inSkippedText(name string) bool {
	for id, file := range p.Source.Files() {
		if strings.Contains(file.Text, name) && slices.ContainsFunc(p.Source.Inactive(id), func(skipped source.Span) bool {
			return spelling.ContainsWord(file.Slice(skipped), name)
		}) {
			return true
		}
	}
	return false
}

func (p *pass) lacksText() bool { return p.Source.Incomplete || p.Plan.Partial }

// hasExplicitTwin reports whether, with no stated target, a macro that we do not know may switch a call
// to one that names its mip level.
func (p *pass) hasExplicitTwin(call *types.TextureCall) bool {
	if p.Stated || p.Plan.Engine != "" || call.Function == nil {
		return false
	}
	around := syntax.Span(call.Function.Symbol.Tokens)
	if spelled, ok := call.Name.Spelled(); ok && call.Name.FromMacro() && !call.Name.FromArgument() {
		around = spelled
	}
	const nearby = 400 // Bytes, which reach the other branch of an #if around a whole definition.
	return slices.ContainsFunc(p.Source.Inactive(around.File), func(skipped source.Span) bool {
		text := p.text(skipped)
		return skipped.Start <= around.End+nearby && around.Start <= skipped.End+nearby &&
			(strings.Contains(text, "SampleLevel") || strings.Contains(text, "LevelZero"))
	})
}

// oneSlipApart reports whether two names differ only in letter case, or by one letter or one swap.
func oneSlipApart(a, b string) bool {
	a, b = strings.ToLower(a), strings.ToLower(b)
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
