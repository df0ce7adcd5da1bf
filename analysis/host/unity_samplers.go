package host

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/texfile"
)

// Samplers is how a host gives samplers their state.
type Samplers struct {
	// TextureOf is the name of the texture whose state a sampler takes, if one of that name is declared. It may be empty.
	TextureOf func(sampler string) string
	// IsInline reports whether a name spells out a state, so that it needs no texture.
	IsInline func(sampler string) bool
	// Import says how an image file becomes a texture. The path may be empty. With an error it gives the defaults.
	Import func(path string) (Import, error)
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
	IsInline: func(name string) bool {
		has := func(word string) bool { return strings.Contains(strings.ToLower(name), word) }
		return (has("point") || has("linear")) && (has("clamp") || has("repeat") || has("mirror"))
	},
	Import:           unityImport,
	LinearIsBilinear: true,
}

// Import is what a host keeps beside an image file.
type Import struct {
	State sampler.State
	Shape texfile.Shape
	SRGB  bool
	// IsStated is false for the defaults.
	IsStated bool
}

// The values of an image's import settings. They hold -1, or a bias of -100, for a setting that was never changed.
var (
	importedFilters   = map[string]string{"0": "point", "1": "bilinear", "2": "trilinear"}
	importedAddresses = map[string]string{"0": "wrap", "1": "clamp", "2": "mirror", "3": "mirror_once"}
)

// unityImport reads the .meta file beside an image. Unity's default is bilinear, and repeats.
func unityImport(path string) (imported Import, err error) {
	imported.State = sampler.DefaultState()
	_ = imported.State.Apply("filter=bilinear address=wrap")
	if path == "" {
		return imported, nil
	}
	documents, err := readAsset(path + ".meta")
	if errors.Is(err, fs.ErrNotExist) {
		return imported, nil
	}
	importer := firstWith(documents, "TextureImporter")
	if err != nil || importer.Node == nil {
		return imported, err
	}
	settings := importer.get("textureSettings")
	// A value that means nothing fails to apply, and leaves the default.
	_ = imported.State.Set("filter", importedFilters[settings.get("filterMode").text()])
	_ = imported.State.Set("address", importedAddresses[settings.get("wrapMode").text()])
	for _, axis := range []string{"U", "V", "W"} {
		_ = imported.State.Set("address"+axis, importedAddresses[settings.get("wrap"+axis).text()])
	}
	if bias := settings.get("mipBias").text(); bias != "-1" && bias != "-100" {
		_ = imported.State.Set("bias", bias)
	}
	const normalMap = "1"
	mips, side := importer.get("mipmaps"), importer.get("maxTextureSize")
	for _, platform := range importer.get("platformSettings").items() {
		if name := platform.get("buildTarget").text(); name == "DefaultTexturePlatform" || name == "Standalone" && platform.get("overridden").text() == "1" {
			side = platform.get("maxTextureSize")
		}
	}
	imported.IsStated, imported.Shape = true, texfile.Shape{MaxSide: int(side.number()), NoMips: mips.get("enableMipMap").text() == "0"}
	isData := mips.get("sRGBTexture").text() == "0" || mips.get("linearTexture").text() == "1" || importer.get("textureType").text() == normalMap
	imported.SRGB = !isData && unityIsLinear(filepath.Dir(path))
	return imported, nil
}
