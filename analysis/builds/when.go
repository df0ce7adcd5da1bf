package builds

import (
	"slices"

	"hlsl-lsp/analysis/target"
)

// When is the compiler flags that tell a build from the others of its shader.
func When(plan *Plan, others []*Plan) []string {
	var flags []string
	t := &plan.Target
	differs := func(same func(*target.Target) bool) bool {
		return slices.ContainsFunc(others, func(other *Plan) bool { return !same(&other.Target) })
	}
	sameProfile := func(o *target.Target) bool { return o.Stage == t.Stage && o.Model == t.Model && o.Entry == t.Entry }
	if plan.Stated() && t.Stage != target.NoStage && differs(sameProfile) {
		flags = append(flags, "-T", t.Profile())
		if t.Entry != "" {
			flags = append(flags, "-E", t.Entry)
		}
	}
	if t.SPIRV && differs(func(o *target.Target) bool { return o.SPIRV }) {
		flags = append(flags, "-spirv")
	}
	if t.Native16Bit && differs(func(o *target.Target) bool { return o.Native16Bit }) {
		flags = append(flags, "-enable-16bit-types")
	}
	for _, define := range t.Defines {
		if slices.Contains(plan.Implied, define) {
			continue
		}
		if slices.Contains(plan.Options, define) || differs(func(o *target.Target) bool { return slices.Contains(o.Defines, define) }) {
			flags = append(flags, "-D", Spell(define))
		}
	}
	return flags
}

// Spell writes a macro as -D takes it.
func Spell(define target.Define) string {
	if define.Value == "1" || define.Value == define.Name {
		return define.Name
	}
	return define.Name + "=" + define.Value
}
