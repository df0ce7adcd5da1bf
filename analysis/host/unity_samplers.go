package host

import (
	"strings"

	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/internal/lazy"
)

// Samplers is how a host gives samplers their state.
type Samplers struct {
	// TextureOf is the name of the texture whose state a sampler takes, if one of that name is declared. It may be empty.
	TextureOf func(sampler string) string
	// OfImage is the state of a texture that holds an image file. The path may be empty. stated is false for a default.
	OfImage func(path string) (state sampler.State, stated bool)
	// LinearIsBilinear says that "linear" in a sampler's name does not blend mips.
	LinearIsBilinear bool
}

var unitySamplers = &Samplers{
	TextureOf: func(name string) string {
		if texture, ok := strings.CutPrefix(name, "sampler"); ok {
			return texture
		}
		return ""
	},
	OfImage:          importedState,
	LinearIsBilinear: true,
}

var importSetting = lazy.Regexp(`(?m)^\s*(filterMode|wrapMode|wrap[UVW]|mipBias): (-?[0-9.]+)`)

// The values of an image's import settings. They hold -1, or a bias of -100, for a setting that was never changed.
var (
	importedFilters   = map[string]string{"0": "point", "1": "bilinear", "2": "trilinear"}
	importedAddresses = map[string]string{"0": "wrap", "1": "clamp", "2": "mirror", "3": "mirror_once"}
)

// importedState reads the .meta file beside an image. Unity's default is bilinear, and repeats.
func importedState(path string) (state sampler.State, stated bool) {
	state = sampler.DefaultState()
	_ = state.Apply("filter=bilinear address=wrap")
	if path == "" {
		return state, false
	}
	for _, match := range importSetting().FindAllStringSubmatch(textOf(path+".meta"), -1) {
		stated = true
		// A value that means nothing fails to apply, and leaves the default.
		switch key, value := match[1], match[2]; {
		case key == "filterMode":
			_ = state.Set("filter", importedFilters[value])
		case key == "wrapMode":
			_ = state.Set("address", importedAddresses[value])
		case key != "mipBias":
			_ = state.Set("address"+strings.TrimPrefix(key, "wrap"), importedAddresses[value])
		case value != "-1" && value != "-100":
			_ = state.Set("bias", value)
		}
	}
	return state, stated
}
