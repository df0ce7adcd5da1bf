package host

import (
	"hlsl-lsp/analysis/preprocess"
)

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
