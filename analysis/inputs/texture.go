package inputs

import (
	"fmt"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/texfile"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/types"
)

// Texture is the texture that is read.
type Texture struct {
	// Texture is nil if no file is named, or if that cannot be used.
	*sampler.Texture
	Name   string
	Source Source
	// Path is the file's, and empty for a pattern. Legend says what a pattern's channels hold.
	Path, Legend string
	// Named says that a file was named, even one that could not be used.
	Named bool
}

// Texture reads the file that a comment or the configuration gives a texture of some type.
func (r *Reader) Texture(use *Use, t *types.Type) Texture {
	chain := r.withStateTexture(use.Texture)
	file, from := r.namedFile(r.placesOf(use, chain), chain)
	if file.Path == "" {
		return Texture{Source: FromDefault}
	}
	texture, err := r.load(file.Path, TextureType(use.Object), texfile.Options{SRGB: file.SRGB, Linear: file.Linear})
	if err == nil && texture.Format.IsInteger() != (TexelKind(t) != sampler.Float) {
		err = fmt.Errorf("%s: a %s cannot read texels of %s", file.Path, t, texture.Format.Name)
	}
	if err != nil {
		r.Complain(file.Span, "%v", err)
		return Texture{Source: FromDefault, Named: true}
	}
	return Texture{Texture: texture, Source: from, Path: file.Path, Named: true}
}

// load reads an image as the shader's host would import it.
func (r *Reader) load(path string, want sampler.Type, options texfile.Options) (*sampler.Texture, error) {
	h := r.Plan.Host
	if h == nil || h.Samplers == nil {
		return r.cache.Files.Load(path, want, options)
	}
	imported, err := h.Samplers.Import(path)
	if err != nil {
		r.Complain(source.Span{}, "%v", err)
	}
	if imported.IsStated && options == (texfile.Options{}) {
		options.SRGB, options.Linear = imported.SRGB, !imported.SRGB
	}
	texture, err := r.cache.Files.Load(path, want, options)
	if err != nil {
		return nil, err
	}
	imported.Shape.FromBottom = r.fromBottom
	return texfile.Reshaped(texture, imported.Shape), nil
}

// namedFile is the image that a comment at one of the places, or the configuration, gives a texture. Its Path may be empty.
func (r *Reader) namedFile(places []Lines, chain []*types.Symbol) (config.TextureComment, Source) {
	for _, at := range places {
		for _, comment := range r.CommentsIn(at).Textures {
			if at.holds(comment.Comment) {
				return comment, FromComment
			}
		}
	}
	for _, s := range chain {
		if path := r.Plan.Settings.Textures[s.String()]; path != "" {
			return config.TextureComment{Path: path}, FromConfiguration
		}
	}
	return config.TextureComment{}, FromDefault
}

// TextureType is the sampler's name for the type of a texture.
func TextureType(object *catalog.Object) sampler.Type {
	shape := sampler.Shape2D
	switch object.Shape {
	case catalog.Shape1D:
		shape = sampler.Shape1D
	case catalog.Shape3D:
		shape = sampler.Shape3D
	case catalog.ShapeCube:
		shape = sampler.ShapeCube
	}
	return sampler.Type{Shape: shape, Arrayed: object.Arrayed, Multisampled: object.Multisampled}
}

// TexelKind is Float, Sint or Uint, as a texture's element type asks.
func TexelKind(t *types.Type) sampler.Kind { return kindOf(t.Elem) }

func kindOf(element *types.Type) sampler.Kind {
	switch {
	case element == nil || !element.IsNumeric() || element.Basic.IsFloat():
		return sampler.Float
	case element.Basic.IsInteger() && !element.Basic.IsUnsigned():
		return sampler.Sint
	}
	return sampler.Uint
}

// FormatFor is the format with 32 bits for each of an element's components, or two such channels for each of 64 bits.
func FormatFor(element *types.Type) sampler.Format {
	channels, kind := min(max(element.Leaves(), 1), 4), kindOf(element)
	if element.IsNumeric() && element.Basic.Bytes() == 8 {
		channels, kind = min(2*channels, 4), sampler.Uint
	}
	suffix := map[sampler.Kind]string{sampler.Float: "_FLOAT", sampler.Uint: "_UINT", sampler.Sint: "_SINT"}[kind]
	format, _ := sampler.ParseFormat("R32G32B32A32"[:len("R32")*channels] + suffix)
	return format
}
