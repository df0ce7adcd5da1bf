package spelling

import "strings"

// IsWordByte reports whether a byte can be part of a name.
func IsWordByte(c byte) bool {
	return c == '_' || c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'z'
}

// IsName reports whether a text is one identifier.
func IsName(text string) bool {
	isOther := func(r rune) bool { return r > 127 || !IsWordByte(byte(r)) }
	return text != "" && text[0] > '9' && !strings.ContainsFunc(text, isOther)
}

// ContainsWord reports whether text holds a word other than as part of a longer name.
func ContainsWord(text, word string) bool {
	for from := 0; ; from++ {
		at := strings.Index(text[from:], word)
		if at < 0 {
			return false
		}
		from += at
		if end := from + len(word); (from == 0 || !IsWordByte(text[from-1])) && (end == len(text) || !IsWordByte(text[end])) {
			return true
		}
	}
}

// Words splits a name at punctuation, around digits and at changes of case: "g_UVScale2" has g, UV, Scale and 2.
func Words(name string) (words []string) {
	isLower := func(i int) bool { return i < len(name) && 'a' <= name[i] && name[i] <= 'z' }
	isDigit := func(i int) bool { return '0' <= name[i] && name[i] <= '9' }
	start := 0
	for i := 0; i <= len(name); i++ {
		isGap := i == len(name) || name[i] == '_' || !IsWordByte(name[i])
		startsWord := !isGap && i > start && (isDigit(i) != isDigit(i-1) || !isLower(i) && !isDigit(i) && (isLower(i-1) || isLower(i+1)))
		if (isGap || startsWord) && i > start {
			words = append(words, name[start:i])
			start = i
		}
		if isGap {
			start = i + 1
		}
	}
	return words
}
