// Command hlsl-lsp is a language server and checker for HLSL's texture and sampler API.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/lint"
)

func main() {
	cwd, _ := os.Getwd()
	flags := &analysis.Flags{Args: os.Args[4:], Base: cwd}
	applied, err := flags.Parse()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	w := analysis.NewWorkspace()
	w.SetRoots([]string{cwd})
	s := w.Snapshot()
	report := s.Check(context.Background(), applied.Paths, flags, nil)
	code, list := 0, []any{}
	for _, d := range report.Diagnostics {
		file := s.File(d.Span.File)
		path, _ := filepath.Rel(cwd, file.Path)
		list = append(list, map[string]any{"file": path, "line": file.Line(d.Span.Start), "severity": d.Severity.String(), "code": d.Rule.Name, "message": d.Message})
		if d.Severity == lint.Error {
			code = 1
		}
	}
	for _, failure := range report.Failures {
		fmt.Fprintln(os.Stderr, failure)
		if bug := (*analysis.Bug)(nil); errors.As(failure, &bug) {
			fmt.Fprintln(os.Stderr, string(bug.Stack))
		}
		code = 2
	}
	_ = json.NewEncoder(os.Stdout).Encode(map[string]any{"diagnostics": list})
	os.Exit(code)
}
