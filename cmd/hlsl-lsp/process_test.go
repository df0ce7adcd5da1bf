package main

// These tests run a real process. HLSL_LSP_TEST_BINARY names one to test instead, such as a release's.

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"hlsl-lsp/internal/lspclient"
)

const asCommandVariable = "HLSL_LSP_TEST_AS_COMMAND"

func (f *folder) process(args ...string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		f.t.Fatal(err)
	}
	command := exec.CommandContext(f.t.Context(), cmp.Or(os.Getenv("HLSL_LSP_TEST_BINARY"), self), args...)
	command.Dir, command.Env = f.path, append(os.Environ(), asCommandVariable+"=1")
	return command
}

// includingShader is vertexShader with its declarations in a header, named as on Windows.
var includingShader = strings.Replace(vertexShader, declarations, `#include "..\Library\COMMON.hlsli"`+"\n", 1)

func TestProcessChecks(t *testing.T) {
	f := newFolder(t, "my passes/é.hlsl", includingShader, "library/common.hlsli", declarations)
	whole := filepath.Join(f.path, "my passes", "é.hlsl")
	spellings := [][]string{{"."}, {"my passes/é.hlsl"}, {whole}, {".", whole}}
	if runtime.GOOS == "windows" {
		lower, upper := strings.ToLower(whole[:1])+whole[1:], strings.ToUpper(whole[:1])+whole[1:]
		spellings = append(
			spellings,
			[]string{`my passes\*.HLSL`},
			[]string{lower, upper},
			[]string{filepath.ToSlash(whole)},
			[]string{whole[2:]},
			[]string{".", lower},
		)
	}
	for _, paths := range spellings {
		command := f.process(append([]string{"check", "--format", "json"}, paths...)...)
		out, err := command.Output()
		if command.ProcessState.ExitCode() != 1 {
			t.Fatalf("%q: %v\n%s", paths, err, out)
		}
		wantText(t, listFindings(t, string(out)), "my passes/é.hlsl:2:54 derivatives-unavailable")
	}
}

func TestProcessServes(t *testing.T) {
	f := newFolder(t, "my passes/é.hlsl", includingShader, "library/common.hlsli", declarations)
	root := lspclient.URI(f.path)
	roots := []string{root, root}
	if runtime.GOOS == "windows" {
		// VS Code writes file:///c%3A/ and Neovim file:///C:/.
		drive, rest := f.path[:1], root[len("file:///C:"):]
		roots = []string{"file:///" + strings.ToLower(drive) + "%3A" + rest, "file:///" + strings.ToUpper(drive) + ":" + rest}
	}
	for i, args := range [][]string{nil, {"serve", "--stdio"}} {
		client, err := lspclient.Start(f.process(args...), roots[i])
		if err != nil {
			t.Fatal(err)
		}
		defer client.Kill()
		shader, header := roots[i]+"/my%20passes/%C3%A9.hlsl", roots[1-i]+"/library/common.hlsli"
		after := func(sent error, version int, want string) {
			t.Helper()
			found, err := client.AwaitDiagnostics(shader, version)
			if err := cmp.Or(sent, err); err != nil {
				t.Fatal(err)
			}
			codes := ""
			for _, d := range found.Diagnostics {
				codes += fmt.Sprint(d.Code)
			}
			wantText(t, codes, want)
		}
		after(client.Open(shader, includingShader), 1, "derivatives-unavailable")
		hover, err := client.Call("textDocument/hover", lspclient.At(shader, 1, 55))
		wantParts(t, fmt.Sprint(string(hover.Result), err), "Sample")
		after(client.Replace(shader, 2, 1, 30, 41, "SV_Target"), 2, "")
		// The unsaved header counts, though its drive letter is spelled another way than the shader's.
		after(client.Open(header, strings.Replace(declarations, "SamplerState", "SamplerComparisonState", 1)), 2, "wrong-sampler")
		if err := client.Stop(); err != nil {
			t.Error(err)
		}
	}
}

func TestProcessKilledWhileFixingLeavesWholeFiles(t *testing.T) {
	const files = 100
	padding := "/*" + strings.Repeat(" padding", 4<<10) + "*/\n"
	old, fixed := padding+truncatingShader, padding+fixedTruncatingShader
	name := func(i int) string { return fmt.Sprintf("%03d.hlsl", i) }
	// On a fast disk the kill can come too late, so it is tried until it lands among the writes.
	for range 20 {
		f := newFolder(t)
		for i := range files {
			f.write(name(i), old)
		}
		command := f.process("check", "--fix", ".")
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(100 * time.Microsecond) {
			// The folder is listed because, on Windows, a file that is open here could not be replaced.
			entries, _ := os.ReadDir(f.path)
			if first, err := entries[min(3, len(entries)-1)].Info(); err == nil && first.Size() == int64(len(fixed)) {
				break
			}
		}
		_ = command.Process.Kill() // Both calls fail if the process has ended, which the count below shows.
		_ = command.Wait()
		counts := map[string]int{}
		for i := range files {
			counts[f.read(name(i))]++
		}
		if counts[old]+counts[fixed] != files || counts[fixed] == 0 {
			t.Fatalf("of %d files, %d are old and %d are fixed", files, counts[old], counts[fixed])
		}
		if counts[old] > 0 {
			f.run(0, "check", "--fix", "--fail-on", "warning", ".")
			return
		}
	}
	t.Fatal("the process always finished before it was killed")
}
