package lsp

import (
	"fmt"
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis"
)

// The requests about tests, and the client's commands that a code lens runs.
const (
	testsRequest     = "hlsl-lsp/tests"
	testFilesRequest = "hlsl-lsp/testFiles"
	runTestCommand   = "hlsl-lsp.test.run"
	debugTestCommand = "hlsl-lsp.test.debug"
)

type testsParams struct {
	TextDocument documentID `json:"textDocument"`
	// Run is false to list the tests. Names, unless it is empty, picks some.
	Run   bool     `json:"run"`
	Names []string `json:"names"`
}

type testAnswer struct {
	Name     string         `json:"name"`
	Range    protocol.Range `json:"range"`
	Status   string         `json:"status,omitzero"`
	Reason   string         `json:"reason,omitzero"`
	Failures []placedText   `json:"failures"`
	Printed  []string       `json:"printed"`
}

func (r *request) tests(params *testsParams) ([]testAnswer, error) {
	path, isFile := filePath(params.TextDocument.URI)
	if !isFile {
		return nil, nil
	}
	wants := func(name string) bool { return len(params.Names) == 0 || slices.Contains(params.Names, name) }
	outcomes, err := r.snapshot.Test(r.ctx, path, analysis.Testing{Flags: r.flagsFor(path), Wants: wants, OnlyLists: !params.Run})
	answers := []testAnswer{}
	for _, o := range outcomes {
		answer := testAnswer{Name: o.Name, Range: r.rangeIn(r.snapshot.File(o.Span.File), o.Span), Status: string(o.Status), Reason: o.Reason, Printed: o.Printed}
		for _, f := range o.Failures {
			message := f.Message
			if f.Lane >= 0 {
				message += fmt.Sprintf(" (lane %d)", f.Lane)
			}
			for i := 1; i < len(f.Stack); i++ {
				from := r.snapshot.File(f.Stack[i].Span.File)
				message += fmt.Sprintf("\nin %s, called at %s:%d", f.Stack[i-1].Function, filepath.Base(from.Path), from.Line(f.Stack[i].Span.Start))
			}
			answer.Failures = append(answer.Failures, r.placed(r.snapshot, f.Span, message))
		}
		answers = append(answers, answer)
	}
	return answers, err
}

// testFiles passes over a folder that cannot be read.
func (r *request) testFiles(*struct{}) ([]string, error) {
	uris := []string{}
	for _, root := range r.roots() {
		paths, _ := r.snapshot.TestFiles(root)
		for _, path := range paths {
			uris = append(uris, string(r.uriOf(path)))
		}
	}
	return uris, nil
}

// codeLenses has one pair for each function, whatever its cases.
func (r *request) codeLenses(params *documentParams) (lenses []protocol.CodeLens, err error) {
	tests, err := r.tests(&testsParams{TextDocument: params.TextDocument})
	for len(tests) > 0 {
		at, picked := tests[0].Range, testsParams{TextDocument: params.TextDocument, Run: true}
		for ; len(tests) > 0 && tests[0].Range == at; tests = tests[1:] {
			picked.Names = append(picked.Names, tests[0].Name)
		}
		arguments := []protocol.LSPAny{r.server.encode(picked)}
		lenses = append(lenses,
			protocol.CodeLens{Range: at, Command: protocol.Command{Title: "Run test", Command: runTestCommand, Arguments: arguments}},
			protocol.CodeLens{Range: at, Command: protocol.Command{Title: "Debug test", Command: debugTestCommand, Arguments: arguments}})
	}
	return lenses, err
}
