package probe

import (
	"fmt"
	"slices"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/run"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/pattern"
	"hlsl-lsp/analysis/sampler/texfile"
	"hlsl-lsp/analysis/types"
)

// Texture is the texture that is read.
type Texture struct {
	*sampler.Texture
	Name   string
	Source Source
	// Path is the file's, and empty for a pattern. Legend says what a pattern's channels hold.
	Path, Legend string

	// named says that a file was named, even one that could not be used.
	named bool
}

func (p *Probe) findTexture(files *texfile.Cache) {
	t := p.op.Call.Receiver.Type
	want, kind := run.TextureType(p.op.Call.Object), run.TexelKind(t)
	p.Texture = Texture{Name: p.op.Lowered.Texture.Name, Source: FromDefault}
	chain := slices.Concat(p.op.Texture, p.textureOfStateBlock())
	if file, from := p.namedFile(p.placesOf(chain), chain); file.Path != "" {
		path, at := file.Path, file.Span
		p.Texture.named = true
		texture, err := files.Load(path, want, texfile.Options{SRGB: file.SRGB, Linear: file.Linear})
		if err == nil && texture.Format.IsInteger() != (kind != sampler.Float) {
			err = fmt.Errorf("%s: a %s cannot read texels of %s", path, p.op.Call.Receiver.Type, texture.Format.Name)
		}
		if err == nil {
			p.Texture.Texture, p.Texture.Source, p.Texture.Path = texture, from, path
			return
		}
		p.complain(at, "%v", err)
	}
	p.Texture.Texture = pattern.New(want, kind)
	if p.op.Overload.Op == catalog.OpGatherRaw {
		p.Texture.Format = rawFormat(t.Elem)
	}
	p.Texture.Legend = pattern.Legend(p.Texture.Texture)
}

// rawFormat is a format whose texels are as wide as an element, which GatherRaw needs.
func rawFormat(element *types.Type) sampler.Format {
	name := "R8G8B8A8_UINT"
	switch {
	case element == nil:
	case element.Basic.Bits() == 16:
		name = "R8G8_UINT"
	case element.Basic.Bits() == 64:
		name = "R16G16B16A16_UINT"
	}
	format, _ := sampler.ParseFormat(name)
	return format
}

// namedFile is the image that a comment at one of the places, or the configuration, gives a texture. Its Path may be empty.
func (p *Probe) namedFile(places []place, chain []*types.Symbol) (config.TextureComment, Source) {
	for _, at := range places {
		for _, comment := range p.commentsIn(at).Textures {
			if at.holds(comment.Comment) {
				return comment, FromComment
			}
		}
	}
	for _, s := range chain {
		if path := p.op.Unit.Plan.Settings.Textures[s.String()]; path != "" {
			return config.TextureComment{Path: path}, FromConfiguration
		}
	}
	return config.TextureComment{}, FromDefault
}
