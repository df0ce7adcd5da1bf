package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/internal/report"
)

func testCommand() *command {
	return &command{
		name: "test", operands: "[PATH...]", summary: "run tests of HLSL functions, and compare pictures", compilerFlags: true,
		details: "Runs the functions marked [Test], the compute shaders of files for ShaderTestFramework, and *.render.json.\n" +
			"Exit code: 0 all passed, 1 a test failed or did not compile, 2 could not run or found no test.",
		options: []option{
			{name: "run", value: "REGEX", help: "run only the tests whose names match"},
			{name: "update", help: "write each picture in place of the expected one"},
			{name: "format", choices: []string{"text", "json", "junit", "github"}, help: "how the outcomes are written"},
		},
		run: runTests,
	}
}

func runTests(ctx context.Context, call *invocation) (int, error) {
	filter, err := regexp.Compile(call.value("run"))
	if err != nil {
		return 0, fmt.Errorf("--run: %w", err)
	}
	if call.operands == nil {
		call.operands = []string{"."}
	}
	w, paths, err := call.open(call.operands)
	if err != nil {
		return 0, err
	}
	snapshot := w.Snapshot()
	var files []string
	for _, path := range paths {
		found, err := snapshot.TestFiles(path)
		if err != nil {
			return 0, err
		}
		files = append(files, slices.DeleteFunc(found, func(file string) bool { return slices.Contains(files, file) })...)
	}
	tests, line := &report.Tests{Files: snapshot.View, Dir: call.dir}, call.newProgress()
	line.format = "Tested %d of %d files"
	var failures []error
	for i, file := range files {
		line.update(i, len(files))
		outcomes, err := snapshot.Test(ctx, file, analysis.Testing{Flags: call.flags, Wants: filter.MatchString, Updates: call.has("update")})
		tests.Outcomes, failures = append(tests.Outcomes, outcomes...), append(failures, err)
	}
	line.clear()
	if tests.Outcomes == nil {
		return 0, cmp.Or(errors.Join(failures...), fmt.Errorf("found no test in %s", strings.Join(call.operands, ", ")))
	}
	write := map[string]func(io.Writer) error{"text": tests.Text, "json": tests.JSON, "junit": tests.JUnit, "github": tests.GitHub}
	err = errors.Join(write[call.value("format")](call.out), errors.Join(failures...))
	if tests.Count(analysis.TestFailed) > 0 {
		return exitFindings, err
	}
	return exitClean, err
}
