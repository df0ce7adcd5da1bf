//go:build tools

package assist_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const randomBuffers = 40

// randomMembers names them m0 and so on, after a prefix.
func randomMembers(random *rand.Rand, prefix string, structs []string, scalars []string) (text string) {
	for i := range 1 + random.IntN(6) {
		name := scalars[random.IntN(len(scalars))]
		switch random.IntN(8) {
		case 0, 1, 2:
			name += fmt.Sprint(2 + random.IntN(3))
		case 3:
			order := []string{"", "row_major ", "column_major "}[random.IntN(3)]
			least := 1
			if slices.Contains(scalars, "uint16_t") {
				least = 2 // See isIrregular.
			}
			name = fmt.Sprintf("%sfloat%dx%d", order, least+random.IntN(5-least), least+random.IntN(5-least))
		case 4:
			if len(structs) > 0 {
				name = structs[random.IntN(len(structs))]
			}
		}
		dimension := ""
		if random.IntN(5) == 0 {
			dimension = fmt.Sprintf("[%d]", 1+random.IntN(3))
		}
		text += fmt.Sprintf("%s %sm%d%s; ", name, prefix, i, dimension)
	}
	return text + "float " + prefix + "last;"
}

// randomShader reads the last member of each of its cbuffers and structured buffers, so that the listing has them all.
func randomShader(scalars []string) string {
	random := rand.New(rand.NewPCG(1, uint64(len(scalars))))
	var text, sum string
	var structs []string
	for i := range randomBuffers {
		text += fmt.Sprintf("struct S%d { %s };\nStructuredBuffer<S%[1]d> b%[1]d;\n", i,
			randomMembers(random, fmt.Sprintf("s%d", i), structs, scalars))
		sum += fmt.Sprintf(" + b%d[0].s%[1]dlast + c%[1]dlast", i)
		if i < 6 {
			text += fmt.Sprintf("struct Part%d { %s };\n", i, randomMembers(random, fmt.Sprintf("p%d", i), structs, scalars))
			structs = append(structs, fmt.Sprintf("Part%d", i))
		}
		text += fmt.Sprintf("cbuffer C%d { %s }\n", i, randomMembers(random, fmt.Sprintf("c%d", i), structs, scalars))
	}
	return text + "float main() : SV_Target { return 0" + sum + "; }\n"
}

var (
	memberName   = regexp.MustCompile(`\b[sc]\d+(?:m\d|last)\b`)
	d3dOffset    = regexp.MustCompile(`(?m)^(?:;|//).* (\w+)(?:\[\d+\])?;+ *(?:;|//) Offset: +(\d+)`)
	spirvName    = regexp.MustCompile(`OpMemberName (\S+ \d+) "(\w+)"`)
	spirvOffset  = regexp.MustCompile(`OpMemberDecorate (\S+ \d+) Offset (\d+)`)
	hoverOffset  = regexp.MustCompile(`Offset (\d+),`)
	d3dSize      = regexp.MustCompile(`\} \$Element;.*Size: +(\d+)|\} C\d+;.*Size: +(\d+)`)
	spirvStride  = regexp.MustCompile(`OpDecorate %_runtimearr_S\d+ ArrayStride (\d+)`)
	hoveredBytes = regexp.MustCompile(`(\d+) bytes in`)
)

func listedOffsets(listing string) map[string]string {
	offsets, names := map[string]string{}, map[string]string{}
	for _, match := range d3dOffset.FindAllStringSubmatch(listing, -1) {
		offsets[match[1]] = match[2]
	}
	for _, match := range spirvName.FindAllStringSubmatch(listing, -1) {
		names[match[1]] = match[2]
	}
	for _, match := range spirvOffset.FindAllStringSubmatch(listing, -1) {
		offsets[names[match[1]]] = match[2]
	}
	return offsets
}

// listedSizes has those of the cbuffers and then of the structs. Only DXIL gives a cbuffer one.
func listedSizes(listing string) (sizes []string) {
	for _, match := range slices.Concat(d3dSize.FindAllStringSubmatch(listing, -1), spirvStride.FindAllStringSubmatch(listing, -1)) {
		sizes = append(sizes, strings.Join(match[1:], ""))
	}
	return sizes
}

// TestLayoutsAreThoseOfDXC needs what TestRealCompiler of package dxc does.
func TestLayoutsAreThoseOfDXC(t *testing.T) {
	compiler := filepath.Join(t.TempDir(), "dxc")
	if output, err := exec.Command("cc", "-o", compiler, "../dxc/testdata/front.c", "-ldl").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for _, backend := range []string{"", "-Zpr", "-spirv", "-spirv -Zpr", "-spirv -fvk-use-gl-layout", "-spirv -fvk-use-scalar-layout"} {
		for width, scalars := range map[string][]string{
			"":                    {"float", "uint", "bool", "half"},
			"-enable-16bit-types": {"float", "half", "uint16_t", "double", "uint64_t", "min16float"},
		} {
			if strings.Contains(backend, "-spirv") && width == "" {
				scalars = append(scalars, "min16float")
			}
			if strings.Contains(backend, "scalar") && width != "" {
				continue // DXC rejects its own output. See isIrregular.
			}
			flags := "-T ps_6_6 " + backend + " " + width
			t.Run(flags, func(t *testing.T) { compareLayouts(t, compiler, flags, scalars) })
		}
	}
}

// TestLayoutsAreThoseOfRealFXC needs what TestRealFXC of package dxc does. Only model 5.1 allows so many cbuffers.
func TestLayoutsAreThoseOfRealFXC(t *testing.T) {
	compiler := os.Getenv("HLSL_LSP_TEST_FXC")
	if !filepath.IsAbs(compiler) {
		t.Fatal("set HLSL_LSP_TEST_FXC to the absolute path of fxc")
	}
	for _, flags := range []string{"-Tps_5_1", "-Tps_5_1 -Zpr"} {
		for _, scalars := range [][]string{{"float", "uint", "bool"}, {"float", "int", "bool", "double"}} {
			t.Run(flags, func(t *testing.T) { compareLayouts(t, compiler, flags, scalars) })
		}
	}
}

func compareLayouts(t *testing.T, compiler, flags string, scalars []string) {
	dir, text := t.TempDir(), "// hlsl-lsp: target "+flags+"\n"+randomShader(scalars)
	if err := os.WriteFile(filepath.Join(dir, "a.hlsl"), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	compile := exec.Command(compiler, append(strings.Fields(flags), "a.hlsl")...)
	compile.Dir = dir
	output, err := compile.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	listing := string(output)
	s, offsets := open(t, text), listedOffsets(listing)
	hovered := func(pattern *regexp.Regexp, offset int) string {
		if match := pattern.FindStringSubmatch(fmt.Sprint(s.Hover(t.Context(), uint32(offset)))); match != nil {
			return match[1]
		}
		return "nothing"
	}
	for _, at := range memberName.FindAllStringIndex(text[:strings.Index(text, "float main")], -1) {
		if name, got := text[at[0]:at[1]], hovered(hoverOffset, at[0]); got != offsets[name] {
			t.Errorf("%s is at %s, and the compiler has it at %s: %s", name, got, offsets[name], s.File.LineText(s.File.Line(uint32(at[0]))))
		}
	}
	var sizes []string
	dxil := strings.Contains(flags, "ps_6") && !strings.Contains(flags, "-spirv")
	for _, keyword := range []string{"cbuffer C", "struct S"} {
		for i := 0; i < randomBuffers && (keyword == "struct S" || dxil); i++ {
			sizes = append(sizes, hovered(hoveredBytes, strings.Index(text, fmt.Sprintf("%s%d ", keyword, i))+len(keyword)))
		}
	}
	if want := listedSizes(listing); !slices.Equal(sizes, want) {
		t.Errorf("the sizes are\n%v, and the compiler's\n%v", sizes, want)
	}
}
