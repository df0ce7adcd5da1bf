package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/explain"
	"hlsl-lsp/analysis/sampler/texfile"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/unit"
)

func explainCommand() *command {
	return &command{
		name: "explain", operands: "FILE[:LINE[:COL]]", summary: "show what each texture operation needs and compiles to", compilerFlags: true,
		details: "Lists the operations of the file and its includes with a summary for each entry point, or only those at a place.\n" +
			"The instructions are previews: no compiler runs. A file with several targets is read for its default one.",
		options: []option{{name: "format", choices: []string{"text", "json"}, help: "how operations are written"}, stdinOption},
		run:     runExplain,
	}
}

// explanation is what the formats write.
type explanation struct {
	*explain.Shader
	view *source.View
	dir  string
	// atPlace says that a place was asked about, which calls for more detail.
	atPlace bool
	files   texfile.Cache
}

func runExplain(ctx context.Context, call *invocation) (code int, err error) {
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
	units, err := snapshot.Units(ctx, paths[0], analysis.Choice{Flags: call.flags})
	if err != nil {
		return 0, err
	}
	if len(units) == 0 {
		return 0, fmt.Errorf("%s: %w", paths[0], analysis.ErrNoShader)
	}
	handle := units[max(0, slices.IndexFunc(units, func(u *analysis.Unit) bool { return u.Plan.Default }))]
	if mistakes := handle.Plan.Settings.Errors; len(mistakes) > 0 {
		return 0, mistakes[0]
	}
	defer func() {
		if value := recover(); value != nil {
			err = &analysis.Bug{Path: paths[0], Value: value, Stack: debug.Stack()}
		}
	}()
	unit := unit.Ask(handle, func(u *unit.Unit) *unit.Unit { return u })
	e := &explanation{view: snapshot.View, dir: call.dir, atPlace: place != nil}
	if e.Shader, err = explainPlace(unit, place); err != nil {
		return 0, err
	}
	if unit.Program.Incomplete() {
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

func explainPlace(unit *unit.Unit, place []int) (*explain.Shader, error) {
	file := unit.Plan.Focus
	switch {
	case place == nil:
		return explain.All(unit), nil
	case place[0] > file.LineCount():
		return nil, fmt.Errorf("%s has no line %d", file.Path, place[0])
	case len(place) == 2:
		return &explain.Shader{Operations: explain.At(unit, file.ID, file.Offset(place[0], place[1]))}, nil
	}
	start := file.LineStart(place[0])
	line := source.Span{File: file.ID, Start: start, End: start + uint32(len(file.LineText(place[0])))}
	return &explain.Shader{Operations: explain.Find(unit, line, nil)}, nil
}
