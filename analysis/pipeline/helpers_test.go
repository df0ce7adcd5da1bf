package pipeline_test

import (
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/source"
)

// attempt runs a shader with the text of an inputs file.
func attempt(t testing.TB, ctx context.Context, text, inputsText string, flags ...string) (*analysis.Execution, error) {
	t.Helper()
	return attemptAs(t, ctx, "a.hlsl", text, inputsText, flags...)
}

func attemptAs(t testing.TB, ctx context.Context, name, text, inputsText string, flags ...string) (*analysis.Execution, error) {
	t.Helper()
	folder := t.TempDir()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	file, err := source.Decode(filepath.Join(folder, "inputs.json"), []byte(inputsText))
	if err != nil {
		t.Fatal(err)
	}
	inputs, err := config.ReadInputs(file)
	if err != nil {
		return nil, err
	}
	return analysis.NewWorkspace().Snapshot().Run(ctx, path, &analysis.Flags{Args: flags, Base: folder}, inputs, nil)
}

func ran(t testing.TB, text, inputs string, flags ...string) *analysis.RunResult {
	t.Helper()
	e, err := attempt(t, t.Context(), text, inputs, flags...)
	switch {
	case err != nil:
		t.Fatalf("%v, in\n%s", err, text)
	case e.Limit != nil:
		t.Fatalf("%v, in\n%s", e.Limit, text)
	case e.Result == nil:
		t.Fatalf("%s, in\n%s", e.Errors[0].Message, text)
	}
	return e.Result
}

func pixelShader(declarations, body string) string {
	return declarations + "\nfloat4 main(float4 p : SV_Position, float2 uv : TEXCOORD) : SV_Target {\n" + body + "\n}"
}

// computeShader has a group of some threads, each with its index in i, and a buffer of ints called Out.
func computeShader(threads int, declarations, body string) string {
	const form = "RWStructuredBuffer<int> Out : register(u0); %s\n[numthreads(%d, 1, 1)] void main(uint i : SV_GroupIndex) {\n%s\n}"
	return fmt.Sprintf(form, declarations, threads, body)
}

// oneGroup is the inputs for a computeShader, with more members of "resources" or nothing.
func oneGroup(ints int, resources string) string {
	return fmt.Sprintf(`{"dispatch": [1], "resources": {"Out": {"bytes": "%s"}, %s}}`, strings.Repeat("00000000", ints), resources)
}

func intsOf(data []byte) string {
	ints := make([]int32, len(data)/4)
	_, _ = binary.Decode(data, binary.LittleEndian, ints)
	return strings.Trim(fmt.Sprint(ints), "[]")
}
