package inputs

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/host"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// stateOwner is the first of some variables that has a state block, or nil.
func stateOwner(chain []*types.Symbol) *types.Symbol {
	if i := slices.IndexFunc(chain, func(s *types.Symbol) bool { return s.State.Exists() }); i >= 0 {
		return chain[i]
	}
	return nil
}

// stateSettings is a state block, after the defaults that it starts from.
func (r *Reader) stateSettings(owner *types.Symbol, object *catalog.Object) (settings []setting) {
	h := r.Plan.Host
	for _, state := range host.StatesOf(owner) {
		s := setting{state.Key, syntax.Text(state.Value), state.Span}
		if h != nil && h.SamplerSetting != nil {
			s.key, s.value = h.SamplerSetting(s.key, s.value)
		}
		settings = append(settings, s)
	}
	if h != nil && h.SamplerFilter != "" {
		return slices.Insert(settings, 0, setting{key: "filter", value: h.SamplerFilter})
	}
	if object.Legacy && slices.ContainsFunc(owner.Tokens, func(t preprocess.Token) bool { return t.String() == "sampler_state" }) {
		return slices.Concat(direct3D9Defaults(settings), settings)
	}
	return settings
}

// direct3D9Defaults is what a sampler_state block starts from: no filter, no mips, and coordinates that wrap.
func direct3D9Defaults(stated []setting) []setting {
	defaults := []setting{{key: "filter", value: "point"}, {key: "address", value: "wrap"}}
	// Turning mips off also limits the level of detail, which a later filter would not undo.
	setsMips := func(s setting) bool {
		return strings.EqualFold(s.key, "MipFilter") || strings.EqualFold(s.key, "Filter")
	}
	if !slices.ContainsFunc(stated, setsMips) {
		defaults = append(defaults, setting{key: "mip", value: "none"})
	}
	return defaults
}

// withStateTexture adds the variable that a state block names, as in "Texture = <map>".
func (r *Reader) withStateTexture(chain []*types.Symbol) []*types.Symbol {
	owner := stateOwner(chain)
	if owner == nil {
		return chain
	}
	name := strings.Trim(syntax.Text(host.StatesOf(owner).Of("Texture")), "<>() ")
	if texture := r.variableNamed(name, owner); texture != nil {
		return append(slices.Clip(chain), texture)
	}
	return chain
}
