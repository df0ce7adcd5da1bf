package probe

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/types"
)

// textureOfStateBlock holds the variable that a sampler of Direct3D 9 names, as in "Texture = <map>", if it names one.
func (p *Probe) textureOfStateBlock() []*types.Symbol {
	if !p.op.Call.Object.Legacy {
		return nil
	}
	settings, _ := p.stateBlock()
	for _, s := range settings {
		if !strings.EqualFold(s.key, "Texture") {
			continue
		}
		name := preprocess.Intern(strings.Trim(s.value, "<>() "))
		if texture := p.op.Unit.Program.PlaceAt(s.span.File, s.span.Start).Lookup(name); texture != nil && texture.IsVariable() {
			return []*types.Symbol{texture}
		}
	}
	return nil
}

// direct3D9Defaults is what a sampler_state block starts from: no filter, no mips, and coordinates that wrap.
func (p *Probe) direct3D9Defaults(stated []setting) []setting {
	isKeyword := func(t preprocess.Token) bool { return t.Name.String() == "sampler_state" }
	if !p.op.Call.Object.Legacy || !slices.ContainsFunc(p.stateOwner().Tokens, isKeyword) {
		return nil
	}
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
