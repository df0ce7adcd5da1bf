package main

import (
	"context"
	"errors"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/internal/report"
)

func checkCommand() *command {
	return &command{
		name: "check", operands: "PATH...", summary: "check shaders, or folders of them", compilerFlags: true,
		options: []option{{name: "format", choices: []string{"json"}, help: "how findings are written"}, stdinOption},
		run:     runCheck,
	}
}

func runCheck(ctx context.Context, call *invocation) (int, error) {
	if len(call.operands) == 0 {
		return 0, errors.New("check needs a file or a folder, as in 'hlsl-lsp check .'")
	}
	w, paths, err := call.open(call.operands)
	if err != nil {
		return 0, err
	}
	snapshot := w.Snapshot()
	checked := snapshot.Check(ctx, paths, call.flags, nil)
	code := exitClean
	for _, d := range checked.Diagnostics {
		if d.Severity == lint.Error {
			code = exitFindings
		}
	}
	for _, failure := range checked.Failures {
		call.printFailure(failure)
		code = exitCannotRun
	}
	return code, report.JSON(call.out, &report.Report{Files: snapshot.View, Dir: call.dir, Diagnostics: checked.Diagnostics})
}
