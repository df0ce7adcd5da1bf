package config

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/target"
)

// builder applies flags and settings to its own copy of a target.
type builder struct {
	target.Target
	profileStated, entryStated, languageStated bool
}

func newBuilder(t target.Target) *builder {
	t.Defines, t.IncludeDirs, t.VirtualDirs = slices.Clone(t.Defines), slices.Clone(t.IncludeDirs), maps.Clone(t.VirtualDirs)
	t.Vulkan.Extensions, t.Vulkan.Shifts = slices.Clone(t.Vulkan.Extensions), slices.Clone(t.Vulkan.Shifts)
	t.Warnings, t.Passed = slices.Clone(t.Warnings), slices.Clone(t.Passed)
	return &builder{Target: t}
}

var environments = []string{"vulkan1.0", "vulkan1.1", "vulkan1.1spirv1.4", "vulkan1.2", "vulkan1.3", "universal1.5"}

// apply ignores the flags that change no verdict.
func (b *builder) apply(f flag, base string) (err error) {
	b.Passed = append(b.Passed, f.passed()...)
	switch f.name {
	case "T":
		b.Stage, b.Model, err = ParseProfile(f.values[0])
		b.profileStated, b.Variant = true, ""
		if err == nil && b.Model < target.Model60 && b.Stage != target.NoStage && f.values[0] != b.Profile() {
			b.Variant = f.values[0]
		}
	case "E":
		b.Entry, b.entryStated = f.values[0], true
	case "HV":
		b.Language, err = parseLanguage(f.values[0])
		b.languageStated, b.LanguageStated = true, true
	case "D":
		name, value, hasValue := strings.Cut(f.values[0], "=")
		if !hasValue {
			value = "1"
		}
		err = b.define(name, value)
	case "I":
		b.IncludeDirs = append(b.IncludeDirs, resolvePath(base, f.values[0]))
	case "Od", "O0", "O1", "O2", "O3":
		b.Unoptimized = f.name == "Od" || f.name == "O0"
	case "enable-16bit-types":
		b.Native16Bit = true
	case "Vd":
		b.SkipValidation = true
	case "w", "no-warnings":
		b.Warnings = append(b.Warnings, "no-everything")
	case "W":
		b.Warnings = append(b.Warnings, f.values[0])
		if strings.HasPrefix(f.values[0], "no-") && strings.HasSuffix(f.values[0], "hlsl-availability") {
			b.NoAvailabilityErrors = true
		}
	case "disable-payload-qualifiers":
		b.NoPayloadQualifiers = true
	case "rootsig-define":
		b.OtherRootSignature, b.RootSignatureMacro = true, f.values[0]
	case "setrootsignature":
		b.OtherRootSignature = true
	case "auto-binding-space":
		b.AutoBindingSpace = spaceNumber(f.values[0])
	case "flegacy-resource-reservation":
		b.LegacyReservation = true
	case "pack-optimized", "pack_optimized":
		b.PackOptimized = true
	case "Gec":
		b.BackCompatible = true
	case "Zpr", "Zpc":
		b.RowMajor = f.name == "Zpr"
	case "flegacy-macro-expansion":
		b.LegacyMacroExpansion = true
	case "spirv":
		b.SPIRV = true
	case "fspv-target-env=":
		b.Vulkan.Environment = f.values[0]
		if !slices.Contains(environments, f.values[0]) {
			err = fmt.Errorf("unknown SPIR-V environment %q; the environments are %s", f.values[0], strings.Join(environments, ", "))
		}
	case "fvk-use-gl-layout", "fvk-use-scalar-layout", "fvk-use-dx-layout":
		b.Vulkan.Layout = target.VulkanLayout(slices.Index(target.LayoutFlags[:], f.name))
	case "fspv-extension=":
		b.Vulkan.Extensions = append(b.Vulkan.Extensions, f.values[0])
	case "fvk-b-shift", "fvk-t-shift", "fvk-s-shift", "fvk-u-shift":
		err = b.shift(f)
	}
	return err
}

func (b *builder) define(name, value string) error {
	if !startsIdentifier(name) {
		return fmt.Errorf("cannot define %q: a macro's name must be an identifier", name)
	}
	if i := slices.IndexFunc(b.Defines, func(d target.Define) bool { return d.Name == name }); i >= 0 {
		b.Defines[i].Value = value
	} else {
		b.Defines = append(b.Defines, target.Define{Name: name, Value: value})
	}
	return nil
}

// startsIdentifier leaves the rest of a name, which may be a parameter list, to the preprocessor.
func startsIdentifier(name string) bool {
	return name != "" && (name[0] == '_' || name[0] == '$' || name[0] >= 0x80 || 'a' <= name[0]|0x20 && name[0]|0x20 <= 'z')
}

// spaceNumber is 0 for what is no number. That changes no verdict, so it is not refused.
func spaceNumber(value string) int {
	space, err := strconv.ParseUint(value, 10, 32)
	if err != nil {
		return 0
	}
	return int(space)
}

func (b *builder) shift(f flag) error {
	amount, badAmount := strconv.ParseUint(f.values[0], 10, 31)
	space, badSpace := strconv.ParseUint(f.values[1], 10, 31)
	shift := target.Shift{Class: f.name[len("fvk-")], Amount: int(amount), Space: int(space)}
	if strings.EqualFold(f.values[1], "all") {
		shift.Space, badSpace = target.AllSpaces, nil
	}
	if badAmount != nil || badSpace != nil {
		return fmt.Errorf(`-%s takes an amount and a register space or "all", not %q and %q`, f.name, f.values[0], f.values[1])
	}
	b.Vulkan.Shifts = append(b.Vulkan.Shifts, shift)
	return nil
}

// finish settles what depends on several flags, whatever their order.
func (b *builder) finish() error {
	if b.SPIRV && b.Model < target.Model60 {
		b.Model = target.Model60
	}
	if b.Stage == target.Library {
		b.Entry = ""
	}
	if b.BackCompatible && !b.languageStated {
		b.Language = 2016
	}
	switch {
	case b.BackCompatible && b.Language > 2016:
		return errors.New("-Gec needs HLSL version 2016")
	case b.Native16Bit && (b.Model < target.Model62 || b.Language < 2018):
		return errors.New("-enable-16bit-types needs shader model 6.2 and HLSL version 2018, or later ones")
	}
	return nil
}
