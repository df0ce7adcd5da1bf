package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"hlsl-lsp/analysis"
)

var annotationKinds = [...]string{analysis.Error: "error", analysis.Warning: "warning", analysis.Info: "notice", analysis.Hint: "notice"}

// GitHub writes a workflow command for each finding, which GitHub Actions shows as an annotation.
func GitHub(w io.Writer, r *Report) error {
	out := bufio.NewWriter(w)
	for _, d := range r.Diagnostics {
		at := r.place(d.Span)
		fmt.Fprintf(out, "::%s file=%s,line=%d,endLine=%d", annotationKinds[d.Severity], escapeProperty(at.File), at.Line, at.EndLine)
		if at.Line == at.EndLine { // An annotation of several lines may not have columns.
			fmt.Fprintf(out, ",col=%d,endColumn=%d", at.Column, at.EndColumn)
		}
		// The job's log shows only the message, so that repeats the place.
		lines := []string{escapeData(fmt.Sprintf("%s:%d:%d: %s", at.File, at.Line, at.Column, d.Message))}
		if d.When != nil {
			lines = append(lines, escapeData("when: "+strings.Join(d.When, " ")))
		}
		for _, note := range d.Notes[:min(len(d.Notes), maxNotes)] {
			at := r.place(note.Span)
			lines = append(lines, escapeData(fmt.Sprintf("%s:%d:%d: note: %s", at.File, at.Line, at.Column, note.Message)))
		}
		fmt.Fprintf(out, ",title=hlsl-lsp (%s)::%s\n", d.Rule.Name, strings.Join(lines, "%0A"))
	}
	for _, failure := range r.Failures {
		fmt.Fprintf(out, "::error title=hlsl-lsp::%s\n", escapeData(failure))
	}
	if r.Omitted > 0 {
		fmt.Fprintf(out, "::notice title=hlsl-lsp::%s\n", omitted(r))
	}
	return out.Flush()
}

// escapeData needs no rule for line ends, which Harmless replaces.
func escapeData(text string) string { return strings.ReplaceAll(Harmless(text), "%", "%25") }

func escapeProperty(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(escapeData(text), ":", "%3A"), ",", "%2C")
}
