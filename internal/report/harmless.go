package report

import (
	"strings"
	"unicode"
)

// Harmless makes text from a shader fit for one line of a terminal or a log. A character that could move
// the cursor, end the line or reorder it is replaced by a visible one.
func Harmless(text string) string { return strings.Map(visible, text) }

func visible(r rune) rune {
	const controlPictures = 0x2400
	switch {
	case r == '\t':
		return ' '
	case r < ' ':
		return controlPictures + r
	case r < 0x7F:
		return r
	case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == '\u2028' || r == '\u2029':
		return unicode.ReplacementChar
	}
	return r
}
