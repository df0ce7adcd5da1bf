package released

import (
	"strings"
	"testing"
)

const waterError = "shaders/water.hlsl:4 error derivatives-unavailable"

func TestExitCodes(t *testing.T) {
	p := newProject(t)
	p.write("empty/notes.txt", "")
	p.write("misconfigured/shadertoolsconfig.json", `{"root": true, "hlsl.targetProfile": "ps_9_9"}`)
	p.write("misconfigured/a.hlsl", "")
	for line, exitCode := range map[string]int{
		"check loose/narrow.hlsl":                   0,
		"check --fail-on error loose/narrow.hlsl":   0,
		"check --fail-on warning loose/narrow.hlsl": 1,
		"check shaders/water.hlsl":                  1,
		"check --no-such-flag shaders":              2,
		"check absent.hlsl":                         2,
		"check empty":                               2,
		"check misconfigured":                       2,
		"explain shaders/water.hlsl":                0,
		"explain absent.hlsl":                       2,
		"rules no-such-rule":                        2,
		"--version":                                 0,
		"help":                                      0,
		"help check":                                0,
	} {
		p.run(exitCode, line)
	}
}

func TestFormatsOfCheck(t *testing.T) {
	p := newProject(t)
	wantText(t, p.run(1, "check --format text shaders/water.hlsl"), "shaders/water.hlsl:4:16: error: ", " [derivatives-unavailable]\n")
	wantText(t, p.run(1, "check --format github shaders/water.hlsl"), "::error file=shaders/water.hlsl,line=4,")
	wantFields(t, "check --format sarif", p.run(1, "check --format sarif shaders/water.hlsl loose/editing.hlsl"))
	wantFields(t, "check --format json",
		p.run(1, "check --format json loose/editing.hlsl"),
		p.run(1, "check --format json --max-findings 1 shaders"),
		p.run(2, "check --format json absent.hlsl"))
	wantText(t, strings.Join(strings.Fields(p.run(0, "check --format json shaders/probed.hlsl")), ""), `"diagnostics":[]`)

	wantText(t, p.run(1, "check --color always shaders/water.hlsl"), "\x1b[")
	wantNoText(t, p.run(1, "check --color never shaders/water.hlsl")+p.run(1, "check --color auto shaders/water.hlsl"), "\x1b[")
	wantText(t, p.run(1, "check --hints shaders/levels.hlsl"), "[offset-wraps]")
	wantNoText(t, p.run(1, "check shaders/levels.hlsl"), "[offset-wraps]")
}

func TestStandardInput(t *testing.T) {
	p := newProject(t)
	p.input = p.read("shaders/water.hlsl")
	wantItems(t, p.findings(1, "--stdin-filename shaders/new.hlsl -"), "shaders/new.hlsl:4 error derivatives-unavailable")
	wantText(t, p.run(0, "explain --format text --stdin-filename shaders/new.hlsl -"), "shaders/new.hlsl:4:")
}

func TestFixes(t *testing.T) {
	p := newProject(t)
	wantText(t, p.run(1, "check --unsafe-fixes --diff shaders/water.hlsl"), "\n+  return waves.SampleLevel(smooth, uv, 0);\n")
	p.run(1, "check --fix shaders/water.hlsl loose/narrow.hlsl")
	wantText(t, p.read("loose/narrow.hlsl"), "Sample(smooth, at.xy)")
	wantNoText(t, p.read("shaders/water.hlsl"), "SampleLevel")
	p.run(0, "check --unsafe-fixes shaders/water.hlsl")
	wantText(t, p.read("shaders/water.hlsl"), "SampleLevel")
}

func TestCompilerFlagsTakeEffect(t *testing.T) {
	p := newProject(t)
	p.write("flagged.hlsl", `#include <common.hlsli>
#if !FIRST_COMMON || SIZE != 3 || !BARE || __HLSL_VERSION != 2018 || !__HLSL_ENABLE_16_BIT || !defined(__spirv__)
#error a flag was lost
#endif
Texture2D paper : register(t1); SamplerState soft : register(s1); RWTexture2D<float4> canvas : register(u1);
float4 shade(float2 uv : TEXCOORD) : SV_Target { canvas[uint2(uv)] = 1; return paper.Sample(soft, uv); }
`)
	const vulkan = " -enable-16bit-types -spirv -fspv-target-env=vulkan1.2 -fspv-extension=KHR -fvk-b-shift 10 0" +
		" -fvk-t-shift 20 0 -fvk-s-shift 30 all -fvk-u-shift 40 0 flagged.hlsl"
	for _, spelling := range []string{
		"-T ps_6_6 -E shade -D SIZE=3 -D BARE -I library/first -HV 2018",
		"-Tps_6_6 -Eshade -DSIZE=3 -DBARE -Ilibrary/first -HV2018 -Od",
		"/T ps_6_6 /E shade /D SIZE=3 /DBARE /I library/first /HV 2018 -Zi -Fo out.spv -O3 -WX",
	} {
		p.run(0, "check "+spelling+vulkan)
		wantText(t, p.run(0, "explain --format json "+spelling+vulkan), "Binding 21", "Binding 31", "Binding 41")
	}
	wantItems(t, p.findings(1, "@flags.rsp shaders/water.hlsl"), waterError)
	p.run(0, "check -T ps_6_0 -Gec -O0 -Vd -flegacy-macro-expansion -Wno-hlsl-availability loose/narrow.hlsl")
}

func TestEveryCompilerFlagIsAccepted(t *testing.T) {
	p := newProject(t)
	p.write("plain.hlsl", "float4 main() : SV_Target { return 1; }\n")
	for _, flags := range promised(t, "compiler flags") {
		if err := p.command("check -T ps_6_6 " + flags + " plain.hlsl").Run(); err != nil {
			t.Errorf("%s: %v", flags, err)
		}
	}
}

func TestRuleNames(t *testing.T) {
	p := newProject(t)
	var listed, levels []string
	for line := range strings.Lines(p.run(0, "rules")) {
		name, _, _ := strings.Cut(line, " ")
		listed = append(listed, name)
	}
	wantPromised(t, "rules", listed)
	for _, name := range promised(t, "rules") {
		levels = append(levels, `"`+name+`": "off"`)
	}
	wantText(t, p.run(0, "rules truncation"), "truncation")
	p.write("shaders/shadertoolsconfig.json", `{"hlsl-lsp.rules": {`+strings.Join(levels, ", ")+`}}`)
	p.run(0, "check shaders/water.hlsl")
}

func TestExplain(t *testing.T) {
	p := newProject(t)
	wantFields(t, "explain --format json",
		p.run(0, "explain --format json shaders/probed.hlsl"),
		p.run(0, "explain --format json shaders/water.hlsl"),
		p.run(0, "explain --format json -T ps_5_0 shaders/probed.hlsl"),
		p.run(0, "explain --format json loose/kinds.hlsl"))
	wantText(t, p.run(0, "explain --format json loose/kinds.hlsl:7"), "GatherCmpGreen", "SampleCmpBias")
	wantNoText(t, p.run(0, "explain --format json loose/kinds.hlsl:7:20"), "SampleCmpBias")
}

func TestSample(t *testing.T) {
	p := newProject(t)
	requests := promised(t, "sample requests")
	p.input = "not JSON\n" + strings.Join(requests, "\n") + "\n"
	answers := strings.Split(strings.TrimSpace(p.run(0, "sample")), "\n")
	if len(answers) != 1+len(requests) {
		t.Fatalf("%d answers to %d lines", len(answers), 1+len(requests))
	}
	wantText(t, answers[1], `"value":[0.25,0,0,1]`)
	wantNoText(t, strings.Join(answers[1:], "\n"), `"error"`)
	wantFields(t, "sample", answers...)
}

func TestInitAndCompletions(t *testing.T) {
	p := newProject(t)
	p.run(0, "init shaders")
	wantText(t, p.read("shaders/shadertoolsconfig.json"), `"hlsl.targetProfile"`)
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		wantText(t, p.run(0, "completions "+shell), "unsafe-fixes")
	}
}
