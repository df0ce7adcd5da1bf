package dxc

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/target"
)

func TestFXCsMessagesAreMappedToTheUsersFiles(t *testing.T) {
	root := t.TempDir()
	shader, header := filepath.Join(root, "game (2)", "Water.hlsl"), filepath.Join(root, "Common", "Light.hlsli")
	files := map[string]string{shader: "", header: ""}
	copies, err := newMirror(Input{Path: shader, Files: files})
	if err != nil {
		t.Fatal(err)
	}
	defer copies.remove()
	copied := strings.ReplaceAll(`C:/Users/SHORT~1/Temp/`+filepath.Base(copies.folder)+copies.copyOf(shader)[1:], "/", `\`)
	messages := copied + "(2,8-17): error X1: first\r\n" + copied + "(2,8-17): error X1:     second line\r\n" +
		strings.ToLower(copied) + "(3,1): warning X2: a(1): error b\r\n" + `common\light.hlsli(4): error X3: in the header` + "\r\n" +
		"error X4: nowhere\r\n\r\ncompilation failed; no code produced\r\n"
	var got []string
	for _, d := range parseFXCDiagnostics(messages, func(printed string) string { return copies.originalOfFXC(printed, files) }) {
		got = append(got, fmt.Sprintf("%s:%d:%d %s %s, %d notes", d.File, d.Line, d.Column, d.Severity, d.Message, len(d.Notes)))
	}
	want := []string{shader + ":2:8 error X1: first, 1 notes", shader + ":3:1 warning X2: a(1): error b, 0 notes",
		header + ":4:0 error X3: in the header, 0 notes", ":0:0 error X4: nowhere, 0 notes"}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestDXBCInstructionsOfALine(t *testing.T) {
	const listing = "ps_5_0\r\ndcl_temps 1\r\n#line 3 \"C:\\a.hlsl\"\r\nmov r0.x, l(1)  // r0.x <- a\r\n\r\n#line 3 \"C:\\b.hlsli\"\r\n" +
		"mov r0.y, l(2)\r\n#line 4 \"C:\\a.hlsl\"\r\nmov r0.z, l(3)\r\n#line 3\r\n  ret \r\n// Approximately 4\r\n"
	got := dxbcInstructions(listing, func(file string, line int) bool { return file == `C:\a.hlsl` && line == 3 })
	if !slices.Equal(got, []string{"mov r0.x, l(1)", "ret"}) {
		t.Errorf("got %q", got)
	}
}

func TestFXCFlags(t *testing.T) {
	level9 := &target.Target{Stage: target.Pixel, Model: target.Model40, Variant: "ps_4_0_level_9_3", Entry: "paint", Language: 2021,
		BackCompatible: true, Defines: []target.Define{{Name: "N", Value: "2"}}}
	if got, err := fxcFlags(level9); err != nil || strings.Join(got, " ") != "-nologo -Tps_4_0_level_9_3 -Epaint -Gec -DN=2" {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := fxcFlags(&target.Target{Stage: target.Pixel, Model: target.Model60}); err == nil {
		t.Error("FXC is given ps_6_0")
	}
}
