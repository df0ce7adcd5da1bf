package probe

import (
	"strings"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/rootsig"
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
	signature, err := rootsig.Parse(text.String())
	if err != nil {
		return nil, false // The rule root-signature says why.
	}
	wanted := rootsig.Range{Class: 's', Space: int64(space), First: int64(register), Last: int64(register)}
	for _, r := range signature.Ranges {
		if r.Kind != rootsig.StaticSampler || !r.Meets(wanted) || entry != nil && entry.Stage != target.NoStage && !r.VisibleTo(entry.Stage) {
			continue
		}
		var settings []setting
		for _, s := range r.State {
			settings = append(settings, setting{strings.ToLower(s.Name), strings.ToLower(s.Value), syntax.Span(tokens)})
		}
		return settings, true
	}
	return nil, false
}
