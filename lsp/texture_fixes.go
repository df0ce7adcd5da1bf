package lsp

import (
	"fmt"
	"strings"

	"hlsl-lsp/analysis/source"
)

// comparedFix is a quick-fix with the instructions that it changes.
type comparedFix struct {
	Title  string `json:"title"`
	Safe   bool   `json:"safe"`
	Before string `json:"before"`
	After  string `json:"after"`
}

func (r *request) compareFixes(at *cursor) (*listing, error) {
	fixes := at.TextureFixes(r.ctx, at.offset)
	if len(fixes) == 0 {
		return nil, nil
	}
	var open []*source.File
	for _, doc := range r.documents {
		if doc.file != nil {
			open = append(open, doc.file)
		}
	}
	first := fixes[0].Before[0]
	compiler := first.Compiler
	result := &listing{
		Title:    fmt.Sprintf("%s previews of the quick-fixes at %s", compiler, lineName(at)),
		Language: compiler.Key(),
		Range:    r.rangeIn(at.File, first.Span),
	}
	var text strings.Builder
	text.WriteString(commentLine(compiler, result.Title+", made without a compiler."))
	for i, fix := range fixes {
		after, err := at.OperationsAfter(r.ctx, fix, open)
		if err != nil {
			return nil, err
		}
		compared := comparedFix{fix.Title, fix.Safe, previewsOf(fix.Before, compiler), previewsOf(after, compiler)}
		if i == 0 || compared.Before != result.Fixes[i-1].Before {
			text.WriteString("\n" + commentLine(compiler, "==== Before") + compared.Before)
		}
		text.WriteString("\n" + commentLine(compiler, "==== After: "+compared.Title) + compared.After)
		result.Fixes = append(result.Fixes, compared)
	}
	result.Text = text.String()
	return result, nil
}
