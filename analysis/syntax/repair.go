package syntax

import (
	"slices"

	"hlsl-lsp/analysis/preprocess"
)

// Each repair parses everything again, so a long declaration gets fewer.
const maxRepairs, minRepairs, repairTokens = 12, 3, 6000

// parseRepairing parses tokens, leaving out the statements that fail. Unlike the parser's own recovery
// this never invents a tree that the author did not write, so no false error can follow from one.
func (p *Parser) parseRepairing(tokens []preprocess.Token, around *frame) *Tree {
	var first *Error
	for range min(max(repairTokens/(len(tokens)+1), minRepairs), maxRepairs) {
		parsed := p.parse(tokens, around)
		if !parsed.failed {
			tree := parsed.tree(tokens, around)
			tree.Error = first
			return tree
		}
		if first == nil {
			first = describeError(tokens, parsed)
		}
		if parsed.tooDeep || parsed.abandoned || len(tokens) == 0 {
			break
		}
		tokens = repair(tokens, parsed.failedAt, around)
	}
	return &Tree{Error: first}
}

func describeError(tokens []preprocess.Token, parsed *shape) *Error {
	at := min(parsed.failedAt, len(tokens))
	e := &Error{TooDeep: parsed.tooDeep, Abandoned: parsed.abandoned}
	e.Statement = tokens[statementStart(tokens, at):min(at+2, len(tokens))]
	if at < len(tokens) {
		e.Token = &tokens[at]
	}
	if at == 0 {
		return e
	}
	// The grammar reads a keyword after "." as a member, and fails only on the token after it.
	if at > 1 && tokens[at-2].Name == dot && blanked(&tokens[at-1]) != "a" && isIdentifier(&tokens[at-1]) {
		at--
		e.Token = &tokens[at]
	}
	e.After = &tokens[at-1]
	unclosed := innermostOpen(tokens[statementStart(tokens, at):at])
	switch last := e.After.Name; {
	case last == dot:
		e.Expected = "a member's name"
	case e.Token == nil && innermostOpen(tokens) == openBrace && (last == semicolon || last == closeBrace || last == openBrace):
		e.Expected = "'}'"
	case last == closeBrace && e.Token == nil:
		e.Expected = "';'"
	case last == semicolon || last == openBrace || last == closeBrace:
	case !endsValue(e.After) && last.String() != "++" && last.String() != "--" && last != greater:
		if last != openParen || e.Token != nil && e.Token.Name == comma {
			e.Expected = "an expression"
		} else {
			e.Expected = "')'"
		}
	case unclosed == openParen:
		e.Expected = "')'"
	case unclosed == openBracket:
		e.Expected = "']'"
	case e.Token == nil || e.Token.Name != semicolon:
		e.Expected = "';'"
	}
	return e
}

// innermostOpen is the last bracket that is still open after the tokens, or 0.
func innermostOpen(tokens []preprocess.Token) preprocess.Name {
	depth := 0
	for i := len(tokens) - 1; i >= 0; i-- {
		switch name := tokens[i].Name; name {
		case closeParen, closeBracket, closeBrace:
			depth++
		case openParen, openBracket, openBrace:
			if depth == 0 {
				return name
			}
			depth--
		}
	}
	return 0
}

func isBoundary(name preprocess.Name) bool {
	return name == semicolon || name == openBrace || name == closeBrace
}

func statementStart(tokens []preprocess.Token, at int) int {
	for at > 0 && !isBoundary(tokens[at-1].Name) {
		at--
	}
	return at
}

// repair returns the tokens without the statement that holds tokens[at]. A variable keeps its name.
func repair(tokens []preprocess.Token, at int, around *frame) []preprocess.Token {
	made := func(name preprocess.Name) []preprocess.Token {
		token := tokens[min(at, len(tokens)-1)]
		token.Name, token.Kind = name, preprocess.Punct
		return []preprocess.Token{token}
	}
	start := statementStart(tokens, min(at, len(tokens)))
	if at >= len(tokens) && start == len(tokens) {
		if innermostOpen(tokens) != 0 {
			return slices.Concat(tokens, made(closeBrace))
		}
		return slices.Concat(tokens, made(semicolon))
	}
	end := min(at, len(tokens))
	for end < len(tokens) && !isBoundary(tokens[end].Name) {
		end++
	}
	if end < len(tokens) && tokens[end].Name == semicolon {
		end++
	}
	if start == end {
		if tokens[at].Name == openBrace {
			end = min(closing(tokens, at), len(tokens)-1)
		}
		return slices.Concat(tokens[:start], tokens[end+1:])
	}
	if around != headFrame {
		if kept := declaredPart(tokens[start:min(at, end)]); kept > 0 {
			return slices.Concat(tokens[:start+kept], made(semicolon), tokens[end:])
		}
	}
	return slices.Concat(tokens[:start], tokens[end:])
}

// declaredPart is the length of the type and name that a statement starts with, or 0 if it declares nothing.
func declaredPart(statement []preprocess.Token) int {
	length := slices.IndexFunc(statement, func(t preprocess.Token) bool {
		return t.Kind == preprocess.Punct && t.Name != less && t.Name != greater && t.Name != twoColons
	})
	if length < 2 || statement[length].Name != equals || !isIdentifier(&statement[0]) || !isIdentifier(&statement[length-1]) {
		return 0
	}
	if before := &statement[length-2]; before.Name == twoColons || before.Name == less || statement[0].Name == wordElse {
		return 0
	}
	return length
}
