package syntax

import (
	"slices"

	"hlsl-lsp/analysis/preprocess"
)

// Skim parses a function's body without the expressions in which no token matters. Control flow and
// the types of variables stay. It falls back to the whole body if what is left does not parse.
func (p *Parser) Skim(d *Decl, matters func(preprocess.Name) bool) *Tree {
	tokens := d.Tokens[d.bodyStart:]
	kept := p.kept[:0]
	for len(tokens) > 0 {
		if length := structureLength(tokens); length > 0 {
			kept, tokens = append(kept, tokens[:length]...), tokens[length:]
			continue
		}
		statement := tokens[:simpleLength(tokens)]
		tokens = tokens[len(statement):]
		switch {
		case slices.ContainsFunc(statement, func(t preprocess.Token) bool { return t.Name == openBracket || matters(t.Name) }):
			kept = append(kept, statement...)
		case declares(statement):
			kept = appendWithoutValues(kept, statement)
		case !isBoundary(kept[len(kept)-1].Name):
			kept = append(kept, statement[len(statement)-1]) // The body of an if or a loop.
		}
	}
	p.kept = kept
	if parsed := p.parse(kept, bodyFrame); !parsed.failed {
		return parsed.tree(slices.Clone(kept), bodyFrame)
	}
	return p.Body(d)
}

// structureLength is the length of the brace, attribute, label or condition that tokens start with.
func structureLength(tokens []preprocess.Token) int {
	switch first := &tokens[0]; {
	case first.Name == openBrace || first.Name == closeBrace || first.Name == wordElse:
		return 1
	case first.Name == openBracket:
		return min(closing(tokens, 0)+1, len(tokens))
	case len(tokens) > 1 && tokens[1].Name == openParen && takesCondition(first):
		return min(closing(tokens, 1)+1, len(tokens))
	}
	switch tokens[0].Name.String() {
	case "do":
		return 1
	case "case", "default":
		return 1 + slices.IndexFunc(tokens, func(t preprocess.Token) bool { return t.Name == colon })
	}
	return 0
}

// simpleLength is the length of a statement that holds no other, with its ";".
func simpleLength(tokens []preprocess.Token) int {
	for i := 0; i < len(tokens); i++ {
		switch tokens[i].Name {
		case openBrace:
			i = closing(tokens, i)
		case semicolon:
			return i + 1
		}
	}
	return len(tokens)
}

func declares(statement []preprocess.Token) bool {
	if len(statement) < 3 || !isIdentifier(&statement[0]) || statement[0].Name == wordReturn {
		return false
	}
	second := &statement[1]
	return isIdentifier(second) || second.Name == less || second.Name == twoColons || second.Name == openBrace
}

// appendWithoutValues drops the initial values of a declaration, unless they may be constants or decide its type.
func appendWithoutValues(kept, statement []preprocess.Token) []preprocess.Token {
	switch statement[0].Name.String() {
	case "const", "static", "auto", "using", "enum", "struct", "class", "typedef":
		return append(kept, statement...)
	}
	inValue := false
	for i := 0; i < len(statement); i++ {
		switch statement[i].Name {
		case equals:
			inValue = true
		case comma, semicolon:
			inValue = false
		case openParen, openBrace:
			if inValue {
				i = closing(statement, i)
			}
		}
		if !inValue {
			kept = append(kept, statement[i])
		}
	}
	return kept
}
