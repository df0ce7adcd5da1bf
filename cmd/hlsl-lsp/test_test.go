package main

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// outcomes runs the tests of one file, and has a line for each: its name, its status, and its reason or its failures.
func outcomes(t *testing.T, code int, text string) string {
	t.Helper()
	var document struct {
		Tests []struct {
			Name, Status, Reason string
			Failures             []struct {
				Line    int
				Message string
			}
		}
	}
	if err := json.Unmarshal([]byte(newFolder(t, "a.hlsl", text).run(code, "test", "--format", "json").out), &document); err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, test := range document.Tests {
		line := strings.TrimSpace(test.Name + " " + test.Status + " " + test.Reason)
		for _, failure := range test.Failures {
			line += fmt.Sprintf(" %d: %s", failure.Line, failure.Message)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func TestTheExamplesTestsPass(t *testing.T) {
	f := newFolder(t)
	if err := os.CopyFS(f.path, os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	wantText(t, f.run(0, "test").out, "5 passed, 0 failed, 0 skipped.\n")
	wantText(t, f.run(0, "test", "--run", "^Highlight").out, "2 passed, 0 failed, 0 skipped.\n")
	wantParts(t, f.run(2, "test", "--run", "Nothing").err, "found no test")
}

func TestAFailureGivesItsLineAndBothValues(t *testing.T) {
	wantText(t, outcomes(t, 1, `#include "HLSLTest.hlsl"
[Test] [TestCase(2, 1)] [TestCase(1, 2.5)] void Greater(int a, float b) { ASSERT(a > b); }
[Test] void Equal() { ASSERT_EQUAL(float2(1, 2), float2(1, 3)); }
[Test] void Near() { float zero = 0; ASSERT_NEAR(zero / zero, 0, 1e30); }
[Test] void Worded() { ASSERT_MSG(false, "as it says"); }
[Test] void ByHand() { PASS_TEST; FAIL_TEST; }
[Test] [Ignore("later")] void Ignored() { FAIL_TEST; }
[Test] void Mocked() { MOCK_RESOURCE(a, b); ASSERT(true); }
[Test] [WarpSize(4, 2)] void Wide() { ASSERT_EQUAL(WaveActiveSum(1), 8); }`), `Greater(2, 1) passed
Greater(1, 2.5) failed 2: ASSERT(a > b) does not hold: it compares 1 > 2.5
Equal failed 3: (1, 2) is not equal to (1, 3)
Near failed 4: NaN is not within 1e+30 of 0
Worded failed 5: as it says
ByHand passed
Ignored skipped later
Mocked skipped MOCK_RESOURCE is not supported
Wide passed`)
}

func TestATestCannotPassByAccident(t *testing.T) {
	got := outcomes(t, 1, `float gain; float declared = 2; groupshared int cell; float undefined();
[Test] void Empty() {}
[Test] void Assumed() { ASSERT(gain == 1); }
[Test] void Steered() { if (gain > 0) ASSERT(true); }
[Test] void Declared() { ASSERT(declared == 2); }
[Test] void Unset() { float x; ASSERT(x == 0); }
[Test] void Endless() { ASSERT(true); for (uint i = 1; i > 0; i |= 1) cell++; }
[Test] void Broken() { ASSERT(gian == 1); }
[Test] void InStep() { cell = WaveGetLaneIndex(); ASSERT(cell < 4); }`)
	wantParts(t, got, "Empty failed 2: the test asserts nothing", "Assumed failed 3: the assertion rests on the assumed gain",
		"Steered failed 4: the test takes its way by the assumed gain", "Declared passed", "Unset failed 6: the assertion rests on a fault",
		"Endless failed 7: this loop has not ended", "Broken failed 8: 'gian' is not declared", "InStep passed")
}

func TestShaderTestFrameworksSectionsEachGetAFreshRun(t *testing.T) {
	wantParts(t, outcomes(t, 1, `#include "/Test/STF/ShaderTestFramework.hlsli"
groupshared uint cell;
[numthreads(1, 1, 1)] void Sections() {
  int leaves = 0;
  SCENARIO("a number") {
    int x = 1;
    SECTION("doubled") { x *= 2; SECTION("once") { leaves += x; } SECTION("twice") { x *= 2; leaves += 10 * x; } }
    SECTION("as it was") { leaves += 100 * x; }
  }
  ASSERT(AreEqual, leaves, 142);
}
[numthreads(1, 1, 1)] void Differs() { STF::NotEqual(3, 3); }
[numthreads(64, 1, 1)] void Races(uint i : SV_GroupIndex) { cell = i; ASSERT(IsTrue, i < 64); }`),
		"Sections passed", "Differs failed 12: both are 3", "Races failed 13:")
}

func TestReportsOfTests(t *testing.T) {
	f := newFolder(t, "a.hlsl", "void positive(int x) {\n ASSERT_MSG(x > 0, \"<not> 100%\"); }\n[Test] void Lanes() {\n positive(2 - (int)WaveGetLaneIndex()); }")
	wantParts(t, f.run(1, "test").out, "failed: Lanes (a.hlsl:3)", "a.hlsl:2:2: <not> 100%", "(lane 2)", "in positive, called at a.hlsl:4")
	wantParts(t, f.run(1, "test", "--format", "github").out, "::error file=a.hlsl,line=2,title=Lanes::a.hlsl:2:2: <not> 100%25")
	var suites struct {
		Failure struct {
			Message string `xml:"message,attr"`
		} `xml:"testsuite>testcase>failure"`
	}
	if err := xml.Unmarshal([]byte(f.run(1, "test", "--format", "junit").out), &suites); err != nil || !strings.HasPrefix(suites.Failure.Message, "<not>") {
		t.Errorf("got %+v, %v", suites, err)
	}
}

func TestAPictureTestIsMadeAndThenHeld(t *testing.T) {
	shader := func(colour string) string {
		return "float4 main(float4 p : SV_Position) : SV_Target { return " + colour + "; }"
	}
	f := newFolder(t, "a.hlsl", shader("0.5"), "a.render.json", `{"shader": "a.hlsl", "expect": "a.png", "size": [4, 4]}`)
	wantParts(t, f.run(1, "test").out, "a.png does not exist", "--update")
	f.run(0, "test", "--update")
	f.run(0, "test")
	f.write("a.hlsl", shader("p.x > 3 ? 1 : 0.5"))
	wantParts(t, f.run(1, "test").out, "4 of 16 pixels differ", "from (3, 0) to (3, 3)", "a.actual.png and a.diff.png")
	wantParts(t, f.read("a.actual.png")+f.read("a.diff.png"), "PNG")
	expected := f.read("a.png")
	f.write("a.hlsl", shader("undeclared"))
	f.run(1, "test", "--update")
	wantText(t, f.read("a.png"), expected)
}

func TestEval(t *testing.T) {
	f := newFolder(t, "a.hlsli", "#define TWICE(x) (2 * (x))\nstatic const float Base = 1.25;\nfloat gain;\nfloat2 both(float x) { return x; }")
	wantText(t, f.run(0, "eval", "a.hlsli", "both(TWICE(Base))").out, "float2 (2.5, 2.5)\n")
	wantParts(t, f.run(0, "eval", "--format", "json", "--set", "gain=1/4", "a.hlsli", "gain").out, `"type":"float","value":[0.25]`)
	wantParts(t, f.run(0, "eval", "a.hlsli", "gain").err, "assumed gain=1")
	wantParts(t, f.run(2, "eval", "a.hlsli", "boht(1)").err, "'boht' is not declared")
	wantParts(t, f.run(2, "eval", "a.hlsli", "1 +").err, "1 +")
}

// BenchmarkTests runs the tests of a folder beside a check of it: the examples', or those that HLSL_LSP_BENCH_TESTS names.
func BenchmarkTests(b *testing.B) {
	folder, err := filepath.Abs(cmp.Or(os.Getenv("HLSL_LSP_BENCH_TESTS"), "../../examples/tests"))
	if err != nil {
		b.Fatal(err)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, command := range []string{"test", "check"} {
		b.Run(command, func(b *testing.B) {
			for b.Loop() {
				if code := run(b.Context(), []string{command, folder}, console{nil, io.Discard, os.Stderr, folder, os.Getenv}); code == exitCannotRun {
					b.Fatal("it could not run")
				}
			}
		})
	}
}
