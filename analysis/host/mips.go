package host

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/preprocess"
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
	if named := stateOf(s, "Texture"); len(named) > 0 {
		name := named[len(named)-1].Name
		i := slices.IndexFunc(program.Variables, func(other *types.Symbol) bool { return other.Name != nil && other.Name.Name == name })
		if i < 0 {
			return false
		}
		s = program.Variables[i]
	} else if s.Type.Kind == types.Sampler {
		return false
	}
	levels := stateOf(s, h.mipsState)
	return levels == nil || len(levels) == 1 && levels[0].String() == "1"
}

// stateOf is the value that a variable's state block gives a key, or nil.
func stateOf(s *types.Symbol, key string) []preprocess.Token {
	if !s.State.Exists() {
		return nil
	}
	tokens := s.State.Tokens()
	for i := 0; i+2 < len(tokens); i++ {
		if strings.EqualFold(tokens[i].String(), key) && tokens[i+1].Name == '=' {
			value := tokens[i+2:]
			end := slices.IndexFunc(value, func(t preprocess.Token) bool { return t.Name == ';' || t.Name == '}' })
			return value[:max(end, 0)]
		}
	}
	return nil
}
