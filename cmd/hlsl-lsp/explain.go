package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/source"
)

func explainCommand() *command {
	return &command{
		name:          "explain",
		operands:      "FILE[:LINE[:COL]]",
		summary:       "show what each texture operation needs and compiles to",
		compilerFlags: true,
		details: "Lists the operations of the file and its includes with a summary for each entry point, or only those at a place.\n" +
			"The instructions are previews: no compiler runs. A file with several targets is read for its default one.",
		options: []option{{name: "format", choices: []string{"text", "json"}, help: "how operations are written"}, stdinOption},
		run:     runExplain,
	}
}

// explanation is what the formats write.
type explanation struct {
	*analysis.Explanation
	view *source.View
	dir  string
	// atPlace says that a place was asked about, which calls for more detail.
	atPlace bool
}

func runExplain(ctx context.Context, call *invocation) (int, error) {
	if len(call.operands) != 1 {
		return 0, errors.New("explain takes one file, as in 'hlsl-lsp explain water.hlsl' or 'hlsl-lsp explain water.hlsl:12'")
	}
	name, place := call.splitPlace(call.operands[0])
	if slices.Contains(place, 0) {
		return 0, fmt.Errorf("%s: lines and columns start at 1", call.operands[0])
	}
	w, paths, err := call.open([]string{name})
	if err != nil {
		return 0, err
	}
	if len(paths) != 1 {
		return 0, fmt.Errorf("explain takes one file, and %s matches %d", name, len(paths))
	}
	snapshot := w.Snapshot()
	e := &explanation{view: snapshot.View, dir: call.dir, atPlace: place != nil}
	place = append(place, 0, 0) // What is not given is the whole shader, or the whole line.
	if e.Explanation, err = snapshot.Explain(ctx, paths[0], call.flags, place[0], place[1]); err != nil {
		return 0, err
	}
	if e.Incomplete {
		call.printFailure(fmt.Errorf("%s could not be read in full, so operations may be missing; 'hlsl-lsp check' says why", paths[0]))
	}
	if call.value("format") == "json" {
		return exitClean, e.writeJSON(call.out)
	}
	return exitClean, e.writeText(call.out)
}

// splitPlace takes a line and a column off the end of an operand, unless a file has that whole name.
func (c console) splitPlace(operand string) (name string, place []int) {
	for name = operand; len(place) < 2; {
		colon := strings.LastIndexByte(name, ':')
		number, err := strconv.ParseUint(name[colon+1:], 10, 31)
		if _, missing := os.Stat(c.absolute(name)); colon <= 0 || err != nil || missing == nil {
			break
		}
		name, place = name[:colon], slices.Insert(place, 0, int(number))
	}
	return name, place
}
