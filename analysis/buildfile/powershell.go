package buildfile

import (
	"strings"

	"hlsl-lsp/internal/lazy"
)

var (
	powerShellVariable   = lazy.Regexp(`\$\{?([\w:]+)\}?`)
	powerShellAssignment = lazy.Regexp(`^\$(\w+)\s*(\+?=)\s*(.*)`)
	powerShellLiteral    = lazy.Regexp(`^("[^"]*"|'[^']*')$`)
	powerShellComment    = lazy.Regexp(`(?s)<#.*?#>`)
)

// readPowerShell follows variables that hold plain text, and neither loops nor functions.
func readPowerShell(r *reader) *Problem {
	values, braces, pending := variables{"psscriptroot": r.dir}, 0, ""
	expand := func(text string) string {
		return powerShellVariable().ReplaceAllStringFunc(text, func(use string) string {
			return values.get(strings.ToLower(strings.Trim(use, "${}")))
		})
	}
	onlyLineEnds := func(comment string) string { return strings.Repeat("\n", strings.Count(comment, "\n")) }
	for number, line := range strings.Split(powerShellComment().ReplaceAllStringFunc(r.text, onlyLineEnds), "\n") {
		line, _, _ = strings.Cut(" "+strings.TrimSpace(line), " #")
		if start, continues := strings.CutSuffix(line, "`"); continues && len(pending) < maxValue {
			pending += start
			continue
		}
		line, pending = strings.TrimSpace(pending+line), ""
		r.conditional, r.selective = braces > 0, false
		braces += strings.Count(line, "{") - strings.Count(line, "}")
		if strings.Count(line, "$") > maxDepth || !r.spend(line) {
			continue
		}
		match := powerShellAssignment().FindStringSubmatch(line)
		switch {
		case match == nil:
			r.runProgram(splitWords(expand(line), `"'`), number+1)
		case match[2] == "=" && powerShellLiteral().MatchString(match[3]):
			values.assign(r.flow, strings.ToLower(match[1]), expand(match[3][1:len(match[3])-1]), " ")
		default:
			values[strings.ToLower(match[1])] = unknown(match[1])
		}
	}
	return nil
}
