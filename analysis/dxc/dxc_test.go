package dxc

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"hlsl-lsp/analysis/target"
)

const roleVariable = "HLSL_LSP_TEST_DXC_ROLE"

// TestMain lets the test binary stand in for the compiler.
func TestMain(m *testing.M) {
	shader := os.Args[len(os.Args)-1]
	switch os.Getenv(roleVariable) {
	case "":
		os.Exit(m.Run())
	case "hang":
		time.Sleep(time.Hour)
	case "crash":
		fmt.Fprintln(os.Stderr, "Internal compiler error: access violation")
		os.Exit(3)
	case "die":
		self, _ := os.FindProcess(os.Getpid())
		_ = self.Kill()
		time.Sleep(time.Hour)
	case "flood":
		for {
			fmt.Fprint(os.Stderr, strings.Repeat("x", 1<<16))
		}
	case "echo":
		text, _ := os.ReadFile(shader)
		fmt.Fprintf(os.Stderr, "%s:3:7: error: %s\nnote: %s\n", shader, text, strings.Join(os.Args[1:], "|"))
		os.Exit(5)
	case "list":
		fmt.Printf(
			"  %%1 = fadd float %%0, 1.0, !dbg !4 ; line:2 col:1\n  %%2 = call float @dx.op.unary.f32(i32 6, float "+
				"%%1), !dbg !3 ; line:7 col:1  ; FAbs(value)\n"+
				"  call void @llvm.dbg.value(metadata float %%2), !dbg !3\n  ret void, !dbg !5\n"+
				"!1 = !DIFile(filename: \"%s\", directory: \"\")\n!2 = !DISubprogram(name: \"main\", scope: !1, file: !1, line: 1)\n"+
				"!3 = distinct !DILocation(line: 7, column: 1, scope: !2)\n!4 = !DILocation(line: 2, column: 1, scope: !2, "+
				"inlinedAt: !3)\n"+
				"!5 = !DILocation(line: 8, column: 1, scope: !2)\n",
			strings.ReplaceAll(shader, " ", `\20`),
		)
	}
}

func standIn(t *testing.T, role string) Compiler {
	t.Setenv(roleVariable, role)
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return Compiler{Path: self}
}

func inputOf(t *testing.T, text string) Input {
	path := filepath.Join(t.TempDir(), "my shaders", "a.hlsl")
	return Input{
		Path:   path,
		Files:  map[string]string{path: text},
		Target: &target.Target{Stage: target.Pixel, Model: target.Model66, Entry: "main"},
	}
}

func TestTheCompilerSeesTheBufferAndPlacesMapBack(t *testing.T) {
	input, temporary := inputOf(t, "unsaved text"), t.TempDir()
	for _, name := range []string{"TMPDIR", "TMP"} {
		t.Setenv(name, temporary)
	}
	input.Target.Defines = []target.Define{{Name: "A", Value: "$(x) -Fo b; c"}}
	got, err := standIn(t, "echo").Check(t.Context(), input)
	if err != nil || len(got) != 1 || len(got[0].Notes) != 1 {
		t.Fatalf("got %+v, %v", got, err)
	}
	if d := got[0]; d.File != input.Path || d.Line != 3 || d.Column != 7 || d.Message != "unsaved text" {
		t.Errorf("got %+v", d)
	}
	want := "-Tps_6_6|-Emain|-DA=$(x) -Fo b; c|-I" + filepath.Dir(input.Path) + "|./0/"
	if !strings.HasPrefix(got[0].Notes[0].Message, want) {
		t.Errorf("the arguments were %s", got[0].Notes[0].Message)
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestListingOfALine(t *testing.T) {
	input := inputOf(t, "")
	for line, want := range map[int]string{
		2: "%1 = fadd float %0, 1.0",
		7: "%1 = fadd float %0, 1.0\n%2 = call float @dx.op.unary.f32(i32 6, float %1)  ; FAbs(value)",
		9: "",
	} {
		if got, err := standIn(t, "list").Listing(t.Context(), input, input.Path, line); got != want || err != nil {
			t.Errorf("line %d: got %q, %v", line, got, err)
		}
	}
	var rejected *RejectedError
	if _, err := standIn(t, "echo").Listing(t.Context(), input, input.Path, 1); !errors.As(err, &rejected) || rejected.First.Line != 3 {
		t.Errorf("got %v", err)
	}
}

func TestEachFailureIsOneClearError(t *testing.T) {
	for role, want := range map[string]struct {
		kind error
		text string
	}{
		"hang":  {ErrTimeout, "was stopped after 100ms"},
		"crash": {ErrCrashed, "ended with exit status 3: Internal compiler error: access violation"},
		"die":   {ErrCrashed, "ended with"},
		"flood": {ErrCrashed, "more output than can be read"},
	} {
		compiler := standIn(t, role)
		if role == "hang" {
			compiler.Timeout = 100 * time.Millisecond
		}
		_, err := compiler.Check(t.Context(), inputOf(t, ""))
		if !errors.Is(err, want.kind) || !strings.Contains(err.Error(), want.text) || !strings.Contains(err.Error(), compiler.Path) {
			t.Errorf("%s: got %v", role, err)
		}
	}
}

func TestCancellingIsNotTheCompilersFault(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer time.AfterFunc(50*time.Millisecond, cancel).Stop()
	if _, err := standIn(t, "hang").Check(ctx, inputOf(t, "")); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTheCurrentFolderIsNeverSearched(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"dxc", "dxc.exe", "wrapper.cmd"} {
		if err := os.WriteFile(filepath.Join(folder, name), nil, 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(folder)
	t.Setenv("PATH", "."+string(os.PathListSeparator))
	for path, want := range map[string]string{"": "put dxc on PATH", "./dxc": "must be absolute",
		filepath.Join(folder, "gone"): "no executable at", filepath.Join(folder, "wrapper.cmd"): "batch file"} {
		_, err := (Compiler{Path: path}).Check(t.Context(), inputOf(t, ""))
		if !errors.Is(err, ErrNotFound) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", path, err)
		}
	}
	t.Setenv("PATH", folder)
	if path, err := (Compiler{}).find(); err != nil || filepath.Dir(path) != folder {
		t.Errorf("on PATH: got %s, %v", path, err)
	}
}

func TestFlags(t *testing.T) {
	got, err := targetFlags(
		&target.Target{Stage: target.ClosestHit, Model: target.Model63, Entry: "hit", Language: 2029, Native16Bit: true, SPIRV: true,
			LanguageStated: true, Passed: []string{"-rootsig-define", "RS"},
			Vulkan: target.Vulkan{Environment: "vulkan1.2", Shifts: []target.Shift{{Class: 't', Amount: 10, Space: target.AllSpaces}}}},
	)
	want := strings.Fields("-Tlib_6_3 -HV 202x -rootsig-define RS -enable-16bit-types -spirv -fspv-target-env=vulkan1.2 -fvk-t-shift 10 all")
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
	for _, unusable := range []*target.Target{nil, {Stage: target.NoStage, Model: target.Newest}, {Model: target.Model50}} {
		if flags, err := targetFlags(unusable); err == nil {
			t.Errorf("%+v gave %q", unusable, flags)
		}
	}
}

func TestParseDiagnostics(t *testing.T) {
	got := parseDiagnostics("In file included from a.hlsl:1:\r\n"+
		"C:\\x y\\b.h:4:2: warning: first [-Wsome]\r\n"+
		"error: quoted = from the shader;\r\n"+
		"  ~~^\r\n"+
		"b.h:1:1: note: second\r\n"+
		"error: validation errors\r\n"+
		"a.hlsl:9: error: third\r\n"+
		"fatal error: fourth, about a.hlsl:1:1: error: text\r\n", strings.ToUpper)
	want := []Diagnostic{
		{`C:\X Y\B.H`, 4, 2, "warning", "first [-Wsome]", []Diagnostic{{"B.H", 1, 1, "note", "second", nil}}},
		{"A.HLSL", 9, 0, "error", "third", nil},
		{"", 0, 0, "error", "fourth, about a.hlsl:1:1: error: text", nil},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	got = parseDiagnostics("error: validation errors\nsomething new\n", nil)
	if len(got) != 1 || got[0].Message != "validation errors: something new" {
		t.Errorf("got %+v", got)
	}
}
