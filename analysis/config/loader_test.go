package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// settingsOf reads a configuration file that is an open buffer beside the shader, with no folder above it.
func settingsOf(t *testing.T, text string) *Settings {
	store, dir := source.NewStore(), filepath.VolumeName(source.Absolute("."))+string(filepath.Separator)
	if _, err := store.Open(filepath.Join(dir, FileName), text, 0); err != nil {
		t.Fatal(err)
	}
	return NewLoader(testRules).For(store.View(), filepath.Join(dir, "a.hlsl"))
}

func TestFilesMergeNearestFirst(t *testing.T) {
	dir := writeFiles(t, FileName, "not read", "game/"+FileName, `{ "root": true, // Comments are allowed.
		"$schema": "x", "glsl.targetProfile": 1,
		"hlsl.preprocessorDefinitions": {"A": "outer", "B": 2, "C": true},
		"hlsl.additionalIncludeDirectories": ["..\\common",],
		"hlsl.virtualDirectoryMappings": {"/Engine/": "e", "/Game": "g"},
		"hlsl.targetProfile": "ps_6_0", "hlsl.languageVersion": 2018,
		"hlsl-lsp.rules": {"offset-range": "off", "divergent-gradient": "error"},
		"hlsl-lsp.exclude": ["third_party", "./post/*.tmp"],
		"hlsl-lsp.textures": {"albedo": "art/a.png"}, "hlsl-lsp.samplers": {"s": "filter=point"},
		"hlsl.fileGroups": [{"files": ["*cs.hlsl"], "hlsl.targetProfile": "cs_6_1", "hlsl-lsp.rules": {"offset-range": "hint"}}],
	} // The end.`, "game/post/"+FileName, `{"hlsl.preprocessorDefinitions": {"A": "inner"}, "hlsl.entryPoint": "go",
		"hlsl.additionalIncludeDirectories": ["."], "hlsl.additionalArguments": ["-I", "i", "-HV 2021"],
		"hlsl.virtualDirectoryMappings": {"\\Engine": "e"}}`)
	in := func(name string) string { return filepath.Join(dir, "game", name) }
	loader, view := NewLoader(testRules), source.NewStore().View()
	s := loader.For(view, in("post/BlurCS.hlsl"))
	expectEqual(t, []any{len(s.Errors), len(s.Warnings), len(s.Variants), s.Excluded, s.Files},
		[]any{0, 0, 1, false, []string{in("post/" + FileName), in(FileName)}})
	v := s.DefaultVariant()
	expectEqual(t, v.Target, target.Target{Stage: target.Compute, Model: target.Model61, Entry: "go", Language: 2021, LanguageStated: true,
		Defines:     []target.Define{{Name: "A", Value: "inner"}, {Name: "B", Value: "2"}, {Name: "C", Value: "1"}},
		IncludeDirs: []string{in("post"), in("post/i"), in("../common")},
		VirtualDirs: map[string]string{"/Engine": in("post/e"), "/Game": in("g")}})
	expectEqual(t, []any{v.ProfileStated, v.ProfileAt.Line, view.File(v.ProfileAt.Span.File).Slice(v.ProfileAt.Span)},
		[]any{true, 10, "cs_6_1"})
	expectEqual(t, s.Rules, map[string]Level{"offset-range": LevelHint, "divergent-gradient": LevelError})
	expectEqual(t, []string{s.Textures["albedo"], s.Samplers["s"].Options[0].Value}, []string{in("art/a.png"), "point"})
	expectEqual(t, loader.For(view, in("a.hlsl")).Rules["offset-range"], LevelOff)
	for name, want := range map[string]bool{"x/Third_Party/y/a.hlsl": true, "post/a.tmp": true, "x/post/a.tmp": false} {
		expectEqual(t, []any{name, loader.For(view, in(name)).Excluded}, []any{name, want})
	}
}

func TestVariants(t *testing.T) {
	s := settingsOf(t, `{"hlsl.preprocessorDefinitions": {"A": "0"}, "hlsl.variants": [
		{"name": "Base", "files": [], "hlsl.additionalArguments": ["-Tps_5_0", "-DA=1"]},
		{"name": "D3D", "inherits": "Base"},
		{"name": "Vulkan", "default": true, "inherits": ["Base", "D3D"], "hlsl.additionalArguments": ["-spirv"]},
		{"name": "Other", "default": true, "files": ["b.hlsl"]}]}`)
	var got []string
	for _, v := range s.Variants {
		got = append(got, v.Name, v.Target.Profile(), v.Target.Defines[0].Value)
	}
	expectEqual(t, got, []string{"D3D", "ps_5_0", "1", "Vulkan", "ps_6_0", "1"})
	at := s.Variants[0].ProfileAt
	expectEqual(t, []any{len(s.Errors), s.DefaultVariant().Name, at.Line, at.Column}, []any{0, "Vulkan", 2, 65})
}

func TestErrorsHaveAPlaceAndACause(t *testing.T) {
	for text, want := range map[string]string{
		"{\r\"é\": 1 \"b\": 2}":           ":2:8: invalid character",
		"":                                ":1:1: the file is empty",
		`{"root": true`:                   ":1:14: the file ends too early",
		`{"hlsl.entryPoint": "a\q"}`:      `:1:21: this is not a JSON value`,
		`[]`:                              ":1:1: the configuration must be an object",
		`{"hlsl.targetProfle": "ps_6_0"}`: `:1:2: unknown key "hlsl.targetProfle"; did you mean "hlsl.targetProfile"?`,
		`{"hlsl-lsp.suffixes": {"inc": "header"}}`:                         `"inc" is not a suffix`,
		`{"hlsl-lsp.suffixes": {".inc": "include"}}`:                       `the roles are shader and header`,
		`{"hlsl.rules": {}}`:                                               `did you mean "hlsl-lsp.rules"?`,
		`{"hlsl-lsp.colours": 1}`:                                          "unknown key",
		`{"hlsl.targetProfile": "ps_7_0"}`:                                 ":1:24: unknown profile",
		`{"hlsl-lsp.rules": {"offset": "off"}}`:                            "unknown rule",
		`{"hlsl-lsp.rules": {"offset-range": "on"}}`:                       "unknown level",
		`{"hlsl-lsp.exclude": ["[a"]}`:                                     "not a valid pattern",
		`{"hlsl-lsp.samplers": {"s": "linear"}}`:                           "key=value",
		`{"hlsl.additionalArguments": ["-Zi", "-sprv"]}`:                   ":1:38: unknown flag",
		`{"hlsl.additionalArguments": ["@none.rsp"]}`:                      "cannot read",
		`{"hlsl.additionalArguments": ["-Gec", "-HV", "2021"]}`:            "-Gec needs",
		`{"hlsl.fileGroups": [{}]}`:                                        `needs "files"`,
		`{"hlsl.variants": [{"name": "a", "root": true}]}`:                 "cannot be set in a variant",
		`{"hlsl.variants": [{"name": "a", "inherits": "a"}]}`:              "inherits from itself",
		`{"hlsl.variants": [{"name": "Base", "inherits": "Bsae"}]}`:        `did you mean "Base"?`,
		strings.Repeat("[", 3*maxBrackets):                                 "limit",
		`{"hlsl.variants": [{"name": "a"}, {"name": "a"}], "root": false}`: "already a variant",
	} {
		if errors := settingsOf(t, text).Errors; len(errors) != 1 || !strings.Contains(errors[0].Error(), want) {
			t.Errorf("%.80s: got %v, want %q", text, errors, want)
		}
	}
}

func TestAKeyOfAnotherToolIsAWarning(t *testing.T) {
	for key, want := range map[string]string{
		"hlsl.formatting":  "does not read",
		"HLSLVersion":      "does not read",
		"entryPoint":       `did you mean "hlsl.entryPoint"?`,
		" hlsl.entryPoint": `did you mean "hlsl.entryPoint"?`,
	} {
		s := settingsOf(t, `{"`+key+`": "m"}`)
		if len(s.Errors) != 0 || len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0].Message, want) {
			t.Errorf("%q: errors %v, warnings %v", key, s.Errors, s.Warnings)
		}
	}
}

func TestABrokenFileKeepsItsLastGoodSettings(t *testing.T) {
	dir := writeFiles(t, FileName, `{"root": true, "hlsl.entryPoint": "first"}`)
	path, store, loader := filepath.Join(dir, FileName), source.NewStore(), NewLoader(nil)
	expectAfter := func(change error, entry string, errors int) {
		t.Helper()
		store.Invalidate(path)
		s := loader.For(store.View(), filepath.Join(dir, "a.hlsl"))
		expectEqual(t, []any{change, s.DefaultVariant().Target.Entry, len(s.Errors)}, []any{nil, entry, errors})
	}
	expectAfter(nil, "first", 0)
	expectAfter(os.WriteFile(path, []byte(`{"hlsl.entryPoint": "sec`), 0o600), "first", 1)
	expectAfter(os.WriteFile(path, []byte("\x00\x01\x02"), 0o600), "first", 1)
	expectAfter(os.WriteFile(path, []byte(`{"hlsl.entryPoint": "second"}`), 0o600), "second", 0)
	expectAfter(os.Remove(path), "", 0)
}

func FuzzLoader(f *testing.F) {
	f.Add(`{"hlsl.variants": [{"name": "a", "inherits": ["b"], "files": ["{a,b}*"], "hlsl.additionalArguments": ["-T", ` +
		`"ps_6_0", "-Gec"]}]}`)
	f.Add(`{"hlsl.preprocessorDefinitions": {"A": 1}, "hlsl-lsp.samplers": {"s": "a=(1, 2)"}, /**/ "hlsl.fileGroups": ` +
		`[{"files": ["*"],},]}`)
	f.Fuzz(func(t *testing.T, text string) {
		// A response file would have the fuzzer read whatever path it makes up.
		s := settingsOf(t, strings.NewReplacer("@", "", `\u`, "").Replace(text))
		if s.DefaultVariant().Target.Language == 0 {
			t.Error("the target has no language version")
		}
		for _, err := range s.Errors {
			if err.Line < 1 || err.Column < 1 || err.Message == "" {
				t.Errorf("incomplete error %+v", *err)
			}
		}
	})
}
