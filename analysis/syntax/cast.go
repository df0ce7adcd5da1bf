package syntax

import (
	"slices"

	"hlsl-lsp/analysis/preprocess"
)

// ParenthesizedName is the name, perhaps qualified, that tokens end with in parentheses. It is nil if they end
// otherwise, or if those are the parentheses of a call or of sizeof.
func ParenthesizedName(tokens []preprocess.Token) []preprocess.Token {
	end := len(tokens) - 1
	if end < 2 || tokens[end].Name != closeParen || !isIdentifier(&tokens[end-1]) {
		return nil
	}
	start := end - 1
	for start >= 3 && tokens[start-1].Name == twoColons && isIdentifier(&tokens[start-2]) {
		start -= 2
	}
	if tokens[start-1].Name != openParen || start >= 2 && isIdentifier(&tokens[start-2]) {
		return nil
	}
	return tokens[start:end]
}

// WithCasts parses an expression again, for a caller that knows which names are types. endsInCast is asked
// about the tokens before each + and -, and the sign after a cast is read as unary.
func (p *Parser) WithCasts(tokens []preprocess.Token, endsInCast func([]preprocess.Token) bool) Node {
	hinted := slices.Clone(tokens)
	for i := range tokens {
		if name := tokens[i].Name; (name == '+' || name == '-') && endsInCast(tokens[:i]) {
			hinted[i].Name = '~' // It can only be unary.
		}
	}
	return p.parse(hinted, expressionFrame).tree(tokens, expressionFrame).Root()
}
