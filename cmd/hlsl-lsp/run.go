package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/texfile"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/internal/report"
)

func runCommand() *command {
	return &command{
		name:          "run",
		operands:      "FILE",
		summary:       "run a pixel or compute shader on the CPU",
		compilerFlags: true,
		details: "A pixel shader runs as a full-screen pass. What the flags, the inputs file, comments and the configuration\n" +
			"leave out is assumed, and listed. Exit code: 0 ran, 1 the shader has errors or hit a limit, 2 could not run.",
		options: []option{
			{name: "inputs", value: "FILE", help: "a JSON file of sizes, values and resources"},
			{name: "set", value: "NAME=VALUE", help: "give a uniform a value, as in texelSize=0.25,0.25; may be repeated"},
			{name: "size", value: "W,H", help: "the size of the pass"},
			{name: "at", value: "X,Y[,Z]", help: "run one pixel or thread, and trace its texture operations"},
			{name: "output", short: "-o", value: "FILE", help: "write the target, or the first writable texture, as PNG or DDS"},
			{name: "format", choices: []string{"text", "json"}, help: "how the result is written"},
			stdinOption,
		},
		run: runShader,
	}
}

// execution is what the formats write.
type execution struct {
	*analysis.Execution
	view *source.View
	dir  string
}

func runShader(ctx context.Context, call *invocation) (int, error) {
	if len(call.operands) != 1 {
		return 0, errors.New("run takes one file, as in 'hlsl-lsp run -o blurred.png blur.hlsl'")
	}
	inputs, err := call.readInputs()
	if err != nil {
		return 0, err
	}
	encode, err := encoderFor(call.value("output"))
	if err != nil {
		return 0, err
	}
	w, paths, err := call.open(call.operands)
	if err != nil {
		return 0, err
	}
	if len(paths) != 1 {
		return 0, fmt.Errorf("run takes one file, and %s matches %d", call.operands[0], len(paths))
	}
	snapshot, line := w.Snapshot(), call.newProgress()
	line.format = "Ran %d of %d tiles or groups"
	e := &execution{view: snapshot.View, dir: call.dir}
	e.Execution, err = snapshot.Run(ctx, paths[0], call.flags, inputs, line.update)
	if line.clear(); err != nil {
		return 0, err
	}
	for _, note := range e.Notes {
		call.printFailure(errors.New(note))
	}
	if e.Result == nil {
		return exitFindings, e.writeFailure(call)
	}
	if encode != nil {
		if err := savePicture(call.absolute(call.value("output")), e.Result.Picture(), encode); err != nil {
			return 0, err
		}
	}
	if call.value("format") == "json" {
		return exitClean, e.writeJSON(call.out)
	}
	return exitClean, e.writeText(call.out)
}

// readInputs lays the flags over the inputs file.
func (call *invocation) readInputs() (*config.Inputs, error) {
	inputs := &config.Inputs{}
	if call.has("inputs") {
		file, err := source.ReadFile(call.absolute(call.value("inputs")))
		if err != nil {
			return nil, err
		}
		if inputs, err = config.ReadInputs(file); err != nil {
			return nil, err
		}
	}
	for _, key := range []string{"size", "at"} {
		if !call.has(key) {
			continue
		}
		if err := inputs.Set(key, config.SplitNumbers(strings.Replace(call.value(key), "x", ",", 1))); err != nil {
			return nil, fmt.Errorf("--%w", err)
		}
	}
	for _, setting := range call.repeated["set"] {
		name, value, isPair := strings.Cut(setting, "=")
		if !isPair {
			return nil, fmt.Errorf("--set takes NAME=VALUE, as in radius=2 or texelSize=0.25,0.25, not %q", setting)
		}
		inputs.Values = append(inputs.Values, config.InputValue{Name: strings.TrimSpace(name), Numbers: config.SplitNumbers(value)})
	}
	return inputs, nil
}

type pictureEncoder func(io.Writer, *sampler.Texture) error

// encoderFor is nil for no path.
func encoderFor(path string) (pictureEncoder, error) {
	switch suffix := strings.ToLower(filepath.Ext(path)); {
	case path == "":
		return nil, nil
	case suffix == ".png":
		return texfile.WritePNG, nil
	case suffix == ".dds":
		return texfile.WriteDDS, nil
	}
	return nil, fmt.Errorf("-o writes a file whose name ends in .png or .dds, not %q", path)
}

func savePicture(path string, picture *sampler.Texture, encode pictureEncoder) error {
	if picture == nil {
		return fmt.Errorf("%s was not written, because the shader has no render target and writes no texture", path)
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	return errors.Join(encode(buffered, picture), buffered.Flush(), file.Close())
}

func (e *execution) placeOf(span source.Span) report.Place {
	return report.PlaceOf(e.view, e.dir, span)
}

func (e *execution) where(span source.Span) string {
	place := e.placeOf(span)
	return fmt.Sprintf("%s:%d:%d", place.File, place.Line, place.Column)
}

// writeFailure says on standard error why the shader did not run, and for a program also as JSON.
func (e *execution) writeFailure(call *invocation) error {
	const mostErrors = 20
	var problems []problemJSON
	if e.Limit != nil {
		problems = append(problems, problemJSON{Place: e.placeOf(e.Limit.Span), Kind: "limit", Message: e.Limit.Message})
	}
	for _, d := range e.Errors[:min(len(e.Errors), mostErrors)] {
		problems = append(problems, problemJSON{Place: e.placeOf(d.Span), Kind: "error", Message: d.Message})
	}
	for _, p := range problems {
		fmt.Fprintln(call.err, report.Harmless(fmt.Sprintf("%s:%d:%d: error: %s", p.File, p.Line, p.Column, p.Message)))
	}
	if more := len(e.Errors) - mostErrors; more > 0 {
		call.printFailure(fmt.Errorf("there are %d more errors, which 'hlsl-lsp check' lists", more))
	}
	if call.value("format") != "json" {
		return nil
	}
	return writeObject(call.out, map[string]any{"problems": problems})
}
