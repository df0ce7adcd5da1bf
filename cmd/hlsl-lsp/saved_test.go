package main

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

// savedForm is a way to save a text in which ____ stands for four characters of a comment.
type savedForm func(t *testing.T, text string) string

func encodedAs(e encoding.Encoding, word string) savedForm {
	return func(t *testing.T, text string) string {
		saved, err := e.NewEncoder().String(strings.ReplaceAll(text, "____", word))
		if err != nil {
			t.Fatal(err)
		}
		return saved
	}
}

func replacing(old, replacement string) savedForm {
	return func(_ *testing.T, text string) string { return strings.ReplaceAll(text, old, replacement) }
}

var savedForms = map[string]savedForm{
	"UTF-8":                 encodedAs(unicode.UTF8, "é水🌊x"),
	"UTF-8 with a mark":     encodedAs(unicode.UTF8BOM, "é水🌊x"),
	"UTF-16":                encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "é水🌊x"),
	"UTF-16 big-endian":     encodedAs(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "é水🌊x"),
	"UTF-16 without a mark": encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "é水🌊x"),
	"Windows-1252":          encodedAs(charmap.Windows1252, "café"),
	// The second byte of the last character is a backslash, which must not continue a line.
	"Shift JIS":                  encodedAs(japanese.ShiftJIS, "水面の表"),
	"GBK":                        encodedAs(simplifiedchinese.GBK, "水面高度"),
	"CRLF":                       replacing("\n", "\r\n"),
	"CR":                         replacing("\n", "\r"),
	"space after a continuation": replacing("\\\n", "\\ \t\n"),
	"no last newline":            func(_ *testing.T, text string) string { return strings.TrimSuffix(text, "\n") },
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const (
		shader = "// ____\n" + declarations + "#define HEAD \\\n  float4 go(float2 uv : UV) : SV_Position\n#if WANTED\n" +
			"HEAD { /* ____ */ return t.Sample(s, uv); }\n#endif\n"
		configuration = "// ____\n{\n  \"hlsl.preprocessorDefinitions\": {\"WANTED\": 1}, // ____\n" +
			"  \"hlsl.targetProfile\": \"vs_6_0\", \"hlsl.entryPoint\": \"go\"\n}\n"
		response = "# ____\n-T vs_6_0\n-E go\n-D WANTED\n-I \"mes ombres\"\n"
		name     = "mes ombres/été.HLSL"
		want     = name + ":6:28 derivatives-unavailable"
	)
	for form, save := range savedForms {
		t.Run(form, func(t *testing.T) {
			f := newFolder(t, name, save(t, shader), "flags.rsp", save(t, response))
			wantText(t, f.findings(1, "@flags.rsp", name), want)
			f.write("shadertoolsconfig.json", save(t, configuration))
			wantText(t, f.findings(1, "."), want)
			f.stdin = save(t, shader)
			wantText(t, f.findings(1, "--stdin-filename", name, "-"), want)

			f.run(0, "check", "--unsafe-fixes", ".")
			wantText(t, f.read(name), save(t, strings.Replace(shader, "Sample(s, uv)", "SampleLevel(s, uv, 0)", 1)))
		})
	}
}

func TestLinksThatLoopAreWalkedOnce(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("making a symbolic link needs a privilege on Windows")
	}
	f := newFolder(t, "sub/a.hlsl", vertexShader)
	for link, target := range map[string]string{"sub/up": "..", "again": "sub", "self": "self"} {
		if err := os.Symlink(target, filepath.Join(f.path, link)); err != nil {
			t.Fatal(err)
		}
	}
	wantText(t, f.findings(1, "."), "sub/a.hlsl:2:54 derivatives-unavailable")
}
