package preview

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/inputs"
	"hlsl-lsp/analysis/run"
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/unit"
)

// KeptComments writes values and a size as comments. An option that the file has already is changed in its place.
func (p *Probe) KeptComments(given *config.Inputs) []Insertion {
	home := p.LinesOf(p.span)
	if given == nil || home.File == nil {
		return nil
	}
	if p.entry != nil {
		if entry := p.LinesOf(syntax.Span(p.entry.Function.Symbol.Tokens)); entry.File == home.File {
			home = entry
		}
	}
	return keptAt(p.Reader, home, given)
}

// KeptComments writes values and a size as comments at the top of a shader, or changes those that it has.
func KeptComments(u *unit.Unit, given *config.Inputs) []Insertion {
	return keptAt(inputs.NewReader(u, nil), inputs.Lines{File: u.Main, First: 1, Last: 1}, given)
}

func keptAt(reader *inputs.Reader, home inputs.Lines, given *config.Inputs) (edits []Insertion) {
	fresh := map[string][]string{}
	keep := func(kind, key, value string) {
		for _, comment := range slices.Backward(reader.CommentsIn(home).Settings) {
			if i := slices.IndexFunc(comment.Options, func(o config.Option) bool { return o.Key == key }); i >= 0 && comment.Kind == kind {
				edits = append(edits, Insertion{comment.Options[i].ValueSpan, value})
				return
			}
		}
		fresh[kind] = append(fresh[kind], key+"="+value)
	}
	for _, value := range given.Values {
		if text := strings.Join(value.Numbers, ", "); len(value.Numbers) == 1 {
			keep("set", value.Name, text)
		} else {
			keep("set", value.Name, "("+text+")")
		}
	}
	if given.Size != nil {
		keep("run", "size", run.Tuple(given.Size))
	}
	for _, kind := range []string{"run", "set"} {
		if fresh[kind] != nil {
			edits = append(edits, above(home, fmt.Sprint(kind, " ", strings.Join(fresh[kind], " "))))
		}
	}
	return edits
}

// assumedValues is the assumptions that a comment can state as they are.
func (p *Probe) assumedValues() *config.Inputs {
	const mostNumbers = 16
	stated := &config.Inputs{}
	for _, a := range p.Assumptions() {
		if a.Settable() && !a.Varies && len(a.Value) <= mostNumbers && !strings.ContainsAny(a.Name, " =") {
			value := config.InputValue{Name: a.Name}
			for _, number := range a.Value {
				value.Numbers = append(value.Numbers, code.Number(number))
			}
			stated.Values = append(stated.Values, value)
		}
	}
	// What holds for every element of an array comes before what holds for one.
	slices.SortStableFunc(stated.Values, func(a, b config.InputValue) int { return strings.Count(b.Name, "[]") - strings.Count(a.Name, "[]") })
	return stated
}
