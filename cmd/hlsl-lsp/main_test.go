package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestMain lets the test binary stand in for the real one, which saves building that.
func TestMain(m *testing.M) {
	if os.Getenv(asCommandVariable) != "" {
		main()
	}
	os.Exit(m.Run())
}

const (
	declarations = "Texture2D t; SamplerState s;\n"
	cleanShader  = declarations + "float4 main(float2 uv : UV) : SV_Target { return t.Sample(s, uv); }\n"
	// vertexShader has an error at 2:54 with an unsafe fix.
	vertexShader = declarations + "float4 main(float2 uv : UV) : SV_Position { return t.Sample(s, uv); }\n"
	// truncatingShader has a warning with a safe fix.
	truncatingShader = declarations + "float4 main(float3 uv : UV) : SV_Target { return t.Sample(s, uv); }\n"
	// hintedShader has only a hint.
	hintedShader = declarations + "float4 main(float2 uv : UV) : SV_Target { float3 c = t.Sample(s, uv); return c.xyzz; }\n"
)

// folder is a working directory for the command.
type folder struct {
	t     *testing.T
	path  string
	stdin string
	env   map[string]string
}

// newFolder makes a folder from pairs of a name and a text.
func newFolder(t *testing.T, files ...string) *folder {
	f := &folder{t: t, path: t.TempDir()}
	for pair := range slices.Chunk(files, 2) {
		f.write(pair[0], pair[1])
	}
	return f
}

func (f *folder) write(name, text string) {
	f.t.Helper()
	path := filepath.Join(f.path, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		f.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		f.t.Fatal(err)
	}
}

func (f *folder) read(name string) string {
	f.t.Helper()
	data, err := os.ReadFile(filepath.Join(f.path, name))
	if err != nil {
		f.t.Fatal(err)
	}
	return string(data)
}

type output struct{ out, err string }

// run runs the command, and fails the test unless it ends with the code.
func (f *folder) run(code int, args ...string) output {
	f.t.Helper()
	var out, err strings.Builder
	getenv := func(name string) string { return f.env[name] }
	if got := run(f.t.Context(), args, console{strings.NewReader(f.stdin), &out, &err, f.path, getenv}); got != code {
		f.t.Fatalf("%q ended with %d, want %d\n%s%s", args, got, code, &out, &err)
	}
	return output{out.String(), err.String()}
}

// findings runs check and lists "file:line:column code" for each finding.
func (f *folder) findings(code int, args ...string) string {
	f.t.Helper()
	return listFindings(f.t, f.run(code, append([]string{"check", "--format", "json"}, args...)...).out)
}

func listFindings(t *testing.T, text string) string {
	t.Helper()
	var document struct {
		Diagnostics []struct {
			File, Code   string
			Line, Column int
		}
	}
	if err := json.Unmarshal([]byte(text), &document); err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	var list []string
	for _, d := range document.Diagnostics {
		list = append(list, fmt.Sprintf("%s:%d:%d %s", d.File, d.Line, d.Column, d.Code))
	}
	return strings.Join(list, "\n")
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func wantParts(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%q is not in:\n%s", part, got)
		}
	}
}

func TestUsageErrorsNameTheCause(t *testing.T) {
	f := newFolder(t, "a.hlsl", vertexShader, "empty/notes.txt", "", "binary.hlsl", "\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\xff\xfe\x80",
		"broken/a.hlsl", cleanShader, "broken/shadertoolsconfig.json", "{\n\"hlsl.targetProfile\": }")
	for line, cause := range map[string]string{
		"chekc a.hlsl":                               `unknown command "chekc"; did you mean check?`,
		"a.hlsl":                                     "run 'hlsl-lsp check a.hlsl'",
		"frobnicate":                                 "the commands are check,",
		"check":                                      "needs a file or a folder",
		"check missing.hlsl":                         "cannot read missing.hlsl",
		"check empty":                                "empty: no shader found",
		"check binary.hlsl":                          "binary.hlsl: it is a binary file",
		"check broken":                               "shadertoolsconfig.json:2:",
		"check -T vs_7_7 a.hlsl":                     "vs_7_7",
		"check a.hlsl -T":                            "-T needs a value",
		"check --fromat json a.hlsl":                 "did you mean --format?",
		"check -sprv a.hlsl":                         "did you mean -spirv?",
		"check @missing.rsp a.hlsl":                  "missing.rsp",
		"check --format xml a.hlsl":                  `text, json, sarif, github, not "xml"`,
		"check a.hlsl --format":                      "--format needs one of",
		"check --baseline --fix a.hlsl":              "--baseline needs FILE",
		"check --fix=yes a.hlsl":                     "--fix takes no value",
		"check --max-findings -1 a.hlsl":             `a number from 0 up, not "-1"`,
		"check --diff --format json a.hlsl":          "both write to standard output",
		"check --fix -":                              "standard input cannot be fixed",
		"check --stdin-filename b.hlsl a.hlsl":       "give - as the path",
		"check --baseline b --write-baseline b .":    "only one of them",
		"check --diff --write-baseline b.json empty": "--diff changes no file",
		"rules ofset-range":                          "did you mean offset-range?",
		"rules syntax limit":                         `unexpected argument "limit"`,
		"sample x":                                   `unexpected argument "x"`,
		"serve --socket=1":                           `unknown flag "--socket=1"`,
		"init a.hlsl":                                "a.hlsl is not a folder",
		"completions":                                "needs a shell",
		"completions tcsh":                           `no completions for "tcsh"`,
	} {
		wantParts(t, f.run(2, strings.Fields(line)...).err, cause)
	}
}

func TestHelpAndItsPageNameEveryCommandAndFlag(t *testing.T) {
	f := newFolder(t)
	page := (&folder{t: t, path: "../../docs"}).read("command-line.md")
	for _, c := range commands() {
		wantParts(t, f.run(0, "--help").out, c.name, c.summary)
		wantParts(t, page, "hlsl-lsp "+c.name)
		help := f.run(0, "help", c.name).out
		wantText(t, f.run(0, c.name, "-h").out, help)
		for _, o := range c.options {
			wantParts(t, help, "--"+o.name, o.help)
			wantParts(t, page, "--"+o.name)
		}
	}
	wantText(t, f.run(0, "--version").out, "hlsl-lsp "+version()+"\n")
}

func TestSampleGoesOnAfterABadRequest(t *testing.T) {
	f := newFolder(t)
	f.stdin = "nonsense\n{}\n"
	wantParts(t, f.run(0, "sample").out, `{"error":"line 1:`, "\n"+`{"error":"line 2:`)
}

func TestAPanicOutsideAnyShaderIsAMessage(t *testing.T) {
	var errors strings.Builder
	broken := console{in: strings.NewReader(""), err: &errors, dir: t.TempDir()} // It has no standard output.
	if code := run(t.Context(), []string{"--version"}, broken); code != exitCannotRun || !strings.Contains(errors.String(), "internal error") {
		t.Errorf("exit code %d, with %q", code, errors.String())
	}
}
