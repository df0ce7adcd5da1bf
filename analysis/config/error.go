package config

import (
	"fmt"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/internal/spelling"
)

// Place is a piece of a configuration file, a response file or a shader. The zero value is nowhere.
type Place struct {
	Path string
	Span source.Span
	// Line and Column are those of the start, from 1.
	Line, Column int
}

func placeIn(file *source.File, start, end int) Place {
	start, end = min(start, len(file.Text)), min(end, len(file.Text))
	line, column := file.Position(uint32(start))
	return Place{file.Path, source.Span{File: file.ID, Start: uint32(start), End: uint32(end)}, line, column}
}

// Error is a mistake in a configuration file or a comment.
type Error struct {
	Place
	Message string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.Path, e.Line, e.Column, e.Message)
}

// maxErrors bounds the errors kept for one file, since finding each one's column takes time.
const maxErrors = 100

// didYouMean is the end of a message, or nothing.
func didYouMean(word string, known []string) string {
	if nearest, ok := spelling.Nearest(word, known); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}
