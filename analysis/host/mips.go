package host

import (
	"cmp"
	"slices"

	"hlsl-lsp/analysis/types"
)

// HasOneMip reports whether a texture, or the one that a sampler names, is known to have a single level.
func (h *Host) HasOneMip(program *types.Program, s *types.Symbol) bool {
	switch {
	case s == nil:
		return false
	case h.makesNoMips || slices.Contains(h.withoutMips, s.String()):
		return true
	case h.mipsState == "":
		return false
	}
	if s.Type.Kind == types.Sampler || StatesOf(s).Of("Texture") != nil {
		s = VariableNamed(program.Variables, StatesOf(s).Text("Texture"), s)
	}
	return s != nil && cmp.Or(StatesOf(s).Text(h.mipsState), "1") == "1"
}
