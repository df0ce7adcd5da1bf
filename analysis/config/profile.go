package config

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/spelling"
)

type profile struct {
	stage target.Stage
	model target.Model
}

var profiles = sync.OnceValue(func() map[string]profile {
	all := make(map[string]profile, 160)
	add := func(prefix string, stage target.Stage, oldest, newest target.Model) {
		for model := oldest; model <= newest; model++ {
			if model.Major() == 6 || model.Minor() == 0 || model.Minor() == 1 && model.Major() >= 4 {
				all[prefix+"_"+string([]byte{'0' + byte(model.Major()), '_', '0' + byte(model.Minor())})] = profile{stage, model}
			}
		}
	}
	for stage, oldest := range map[target.Stage]target.Model{
		target.Vertex: target.Model20, target.Pixel: target.Model20, target.Geometry: target.Model40,
		target.Compute: target.Model40, target.Hull: target.Model40, target.Domain: target.Model40,
		target.Mesh: target.Model65, target.Amplification: target.Model65, target.Library: target.Model40,
	} {
		add(stage.Prefix(), stage, oldest, target.Newest)
	}
	delete(all, "lib_6_0")
	// An effect's techniques name its entry points and their stages.
	add("fx", target.NoStage, target.Model20, target.Model50)
	delete(all, "fx_3_0")
	for alias, name := range map[string]string{
		"vs_1_1": "vs_2_0", "vs_2_a": "vs_2_0", "vs_2_sw": "vs_2_0", "vs_3_sw": "vs_3_0",
		"ps_2_a": "ps_2_0", "ps_2_b": "ps_2_0", "ps_2_sw": "ps_2_0", "ps_3_sw": "ps_3_0",
		"vs_4_0_level_9_0": "vs_4_0", "vs_4_0_level_9_1": "vs_4_0", "vs_4_0_level_9_3": "vs_4_0",
		"ps_4_0_level_9_0": "ps_4_0", "ps_4_0_level_9_1": "ps_4_0", "ps_4_0_level_9_3": "ps_4_0",
		"lib_4_0_level_9_1": "lib_4_0", "lib_4_0_level_9_3": "lib_4_0",
	} {
		all[alias] = all[name]
	}
	for _, name := range []string{"lib_6_x", "rootsig_1_0", "rootsig_1_1"} {
		all[name] = profile{target.Library, target.Newest}
	}
	return all
})

// Profiles lists, in sorted order, every profile that ParseProfile accepts.
func Profiles() []string { return slices.Sorted(maps.Keys(profiles())) }

// ParseProfile reads a profile of DXC's or FXC's, such as ps_6_6. An effect profile has no stage.
func ParseProfile(name string) (target.Stage, target.Model, error) {
	if found, ok := profiles()[name]; ok {
		return found.stage, found.model, nil
	}
	advice := "a profile is a stage and a model, such as ps_6_6"
	prefix, version, _ := strings.Cut(name, "_")
	known := Profiles()
	ofStage := slices.DeleteFunc(slices.Clone(known), func(other string) bool {
		return !strings.HasPrefix(other, prefix+"_") || len(other) != len(prefix+"_6_0") || strings.HasSuffix(other, "x")
	})
	if len(ofStage) > 0 && !strings.Contains(version, ".") {
		advice = fmt.Sprintf("the %s profiles run from %s to %s", prefix, ofStage[0], ofStage[len(ofStage)-1])
	} else if nearest, ok := spelling.Nearest(name, known); ok {
		advice = "did you mean " + nearest + "?"
	}
	return target.NoStage, 0, fmt.Errorf("unknown profile %q; %s", name, advice)
}

var languages = []string{"2016", "2017", "2018", "2021", "202x"}

func parseLanguage(text string) (int, error) {
	if i := slices.Index(languages, text); i >= 0 {
		return [...]int{2016, 2017, 2018, 2021, 2029}[i], nil
	}
	return 0, fmt.Errorf("unknown HLSL version %q; the versions are %s", text, strings.Join(languages, ", "))
}
