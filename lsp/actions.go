package lsp

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
)

const fixAllKind protocol.CodeActionKind = "source.fixAll.hlsl-lsp"

type codeActionParams struct {
	TextDocument documentID     `json:"textDocument"`
	Range        protocol.Range `json:"range"`
	Context      struct {
		Only []protocol.CodeActionKind `json:"only"`
	} `json:"context"`
}

func (r *request) codeActions(params *codeActionParams) ([]protocol.CodeAction, error) {
	doc, err := r.document(params.TextDocument.URI)
	if err != nil || doc.reading == nil {
		return nil, err
	}
	problems, err := r.problems(doc)
	if err != nil {
		return nil, err
	}
	selection := r.server.client.encoding.spanOf(doc.file, params.Range)
	var actions, ignores []protocol.CodeAction
	fixable := false
	for _, p := range problemsNear(doc.file, problems, selection) {
		for i, fix := range p.Fixes {
			action := r.quickFix(p, fix.Title, fix.Edits)
			if action.IsPreferred = new(i == 0); !slices.ContainsFunc(actions, func(a protocol.CodeAction) bool {
				return a.Title == action.Title && a.Diagnostics[0].Range == action.Diagnostics[0].Range
			}) {
				actions, fixable = append(actions, action), fixable || fix.Safe
			}
		}
		title := "Ignore " + p.Rule.Name + " on this line"
		if edit, ok := ignoreEdit(p); ok && !slices.ContainsFunc(ignores, func(a protocol.CodeAction) bool {
			return a.Title == title && a.Diagnostics[0].Range.Start.Line == uint32(doc.file.Line(p.Span.Start)-1)
		}) {
			ignores = append(ignores, r.quickFix(p, title, []lint.Edit{edit}))
		}
	}
	if edits, count := safeEdits(problems); count > 0 {
		all := protocol.CodeAction{Title: "Apply every safe fix in this file", Kind: new(fixAllKind), Edit: r.workspaceEdit(r.snapshot, edits)}
		if len(params.Context.Only) > 0 && wanted(fixAllKind, params.Context.Only) {
			actions = append(actions, all)
		} else if fixable && count > 1 {
			all.Kind = new(protocol.CodeActionKindQuickFix)
			actions = append(actions, all)
		}
	}
	err = r.at(doc.uri, params.Range.Start, func(at *cursor) error {
		for _, e := range r.server.extensions {
			if e.actions != nil {
				actions = append(actions, e.actions(r, at, selection)...)
			}
		}
		return nil
	})
	return slices.DeleteFunc(append(actions, ignores...), func(a protocol.CodeAction) bool {
		return !wanted(*cmp.Or(a.Kind, new(protocol.CodeActionKindEmpty)), params.Context.Only)
	}), err
}

func wanted(kind protocol.CodeActionKind, only []protocol.CodeActionKind) bool {
	return len(only) == 0 || slices.ContainsFunc(only, func(outer protocol.CodeActionKind) bool {
		return outer == "" || strings.HasPrefix(string(kind)+".", string(outer)+".")
	})
}

// problems is what is published for a document, worked out anew since the client's copy may be older than the text.
func (r *request) problems(doc *document) ([]problem, error) {
	var own *report
	var all []*report
	for _, key := range slices.Sorted(maps.Keys(r.documents)) {
		other := r.documents[key]
		if other != doc && other.reading.lastFiles()[doc.file.ID] == nil {
			continue
		}
		done, err := r.outcome(other)
		if err != nil {
			return nil, err
		}
		if all = append(all, &report{problems: problemsOf(other, done)}); other == doc {
			own = all[len(all)-1]
		}
	}
	return problemsIn(r.state, doc.path, own, all), nil
}

// problemsNear is the problems that a selection touches or, if there are none, those of its line.
func problemsNear(file *source.File, problems []problem, selection source.Span) []problem {
	line := file.Line(selection.Start)
	wholeLine := source.Span{Start: file.LineStart(line), End: file.LineStart(line) + uint32(len(file.LineText(line)))}
	for _, span := range []source.Span{selection, wholeLine} {
		if near := slices.DeleteFunc(slices.Clone(problems), func(p problem) bool { return p.Span.End < span.Start || p.Span.Start > span.End }); len(near) > 0 {
			return near
		}
	}
	return nil
}

func (r *request) quickFix(p problem, title string, edits []lint.Edit) protocol.CodeAction {
	return protocol.CodeAction{
		Title: title, Kind: new(protocol.CodeActionKindQuickFix), Diagnostics: []protocol.Diagnostic{r.diagnostic(p)},
		Edit: r.workspaceEdit(p.snapshot, edits),
	}
}

// safeEdits joins the first safe fix of each problem, leaving out a fix that touches one already taken.
func safeEdits(problems []problem) (edits []lint.Edit, fixes int) {
	for _, p := range problems {
		i := slices.IndexFunc(p.Fixes, func(fix lint.Fix) bool { return fix.Safe })
		if i < 0 || p.echo || slices.ContainsFunc(p.Fixes[i].Edits, func(a lint.Edit) bool {
			return slices.ContainsFunc(edits, func(b lint.Edit) bool {
				return a.Span.File == b.Span.File && a.Span.Start <= b.Span.End && b.Span.Start <= a.Span.End
			})
		}) {
			continue
		}
		edits, fixes = append(edits, p.Fixes[i].Edits...), fixes+1
	}
	return edits, fixes
}

// ignoreEdit adds a rule to the line's ignore comment, or writes one.
func ignoreEdit(p problem) (lint.Edit, bool) {
	if p.echo || p.file == nil || slices.Contains([]*lint.Rule{lint.Configuration, lint.InternalError, lint.UnusedIgnore, lint.BadComment}, p.Rule) {
		return lint.Edit{}, false
	}
	file, line := p.file, p.file.Line(p.Span.Start)
	insert := func(offset uint32, text string) (lint.Edit, bool) {
		return lint.Edit{Span: source.Span{File: file.ID, Start: offset, End: offset}, Text: text}, true
	}
	for _, ignore := range p.snapshot.Comments(file).Ignores {
		if ignore.Line == line && len(ignore.Rules) > 0 {
			return insert(ignore.Rules[len(ignore.Rules)-1].Span.End, ", "+p.Rule.Name)
		}
	}
	comment, text, start := "// hlsl-lsp: ignore "+p.Rule.Name, file.LineText(line), file.LineStart(line)
	end := start + uint32(len(text))
	inComment := func(offset uint32) bool {
		return slices.ContainsFunc(p.snapshot.Scan(file).Comments, func(c source.Span) bool { return c.Start < offset && offset <= c.End })
	}
	continues := func(line int) bool {
		return line > 0 && strings.HasSuffix(strings.TrimRight(file.LineText(line), " \t"), `\`)
	}
	switch {
	case !continues(line-1) && !inComment(start):
		return insert(start, text[:len(text)-len(strings.TrimLeft(text, " \t"))]+comment+lineEnd(file))
	case !continues(line) && !inComment(end):
		return insert(end, " "+comment)
	}
	return lint.Edit{}, false // A comment would cut a macro short, or stand inside another.
}

func lineEnd(file *source.File) string {
	if file.LineCount() == 1 {
		return "\n"
	}
	return file.Text[len(file.LineText(1)):file.LineStart(2)]
}

// workspaceEdit names the version of each open file, if the client can refuse an edit by it.
func (r *request) workspaceEdit(snapshot *analysis.Snapshot, edits []lint.Edit) *protocol.WorkspaceEdit {
	byFile := map[*source.File][]protocol.TextEdit{}
	for _, edit := range edits {
		if file := snapshot.File(edit.Span.File); file != nil {
			byFile[file] = append(byFile[file], protocol.TextEdit{Range: r.server.client.encoding.rangeOf(file, edit.Span), NewText: edit.Text})
		}
	}
	result := &protocol.WorkspaceEdit{}
	if !r.server.client.Workspace.WorkspaceEdit.DocumentChanges {
		result.Changes = map[uri.URI][]protocol.TextEdit{}
		for file, list := range byFile {
			result.Changes[r.uriOf(file.Path)] = list
		}
		return result
	}
	for _, file := range slices.SortedFunc(maps.Keys(byFile), func(a, b *source.File) int { return cmp.Compare(a.Path, b.Path) }) {
		change := &protocol.TextDocumentEdit{}
		if change.TextDocument.URI = r.uriOf(file.Path); file.Open {
			change.TextDocument.Version = new(file.Version)
		}
		for _, edit := range byFile[file] {
			change.Edits = append(change.Edits, &edit)
		}
		result.DocumentChanges = append(result.DocumentChanges, change)
	}
	return result
}
