package probe

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/host"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/types"
)

// applyHost gives the sampler its state in the way of the shader's host.
func (p *Probe) applyHost(rules *host.Samplers) {
	s := p.Sampler
	chain := p.owningTexture(rules)
	if chain == nil {
		p.applyName()
		name := strings.ToLower(s.Name)
		if rules.LinearIsBilinear && s.State.Min == sampler.Linear && strings.Contains(name, "linear") &&
			!strings.Contains(name, "trilinear") {
			s.State.Mip = sampler.Point
		}
		return
	}
	places := p.placesOf(chain)
	if !slices.Contains(p.op.Texture, chain[0]) {
		places = []place{p.declarationOf(chain[0])} // A comment at the call is about the texture that is read.
	}
	file, _ := p.namedFile(places, chain)
	state, stated := rules.OfImage(file.Path)
	state.Compare = s.State.Compare
	s.State = state
	if stated {
		s.Source = FromImportSettings
	}
	if settings := p.commentSettings(places); settings != nil {
		p.apply(FromComment, settings)
	} else if settings := p.configuredSettings(chain); settings != nil {
		p.apply(FromConfiguration, settings)
	}
}

// owningTexture is the variables that hold the texture whose state the sampler takes, or nil if it has its own.
func (p *Probe) owningTexture(rules *host.Samplers) []*types.Symbol {
	if p.op.Call.Object.Combined {
		return p.op.Texture
	}
	if len(p.op.Sampler) == 0 {
		return nil
	}
	name := rules.TextureOf(p.op.Sampler[len(p.op.Sampler)-1].String())
	texture := p.op.Unit.Program.PlaceAt(p.op.Span.File, p.op.Span.Start).Lookup(preprocess.Intern(name))
	switch {
	case slices.ContainsFunc(p.op.Texture, func(s *types.Symbol) bool { return s.String() == name }):
		return p.op.Texture
	case texture != nil && texture.IsBound() && p.declarationOf(texture).file != nil:
		return []*types.Symbol{texture}
	}
	return nil
}
