package report

import (
	"bufio"
	"cmp"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/source"
)

// Tests is the outcomes of a run of tests.
type Tests struct {
	Files *source.View
	// Dir is where paths are written from.
	Dir      string
	Outcomes []*analysis.TestOutcome
}

func (t *Tests) place(span source.Span) Place { return PlaceOf(t.Files, t.Dir, span) }

// Count is the number of tests that ended in one way.
func (t *Tests) Count(status analysis.TestStatus) (count int) {
	for _, outcome := range t.Outcomes {
		if outcome.Status == status {
			count++
		}
	}
	return count
}

// describe has a failure's place and message on the first line, and then its calls.
func (t *Tests) describe(f *analysis.TestFailure) []string {
	at := t.place(f.Span)
	lines := []string{fmt.Sprintf("%s:%d:%d: %s", at.File, at.Line, at.Column, f.Message)}
	if f.Lane >= 0 {
		lines[0] += fmt.Sprintf(" (lane %d)", f.Lane)
	}
	for i := 1; i < len(f.Stack); i++ {
		from := t.place(f.Stack[i].Span)
		lines = append(lines, fmt.Sprintf("  in %s, called at %s:%d", f.Stack[i-1].Function, from.File, from.Line))
	}
	for i := range lines {
		lines[i] = Harmless(lines[i])
	}
	return lines
}

// Text says nothing of a test that simply passed.
func (t *Tests) Text(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, o := range t.Outcomes {
		if o.Status == analysis.TestPassed && o.Reason == "" && o.Printed == nil {
			continue
		}
		at := t.place(o.Span)
		fmt.Fprintln(out, Harmless(strings.TrimSuffix(fmt.Sprintf("%s: %s (%s:%d): %s", o.Status, o.Name, at.File, at.Line, o.Reason), ": ")))
		for _, line := range o.Printed {
			fmt.Fprintln(out, "  "+Harmless(line))
		}
		for _, f := range o.Failures {
			fmt.Fprintln(out, "  "+strings.Join(t.describe(f), "\n  "))
		}
	}
	fmt.Fprintln(out, t.summary())
	return out.Flush()
}

func (t *Tests) summary() string {
	return fmt.Sprintf("%d passed, %d failed, %d skipped.", t.Count(analysis.TestPassed), t.Count(analysis.TestFailed), t.Count(analysis.TestSkipped))
}

// JSON writes one object.
func (t *Tests) JSON(w io.Writer) error {
	type call struct {
		Place
		Function string `json:"function"`
	}
	type failure struct {
		Place
		Message string `json:"message"`
		Lane    *int   `json:"lane,omitempty"`
		Stack   []call `json:"stack,omitempty"`
	}
	type test struct {
		Place
		Name     string              `json:"name"`
		Status   analysis.TestStatus `json:"status"`
		Reason   string              `json:"reason,omitempty"`
		Failures []failure           `json:"failures"`
		Printed  []string            `json:"printed,omitempty"`
	}
	tests := []test{}
	for _, o := range t.Outcomes {
		described := test{t.place(o.Span), o.Name, o.Status, o.Reason, []failure{}, o.Printed}
		for _, f := range o.Failures {
			one := failure{Place: t.place(f.Span), Message: f.Message}
			if f.Lane >= 0 {
				one.Lane = &f.Lane
			}
			for _, c := range f.Stack {
				one.Stack = append(one.Stack, call{t.place(c.Span), c.Function})
			}
			described.Failures = append(described.Failures, one)
		}
		tests = append(tests, described)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(map[string]any{"tests": tests})
}

// GitHub writes an annotation for each failure.
func (t *Tests) GitHub(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, o := range t.Outcomes {
		for _, f := range o.Failures {
			at, lines := t.place(f.Span), t.describe(f)
			for i := range lines {
				lines[i] = escapeData(lines[i])
			}
			fmt.Fprintf(out, "::error file=%s,line=%d,title=%s::%s\n", escapeProperty(at.File), at.Line, escapeProperty(o.Name), strings.Join(lines, "%0A"))
		}
	}
	fmt.Fprintln(out, t.summary())
	return out.Flush()
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Line    int           `xml:"line,attr"`
	Failure *junitMessage `xml:"failure"`
	Skipped *junitMessage `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testcase"`
}

// JUnit writes one suite, in which a file stands for a class.
func (t *Tests) JUnit(w io.Writer) error {
	suite := junitSuite{Name: "hlsl-lsp", Tests: len(t.Outcomes), Failures: t.Count(analysis.TestFailed), Skipped: t.Count(analysis.TestSkipped)}
	for _, o := range t.Outcomes {
		at := t.place(o.Span)
		one := junitCase{Name: o.Name, Class: at.File, File: at.File, Line: at.Line, Output: strings.Join(o.Printed, "\n")}
		if o.Status == analysis.TestSkipped {
			one.Skipped = &junitMessage{Message: o.Reason}
		}
		for _, f := range o.Failures {
			one.Failure = cmp.Or(one.Failure, &junitMessage{Message: f.Message})
			one.Failure.Text += strings.Join(t.describe(f), "\n") + "\n"
		}
		suite.Cases = append(suite.Cases, one)
	}
	text, err := xml.MarshalIndent(suite, "  ", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s<testsuites>\n%s\n</testsuites>\n", xml.Header, text)
	}
	return err
}
