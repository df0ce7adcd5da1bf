package dxc

import (
	"strconv"
	"strings"

	"hlsl-lsp/internal/lazy"
)

// Diagnostic is one of the compiler's messages.
type Diagnostic struct {
	// File is the user's own path, not that of the copy. It is empty, and Line is 0, where DXC names no place.
	File string
	// Line and Column start at 1, and Column counts bytes. Column is 0 where DXC gives only a line.
	Line, Column int
	// Severity is "error", "warning" or, among Notes, "note".
	Severity string
	Message  string
	Notes    []Diagnostic
}

func (d Diagnostic) isError() bool { return d.Severity == "error" }

var messagePattern = lazy.Regexp(`^(?:(\S.*?):(\d+):(?:(\d+):)? |Function: \S+: )??(?:fatal )?(error|warning|note): (.*)$`)

func parseDiagnostics(messages string, original func(string) string) []Diagnostic {
	var diagnostics []Diagnostic
	lines := strings.Split(strings.ReplaceAll(messages, "\r\n", "\n"), "\n")
	validationFailed := false
	for i, line := range lines {
		match := messagePattern().FindStringSubmatch(line)
		// A line above a caret is quoted from the shader, whatever it looks like.
		if match == nil || i+1 < len(lines) && isCaretLine(lines[i+1]) {
			continue
		}
		d := Diagnostic{Severity: match[4], Message: strings.TrimSpace(match[5])}
		if match[1] != "" {
			d.File = original(match[1])
			d.Line, _ = strconv.Atoi(match[2])
			d.Column, _ = strconv.Atoi(match[3])
		}
		switch last := len(diagnostics) - 1; {
		case d.File == "" && d.Message == "validation errors":
			validationFailed = true
		case d.File == "" && d.Severity == "warning" && strings.Contains(d.Message, "not be signed"):
			// This is about the installation, and we discard the binary.
		case d.Severity != "note":
			diagnostics, validationFailed = append(diagnostics, d), validationFailed && !d.isError()
		case last >= 0:
			diagnostics[last].Notes = append(diagnostics[last].Notes, d)
		}
	}
	// The heading of the validator's errors is all that can be reported if none of them was understood.
	if validationFailed {
		_, details, _ := strings.Cut(messages, "validation errors")
		diagnostics = append(
			diagnostics,
			Diagnostic{Severity: "error", Message: "validation errors: " + strings.Join(strings.Fields(details), " ")},
		)
	}
	return diagnostics
}

func isCaretLine(line string) bool {
	return strings.Contains(line, "^") && strings.Trim(line, " \t~^") == ""
}
