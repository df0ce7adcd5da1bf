package buildfile

import (
	"cmp"
	"strings"

	"hlsl-lsp/internal/lazy"
)

var (
	powerShellVariable   = lazy.Regexp("`.|" + `\$\{?([\w:]+)\}?`)
	powerShellAssignment = lazy.Regexp(`^\$(\w+)\s*(\+?=)\s*(.*)`)
	powerShellLiteral    = lazy.Regexp(`^("[^"]*"|'[^']*')$`)
	powerShellComment    = lazy.Regexp(`(?s)<#.*?#>`)
)

// readPowerShell follows variables that hold plain text, and neither loops nor functions.
func readPowerShell(r *reader) *Problem {
	values, braces, pending := variables{"psscriptroot": r.dir}, 0, ""
	expand := func(text string) string {
		return powerShellVariable().ReplaceAllStringFunc(text, func(use string) string {
			if use[0] == '`' {
				return escapedInPowerShell(use[1:])
			}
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
			runPowerShellCommand(r, splitWords(expand(line), `"'`), number+1)
		case match[2] == "=" && powerShellLiteral().MatchString(match[3]):
			values.assign(r.flow, strings.ToLower(match[1]), expand(match[3][1:len(match[3])-1]), " ")
		default:
			values[strings.ToLower(match[1])] = unknown(match[1])
		}
	}
	return nil
}

// Marks for the characters that would split a word, while a line is split.
var powerShellMarks = map[string]string{" ": "\x01", `"`: "\x02", "'": "\x03"}

func escapedInPowerShell(character string) string {
	return cmp.Or(powerShellMarks[character], character)
}

func runPowerShellCommand(r *reader, words []string, line int) {
	for i := range words {
		for character, mark := range powerShellMarks {
			words[i] = strings.ReplaceAll(words[i], mark, character)
		}
	}
	if len(words) == 0 {
		return
	}
	switch last := words[len(words)-1]; strings.ToLower(words[0]) {
	case "push-location", "pushd":
		if len(words) == 1 {
			last = "."
		}
		r.pushFolder(last)
	case "pop-location", "popd":
		r.popFolder()
	case "set-location", "cd", "sl", "chdir":
		r.changeFolder(last)
	default:
		r.runProgram(words, line)
	}
}
