package main

import (
	"strings"
	"testing"
)

func TestInitStatesWhatItCanBeSureOf(t *testing.T) {
	including := func(name string) string {
		return strings.Replace(cleanShader, declarations, "#include \""+name+"\"\n", 1)
	}
	f := newFolder(t,
		"library/engine/common.hlsli", declarations, "plugin/Water.ush", declarations,
		"passes/SkyPS.hlsl", including("engine/common.hlsli"), "passes/WaterPS.hlsl", including("/Plugin/Water.ush"),
		"[old] {a}.hlsl", "[numthreads(1, 1, 1)] void go() {}",
		// These have two entry points, and a macro from the build.
		"both.hlsl", cleanShader+"float4 vs(float4 p : P) : SV_Position { return p; }",
		"built.hlsl", "float4 main() : SV_Target { return FROM_THE_BUILD; }",
	)
	wantText(t, f.run(0, "init").out, "Wrote shadertoolsconfig.json with 2 include folders, and a target for 3 of 5 shaders.\n")
	written := f.read("shadertoolsconfig.json")
	wantParts(
		t,
		strings.Join(strings.Fields(written), " "),
		`"root": true`,
		`"hlsl.additionalIncludeDirectories": ["library"]`,
		`{"/Plugin": "plugin"}`,
		`"cs_6_9", "hlsl.entryPoint": "go", "files": ["./[[]old] [{]a[}].hlsl"]`,
		`"ps_6_9", "hlsl.entryPoint": "main", "files": ["*PS.hlsl"]`,
	)
	f.run(0, "check", ".")

	f.write("[old] {a}.hlsl", "[numthreads(1, 1, 1)] void renamed() {}")
	wantParts(t, f.findings(1, "."), "missing-entry-point")
	wantParts(t, f.run(2, "init").err, "shadertoolsconfig.json exists already")
	wantText(t, f.read("shadertoolsconfig.json"), written)
}

func TestInitLeavesOutAFolderThatWouldMisleadAnotherShader(t *testing.T) {
	shader := strings.Replace(cleanShader, declarations, "#include \"common.hlsli\"\n", 1)
	f := newFolder(
		t,
		"shadertoolsconfig.json",
		"{}",
		"all/one/src/a.hlsl",
		shader,
		"all/one/inc/common.hlsli",
		declarations,
		"all/two/src/a.hlsl",
		shader,
		"all/two/inc/common.hlsli",
		declarations,
	)
	wantParts(t, f.run(0, "init", "all").out, "0 include folders")
	if strings.Contains(f.read("all/shadertoolsconfig.json"), `"root"`) {
		t.Error("the outer configuration was cut off")
	}
}

func TestInitLeavesAShaderToItsBuildFile(t *testing.T) {
	f := newFolder(t, "a.hlsl", "float4 main() : SV_Target { return 0; }", "build.sh", "dxc -T ps_6_2 a.hlsl\n")
	wantText(t, f.run(0, "init").out, "Wrote shadertoolsconfig.json with 0 include folders, and a target for 0 of 1 shader.\n"+
		"build.sh gives the target of 1 shader, and is still read for that.\n")
}

func TestInitSaysWhichBranchesItsTargetsSkip(t *testing.T) {
	f := newFolder(t, "a.hlsl", "float4 main() : SV_Target {\n#ifdef WHITE\n  return 1;\n#endif\n  return 0;\n}\n")
	wantParts(t, f.run(0, "init").out, "These targets skip 1 line in other #if branches", "--all-branches")
}
