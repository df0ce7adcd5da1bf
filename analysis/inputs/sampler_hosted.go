package inputs

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/host"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/types"
)

// applyHost gives the sampler its state in the way of the shader's host.
func (r *Reader) applyHost(s *Sampler, use *Use, rules *host.Samplers) {
	chain := r.owningTexture(use, rules)
	if chain == nil {
		s.applyName(use.SamplerChain())
		name := strings.ToLower(s.Name)
		if rules.LinearIsBilinear && s.State.Min == sampler.Linear && strings.Contains(name, "linear") &&
			!strings.Contains(name, "trilinear") {
			s.State.Mip = sampler.Point
		}
		return
	}
	places := r.placesOf(use, chain)
	if !slices.Contains(use.Texture, chain[0]) {
		places = []Lines{r.DeclarationOf(chain[0])} // A comment at the call is about the texture that is read.
	}
	file, _ := r.namedFile(places, chain)
	if file.Path == "" && r.imageOf != nil {
		file.Path = r.imageOf(chain[len(chain)-1].String())
	}
	imported, _ := rules.Import(file.Path) // Reading the image says what is wrong.
	imported.State.Compare = s.State.Compare
	s.State = imported.State
	if imported.IsStated {
		s.Source = FromImportSettings
	}
	if settings := r.commentSettings(places); settings != nil {
		r.apply(s, FromComment, settings)
	} else if settings := r.configuredSettings(chain); settings != nil {
		r.apply(s, FromConfiguration, settings)
	}
}

// owningTexture is the variables that hold the texture whose state the sampler takes, or nil if it has its own.
func (r *Reader) owningTexture(use *Use, rules *host.Samplers) []*types.Symbol {
	if use.Object.Combined {
		return use.Texture
	}
	if len(use.Sampler) == 0 {
		return nil
	}
	last := use.Sampler[len(use.Sampler)-1]
	name := rules.TextureOf(last.String())
	if slices.ContainsFunc(use.Texture, func(s *types.Symbol) bool { return s.String() == name }) {
		return use.Texture
	}
	if texture := r.variableNamed(name, last); texture != nil && r.DeclarationOf(texture).File != nil {
		return []*types.Symbol{texture}
	}
	return nil
}
