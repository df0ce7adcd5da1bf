package probe

import (
	"strconv"
	"strings"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// staticSampler finds the sampler's register in the root signature of an entry point, or in one of a library.
func (p *Probe) staticSampler() (settings []setting, found bool) {
	r := &p.op.Lowered.Sampler
	if !r.HasRegister || r.Index != nil && r.Index.Known == 0 {
		return nil, false
	}
	register := r.Register
	if r.Index != nil {
		register += int(r.Index.Values[0])
	}
	entries := p.op.Entries
	if len(entries) == 0 {
		entries = p.op.Unit.Entries
	}
	for _, entry := range entries {
		if attribute := entry.Function.Symbol.Attribute("RootSignature"); attribute != nil {
			settings, found = findStaticSampler(attribute.Tokens, register, r.Space, entry)
			if found {
				return settings, true
			}
		}
	}
	for _, s := range p.op.Unit.Program.Variables {
		if s.Type.Kind == types.Object && strings.HasSuffix(s.Type.Object.Name, "RootSignature") {
			settings, found = findStaticSampler(s.Tokens, register, r.Space, nil)
			if found {
				return settings, true
			}
		}
	}
	return nil, false
}

// findStaticSampler reads the strings among some tokens as a root signature. entry may be nil.
func findStaticSampler(tokens []preprocess.Token, register, space int, entry *flow.Entry) ([]setting, bool) {
	var text strings.Builder
	for _, token := range tokens {
		if token.Kind == preprocess.String {
			text.WriteString(strings.Trim(token.String(), `"`))
		}
	}
	compact := strings.NewReplacer(" ", "", "\t", "", `\n`, "", `\t`, "", `\r`, "").Replace(strings.ToLower(text.String()))
	for _, clause := range strings.Split(compact, "staticsampler(")[1:] {
		clause, _, _ = strings.Cut(clause, ")")
		if s := readStaticSampler(clause, syntax.Span(tokens)); s.register == register && s.space == space && s.visibleTo(entry) {
			return s.settings, true
		}
	}
	return nil, false
}

type staticSampler struct {
	register, space int
	visibility      string
	settings        []setting
}

func readStaticSampler(clause string, span source.Span) staticSampler {
	s := staticSampler{register: -1, visibility: "all"}
	for part := range strings.SplitSeq(clause, ",") {
		switch key, value, isPair := strings.Cut(part, "="); {
		case !isPair:
			if register, err := strconv.Atoi(strings.TrimPrefix(key, "s")); err == nil {
				s.register = register
			}
		case key == "space":
			s.space, _ = strconv.Atoi(value)
		case key == "visibility":
			s.visibility = strings.TrimPrefix(value, "shader_visibility_")
		default:
			s.settings = append(s.settings, setting{key, value, span})
		}
	}
	return s
}

func (s *staticSampler) visibleTo(entry *flow.Entry) bool {
	return s.visibility == "all" || entry == nil || entry.Stage == target.NoStage || s.visibility == entry.Stage.String()
}
