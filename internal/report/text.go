package report

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/source"
)

// maxNotes bounds the notes shown for a finding. The JSON has them all.
const maxNotes = 12

// A style is the parameters of a terminal's "select graphic rendition" sequence.
const (
	styleBold   = "1"
	styleMargin = "34"
	styleNote   = "1;36"
	styleFix    = "1;32"
)

var severityStyles = [...]string{analysis.Error: "1;31", analysis.Warning: "1;33", analysis.Info: "1;34", analysis.Hint: "1;34"}

type textWriter struct {
	*bufio.Writer
	report *Report
	colour bool
	// digits is the width of the current finding's line numbers.
	digits int
}

// Text writes each finding as a compiler would. Only a finding's first line starts in the first column,
// as "file:line:column: severity: message [rule]", which is what editors' problem matchers look for.
func Text(w io.Writer, r *Report, colour bool) error {
	t := &textWriter{Writer: bufio.NewWriter(w), report: r, colour: colour}
	for _, d := range r.Diagnostics {
		t.finding(d)
	}
	if r.Omitted > 0 {
		fmt.Fprintln(t, omitted(r))
	}
	return t.Flush()
}

// Unchecked lists the lines that were not checked, with the reasons.
func Unchecked(w io.Writer, r *Report) {
	for _, gap := range r.Coverage.Unchecked {
		lines := strconv.Itoa(gap.Line)
		if gap.EndLine > gap.Line {
			lines += "-" + strconv.Itoa(gap.EndLine)
		}
		fmt.Fprintf(w, "%s:%s: not checked: %s\n", Harmless(Path(r.Dir, gap.Path)), lines, Harmless(gap.Reason))
	}
}

func omitted(r *Report) string {
	return Plural(r.Omitted, "more finding") + " left out; --max-findings 0 shows all"
}

// Plural writes a number with a noun whose plural is regular.
func Plural(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "x"):
		return fmt.Sprintf("%d %ses", n, noun)
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (t *textWriter) paint(style, text string) string {
	if !t.colour {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

func (t *textWriter) where(span source.Span) string {
	place := t.report.place(span)
	return fmt.Sprintf("%s:%d:%d", Harmless(place.File), place.Line, place.Column)
}

func (t *textWriter) finding(d *analysis.Diagnostic) {
	notes := d.Notes[:min(len(d.Notes), maxNotes)]
	last := t.report.place(d.Span).Line
	for _, note := range notes {
		last = max(last, t.report.place(note.Span).Line)
	}
	t.digits = max(len(strconv.Itoa(last)), 3) + 2

	style := severityStyles[d.Severity]
	fmt.Fprintf(t, "%s %s %s [%s]\n", t.paint(styleBold, t.where(d.Span)+":"), t.paint(style, d.Severity.String()+":"),
		t.paint(styleBold, Harmless(d.Message)), d.Rule.Name)
	t.excerpt(d.Span, style)
	if d.When != nil {
		fmt.Fprintf(t, "  %s %s\n", t.paint(styleNote, "when:"), Harmless(strings.Join(d.When, " ")))
	}
	for _, note := range notes {
		fmt.Fprintf(t, "  %s: %s %s\n", t.where(note.Span), t.paint(styleNote, "note:"), Harmless(note.Message))
		if note.Span != d.Span {
			t.excerpt(note.Span, styleNote)
		}
	}
	if left := len(d.Notes) - len(notes); left > 0 {
		fmt.Fprintf(t, "  %s left out\n", Plural(left, "more note"))
	}
	for _, fix := range d.Fixes {
		label := "fix:"
		if !fix.Safe {
			label = "unsafe fix:"
		}
		fmt.Fprintf(t, "  %s %s\n", t.paint(styleFix, label), Harmless(fix.Title))
	}
	fmt.Fprintln(t)
}

func (t *textWriter) excerpt(span source.Span, style string) {
	file := t.report.Files.File(span.File)
	if file == nil {
		return
	}
	line := file.Line(span.Start)
	start := int(file.LineStart(line))
	shown, indent, length := excerpt(file.LineText(line), int(span.Start)-start, int(span.End)-start)
	fmt.Fprintf(t, "%s %s\n", t.paint(styleMargin, fmt.Sprintf("%*d |", t.digits, line)), shown)
	fmt.Fprintf(t, "%s %*s%s\n", t.paint(styleMargin, fmt.Sprintf("%*s |", t.digits, "")), indent, "",
		t.paint(style, "^"+strings.Repeat("~", length-1)))
}
