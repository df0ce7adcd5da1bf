// Package target describes what a shader is compiled for: the compiler's flags as plain values.
// Reading them from a command line, a file or the shader itself is left to package config.
package target

import "fmt"

// Target is one compilation of a shader.
type Target struct {
	Stage Stage
	Model Model
	// Variant is the profile's name if the stage and model do not spell it, such as "ps_4_0_level_9_3".
	Variant string
	// Entry is the entry point's name. It is empty for a library, and where entry points are inferred.
	Entry string
	// Language is the HLSL version: 2016, 2017, 2018, 2021 or, for "202x", 2029.
	Language int
	// LanguageStated says that -HV gave it.
	LanguageStated bool

	Defines     []Define
	IncludeDirs []string // Absolute, in search order.
	// VirtualDirs maps a prefix of include names, such as "/Engine", to an absolute folder.
	VirtualDirs map[string]string

	Native16Bit          bool // -enable-16bit-types
	Unoptimized          bool // -Od or -O0
	SkipValidation       bool // -Vd
	LegacyMacroExpansion bool // -flegacy-macro-expansion
	BackCompatible       bool // -Gec
	NoPayloadQualifiers  bool // -disable-payload-qualifiers
	OtherRootSignature   bool // -rootsig-define or -setrootsignature, which replace the attribute
	RowMajor             bool // -Zpr, which -Zpc undoes
	NoAvailabilityErrors bool // -Wno-hlsl-availability or -Wno-error=hlsl-availability

	// These say how DXC places what the source does not.
	AutoBindingSpace  int  // -auto-binding-space
	LegacyReservation bool // -flegacy-resource-reservation
	PackOptimized     bool // -pack-optimized
	// RootSignatureMacro is the value of -rootsig-define.
	RootSignatureMacro string

	// Warnings holds the values of the -W flags in order, such as "no-conversion". -no-warnings is "no-everything".
	Warnings []string

	// Passed holds the stated flags that change none of our verdicts and may change the compiler's, each followed by its values.
	Passed []string

	SPIRV bool
	// Vulkan holds the flags that apply only with SPIRV.
	Vulkan Vulkan
}

// Define is one -D flag. A bare name has the value "1".
type Define struct{ Name, Value string }

// Vulkan holds the -fspv and -fvk flags that change a verdict or a preview.
type Vulkan struct {
	// Environment is the value of -fspv-target-env, such as "vulkan1.2". Empty means vulkan1.0.
	Environment string
	// Extensions is the list that -fspv-extension allows. Empty allows all.
	Extensions []string
	Shifts     []Shift
	Layout     VulkanLayout
}

// VulkanLayout is the rules by which values lie in buffers.
type VulkanLayout uint8

// The layouts. Each but DXC's default has a flag.
const (
	RelaxedLayout VulkanLayout = iota
	GLLayout
	ScalarLayout
	DirectXLayout
)

// LayoutFlags has the name of each layout's flag.
var LayoutFlags = [...]string{GLLayout: "fvk-use-gl-layout", ScalarLayout: "fvk-use-scalar-layout", DirectXLayout: "fvk-use-dx-layout"}

// Shift is one -fvk-{b,t,s,u}-shift flag.
type Shift struct {
	Class  byte // 'b', 't', 's' or 'u'.
	Amount int
	Space  int // AllSpaces for "all".
}

// AllSpaces is the Space of a shift that applies to every register space.
const AllSpaces = -1

// Default is the target of a shader about which nothing is known.
func Default() Target { return Target{Stage: NoStage, Model: Newest, Language: 2021} }

// Profile writes the stage and model as -T takes them.
func (t *Target) Profile() string {
	return fmt.Sprintf("%s_%d_%d", t.Stage.Prefix(), t.Model.Major(), t.Model.Minor())
}

// FXC reports whether the profile means the older compiler's language and DXBC.
func (t *Target) FXC() bool { return t.Model < Model60 && !t.SPIRV }

// ShiftOf is the amount added to the bindings of a register class in a space.
// The last flag for that space wins; "all" applies where none names it.
func (v *Vulkan) ShiftOf(class byte, space int) int {
	amount, exact := 0, false
	for _, shift := range v.Shifts {
		switch {
		case shift.Class != class:
		case shift.Space == space:
			amount, exact = shift.Amount, true
		case shift.Space == AllSpaces && !exact:
			amount = shift.Amount
		}
	}
	return amount
}
