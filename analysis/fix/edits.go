package fix

import (
	"cmp"
	"slices"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
)

// mark identifies a finding from one check to the next.
type mark struct {
	file    source.FileID
	start   uint32
	rule    *lint.Rule
	message string
}

func markOf(d *lint.Diagnostic) mark { return mark{d.Span.File, d.Span.Start, d.Rule, d.Message} }

// inAnyWords drops the message, which may quote text that a fix nearby has changed.
func (m mark) inAnyWords() mark {
	m.message = ""
	return m
}

// editSet holds edits that do not overlap, by file and in the order of the text.
type editSet map[source.FileID][]source.Edit

func (s editSet) add(edits []lint.Edit) {
	for _, e := range edits {
		list := s[e.Span.File]
		// Insertions at one point keep their order, so this looks for the place after any equal edit.
		at, _ := slices.BinarySearchFunc(list, e.Span, func(have source.Edit, span source.Span) int {
			return cmp.Or(cmp.Compare(have.Start, span.Start), cmp.Compare(have.End, span.End), -1)
		})
		s[e.Span.File] = slices.Insert(list, at, source.Edit{Start: e.Span.Start, End: e.Span.End, Text: e.Text})
	}
}

// touches also counts edits that only meet, since the order of two insertions at one point would be a guess.
func (s editSet) touches(e lint.Edit) bool {
	list := s[e.Span.File]
	at, _ := slices.BinarySearchFunc(list, e.Span.Start, func(have source.Edit, start uint32) int { return cmp.Compare(have.End, start) })
	return at < len(list) && list[at].Start <= e.Span.End
}

// forward is where an offset lies once the edits are made. One in replaced text goes to that text's start.
func (s editSet) forward(file source.FileID, offset uint32) uint32 {
	growth := 0
	for _, e := range s[file] {
		if e.End > offset {
			return uint32(int(min(offset, e.Start)) + growth)
		}
		growth += len(e.Text) - int(e.End-e.Start)
	}
	return uint32(int(offset) + growth)
}

func (s editSet) moved(m mark) mark {
	m.start = s.forward(m.file, m.start)
	return m
}

// Safe joins the first safe fix of each finding, leaving out a fix that touches one already taken.
func Safe(findings []*lint.Diagnostic) (edits []lint.Edit, fixes int) {
	taken := editSet{}
	for _, d := range findings {
		i := slices.IndexFunc(d.Fixes, func(f lint.Fix) bool { return f.Safe })
		if i >= 0 && !slices.ContainsFunc(d.Fixes[i].Edits, taken.touches) {
			taken.add(d.Fixes[i].Edits)
			edits = append(edits, d.Fixes[i].Edits...)
			fixes++
		}
	}
	return edits, fixes
}
