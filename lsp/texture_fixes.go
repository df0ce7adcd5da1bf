package lsp

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/explain"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// comparedFix is a quick-fix with the instructions that it changes.
type comparedFix struct {
	Title  string `json:"title"`
	Safe   bool   `json:"safe"`
	Before string `json:"before"`
	After  string `json:"after"`
}

// fixAtCall is a quick-fix, and the text of the document that holds the operations which it concerns.
type fixAtCall struct {
	lint.Fix
	spans []source.Span
}

// fixesToCompare lists the quick-fixes on the cursor's line whose finding or edits touch a texture operation.
func fixesToCompare(at *cursor) []fixAtCall {
	file := at.doc.file
	line := file.Line(at.offset)
	var fixes []fixAtCall
	for _, d := range at.doc.reading.result.Load().findings {
		if d.Span.File != file.ID || line < file.Line(d.Span.Start) || line > file.Line(d.Span.End) {
			continue
		}
		for _, fix := range d.Fixes {
			spans := []source.Span{d.Span}
			for _, edit := range fix.Edits {
				if edit.Span.File == file.ID {
					spans = append(spans, edit.Span)
				}
			}
			if len(operationsIn(at.unit, spans)) > 0 {
				fixes = append(fixes, fixAtCall{fix, spans})
			}
		}
	}
	return fixes
}

func operationsIn(unit *unit.Unit, spans []source.Span) []*explain.Operation {
	var ops []*explain.Operation
	for _, span := range spans {
		ops = append(ops, explain.Find(unit, span, func(calls []*types.TextureCall) []*types.TextureCall {
			return slices.DeleteFunc(calls, func(call *types.TextureCall) bool {
				return slices.ContainsFunc(ops, func(op *explain.Operation) bool { return op.Call == call })
			})
		})...)
	}
	slices.SortStableFunc(ops, func(a, b *explain.Operation) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return ops
}

func compareFixes(r *request, params *listingParams) (*listing, error) {
	var result *listing
	var fixes []fixAtCall
	var place *cursor
	var compiler explain.Compiler
	err := r.at(params.TextDocument.URI, params.Position, func(at *cursor) error {
		if place, fixes = at, fixesToCompare(at); len(fixes) == 0 {
			return nil
		}
		first := operationsIn(at.unit, fixes[0].spans)[0]
		compiler = first.Compiler()
		result = &listing{
			Title: fmt.Sprintf("%s previews of the quick-fixes at %s", compiler, lineName(at)), Language: compiler.Key(),
			Range: r.server.client.encoding.rangeOf(at.doc.file, first.Span),
		}
		for _, fix := range fixes {
			result.Fixes = append(result.Fixes, comparedFix{Title: fix.Title, Safe: fix.Safe, Before: previewsOf(operationsIn(at.unit, fix.spans), compiler)})
		}
		return nil
	})
	if result == nil {
		return nil, err
	}
	var text strings.Builder
	text.WriteString(commentLine(compiler, result.Title+", made without a compiler."))
	for i := range result.Fixes {
		compared := &result.Fixes[i]
		if compared.After, err = previewsAfter(r, place, fixes[i], compiler); err != nil {
			return nil, err
		}
		if i == 0 || compared.Before != result.Fixes[i-1].Before {
			text.WriteString("\n" + commentLine(compiler, "==== Before") + compared.Before)
		}
		text.WriteString("\n" + commentLine(compiler, "==== After: "+compared.Title) + compared.After)
	}
	result.Text = text.String()
	return result, nil
}

// previewsAfter applies a fix in a workspace of its own, and previews what then stands where the operations stood.
func previewsAfter(r *request, at *cursor, fix fixAtCall, compiler explain.Compiler) (string, error) {
	before := at.doc.reading.snapshot
	texts := map[string]string{}
	for _, doc := range r.documents {
		if doc.file != nil {
			texts[doc.path] = doc.file.Text
		}
	}
	edits := slices.SortedStableFunc(slices.Values(fix.Edits), func(a, b lint.Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	edited := map[*source.File]string{}
	for _, edit := range slices.Backward(edits) {
		if file := before.File(edit.Span.File); file != nil {
			text := cmp.Or(edited[file], file.Text)
			edited[file] = text[:edit.Span.Start] + edit.Text + text[edit.Span.End:]
			texts[file.Path] = edited[file]
		}
	}
	scratch := before.Scratch()
	for path, text := range texts {
		if _, err := scratch.Open(path, text, 0); err != nil {
			return "", err
		}
	}
	snapshot := scratch.Snapshot()
	file, err := snapshot.Read(at.doc.path)
	if err != nil {
		return "", err
	}
	units, _, err := at.doc.pick.units(r.ctx, snapshot, file, at.doc.reading.flags)
	if err != nil || len(units) == 0 {
		return previewsOf(nil, compiler), err
	}
	var spans []source.Span
	for _, span := range fix.spans {
		moved := afterEdits(span, edits)
		spans = append(spans, source.Span{File: file.ID, Start: moved.Start, End: moved.End})
	}
	// The fix may have changed a plan's name, but not its place among the plans.
	handle := units[min(slices.Index(at.doc.reading.result.Load().units, at.handle), len(units)-1)]
	return unit.Ask(handle, func(u *unit.Unit) string { return previewsOf(operationsIn(u, spans), compiler) }), nil
}

// afterEdits moves a span past the edits before it, and widens it to hold the text of those that touch it.
func afterEdits(span source.Span, edits []lint.Edit) source.Span {
	moved, shift := span, 0
	for _, edit := range edits {
		if edit.Span.File != span.File || edit.Span.Start > span.End {
			continue
		}
		start, growth := int(edit.Span.Start)+shift, len(edit.Text)-int(edit.Span.End-edit.Span.Start)
		if shift += growth; edit.Span.End < span.Start {
			moved.Start = uint32(int(span.Start) + shift)
		} else {
			moved.Start = min(moved.Start, uint32(start))
		}
		moved.End = uint32(int(max(span.End, edit.Span.End)) + shift)
	}
	return moved
}
