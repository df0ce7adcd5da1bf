package config

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"hlsl-lsp/analysis/target"
)

// writeFiles takes names and texts in turn, and returns their folder.
func writeFiles(t *testing.T, files ...string) string {
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		path := filepath.Join(dir, files[i])
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(files[i+1]), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func expectEqual(t *testing.T, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestFlags(t *testing.T) {
	dir, got := t.TempDir(), target.Default()
	applied, err := ApplyFlags(&got, strings.Fields(`/Tcs_6_2 a.hlsl -DA /D B=x=y -DC= -DA=2 -I ..\inc -HV 2018 --enable-16bit-types -Od -Vd
		-spirv -fspv-target-env=vulkan1.2 -fspv-extension=KHR -fvk-t-shift 8 all -fvk-bind-register t0 0 1 2 -Zi -Fo out.bin -Wno-x -WX
		-flegacy-macro-expansion /Data/b.hlsl /Engine/c.hlsl /Work/d.hlsl - -- -e.hlsl`), filepath.Join(dir, "sub"))
	expectEqual(t, err, nil)
	expectEqual(t, applied, Applied{ProfileStated: true,
		Paths: []string{"a.hlsl", "/Data/b.hlsl", "/Engine/c.hlsl", "/Work/d.hlsl", "-", "-e.hlsl"}})
	expectEqual(t, got, target.Target{Stage: target.Compute, Model: target.Model62, Entry: "main", Language: 2018,
		LanguageStated: true, Passed: strings.Fields("-fvk-bind-register t0 0 1 2 -Wno-x"),
		Defines:     []target.Define{{Name: "A", Value: "2"}, {Name: "B", Value: "x=y"}, {Name: "C"}},
		IncludeDirs: []string{filepath.Join(dir, "inc")}, Native16Bit: true, Unoptimized: true, SkipValidation: true,
		LegacyMacroExpansion: true, Warnings: []string{"no-x"}, SPIRV: true,
		Vulkan: target.Vulkan{Environment: "vulkan1.2", Extensions: []string{"KHR"},
			Shifts: []target.Shift{{Class: 't', Amount: 8, Space: target.AllSpaces}}}})
}

func TestABareWTakesNoValue(t *testing.T) {
	got := target.Default()
	applied, err := ApplyFlags(&got, []string{"-W", "a.hlsl"}, "")
	expectEqual(t, err, nil)
	expectEqual(t, applied.Paths, []string{"a.hlsl"})
}

func TestEveryFlagWithoutItsValueIsAcceptedOrExplained(t *testing.T) {
	for name, shape := range flagShapes() {
		got := target.Default()
		_, err := ApplyFlags(&got, []string{"-" + name}, "")
		if asksForValue := err != nil && strings.HasSuffix(err.Error(), " after it"); asksForValue != (shape.values > 0) {
			t.Errorf("-%s takes %d values, and gives the error %v", name, shape.values, err)
		}
	}
}

func TestFlagsThatDependOnOthers(t *testing.T) {
	for args, want := range map[string]target.Target{
		"-T ps_5_0 -spirv":           {Stage: target.Pixel, Model: target.Model60, Entry: "main", Language: 2021, SPIRV: true},
		"-T vs_4_0_level_9_3 -E v":   {Stage: target.Vertex, Model: target.Model40, Variant: "vs_4_0_level_9_3", Entry: "v", Language: 2021},
		"-E main -T lib_6_x -Od -O3": {Stage: target.Library, Model: target.Newest, Language: 2021, Passed: []string{"-O3"}},
		"-T fx_2_0 -Gec":             {Stage: target.NoStage, Model: target.Model20, Language: 2016, BackCompatible: true},
	} {
		got := target.Default()
		_, err := ApplyFlags(&got, strings.Fields(args), ".")
		expectEqual(t, err, nil)
		expectEqual(t, got, want)
	}
}

func TestFlagErrors(t *testing.T) {
	dir := writeFiles(t, "loop.rsp", "@loop.rsp", "bad.rsp", "-Zi\n  -T nope")
	for args, want := range map[string]string{
		"-sprv": `unknown flag "-sprv"; did you mean -spirv?`, "-fspv-target_env=x": "did you mean -fspv-target-env=?",
		"--includes": "unknown flag", "-DA -T": "-T needs a value", "-fvk-t-shift 1": "needs two values",
		"-fvk-t-shift x 0": "takes an amount",
		"-T ps_6.0":        "did you mean ps_6_0?", "-T ms_6_0": "run from ms_6_5 to ms_6_9", "-HV 2020": "unknown HLSL version",
		"-D 1x":               "identifier",
		"-fspv-target-env=gl": "unknown SPIR-V environment", "-T ps_6_0 -enable-16bit-types": "needs shader model 6.2",
		"-Gec -HV 2021": "2016",
		"@none.rsp":     "cannot read", "@loop.rsp": "names itself", "@bad.rsp": "bad.rsp:2:6: unknown profile",
	} {
		got := target.Default()
		if _, err := ApplyFlags(&got, strings.Fields(args), dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", args, err, want)
		}
		expectEqual(t, got, target.Default())
	}
}

func TestResponseFiles(t *testing.T) {
	wide := "\xff\xfe" + strings.Join(strings.Split("# note\r\n-I \"a b\\c\" -DS=\\\"x\\\"\r\n@more.rsp", ""), "\x00") + "\x00"
	dir, got := writeFiles(t, "wide.rsp", wide, "more.rsp", "\xef\xbb\xbf-E go"), target.Default()
	_, err := ApplyFlags(&got, []string{"@wide.rsp"}, dir)
	expectEqual(t, []any{err, got.IncludeDirs, got.Defines, got.Entry},
		[]any{nil, []string{filepath.Join(dir, "a b", "c")}, []target.Define{{Name: "S", Value: `"x"`}}, "go"})
}

func TestOnlyHarmlessFlagsArePassedOn(t *testing.T) {
	got := target.Default()
	_, err := ApplyFlags(&got, strings.Fields("-rootsig-define RS -Fo out -external evil.dll -exports -Fc -denorm ftz -WX"), ".")
	expectEqual(t, err, nil)
	expectEqual(t, got.Passed, strings.Fields("-rootsig-define RS -denorm ftz"))
}
