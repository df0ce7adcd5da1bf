package report

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const (
	tabWidth = 4
	// A line of more bytes than longestExcerpt is cut to that, starting leadIn bytes before the span.
	longestExcerpt = 160
	leadIn         = 60
)

// excerpt prepares a line for a terminal, and finds the cells under the bytes from start to end.
// The length is at least 1, and a span that goes on to later lines is marked to the end of this one.
func excerpt(line string, start, end int) (shown string, indent, length int) {
	from, to := 0, len(line)
	if len(line) > longestExcerpt {
		from = runeStart(line, max(0, min(start-leadIn, len(line)-longestExcerpt)))
		to = runeStart(line, min(len(line), from+longestExcerpt))
	}
	var out strings.Builder
	column := 0
	if from > 0 {
		out.WriteString("...")
		column, indent = 3, 3
	}
	for i, r := range line[from:to] {
		cells := tabWidth - column%tabWidth
		if r == '\t' {
			out.WriteString(strings.Repeat(" ", cells))
		} else {
			r = visible(r)
			out.WriteRune(r)
			cells = cellsOf(r)
		}
		column += cells
		if from+i < start {
			indent += cells
		} else if from+i < end {
			length += cells
		}
	}
	if to < len(line) {
		out.WriteString("...")
	}
	return strings.TrimRight(out.String(), " "), indent, max(length, 1)
}

func runeStart(text string, at int) int {
	for at > 0 && at < len(text) && !utf8.RuneStart(text[at]) {
		at--
	}
	return at
}

// cellsOf is the number of terminal cells that a character takes.
func cellsOf(r rune) int {
	if r < utf8.RuneSelf {
		return 1
	}
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}
