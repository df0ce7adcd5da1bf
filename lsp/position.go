package lsp

import (
	"runtime"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"hlsl-lsp/analysis/source"
)

// encoding is what the columns of a position count.
type encoding string

const (
	utf16Units encoding = "utf-16"
	utf8Bytes  encoding = "utf-8"
)

// width is the number of columns in a text.
func (e encoding) width(text string) uint32 {
	if e == utf8Bytes {
		return uint32(len(text))
	}
	width := 0
	for _, r := range text {
		width += utf16.RuneLen(r)
	}
	return uint32(width)
}

// index is the byte at which a column starts. A column inside a character means that character's start.
func (e encoding) index(line string, column uint32) int {
	width := uint32(0)
	for i, r := range line {
		if e == utf8Bytes {
			width = uint32(i) + uint32(len(string(r)))
		} else {
			width += uint32(utf16.RuneLen(r))
		}
		if width > column {
			return i
		}
	}
	return len(line)
}

// offset turns a position into bytes. Past the end of its line or of the text it means that end.
func (e encoding) offset(file *source.File, at protocol.Position) uint32 {
	if int64(at.Line) >= int64(file.LineCount()) {
		return uint32(len(file.Text))
	}
	line := int(at.Line) + 1
	return file.LineStart(line) + uint32(e.index(file.LineText(line), at.Character))
}

func (e encoding) position(file *source.File, offset uint32) protocol.Position {
	offset = min(offset, uint32(len(file.Text)))
	line := file.Line(offset)
	return protocol.Position{Line: uint32(line - 1), Character: e.width(file.Text[file.LineStart(line):offset])}
}

func (e encoding) rangeOf(file *source.File, span source.Span) protocol.Range {
	return protocol.Range{Start: e.position(file, span.Start), End: e.position(file, span.End)}
}

func (e encoding) spanOf(file *source.File, r protocol.Range) source.Span {
	start, end := e.offset(file, r.Start), e.offset(file, r.End)
	return source.Span{File: file.ID, Start: min(start, end), End: max(start, end)}
}

// filePath is the path that a file: URI names.
func filePath(text string) (string, bool) {
	// The library takes any text without a scheme for a file.
	parsed, err := uri.Parse(text)
	if err != nil || !parsed.IsFile() || !strings.Contains(text, ":") {
		return "", false
	}
	return source.Absolute(parsed.FsPath()), true
}

func fileURI(path string) string { return string(uri.File(path)) }

// pathKey makes the spellings of one path equal.
func pathKey(path string) string {
	if runtime.GOOS == "windows" {
		return strings.ToLower(path)
	}
	return path
}
