package dxc

import (
	"errors"
	"fmt"
	"strconv"

	"hlsl-lsp/analysis/target"
)

// targetFlags joins each free-form value to its flag, so that none can be taken for a flag or a response file.
func targetFlags(t *target.Target) ([]string, error) {
	switch {
	case t == nil || t.Stage == target.NoStage:
		return nil, errors.New("DXC needs a shader stage: state the target with -T")
	case t.FXC():
		return nil, fmt.Errorf("%s is a profile of FXC, which DXC would compile as model 6.0", t.Profile())
	}
	profile := *t
	profile.Model = max(t.Model, target.Model60)
	flags := []string{"-T" + profile.Profile()}
	add := func(wanted bool, flag ...string) {
		if wanted {
			flags = append(flags, flag...)
		}
	}
	language := strconv.Itoa(t.Language)
	if t.Language > 2021 {
		language = "202x"
	}
	add(t.Entry != "" && t.Stage.Prefix() != "lib", "-E"+t.Entry)
	add(t.LanguageStated, "-HV", language)
	add(true, t.Passed...)
	add(t.Native16Bit, "-enable-16bit-types")
	add(t.Unoptimized, "-Od")
	add(t.SkipValidation, "-Vd")
	add(t.LegacyMacroExpansion, "-flegacy-macro-expansion")
	add(t.BackCompatible, "-Gec")
	add(t.RowMajor, "-Zpr")
	for _, define := range t.Defines {
		add(true, "-D"+define.Name+"="+define.Value)
	}
	if !t.SPIRV {
		return flags, nil
	}
	add(true, "-spirv")
	add(t.Vulkan.Environment != "", "-fspv-target-env="+t.Vulkan.Environment)
	add(t.Vulkan.Layout != target.RelaxedLayout, "-"+target.LayoutFlags[t.Vulkan.Layout])
	for _, extension := range t.Vulkan.Extensions {
		add(true, "-fspv-extension="+extension)
	}
	for _, shift := range t.Vulkan.Shifts {
		space := strconv.Itoa(shift.Space)
		if shift.Space == target.AllSpaces {
			space = "all"
		}
		add(true, fmt.Sprintf("-fvk-%c-shift", shift.Class), strconv.Itoa(shift.Amount), space)
	}
	return flags, nil
}
