package lint

import (
	"regexp"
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

// skipsWordIn reports whether an #if leaves out text with a word, inside a function.
func (p *pass) skipsWordIn(f *types.Function, word string) bool {
	around := syntax.Span(f.Symbol.Tokens)
	return slices.ContainsFunc(p.Source.Inactive(around.File), func(skipped source.Span) bool {
		return around.Start < skipped.Start && skipped.End < around.End && spelling.ContainsWord(p.text(skipped), word)
	})
}

// mayBeMacro reports whether, with no stated target, the word of a fault may be a macro that the build defines.
func (p *pass) mayBeMacro(f *types.Fault) bool {
	return (!p.Stated || p.lacksText()) && looksLikeMacro(word(f))
}

// mayHideArguments reports whether one of a call's arguments may be a macro that stands for several.
func (p *pass) mayHideArguments(args []*types.Expr) bool {
	return slices.ContainsFunc(args, func(e *types.Expr) bool { return !e.Type.Resolved() && (!p.Stated || p.lacksText()) })
}

// unlessDeclaredUnseen lowers a finding about a call to a warning if an overload may be in text that an #if skips.
func (p *pass) unlessDeclaredUnseen(d *Diagnostic, name string) {
	if d != nil && !p.Stated && p.inSkippedText(name) {
		d.atMost(Warning)
	}
}

// skipsTextIn reports whether an #if leaves out some of a span.
func (p *pass) skipsTextIn(span source.Span) bool {
	return slices.ContainsFunc(p.Source.Inactive(span.File), func(skipped source.Span) bool {
		return span.Start < skipped.Start && skipped.End < span.End
	})
}

// typesDependOnBuild reports whether, with no stated target, a function has both variables whose types are macros
// and text that an #if leaves out. Our guess at the macros may then pair a type with the wrong branch.
func (p *pass) typesDependOnBuild(body *types.Body) bool {
	return !p.Stated && body != nil && body.Function != nil && p.skipsTextIn(syntax.Span(body.Function.Symbol.Tokens)) &&
		slices.ContainsFunc(body.Locals, func(s *types.Symbol) bool { return s.Tokens[0].FromMacro() })
}

// hasOtherDeclaration reports whether, with no stated target, an #if leaves out another declaration of the global
// that an expression is part of.
func (p *pass) hasOtherDeclaration(e *types.Expr) bool {
	if p.Stated || e == nil || e.Root().Op != types.OpVariable {
		return false
	}
	s := e.Root().Symbol
	if s.Tokens == nil {
		return false
	}
	const nearby = 600 // Bytes, which reach the other branch of an #if around a few declarations.
	at := s.Name.Site()
	return slices.ContainsFunc(p.Source.Inactive(at.File), func(skipped source.Span) bool {
		isNear := skipped.Start <= at.End+nearby && at.Start <= skipped.End+nearby
		return isNear && declaresWord(p.text(skipped), s.String())
	})
}

// declaresWord reports whether a line of text has a name straight after a type.
func declaresWord(text, name string) bool {
	return regexp.MustCompile(`(?m)^[\w\s]*\w(<.*>)?[ \t]+` + regexp.QuoteMeta(name) + `\s*[:;=\[,)]`).MatchString(text)
}
