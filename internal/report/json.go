package report

import (
	"encoding/json"
	"io"
)

type jsonReport struct {
	Diagnostics []jsonDiagnostic `json:"diagnostics"`
	Coverage    jsonCoverage     `json:"coverage"`
	Omitted     int              `json:"omitted,omitempty"`
	Failures    []string         `json:"failures,omitempty"`
}

type jsonDiagnostic struct {
	Place
	Severity string     `json:"severity"`
	Code     string     `json:"code"`
	Message  string     `json:"message"`
	Notes    []jsonNote `json:"notes"`
	Fixes    []jsonFix  `json:"fixes"`
	When     []string   `json:"when,omitempty"`
}

type jsonCoverage struct {
	Lines     int             `json:"lines"`
	Checked   int             `json:"checked"`
	Unchecked []jsonUnchecked `json:"unchecked"`
}

type jsonUnchecked struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	EndLine int    `json:"endLine"`
	Reason  string `json:"reason"`
}

type jsonNote struct {
	Place
	Message string `json:"message"`
}

type jsonFix struct {
	Title string     `json:"title"`
	Safe  bool       `json:"safe"`
	Edits []jsonEdit `json:"edits"`
}

type jsonEdit struct {
	Place
	Text string `json:"text"`
}

// JSON writes one object. An empty list is [], never null.
func JSON(w io.Writer, r *Report) error {
	out := jsonReport{Diagnostics: []jsonDiagnostic{}, Omitted: r.Omitted, Failures: r.Failures}
	for _, d := range r.Diagnostics {
		entry := jsonDiagnostic{r.place(d.Span), d.Severity.String(), d.Rule.Name, d.Message, []jsonNote{}, []jsonFix{}, d.When}
		for _, note := range d.Notes {
			entry.Notes = append(entry.Notes, jsonNote{r.place(note.Span), note.Message})
		}
		for _, fix := range d.Fixes {
			edits := make([]jsonEdit, len(fix.Edits))
			for i, edit := range fix.Edits {
				edits[i] = jsonEdit{r.place(edit.Span), edit.Text}
			}
			entry.Fixes = append(entry.Fixes, jsonFix{fix.Title, fix.Safe, edits})
		}
		out.Diagnostics = append(out.Diagnostics, entry)
	}
	out.Coverage = jsonCoverage{r.Coverage.Lines, r.Coverage.Checked, []jsonUnchecked{}}
	for _, gap := range r.Coverage.Unchecked {
		out.Coverage.Unchecked = append(out.Coverage.Unchecked, jsonUnchecked{Path(r.Dir, gap.Path), gap.Line, gap.EndLine, gap.Reason})
	}
	return encode(w, out)
}

func encode(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
