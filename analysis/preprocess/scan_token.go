package preprocess

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// What scanToken finds besides tokens.
const (
	blank Kind = Other + 1 + iota
	continuation
	lineComment
	blockComment
)

type charClass uint8

const (
	classRare charClass = iota
	classSpace
	classNewline
	classLetter
	classDigit
	classLone     // A punctuator that starts no longer one.
	classOperator // A punctuator that may.
)

var classes, inIdentifier, mayExtend = func() (classes [256]charClass, inIdentifier, mayExtend [256]bool) {
	for class, chars := range [...]string{
		classSpace:    " \t\v\f\x00",
		classNewline:  "\r\n",
		classLetter:   "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$",
		classDigit:    "0123456789",
		classLone:     "()[]{},;?~",
		classOperator: "+-*/%&|^!<>=.:#",
	} {
		for _, c := range []byte(chars) {
			classes[c] = charClass(class)
		}
	}
	for c, class := range classes {
		inIdentifier[c] = class == classLetter || class == classDigit
		mayExtend[c] = class == classOperator || class == classDigit || c == '\\'
	}
	return
}()

// scanToken finds the end of the token at start, in text that has no line continuation.
// For a comment it finds only the end of the opening characters.
func scanToken(text string, start int) (int, Kind) {
	c := text[start]
	switch class := classes[c]; {
	case class == classDigit, c == '.' && start+1 < len(text) && classes[text[start+1]] == classDigit:
		return scanNumber(text, start), Number
	case class == classLetter:
		end := scanIdentifier(text, start)
		if c == 'L' && end == start+1 && end < len(text) && (text[end] == '"' || text[end] == '\'') {
			return scanQuoted(text, end)
		}
		return end, Identifier
	case class == classLone:
		return start + 1, Punct
	case class == classOperator:
		return scanOperator(text, start)
	case c == '"' || c == '\'':
		return scanQuoted(text, start)
	}
	r, size := utf8.DecodeRuneInString(text[start:])
	switch {
	case unicode.IsSpace(r):
		return start + size, blank
	case unicode.IsLetter(r):
		return scanIdentifier(text, start), Identifier
	}
	return start + size, Other
}

func scanIdentifier(text string, i int) int {
	for i < len(text) {
		if inIdentifier[text[i]] {
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if size == 1 || !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) {
			break
		}
		i += size
	}
	return i
}

// scanNumber follows DXC, which ends a number before a second point or a swizzle, and lets '#' in for 1.#INF.
func scanNumber(text string, start int) int {
	hexadecimal := strings.HasPrefix(text[start:], "0x") || strings.HasPrefix(text[start:], "0X")
	sawPoint := text[start] == '.'
	i := start + 1
	for ; i < len(text); i++ {
		switch c := text[i]; c {
		case '.':
			if sawPoint || i+1 < len(text) && (text[i+1] == 'x' || text[i+1] == 'r') {
				return i
			}
			sawPoint = true
		case '+', '-':
			if before := text[i-1] | 0x20; before != 'e' && (before != 'p' || !hexadecimal) {
				return i
			}
		case '#':
		default:
			if !inIdentifier[c] || c == '$' {
				return i
			}
		}
	}
	return i
}

func scanQuoted(text string, start int) (int, Kind) {
	i := start + 1
	for ; i < len(text) && classes[text[i]] != classNewline; i++ {
		switch c := text[i]; {
		case c == '"' && c == text[start]:
			return i + 1, String
		case c == text[start]:
			return i + 1, Char
		case c == '\\' && i+1 < len(text) && classes[text[i+1]] != classNewline:
			i++
		}
	}
	return i, Other
}

func scanOperator(text string, start int) (int, Kind) {
	if start+3 <= len(text) {
		switch text[start : start+3] {
		case "<<=", ">>=", "...", "->*":
			return start + 3, Punct
		}
	}
	if start+2 <= len(text) {
		switch text[start : start+2] {
		case "//":
			return start + 2, lineComment
		case "/*":
			return start + 2, blockComment
		case "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "!=", "==", "<=", ">=",
			"&&", "||", "<<", ">>", "::", "->", ".*", "##":
			return start + 2, Punct
		}
	}
	return start + 1, Punct
}

// skipContinuations steps over each backslash that ends a line. DXC allows spaces after it.
func skipContinuations(text string, i int) int {
	for i < len(text) && text[i] == '\\' {
		j := i + 1
		for j < len(text) && classes[text[j]] == classSpace {
			j++
		}
		if j == len(text) || classes[text[j]] != classNewline {
			break
		}
		i = j + 1
		if i < len(text) && classes[text[i]] == classNewline && text[i] != text[j] {
			i++
		}
	}
	return i
}

// scanContinued is scanToken where a line continuation may break the token. It also returns the spelling.
func scanContinued(text string, start int) (int, Kind, string) {
	// The longest look-ahead past a token's end is one character of UTF-8.
	const margin = utf8.UTFMax
	var joined []byte
	var ends []int32
	for i, window := start, 16; ; window *= 2 {
		for ; len(joined) < window; i++ {
			i = skipContinuations(text, i)
			if i == len(text) {
				break
			}
			joined, ends = append(joined, text[i]), append(ends, int32(i+1))
		}
		if end, kind := scanToken(string(joined), 0); end+margin <= len(joined) || i == len(text) {
			return int(ends[end-1]), kind, string(joined[:end])
		}
	}
}

func endOfLineComment(text string, i int) int {
	for {
		for i < len(text) && text[i] != '\n' && text[i] != '\r' && text[i] != '\\' {
			i++
		}
		if i == len(text) || text[i] != '\\' {
			return i
		}
		// FXC, unlike DXC, ends the comment if a space follows. Code that is written so means the next line to count.
		if i+1 < len(text) && classes[text[i+1]] == classSpace {
			i++
		} else {
			i = max(i+1, skipContinuations(text, i))
		}
	}
}

func endOfBlockComment(text string, i int) (end int, closed bool) {
	for {
		star := strings.IndexByte(text[i:], '*')
		if star < 0 {
			return len(text), false
		}
		i = skipContinuations(text, i+star+1)
		if i < len(text) && text[i] == '/' {
			return i + 1, true
		}
	}
}
