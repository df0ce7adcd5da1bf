package syntax

import (
	"strings"

	"hlsl-lsp/analysis/preprocess"
)

// Text writes tokens as a person would: "float2(a.x, -b) * 2".
func Text(tokens []preprocess.Token) string {
	var out strings.Builder
	for i := range tokens {
		if i > 0 && spaced(tokens, i) {
			out.WriteByte(' ')
		}
		out.WriteString(tokens[i].Name.String())
	}
	return out.String()
}

// spaced reports whether a space goes before tokens[i].
func spaced(tokens []preprocess.Token, i int) bool {
	previous, token := &tokens[i-1], &tokens[i]
	switch previous.Name.String() {
	case "(", "[", ".", "::", "!", "~":
		return false
	case "-", "+", "++", "--":
		if i < 2 || !endsValue(&tokens[i-2]) {
			return token.Kind == preprocess.Punct && token.Name != openParen
		}
	case "<":
		return !opensTemplate(tokens, i-1)
	}
	switch token.Name.String() {
	case ")", "]", ".", ",", ";", "::":
		return false
	case "(":
		return !endsValue(previous) && previous.Name != greater || takesCondition(previous) || previous.Name == wordReturn
	case "[", "++", "--":
		return !endsValue(previous)
	case "<":
		return !opensTemplate(tokens, i)
	case ">", ">>":
		for open := i - 1; open > 0 && open > i-16; open-- {
			if tokens[open].Name == less {
				return !opensTemplate(tokens, open)
			}
		}
	}
	return true
}

func endsValue(token *preprocess.Token) bool {
	return token.Kind != preprocess.Punct || token.Name == closeParen || token.Name == closeBracket
}

func takesCondition(token *preprocess.Token) bool {
	switch token.Name.String() {
	case "if", "for", "while", "switch":
		return true
	}
	return false
}

// opensTemplate guesses whether a "<" starts template arguments: names and numbers up to a ">".
func opensTemplate(tokens []preprocess.Token, open int) bool {
	for i := open + 1; i < min(len(tokens), open+16); i++ {
		switch name := tokens[i].Name; {
		case name == greater || name == twoGreater:
			return true
		case tokens[i].Kind == preprocess.Punct && name != comma && name != less && name != twoColons:
			return false
		}
	}
	return false
}
