package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"hlsl-lsp/analysis"
	"hlsl-lsp/internal/report"
)

func evalCommand() *command {
	return &command{
		name: "eval", operands: "FILE EXPRESSION", summary: "work out an expression with a file's functions and constants", compilerFlags: true,
		details: "Put -- before an expression that starts with a minus. Exit code: 0 worked out, 1 the file has errors or a\n" +
			"limit was hit, 2 could not run.",
		options: slices.DeleteFunc(slices.Clone(runOptions), func(o option) bool {
			return !slices.Contains([]string{"inputs", "set", "texture", "format", stdinOption.name}, o.name)
		}),
		run: runEval,
	}
}

func runEval(ctx context.Context, call *invocation) (int, error) {
	if len(call.operands) != 2 {
		return 0, errors.New("eval takes a file and an expression, as in: hlsl-lsp eval brdf.hlsli 'fresnel(0.04, 0.5)'")
	}
	inputs, err := call.readInputs()
	if err != nil {
		return 0, err
	}
	w, paths, err := call.open(call.operands[:1])
	if err != nil {
		return 0, err
	}
	snapshot := w.Snapshot()
	evaluated, err := snapshot.Evaluate(ctx, paths[0], call.operands[1], call.flags, inputs)
	if err != nil {
		return 0, err
	}
	e, value := &execution{Execution: evaluated.Execution, view: snapshot.View, dir: call.dir, inputs: inputs}, evaluated.Value
	if value == nil {
		return exitFindings, e.writeFailure(call)
	}
	notes := e.Notes
	for _, assumption := range e.Result.Assumed {
		notes = append(notes, "assumed "+assumption.String())
	}
	for _, problem := range e.Result.Problems {
		notes = append(notes, problem.Message)
	}
	for _, note := range notes {
		call.printFailure(errors.New(note))
	}
	if call.value("format") == "json" {
		assumed := append([]*analysis.Assumption{}, e.Result.Assumed...)
		return exitClean, writeObject(call.out, map[string]any{"type": value.Type.String(), "value": value.Numbers(), "assumed": assumed})
	}
	for _, printed := range e.Result.Printed {
		fmt.Fprintln(call.out, report.Harmless(printed.Text))
	}
	_, err = fmt.Fprintln(call.out, value.Type, value)
	return exitClean, err
}
