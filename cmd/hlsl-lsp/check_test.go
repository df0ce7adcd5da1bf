package main

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"hlsl-lsp/analysis"
)

func TestExamples(t *testing.T) {
	f := newFolder(t)
	if err := os.CopyFS(filepath.Join(f.path, "examples"), os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	wantText(t, f.findings(1, "examples"), `examples/bloom.hlsl:17:57 offset-range
examples/include/scene.hlsli:24:32 derivatives-unavailable
examples/terrain.hlsl:13:23 divergent-gradient
examples/terrain.hlsl:17:46 wrong-sampler`)
	wantParts(
		t,
		f.run(1, "check", "examples").out,
		"examples/water.hlsl:15:38: note: called from",
		"3 errors, 1 warning in 6 shaders.\n--unsafe-fixes has a fix for 4.",
	)
	wantText(t, f.run(0, "check", "--unsafe-fixes", "examples").out, "Checked all 166 lines of code.\nNo findings in 6 shaders.\n")
}

func TestJSONKeepsItsFields(t *testing.T) {
	f := newFolder(t, "sub/a.hlsl", vertexShader, "clean.hlsl", cleanShader)
	wantText(
		t,
		f.run(0, "check", "--format=json", "clean.hlsl").out,
		`{"diagnostics":[],"coverage":{"lines":2,"checked":2,"unchecked":[]}}`+"\n",
	)
	wantParts(
		t,
		f.run(1, "check", "--format", "json", "-T", "vs_6_0", "sub/a.hlsl").out,
		`{"diagnostics":[{"file":"sub/a.hlsl","line":2,"column":54,"endLine":2,"endColumn":60,"severity":"error",`+
			`"code":"derivatives-unavailable","message":"`,
		`"notes":[],"fixes":[{"title":"`,
		`"safe":false,"edits":[{"file":"sub/a.hlsl","line":2,"column":54,"endLine":2,"endColumn":60,"text":"SampleLevel"},`,
	)
	wantParts(
		t,
		f.run(2, "check", "--format", "json", "sub", "gone.hlsl").out,
		"derivatives-unavailable",
		`"failures":["cannot read gone.hlsl`,
	)
}

func TestSARIFPointsAtTheFinding(t *testing.T) {
	f := newFolder(t, "a b/é#.hlsl", vertexShader)
	var log struct {
		Version string
		Runs    []struct {
			Tool struct {
				Driver struct{ Rules []struct{ ID string } }
			}
			Results []struct {
				RuleID, Level    string
				RuleIndex        int
				Locations, Fixes json.RawMessage
			}
		}
	}
	if err := json.Unmarshal([]byte(f.run(1, "check", "--format", "sarif", ".").out), &log); err != nil {
		t.Fatal(err)
	}
	result := log.Runs[0].Results[0]
	wantText(t, log.Version+" "+result.Level+" "+result.RuleID, "2.1.0 error derivatives-unavailable")
	wantText(t, log.Runs[0].Tool.Driver.Rules[result.RuleIndex].ID, result.RuleID)
	wantParts(
		t,
		string(result.Locations),
		`"uri":"a%20b/%C3%A9%23.hlsl"`,
		`"region":{"endColumn":60,"endLine":2,"startColumn":54,"startLine":2}`,
	)
	wantParts(t, string(result.Fixes), `"insertedContent":{"text":"SampleLevel"}`)
}

func TestShaderTextStaysText(t *testing.T) {
	f := newFolder(t, "a,%0A.hlsl", "#error 100%0A::stop-commands::x \x1b[2J \u202e [a](b) {0}\n"+cleanShader)
	args := []string{"check", "-T", "ps_6_0", "a,%0A.hlsl", "--format"}
	github := f.run(1, append(args, "github")...).out
	wantParts(t, github, "::error file=a%2C%250A.hlsl,line=1,", ",title=hlsl-lsp (preprocessor)::", "100%250A::stop")
	if strings.Count(github, "\n") != 1 {
		t.Errorf("one finding took several lines: %q", github)
	}
	if text := github + f.run(1, append(args, "text")...).out; strings.ContainsAny(text, "\x1b\u202e") {
		t.Errorf("a control character got through: %q", text)
	}
	wantParts(t, f.run(1, append(args, "sarif")...).out, `\\[a\\](b) {{0}}`)
}

func TestCaretStandsUnderTheSpan(t *testing.T) {
	far := strings.Repeat("é", 5000)
	for name, c := range map[string]struct{ before, after, shown, caret string }{
		"tabs":      {"\t \t", "", "        return t.Sample(s, uv);", strings.Repeat(" ", 17)},
		"wide":      {"/*水面*/", "", "/*水面*/return t.Sample(s, uv);", strings.Repeat(" ", 17)},
		"combining": {"/*e\u0301*/", "", "/*e\u0301*/return t.Sample(s, uv);", strings.Repeat(" ", 14)},
		"control":   {"/*\a*/", "", "/*␇*/return t.Sample(s, uv);", strings.Repeat(" ", 14)},
		"long": {"/*" + far + "*/ ", "//" + far, "..." + far[:48] + "*/ return t.Sample(s, uv);//" + far[:84] + "...",
			strings.Repeat(" ", 39)},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFolder(
				t,
				"a.hlsl",
				declarations+"float4 main(float2 uv : UV) : SV_Position {\n"+c.before+"return t.Sample(s, uv);"+c.after+"\n}",
			)
			wantParts(
				t,
				f.run(1, "check", "a.hlsl").out,
				"[derivatives-unavailable]\n    3 | "+c.shown+"\n      | "+c.caret+"^~~~~~\n",
				"\n  unsafe fix: ",
			)
		})
	}
}

func TestColour(t *testing.T) {
	f := newFolder(t, "a.hlsl", vertexShader)
	if out := f.run(1, "check", "a.hlsl").out; strings.Contains(out, "\x1b") {
		t.Errorf("a pipe got colour: %q", out)
	}
	f.env = map[string]string{"NO_COLOR": "1"}
	wantParts(t, f.run(1, "check", "--color", "always", "a.hlsl").out, "\x1b[1;31merror:\x1b[0m")
}

func TestProgressWaitsAndCleansUp(t *testing.T) {
	var out strings.Builder
	p := &progress{out: &out, due: time.Now().Add(time.Hour)}
	p.update(1, 9)
	p.clear()
	wantText(t, out.String(), "")
	p.due = time.Time{}
	p.update(2, 9)
	p.clear()
	wantText(t, out.String(), "\rChecked 2 of 9 shaders\r                      \r")
}

func TestHintsAndWarningsFailOnlyOnRequest(t *testing.T) {
	f := newFolder(t, "hint.hlsl", hintedShader, "warning.hlsl", truncatingShader)
	wantText(t, f.run(0, "check", "--fail-on", "warning", "hint.hlsl").out, "Checked all 2 lines of code.\nNo findings in 1 shader.\n")
	wantText(t, f.run(0, "check", "--format", "github", "hint.hlsl").out, "")
	wantParts(t, f.run(0, "check", "--hints", "hint.hlsl").out, ": hint: ", "1 hint in 1 shader.")
	wantParts(t, f.findings(0, "hint.hlsl"), "truncation")
	wantParts(t, f.run(0, "check", "warning.hlsl").out, "1 warning in 1 shader.\n--fix has a fix for 1.")
	f.run(1, "check", "--fail-on", "warning", "warning.hlsl")
}

func TestCappedOutputKeepsErrorsAndCountsTheRest(t *testing.T) {
	f := newFolder(t, "a.hlsl", truncatingShader, "b.hlsl", truncatingShader, "c.hlsl", vertexShader)
	wantText(t, f.findings(1, "--max-findings", "1", "."), "c.hlsl:2:54 derivatives-unavailable")
	wantParts(t, f.findings(1, "--max-findings", "0", "."), "a.hlsl", "b.hlsl", "c.hlsl")
	for format, says := range map[string]string{
		"text":  "2 more findings left out; --max-findings 0 shows all\nChecked all 6 lines of code.\n1 error, 2 warnings in 3 shaders.",
		"json":  `"omitted":2`,
		"sarif": "2 more findings left out", "github": "::notice title=hlsl-lsp::2 more findings left out",
	} {
		wantParts(t, f.run(1, "check", "--max-findings=1", "--format", format, ".").out, says)
	}
}

func TestStandardInput(t *testing.T) {
	f := newFolder(t, "sub/a.hlsl", cleanShader, "sub/common.hlsli", declarations)
	f.stdin = vertexShader
	wantText(t, f.findings(1, "-"), "stdin.hlsl:2:54 derivatives-unavailable")
	f.stdin = strings.Replace(vertexShader, declarations, "#include \"common.hlsli\"\n", 1)
	wantText(t, f.findings(1, "--stdin-filename", "sub/a.hlsl", "-T", "vs_6_0", "-"), "sub/a.hlsl:2:54 derivatives-unavailable")
}

func TestABuildScriptsLineCanBePasted(t *testing.T) {
	f := newFolder(
		t,
		"-a.hlsl",
		"#include <common.hlsli>\nfloat4 go(float2 uv : UV) : SV_Position { return t.METHOD(s, uv); }",
		"inc/common.hlsli",
		declarations,
	)
	wantText(
		t,
		f.findings(1, "/Tvs_6_0", "-E", "go", "-Zi", "-WX", "-Fo", "a.cso", "-O3", "-Iinc", "-DMETHOD=Sample", "--", "-a.hlsl"),
		"-a.hlsl:2:52 derivatives-unavailable",
	)
}

func TestIncludesAreSearchedForInTheProject(t *testing.T) {
	shader := strings.Replace(vertexShader, declarations, "#include \"common.hlsli\"\n", 1)
	f := newFolder(t, "game/passes/a.hlsl", shader, "game/library/common.hlsli", declarations)
	wantParts(t, f.findings(1, "game/passes/a.hlsl"), "derivatives-unavailable")

	inner := &folder{t: t, path: filepath.Join(f.path, "game", "passes")}
	wantParts(t, inner.findings(0, "a.hlsl"), "missing-include")
	f.write("game/.git/HEAD", "")
	wantParts(t, inner.findings(1, "a.hlsl"), "derivatives-unavailable")
}

func TestIgnoredConfigurationKeysAreNamedOnce(t *testing.T) {
	f := newFolder(
		t,
		"sub/a.hlsl",
		cleanShader,
		"sub/b.hlsl",
		cleanShader,
		"sub/shadertoolsconfig.json",
		`{"hlsl.somethingOfAnotherServer": 1}`,
	)
	if got := f.run(0, "check", ".").out; strings.Count(got, "warning: ") != 1 || !strings.Contains(got, "somethingOfAnotherServer") {
		t.Errorf("got %q", got)
	}
}

func TestABugIsPrintedWithItsStack(t *testing.T) {
	var out strings.Builder
	console{
		err: &out,
		dir: "elsewhere",
	}.printFailure(
		errors.Join(&analysis.Bug{Path: "a.hlsl", Value: "oops", Stack: []byte("goroutine 1\nmain.go:1")}),
	)
	wantText(t, out.String(), "hlsl-lsp: a.hlsl: internal error: oops\ngoroutine 1\nmain.go:1\n")
}

func TestWildcards(t *testing.T) {
	f := newFolder(t, "a/One.HLSL", "", "a/[x].hlsl", "", "b/two.hlsl", "", "b/two.txt", "")
	for pattern, want := range map[string]string{"*/*.hlsl": "a/One.HLSL a/[x].hlsl b/two.hlsl", "a/[x].*": "a/[x].hlsl",
		"?/t??.txt": "b/two.txt", "a/*.fx": ""} {
		matches, err := expandWildcards(filepath.Join(f.path, pattern))
		wantText(t, filepath.ToSlash(strings.ReplaceAll(strings.Join(matches, " "), f.path+string(os.PathSeparator), "")), want)
		if (err != nil) != (want == "") {
			t.Errorf("%s: error %v", pattern, err)
		}
	}
}

func TestWhenAndCoverageInEachFormat(t *testing.T) {
	f := newFolder(t, "a.hlsl", "Texture2D t;\n#ifdef WET\nfloat4 f() { return t.Load(); }\n#endif\n#if 0\nold\n#endif\n")
	for format, want := range map[string][]string{
		"text":   {"  when: -D WET\n", "a.hlsl:6: not checked: under #if 0\nChecked 2 of 3 lines of code (66%).\n"},
		"json":   {`"when":["-D","WET"]`, `"unchecked":[{"file":"a.hlsl","line":6,"endLine":6,"reason":"under #if 0"}]`},
		"sarif":  {`"when":["-D","WET"]`, `"coverage":{"checked":2,"lines":3}`},
		"github": {"%0Awhen: -D WET"},
	} {
		wantParts(t, f.run(exitFindings, "check", "--coverage", "--format", format, ".").out, want...)
	}
}
