package buildfile

import (
	"strings"

	"hlsl-lsp/internal/lazy"
)

// cmakeCall is a command as written, with its name in lower case.
type cmakeCall struct {
	name string
	args []cmakeArgument
	line int
}

type cmakeArgument struct {
	text   string
	quoted bool
}

var (
	// cmakeToken matches the start of a long bracket, a comment, a quoted argument, a bracket or an unquoted argument.
	cmakeToken  = lazy.Regexp(`(?s)^(?:#?\[=*\[|#[^\n]*|"(?:[^"\\]|\\.)*"|[()]|(?:[^\s()#"\\]|\\.)(?:[^\s()#"\\]|\\.|"[^"\n]*")*)`)
	longBracket = lazy.Regexp(`^#?\[(=*)\[$`)
	cmakeEscape = strings.NewReplacer(`\"`, `"`, `\\`, `\`, "\\\n", "")
)

func parseCMake(r *reader) (calls []cmakeCall, _ *Problem) {
	line, depth := 1, 0
	for rest := r.text; ; {
		trimmed := strings.TrimLeft(rest, " \t\n\f\v")
		line += strings.Count(rest[:len(rest)-len(trimmed)], "\n")
		if trimmed == "" {
			break
		}
		token := cmakeToken().FindString(trimmed)
		if match := longBracket().FindStringSubmatch(token); match != nil {
			inside, _, closed := strings.Cut(trimmed, "]"+match[1]+"]")
			token = inside + "]" + match[1] + "]"
			if !closed {
				token = ""
			}
		}
		switch {
		case token == "":
			return nil, r.problem(line, "a quote or a long bracket is not closed")
		case token[0] == '#':
		case token == "(" && len(calls) > 0:
			depth++
		case token == ")" && depth > 0:
			depth--
		case depth == 0:
			calls = append(calls, cmakeCall{name: strings.ToLower(token), line: line})
		default:
			last := &calls[len(calls)-1]
			last.args = append(last.args, newCMakeArgument(token))
		}
		line, rest = line+strings.Count(token, "\n"), trimmed[len(token):]
	}
	if depth > 0 {
		return nil, r.problem(calls[len(calls)-1].line, "this command has no closing bracket")
	}
	return calls, nil
}

func newCMakeArgument(token string) cmakeArgument {
	if token[0] == '"' {
		return cmakeArgument{cmakeEscape.Replace(token[1 : len(token)-1]), true}
	}
	return cmakeArgument{strings.ReplaceAll(cmakeEscape.Replace(token), `"`, ""), false}
}
