package host

import (
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/internal/spelling"
)

func isName(word string) bool {
	isOther := func(r rune) bool { return r > 127 || !spelling.IsWordByte(byte(r)) }
	return word != "" && word[0] > '9' && !strings.ContainsFunc(word, isOther)
}

// argumentsAt spells, without spaces, each argument of the flat list that the tokens start with.
func argumentsAt(tokens []preprocess.Token) (arguments []string) {
	current := ""
	for _, token := range tokens[1:] {
		if token.Name != ',' && token.Name != ')' && !token.StartsLine() {
			current += token.String()
			continue
		}
		if current != "" {
			arguments, current = append(arguments, current), ""
		}
		if token.Name != ',' {
			break
		}
	}
	return arguments
}
