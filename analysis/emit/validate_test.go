//go:build tools

package emit

import (
	"bytes"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/target"
)

// TestSPIRVToolsAcceptEveryPreview needs spirv-as and spirv-val on PATH.
func TestSPIRVToolsAcceptEveryPreview(t *testing.T) {
	calls := everyOverload()
	for _, c := range spirvExpectations() {
		calls = append(calls, c.call)
	}
	for _, element := range []string{"int", "uint2", "min16float4", "uint64_t"} {
		calls = append(calls, callOf("Texture2D<"+element+">", "Gather", "s", "0.1 -3"), callOf("RWTexture3D<"+element+">", "[]", "1 2 3"),
			with(callOf("RWBuffer<"+element+">", "[]=", "i", "v"), bindless))
	}
	validated := map[string]bool{}
	for _, call := range calls {
		s, err := lowerToSPIRV(call)
		if err != nil {
			continue
		}
		if text := module(s); !validated[text] {
			validated[text] = true
			if err := validate(text); err != nil {
				t.Fatalf("%s: %v\n%s", call.Overload.Signature(""), err, text)
			}
		}
	}
	t.Logf("%d different modules from %d calls", len(validated), len(calls))
	if len(validated) < 500 {
		t.Errorf("only %d modules were validated", len(validated))
	}
}

func TestSPIRVToolsNoticeAMissingCapability(t *testing.T) {
	s, _ := lowerToSPIRV(callOf("TextureCube", "Sample", "s", "d", "c"))
	if err := validate(strings.Replace(module(s), "OpCapability MinLod", "", 1)); err == nil || !strings.Contains(err.Error(), "MinLod") {
		t.Errorf("got %v", err)
	}
}

func validate(text string) error {
	var complaints bytes.Buffer
	assemble := exec.Command("spirv-as", "--target-env", "vulkan1.1", "-o", "-", "-")
	assemble.Stdin, assemble.Stderr = strings.NewReader(text), &complaints
	binary, err := assemble.Output()
	if err == nil {
		check := exec.Command("spirv-val", "--target-env", "vulkan1.1", "-")
		check.Stdin, check.Stderr = bytes.NewReader(binary), &complaints
		err = check.Run()
	}
	if err != nil {
		return fmt.Errorf("%w: %s", err, &complaints)
	}
	return nil
}

// module puts the lines of a preview in their sections, and adds what a preview leaves out:
// the entry point, numeric types, variables, and an undefined value for each run-time argument.
func module(s *spirv) string {
	header, modes := []string{"OpCapability Shader"},
		[]string{`OpEntryPoint Fragment %main "main"`, "OpExecutionMode %main OriginUpperLeft"}
	if s.Stage == target.Compute {
		modes = []string{`OpEntryPoint GLCompute %main "main"`,
			fmt.Sprintf("OpExecutionMode %%main LocalSize %d %d 1", s.ThreadGroup[0], s.ThreadGroup[1])}
	}
	var decorations, body []string
	types := []string{"%void = OpTypeVoid", "%type_function = OpTypeFunction %void", "%bool = OpTypeBool"}
	scalars := []string{"float = OpTypeFloat 32", "int = OpTypeInt 32 1", "uint = OpTypeInt 32 0"}
	if s.Element.Scalar == Uint64 {
		scalars = append(scalars, "ulong = OpTypeInt 64 0")
	}
	for _, scalar := range scalars {
		name, _, _ := strings.Cut(scalar, " ")
		types = append(types, "%"+scalar)
		for n := 2; n <= 4; n++ {
			types = append(types, fmt.Sprintf("%%v%d%s = OpTypeVector %%%[2]s %[1]d", n, name))
		}
	}
	for _, line := range s.listing() {
		switch {
		case strings.HasPrefix(line, "OpCapability") || strings.HasPrefix(line, "OpExtension"):
			header = append(header, line)
		case strings.HasPrefix(line, "OpExecutionMode"):
			modes = append(modes, line)
		case strings.HasPrefix(line, "OpDecorate"):
			decorations = append(decorations, line)
		case strings.Contains(line, "= OpType") || strings.Contains(line, "= OpConstant"):
			types = append(types, line)
		default:
			body = append(body, line)
		}
	}
	for _, v := range s.variables {
		pointer := "%_ptr_UniformConstant_" + v.loadedType[1:]
		types = append(types, pointer+" = OpTypePointer UniformConstant "+v.loadedType)
		if v.resource.Index != nil {
			pointer = v.id + "_pointer"
			types = append(types, v.id+"_array = OpTypeRuntimeArray "+v.loadedType,
				pointer+" = OpTypePointer UniformConstant "+v.id+"_array")
		}
		types = append(types, v.id+" = OpVariable "+pointer+" UniformConstant")
		if !v.resource.HasBinding && !v.resource.HasRegister {
			decorations = append(decorations, "OpDecorate "+v.id+" DescriptorSet 0", "OpDecorate "+v.id+" Binding 0")
		}
		if s.object.Shape == catalog.ShapeSubpass {
			decorations = append(decorations, "OpDecorate "+v.id+" InputAttachmentIndex 0")
		}
	}
	for _, input := range s.inputs {
		types = append(types, input.id+" = OpUndef "+input.valueType)
	}
	text := joinLines(slices.Concat(header, []string{"OpMemoryModel Logical GLSL450"}, modes, decorations, types,
		[]string{"%main = OpFunction %void None %type_function", "%entry = OpLabel"}, body, []string{"OpReturn", "OpFunctionEnd"}))
	// SPIRV-Tools of 2023 knows derivative groups only by their earlier names, which have the same numbers.
	return strings.NewReplacer("QuadsKHR", "QuadsNV", "LinearKHR", "LinearNV", "KHR_compute", "NV_compute").Replace(text)
}
