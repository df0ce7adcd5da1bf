package buildfile

import (
	"path"
	"strings"
)

var shadercrossStages = map[string]string{"vertex": "vs", "fragment": "ps", "compute": "cs", "vert": "vs", "frag": "ps", "comp": "cs"}

// shadercross records a run of SDL's tool, which hands HLSL to a current DXC for model 6.0. With no flag, the stage is
// in the file's name.
func (r *reader) shadercross(args []string, line int) {
	flags, stage, file := []string{"-HV", "2021"}, "", ""
	for i := 0; i < len(args); i++ {
		value := ""
		if i+1 < len(args) {
			value = args[i+1]
		}
		switch arg := args[i]; arg {
		case "-t", "--stage":
			stage, i = shadercrossStages[strings.ToLower(value)], i+1
		case "-e", "--entrypoint":
			flags, i = append(flags, "-E", value), i+1
		case "-I", "--include":
			flags, i = append(flags, "-I", value), i+1
		case "-o", "--output", "-s", "--source", "-d", "--dest", "--msl-version":
			i++
		default:
			if strings.HasPrefix(arg, "-D") {
				flags = append(flags, arg)
			} else if strings.HasSuffix(arg, ".hlsl") {
				file = arg
			}
		}
	}
	if stage == "" {
		stage = shadercrossStages[strings.TrimPrefix(path.Ext(strings.TrimSuffix(file, ".hlsl")), ".")]
	}
	if stage != "" && file != "" {
		r.compile(append([]string{"-T", stage + "_6_0", "-E", "main", "-spirv"}, append(flags, file)...), true, line)
	}
}
