package lint

import (
	"regexp"
	"slices"
	"strings"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/spelling"
)

// With no stated target the build is a guess. The functions here look for signs, in the text that it skips, that a
// real build would be different.

// skippedIn is what the #if lines leave out of a file. The memo cannot see that text, so it may not keep what depends on it.
func (p *Pass) skippedIn(file source.FileID) []source.Span {
	p.Raised++
	return p.Source.Inactive(file)
}

// skippedNear is the texts that an #if leaves out within some bytes of a span.
func (p *Pass) skippedNear(span source.Span, bytes uint32) []string {
	var texts []string
	for _, skipped := range p.skippedIn(span.File) {
		if skipped.Start <= span.End+bytes && span.Start <= skipped.End+bytes {
			texts = append(texts, p.Text(skipped))
		}
	}
	return texts
}

// InSkippedText reports whether a name is written in text that an #if leaves out.
func (p *Pass) InSkippedText(name string) bool {
	for id, file := range p.Source.Files() {
		if strings.Contains(file.Text, name) && slices.ContainsFunc(p.skippedIn(id), func(skipped source.Span) bool {
			return spelling.ContainsWord(file.Slice(skipped), name)
		}) {
			return true
		}
	}
	return false
}

// HasExplicitTwin reports whether, with no stated target, a macro that we do not know may switch a call
// to one that names its mip level.
func (p *Pass) HasExplicitTwin(call *types.TextureCall) bool {
	if p.Stated || p.Plan.Engine != "" || call.Function == nil {
		return false
	}
	around := syntax.Span(call.Function.Symbol.Tokens)
	if spelled, ok := call.Name.Spelled(); ok && call.Name.FromMacro() && !call.Name.FromArgument() {
		around = spelled
	}
	const nearby = 400 // Bytes, which reach the other branch of an #if around a whole definition.
	return slices.ContainsFunc(p.skippedNear(around, nearby), func(text string) bool {
		return strings.Contains(text, "SampleLevel") || strings.Contains(text, "LevelZero")
	})
}

// SkipsWordIn reports whether an #if leaves out text with a word, inside a function.
func (p *Pass) SkipsWordIn(f *types.Function, word string) bool {
	around := syntax.Span(f.Symbol.Tokens)
	return slices.ContainsFunc(p.skippedIn(around.File), func(skipped source.Span) bool {
		return around.Start < skipped.Start && skipped.End < around.End && spelling.ContainsWord(p.Text(skipped), word)
	})
}

// UnlessDeclaredUnseen lowers a finding about a call to a warning if an overload may be in text that an #if skips.
func (p *Pass) UnlessDeclaredUnseen(d *Diagnostic, name string) {
	if d != nil && !p.Stated && p.InSkippedText(name) {
		d.AtMost(Warning)
	}
}

// SkipsTextIn reports whether an #if leaves out some of a span.
func (p *Pass) SkipsTextIn(span source.Span) bool {
	return slices.ContainsFunc(p.skippedIn(span.File), func(skipped source.Span) bool {
		return span.Start < skipped.Start && skipped.End < span.End
	})
}

// typesDependOnBuild reports whether, with no stated target, a function has both variables whose types are macros
// and text that an #if leaves out. Our guess at the macros may then pair a type with the wrong branch.
func (p *Pass) typesDependOnBuild(body *types.Body) bool {
	return !p.Stated && body != nil && body.Function != nil && p.SkipsTextIn(syntax.Span(body.Function.Symbol.Tokens)) &&
		slices.ContainsFunc(body.Locals, func(s *types.Symbol) bool { return s.Tokens[0].FromMacro() })
}

// hasOtherDeclaration reports whether, with no stated target, an #if leaves out another declaration of the global
// that an expression is part of.
func (p *Pass) hasOtherDeclaration(e *types.Expr) bool {
	if p.Stated || e == nil || e.Root().Op != types.OpVariable {
		return false
	}
	s := e.Root().Symbol
	if s.Tokens == nil {
		return false
	}
	const nearby = 600 // Bytes, which reach the other branch of an #if around a few declarations.
	return slices.ContainsFunc(p.skippedNear(s.Name.Site(), nearby), func(text string) bool { return declaresWord(text, s.String()) })
}

// declaresWord reports whether a line of text has a name straight after a type.
func declaresWord(text, name string) bool {
	return regexp.MustCompile(`(?m)^[\w\s]*\w(<.*>)?[ \t]+` + regexp.QuoteMeta(name) + `\s*[:;=\[,)]`).MatchString(text)
}

// MayBeAlternatives reports whether two declarations may be meant for different builds, which our guess has combined.
func (p *Pass) MayBeAlternatives(first, second source.Span) bool {
	if !p.HasGuessedOptions() {
		return false
	}
	return first.File != second.File || first.End > second.Start ||
		strings.Contains(p.Text(source.Span{File: first.File, Start: first.End, End: second.Start}), "#")
}

// SkipsAttribute reports whether, with no stated target, an #if leaves out an attribute just before the entry point's name.
func (p *EntryPass) SkipsAttribute(name string) bool {
	at := p.Entry.Function.Symbol.Name.Site()
	return !p.Stated && slices.ContainsFunc(p.skippedIn(at.File), func(skipped source.Span) bool {
		return skipped.End <= at.Start && spelling.ContainsWord(p.Text(skipped), name) &&
			!strings.Contains(p.Text(source.Span{File: at.File, Start: skipped.End, End: at.Start}), "}")
	})
}
