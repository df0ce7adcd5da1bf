package sampler

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"hlsl-lsp/internal/recorded"
)

func TestRecordedVectors(t *testing.T) {
	vectors := recorded.Vectors()
	var requests, answers bytes.Buffer
	for _, v := range vectors {
		requests.Write(append(v.Request, '\n'))
	}
	if err := Serve(&requests, &answers); err != nil {
		t.Fatal(err)
	}
	lines := slices.Collect(bytes.Lines(answers.Bytes()))
	if len(lines) != 1500 {
		t.Fatalf("%d answers to %d vectors", len(lines), len(vectors))
	}
	for i, v := range vectors {
		var got struct{ Value []float64 }
		err := json.Unmarshal(lines[i], &got)
		if err != nil || !slices.EqualFunc(got.Value, v.Expect, func(a, b float64) bool { return math.Abs(a-b) <= v.Tolerance }) {
			t.Errorf("%s: want %v within %g, got %.400s (%v)", v.ID, v.Expect, v.Tolerance, lines[i], err)
		}
	}
}

const twoTexels = `"texture":{"type":"Texture1D","format":"R8_UNORM","size":[2],"mips":[[0,255]]}`

func TestAnAnswerCarriesItsTrace(t *testing.T) {
	var answers strings.Builder
	request := `{"id":7,"method":"SampleCmpLevelZero",` + twoTexels +
		`,"sampler":{"compare":"less"},"args":{"location":[0.375],"compareValue":0.2}}`
	if err := Serve(strings.NewReader(request), &answers); err != nil {
		t.Fatal(err)
	}
	want := `{"value":[0.25],"mapped":true,` +
		`"lod":{"base":0,"biased":0,"clamped":0,"minified":false,"anisotropy":1,"major":[0],"minor":[0]},` +
		`"filter":"linear","layer":0,"mips":[{"mip":0,"weight":1,"size":[2],"point":[0.75]}],"taps":[` +
		`{"mip":0,"texel":[0],"grid":[0],"weight":0.75,"value":[0,0,0,1],"passed":false},` +
		`{"mip":0,"texel":[1],"grid":[1],"weight":0.25,"value":[1,0,0,1],"passed":true}],"notes":[]}` + "\n"
	if answers.String() != want {
		t.Errorf("got  %swant %s", &answers, want)
	}
}

func oneTexel(format, numbers string) string {
	texture := `{"type":"Texture1D","format":"` + format + `","size":[1],"mips":[[` + numbers + `]]}`
	return `{"method":"Load","args":{"location":[0,0]},"texture":` + texture + `}`
}

func TestInputAsWindowsSavesIt(t *testing.T) {
	request := oneTexel("R8_UNORM", "255") + "\r\n"
	for _, form := range []encoding.Encoding{
		unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	} {
		var answers strings.Builder
		saved, _ := form.NewEncoder().String(request + request)
		if err := Serve(strings.NewReader(saved), &answers); err != nil || strings.Count(answers.String(), `{"value":[1,0,0,1]`) != 2 {
			t.Errorf("%v: got %s, %v", form, &answers, err)
		}
	}
}

func TestEachLineGetsItsOwnAnswer(t *testing.T) {
	texture := func(fields string) string {
		return `{"method":"Load","args":{"location":[0,0]},"texture":{"type":"Texture1D","format":"R8_UNORM",` + fields + `}}`
	}
	cases := [][2]string{
		{`{"method":`, `line 1: not JSON at column`},
		{``, `line 2: not JSON`},
		{`[]`, `must be an object, not array`},
		{`{"method":"Load"}`, `a request needs`},
		{`{"method":"Smaple",` + twoTexels + `,"args":{}}`, `unknown method \"Smaple\"`},
		{`{"method":"Gather",` + twoTexels + `,"args":{"location":[0]}}`, `a Texture1D has no Gather`},
		{`{"method":"Sample",` + twoTexels + `,"args":{"location":[0,0]}}`, `has 1 components, not 2`},
		{`{"method":"Sample",` + twoTexels + `,"args":{"location":[true]}}`, `must be a number, not true`},
		{`{"method":"Sample",` + twoTexels + `,"args":{"level":1}}`, `args: unknown field \"level\"`},
		{`{"method":"Sample",` + twoTexels + `,"sampler":{"min":"cubic"},"args":{}}`,
			`sampler: min cannot be \"cubic\": use one of point, linear`},
		{texture(`"size":[2],"mips":[[0]]`), `texture: mip 0 has 1 numbers and needs 2`},
		{texture(`"size":[99999999999],"mips":[[0]]`), `outside Direct3D's range`},
		{texture(`"size":[1],"mips":[[0],[0]]`), `1 to 1 mips, not 2`},
		{strings.Repeat(" ", 200_000), `longer than 1000 bytes`},
		{texture(`"size":[1],"mips":[[9]],"unmapped":[{"mip":0}]`), `{"value":[0,0,0,1],"mapped":false`},
		{oneTexel("D24_UNORM_S8_UINT", "16777215"), `{"value":[1,0,0,1]`},
		{oneTexel("D24_UNORM_S8_UINT", "16777215,7"), `{"value":[1,0,0,1]`},
		{oneTexel("X24_TYPELESS_G8_UINT", "7"), `{"value":[0,7,0,1]`},
		{oneTexel("R9G9B9E5_SHAREDEXP", "1,0.5,0"), `{"value":[1,0.5,0,1]`},
		{oneTexel("R9G9B9E5_SHAREDEXP", "256,128,0,16"), `{"value":[1,0.5,0,1]`},
		{oneTexel("R8_UNORM", "1,2"), `has 2 numbers and needs 1`},
		{`{"method":"Sample","texture":null,"args":{}}`, `{"value":[0,0,0,0]`},
		{`{"method":"CalculateLevelOfDetailUnclamped",` + twoTexels + `,"args":{"location":["NaN"]}}`, `{"value":["-Infinity"]`},
	}
	var requests, answers strings.Builder
	for _, c := range cases {
		requests.WriteString(c[0] + "\r\n")
	}
	if err := serve(strings.NewReader(requests.String()), &answers, 1000); err != nil {
		t.Fatal(err)
	}
	lines := slices.Collect(strings.Lines(answers.String()))
	if len(lines) != len(cases) {
		t.Fatalf("%d answers to %d requests", len(lines), len(cases))
	}
	for i, c := range cases {
		if !strings.Contains(lines[i], c[1]) {
			t.Errorf("%.80s: got %swant %s", c[0], lines[i], c[1])
		}
	}
}

func FuzzRequest(f *testing.F) {
	for i, v := range recorded.Vectors() {
		if i%50 == 0 {
			f.Add(v.Request)
		}
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		if _, err := answer(line); err != nil && strings.HasPrefix(err.Error(), "internal error") {
			t.Fatal(err)
		}
	})
}
