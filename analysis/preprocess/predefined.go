package preprocess

import (
	"cmp"
	"fmt"
	"strings"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// compilerMacros is what DXC 1.9.2607 defines for every target, one macro a line.
// The count of commits differs from build to build, and is left at zero.
const compilerMacros = `__hlsl_dx_compiler 1
__DXC_VERSION_MAJOR 1
__DXC_VERSION_MINOR 9
__DXC_VERSION_RELEASE 2607
__DXC_VERSION_COMMITS 0
__SHADER_STAGE_PIXEL 0
__SHADER_STAGE_VERTEX 1
__SHADER_STAGE_GEOMETRY 2
__SHADER_STAGE_HULL 3
__SHADER_STAGE_DOMAIN 4
__SHADER_STAGE_COMPUTE 5
__SHADER_STAGE_LIBRARY 6
__SHADER_STAGE_MESH 13
__SHADER_STAGE_AMPLIFICATION 14
__llvm__ 1
__clang__ 1
__clang_major__ 3
__clang_minor__ 7
__clang_patchlevel__ 0
__clang_version__ "3.7.0"
__VERSION__ "4.2.1 Compatible dxc"
__GNUC__ 4
__GNUC_MINOR__ 2
__GNUC_PATCHLEVEL__ 1
__GXX_ABI_VERSION 1002
__ORDER_LITTLE_ENDIAN__ 1234
__ORDER_BIG_ENDIAN__ 4321
__ORDER_PDP_ENDIAN__ 3412
__BYTE_ORDER__ __ORDER_LITTLE_ENDIAN__
__LITTLE_ENDIAN__ 1
__FLT_RADIX__ 2
__FLT_DENORM_MIN__ 1.40129846e-45F
__FLT_HAS_DENORM__ 1
__FLT_DIG__ 6
__FLT_DECIMAL_DIG__ 9
__FLT_EPSILON__ 1.19209290e-7F
__FLT_HAS_INFINITY__ 1
__FLT_HAS_QUIET_NAN__ 1
__FLT_MANT_DIG__ 24
__FLT_MAX_10_EXP__ 38
__FLT_MAX_EXP__ 128
__FLT_MAX__ 3.40282347e+38F
__FLT_MIN_10_EXP__ (-37)
__FLT_MIN_EXP__ (-125)
__FLT_MIN__ 1.17549435e-38F
__DBL_DENORM_MIN__ 4.9406564584124654e-324
__DBL_HAS_DENORM__ 1
__DBL_DIG__ 15
__DBL_DECIMAL_DIG__ 17
__DBL_EPSILON__ 2.2204460492503131e-16
__DBL_HAS_INFINITY__ 1
__DBL_HAS_QUIET_NAN__ 1
__DBL_MANT_DIG__ 53
__DBL_MAX_10_EXP__ 308
__DBL_MAX_EXP__ 1024
__DBL_MAX__ 1.7976931348623157e+308
__DBL_MIN_10_EXP__ (-307)
__DBL_MIN_EXP__ (-1021)
__DBL_MIN__ 2.2250738585072014e-308
`

// clockMacros say that the time is unknown, so that a shader's result does not depend on it.
const clockMacros = `__DATE__ "??? ?? ????"
__TIME__ "??:??:??"
__TIMESTAMP__ "??? ??? ?? ??:??:?? ????"
`

// profile is the part of a target that decides the predefined macros.
type profile struct {
	stage            target.Stage
	model            target.Model
	language         int
	spirvMinor       int
	spirv, half, fxc bool
}

func profileOf(t *target.Target) profile {
	if t.FXC() {
		return profile{fxc: true}
	}
	result := profile{stage: t.Stage, model: t.Model, language: cmp.Or(t.Language, 2021), spirv: t.SPIRV, half: t.Native16Bit}
	if t.Stage.Prefix() == target.Library.Prefix() {
		result.stage = target.Library
	}
	switch t.Vulkan.Environment {
	case "vulkan1.1":
		result.spirvMinor = 3
	case "vulkan1.1spirv1.4":
		result.spirvMinor = 4
	case "vulkan1.2", "universal1.5":
		result.spirvMinor = 5
	case "vulkan1.3":
		result.spirvMinor = 6
	}
	return result
}

func (f profile) macros(l *lexer) []*Macro {
	text := clockMacros
	if !f.fxc {
		text += compilerMacros
		text += fmt.Sprintf("__HLSL_VERSION %d\n__SHADER_TARGET_STAGE %d\n__SHADER_TARGET_MAJOR %d\n__SHADER_TARGET_MINOR %d\n",
			f.language, f.stage, f.model.Major(), f.model.Minor())
	}
	if f.half {
		text += "__HLSL_ENABLE_16_BIT 1\n"
	}
	if f.spirv {
		text += fmt.Sprintf("__spirv__ 1\n__SPIRV_MAJOR_VERSION__ 1\n__SPIRV_MINOR_VERSION__ %d\n", f.spirvMinor)
	}
	var macros []*Macro
	for line := range strings.Lines(text) {
		macro := parseDefinition(l.lexLoose(line), source.Span{}).macro
		macro.Predefined = true
		macros = append(macros, macro)
	}
	for _, special := range builtins {
		if !f.fxc || special.kind == builtinLine || special.kind == builtinFile {
			macros = append(macros, &Macro{Name: Intern(special.name), Predefined: true, builtin: special.kind})
		}
	}
	return macros
}

// parseFlagDefinition reads a -D flag, whose name may carry a parameter list. It ends at a line end, as in DXC.
func parseFlagDefinition(l *lexer, flag target.Define) definition {
	tokens := l.lexLoose(flag.Name + " " + flag.Value)
	if len(tokens) == 0 {
		return definition{failure: "a macro needs a name"}
	}
	end := 1
	for end < len(tokens) && !tokens[end].StartsLine() {
		end++
	}
	return parseDefinition(tokens[:end], source.Span{})
}
