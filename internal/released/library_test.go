package released

import (
	"bytes"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/lsp"
	"hlsl-lsp/treesitter"
)

func TestWorkspaceAndCheck(t *testing.T) {
	p := newProject(t)
	path := filepath.Join(p.dir, "loose", "unsaved.hlsl")
	for _, w := range []*analysis.Workspace{analysis.NewWorkspace(), analysis.NewEditorWorkspace()} {
		defer w.Shutdown()
		w.SetRoots([]string{p.dir})
		if _, err := w.Open(path, p.read("loose/editing.hlsl"), 1); err != nil {
			t.Fatal(err)
		}
		snapshot, flags := w.Snapshot(), &analysis.Flags{Args: []string{"-T", "vs_6_6"}, Base: w.Roots()[0]}
		progressed := false
		report := snapshot.Check(t.Context(), []string{path}, flags, func(done, total int) { progressed = done == total })
		if report.Shaders != 1 || len(report.Failures) > 0 || !progressed {
			t.Errorf("%d shaders, failures %v, progress %v", report.Shaders, report.Failures, progressed)
		}
		wantItems(t, describe(snapshot, report.Diagnostics), "unsaved.hlsl:7:26 error derivatives-unavailable, unsafe fix SampleLevel")

		if _, err := w.OpenBytes(path, []byte("\xef\xbb\xbffloat4 main() : SV_Position { return 1; }")); err != nil {
			t.Fatal(err)
		}
		if found := w.Snapshot().Check(t.Context(), []string{path}, flags, nil).Diagnostics; len(found) > 0 {
			t.Errorf("the mended shader has %s", found[0].Message)
		}
		w.Close(path)
		w.Invalidate(path)
		w.Forget(path)
		if failures := w.Snapshot().Check(t.Context(), []string{path}, nil, nil).Failures; len(failures) != 1 {
			t.Errorf("a file that is not there gives %v", failures)
		}
	}
}

// The other names that a caller of Check meets.
var (
	_ error = analysis.ErrNoShader
	_ error = &analysis.Bug{Path: "", Value: nil, Stack: []byte{}}
	_       = []lint.Severity{lint.Error, lint.Warning, lint.Info, lint.Hint}
	_       = lint.Rule{Name: "", Summary: "", Doc: "", Severity: lint.Error, OnRequest: false}
	_       = lint.Diagnostic{Cause: "", Notes: []lint.Note{{Message: ""}}, Fixes: []lint.Fix{{Title: "", Edits: []lint.Edit{}}}}
)

func describe(snapshot *analysis.Snapshot, diagnostics []*lint.Diagnostic) (list []string) {
	for _, d := range diagnostics {
		line, column := snapshot.File(d.Span.File).Position(d.Span.Start)
		text := fmt.Sprintf("%s:%d:%d %s %s", filepath.Base(snapshot.Path(d.Span.File)), line, column, d.Severity, d.Rule.Name)
		if len(d.Fixes) > 0 && !d.Fixes[0].Safe {
			text += ", unsafe fix " + d.Fixes[0].Edits[0].Text
		}
		list = append(list, text)
	}
	return list
}

func TestServe(t *testing.T) {
	var input, output bytes.Buffer
	for _, message := range []string{
		`{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}`,
		`{"jsonrpc": "2.0", "id": 2, "method": "shutdown"}`,
		`{"jsonrpc": "2.0", "method": "exit"}`,
	} {
		fmt.Fprintf(&input, "Content-Length: %d\r\n\r\n%s", len(message), message)
	}
	if exitCode := lsp.Serve(t.Context(), &input, &output, io.Discard, "my-version"); exitCode != 0 {
		t.Errorf("the exit code is %d", exitCode)
	}
	wantText(t, output.String(), "my-version", "hoverProvider")
}

func TestSamplerPackage(t *testing.T) {
	wantPromised(t, "package sampler", exportsOf(t, "hlsl-lsp/analysis/sampler"))
	format, _ := sampler.ParseFormat("R32_FLOAT")
	ramp := sampler.SourceFunc(func(at sampler.Position) sampler.Color { return sampler.Color{float64(at.X), 0, 0, 1} })
	texture := &sampler.Texture{
		Type: sampler.Type{Shape: sampler.Shape1D}, Format: format, Size: [3]int{2, 1, 1}, Layers: 1, Mips: 1, Samples: 1, Source: ramp,
	}
	result, err := sampler.Run(texture, sampler.DefaultState(), sampler.Request{Method: "SampleLevel", Location: []float64{0.375}})
	if err != nil || result.Value[0] != 0.25 {
		t.Errorf("got %v, %v; want 0.25", result, err)
	}
}

func TestTreeSitterPackage(t *testing.T) {
	wantPromised(t, "package treesitter", exportsOf(t, "hlsl-lsp/treesitter"))
	if treesitter.Parse([]byte("float x;")).HasError || !treesitter.Parse([]byte("float x = ;")).HasError {
		t.Error("the parser does not tell a declaration from a broken one")
	}
}

// exportsOf lists a package's constants, functions, fields and methods, with their types.
func exportsOf(t *testing.T, path string) (list []string) {
	compiled, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
	if err != nil {
		t.Fatal(err)
	}
	open := func(string) (io.ReadCloser, error) { return os.Open(strings.TrimSpace(string(compiled))) }
	pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)
	if err != nil {
		t.Fatal(err)
	}
	add := func(prefix string, object types.Object) {
		if object.Exported() {
			list = append(list, prefix+object.Name()+" "+types.TypeString(withoutNames(object.Type()), types.RelativeTo(pkg)))
		}
	}
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if _, isType := object.(*types.TypeName); !isType || !object.Exported() {
			add("", object)
			continue
		}
		list = append(list, "type "+name)
		if record, ok := object.Type().Underlying().(*types.Struct); ok {
			for field := range record.Fields() {
				add(name+".", field)
			}
		}
		for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
			add(name+".", method.Obj())
		}
	}
	return list
}

// withoutNames drops the names of a function's parameters and results, on which no caller depends.
func withoutNames(t types.Type) types.Type {
	signature, ok := t.(*types.Signature)
	if !ok {
		return t
	}
	unnamed := func(tuple *types.Tuple) *types.Tuple {
		var variables []*types.Var
		for variable := range tuple.Variables() {
			variables = append(variables, types.NewParam(token.NoPos, nil, "", variable.Type()))
		}
		return types.NewTuple(variables...)
	}
	return types.NewSignatureType(nil, nil, nil, unnamed(signature.Params()), unnamed(signature.Results()), signature.Variadic())
}
