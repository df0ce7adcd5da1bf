package probe

import (
	"fmt"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/pattern"
	"hlsl-lsp/analysis/sampler/texfile"
	"hlsl-lsp/analysis/source"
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
	object := p.op.Call.Object
	want := sampler.Type{Arrayed: object.Arrayed, Multisampled: object.Multisampled, Shape: [...]sampler.Shape{
		catalog.Shape1D: sampler.Shape1D, catalog.Shape2D: sampler.Shape2D, catalog.Shape3D: sampler.Shape3D, catalog.ShapeCube: sampler.ShapeCube,
	}[object.Shape]}
	kind, element := sampler.Float, p.op.Call.Receiver.Type.Elem
	if element != nil && element.IsNumeric() && !element.Basic.IsFloat() {
		if kind = sampler.Uint; element.Basic.IsInteger() && !element.Basic.IsUnsigned() {
			kind = sampler.Sint
		}
	}
	p.Texture = Texture{Name: p.op.Lowered.Texture.Name, Source: FromDefault}
	if path, from, at := p.namedFile(); path != "" {
		p.Texture.named = true
		texture, err := files.Load(path, want, texfile.Options{})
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
		p.Texture.Format = rawFormat(element)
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

func (p *Probe) namedFile() (path string, from Source, at source.Span) {
	for _, at := range p.placesOf(p.op.Texture) {
		for _, comment := range p.commentsIn(at).Textures {
			if at.holds(comment.Comment) {
				return comment.Path, FromComment, comment.Span
			}
		}
	}
	for _, s := range p.op.Texture {
		if path := p.op.Unit.Plan.Settings.Textures[s.String()]; path != "" {
			return path, FromConfiguration, source.Span{}
		}
	}
	return "", FromDefault, source.Span{}
}
