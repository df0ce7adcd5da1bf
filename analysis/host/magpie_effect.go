package host

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/effect"
	"hlsl-lsp/analysis/scene"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/internal/lazy"
)

// declaredName finds the variable that follows a section's comments.
var declaredName = lazy.Regexp(`(?m)^\s*\w+\s+(\w+)\s*;`)

func magpieEffect(s *Subject) *effect.Effect {
	e, technique := newEffect(), &effect.Technique{Name: strings.TrimSuffix(filepath.Base(s.File.Path), ".hlsl")}
	e.Output, e.Techniques = "OUTPUT", []*effect.Technique{technique}
	e.Textures["INPUT"] = &effect.Texture{Role: effect.Picture}
	sizes := map[string]int{"INPUT_WIDTH": s.Size[0], "INPUT_HEIGHT": s.Size[1], "OUTPUT_WIDTH": s.OutputSize[0], "OUTPUT_HEIGHT": s.OutputSize[1]}
	for _, section := range magpieSections(s.File, s.Reader.Scan(s.File).Comments) {
		name := ""
		if match := declaredName().FindStringSubmatch(s.File.Slice(section.span)); match != nil {
			name = match[1]
		}
		switch settings := section.settings; {
		case section.kind == "PASS":
			technique.Passes = append(technique.Passes, section.pass())
		case section.kind == "PARAMETER":
			e.Properties[name] = &effect.Property{
				Value: []float64{calculate(settings["DEFAULT"], nil)}, Range: []float64{calculate(settings["MIN"], nil), calculate(settings["MAX"], nil)},
			}
		case section.kind == "SAMPLER":
			e.Samplers[name] = "filter=" + cmp.Or(settings["FILTER"], "linear") + " address=" + cmp.Or(settings["ADDRESS"], "clamp")
		case section.kind == "TEXTURE" && name != "INPUT":
			e.Textures[name] = section.texture(s.File, sizes)
			if size := e.Textures[name].Size; name == "OUTPUT" {
				sizes["OUTPUT_WIDTH"], sizes["OUTPUT_HEIGHT"] = size[0], size[1]
			}
		}
	}
	e.BuiltIn = func(name string, scene *scene.Scene, _ bool) []float64 {
		in := []float64{float64(s.Size[0]), float64(s.Size[1])}
		out := []float64{float64(sizes["OUTPUT_WIDTH"]), float64(sizes["OUTPUT_HEIGHT"])}
		return map[string][]float64{
			"__inputSize": in, "__outputSize": out, "__inputPt": {1 / in[0], 1 / in[1]}, "__outputPt": {1 / out[0], 1 / out[1]},
			"__scale": {out[0] / in[0], out[1] / in[1]}, "__frameCount": {math.Floor(60 * scene.Time)},
		}[name]
	}
	return e
}

func (s magpieSection) texture(file *source.File, sizes map[string]int) *effect.Texture {
	t := &effect.Texture{Format: cmp.Or(s.settings["FORMAT"], "R8G8B8A8_UNORM"), Size: [3]int{1, 1, 1}, Mips: 1}
	for axis, key := range []string{"WIDTH", "HEIGHT"} {
		t.Size[axis] = int(min(max(math.Round(calculate(cmp.Or(s.settings[key], "OUTPUT_"+key), sizes)), 1), math.MaxInt32))
	}
	if name := s.settings["SOURCE"]; name != "" {
		t.File = fileNear(file, name, ".")
	}
	return t
}

const magpieEntry = "__magpiePass"

// pass writes the entry point that Magpie would, around the function of the section.
func (s magpieSection) pass() *effect.Pass {
	name, outputs := "Pass"+s.settings["PASS"], s.list("OUT", "OUTPUT")
	pass := &effect.Pass{Name: name, Build: name, Compute: effect.Entry{Function: magpieEntry}, Covers: outputs[0], Block: [2]int{8, 8}}
	text := fmt.Sprintf("[numthreads(8, 8, 1)] void %s(uint3 __id : SV_DispatchThreadID) {\n  uint2 __size;\n"+
		"  %s.GetDimensions(__size.x, __size.y);\n  if (any(__id.xy >= __size)) return;\n  float2 __place = (__id.xy + 0.5) / __size;\n", magpieEntry, outputs[0])
	switch {
	case !strings.EqualFold(s.settings["STYLE"], "PS"):
		width := s.list("BLOCK_SIZE", "16")[0]
		pass.Block = [2]int{max(int(calculate(width, nil)), 1), max(int(calculate(s.list("BLOCK_SIZE", width, width)[1], nil)), 1)}
		text = fmt.Sprintf("[numthreads(MP_NUM_THREADS_X, MP_NUM_THREADS_Y, MP_NUM_THREADS_Z)]\n"+
			"void %s(uint3 __group : SV_GroupID, uint3 __thread : SV_GroupThreadID) {\n"+
			"  %s(__group.xy * uint2(MP_BLOCK_WIDTH, MP_BLOCK_HEIGHT), __thread);\n", magpieEntry, name)
	case len(outputs) == 1:
		text += fmt.Sprintf("  %s[__id.xy] = %s(__place);\n", outputs[0], name)
	default:
		text += fmt.Sprintf("  %s(__place, %s[__id.xy]);\n", name, strings.Join(outputs, "[__id.xy], "))
	}
	pass.Epilogue = func(effect.Functions) (string, error) { return text + "}\n", nil }
	return pass
}

// calculate works out sums and products of numbers and names, with parentheses. What it cannot read is 0.
func calculate(text string, names map[string]int) float64 {
	const longest = 200
	for _, operators := range []string{"+-", "*/"} {
		depth := 0
		for i := len(text) - 1; i > 0 && len(text) <= longest; i-- {
			depth += strings.Count(text[i:i+1], ")") - strings.Count(text[i:i+1], "(")
			if depth == 0 && strings.IndexByte(operators, text[i]) >= 0 && !strings.ContainsAny(text[i-1:i], "e*/") {
				left, right := calculate(text[:i], names), calculate(text[i+1:], names)
				return map[byte]float64{'+': left + right, '-': left - right, '*': left * right, '/': left / cmp.Or(right, 1)}[text[i]]
			}
		}
	}
	if inside, isNested := strings.CutPrefix(text, "("); isNested && len(text) <= longest {
		return calculate(strings.TrimSuffix(inside, ")"), names)
	}
	if number, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(number) {
		return number
	}
	return float64(names[text])
}
