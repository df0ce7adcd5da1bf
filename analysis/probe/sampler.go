package probe

import (
	"errors"
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// Sampler is the sampler that is used.
type Sampler struct {
	Name   string
	State  sampler.State
	Source Source
	// CompareAssumed says that the call compares and the source gives no comparison.
	CompareAssumed bool
}

// setting is one key and value of a sampler, from any source.
type setting struct {
	key, value string
	span       source.Span
}

// samplerChain is the variables that hold the sampler. A combined object holds its own.
func (p *Probe) samplerChain() []*types.Symbol {
	if p.op.Call.Object.Combined {
		return p.op.Texture
	}
	return p.op.Sampler
}

func (p *Probe) findSampler() {
	s := &Sampler{Name: p.op.Lowered.Sampler.Name, State: sampler.DefaultState(), Source: FromDefault}
	p.Sampler = s
	if p.op.Call.Object.Combined {
		s.Name = p.Texture.Name
	}
	// Direct3D's default comparison, "never", would show nothing.
	s.CompareAssumed = p.op.Overload.Has(catalog.Comparison)
	if s.CompareAssumed {
		s.State.Compare = sampler.LessEqual
	}
	comment := p.commentSettings(p.placesOf(p.samplerChain()))
	if settings, found := p.staticSampler(); found {
		s.State, s.CompareAssumed = sampler.StaticSamplerState(), false
		p.apply(FromRootSignature, settings)
	} else if settings, found := p.stateBlock(); found {
		s.State.Border = sampler.Color{} // An effect's default, where Direct3D's own is white.
		p.apply(FromStateBlock, slices.Concat(p.direct3D9Defaults(settings), settings))
	} else if comment != nil {
		p.apply(FromComment, comment)
		return
	} else if settings := p.configuredSettings(p.samplerChain()); settings != nil {
		p.apply(FromConfiguration, settings)
	} else if h := p.op.Unit.Plan.Host; h != nil && h.Samplers != nil {
		p.applyHost(h.Samplers)
	} else {
		p.applyName()
	}
	if comment != nil {
		p.complain(comment[0].span, "the sampler comment is not used, because the %s describes %s", s.Source, s.Name)
	}
}

func (p *Probe) apply(from Source, settings []setting) {
	s := p.Sampler
	s.Source = from
	for _, setting := range settings {
		err := s.State.Set(setting.key, setting.value)
		switch {
		case err == nil && strings.HasPrefix(strings.ToLower(setting.key), "compar"):
			s.CompareAssumed = false
		case err == nil:
		case errors.Is(err, sampler.ErrUnknownSetting) && (from == FromRootSignature || from == FromStateBlock):
			// These also hold keys that are no part of sampling, such as "visibility" and "Texture".
		default:
			p.complain(setting.span, "%v", err)
		}
	}
}

// applyName reads the name of the sampler's source first, since a parameter's name says less.
func (p *Probe) applyName() {
	for _, symbol := range slices.Backward(p.samplerChain()) {
		if p.Sampler.State.ApplyName(symbol.String()) {
			p.Sampler.Name, p.Sampler.Source = symbol.String(), FromName
			return
		}
	}
}

func settingsOf(options []config.Option) []setting {
	var settings []setting
	for _, option := range options {
		settings = append(settings, setting{option.Key, option.Value, option.KeySpan})
	}
	return settings
}

func (p *Probe) commentSettings(places []place) []setting {
	for _, at := range places {
		if options := at.options(p.commentsIn(at).Samplers); options != nil {
			return settingsOf(options)
		}
	}
	return nil
}

func (p *Probe) configuredSettings(chain []*types.Symbol) []setting {
	for _, symbol := range chain {
		if entry, ok := p.op.Unit.Plan.Settings.Samplers[symbol.String()]; ok {
			settings := settingsOf(entry.Options)
			for i := range settings {
				settings[i].span = entry.Place.Span
			}
			return settings
		}
	}
	return nil
}

// stateOwner is the sampler's variable that has a state block, or nil.
func (p *Probe) stateOwner() *types.Symbol {
	chain := p.samplerChain()
	if i := slices.IndexFunc(chain, func(s *types.Symbol) bool { return s.State.Exists() }); i >= 0 {
		return chain[i]
	}
	return nil
}

func (p *Probe) stateBlock() (settings []setting, found bool) {
	owner := p.stateOwner()
	if owner == nil {
		return nil, false
	}
	tokens := owner.State.Tokens()
	tokens = tokens[slices.IndexFunc(tokens, func(t preprocess.Token) bool { return t.Name == '{' })+1 : len(tokens)-1]
	for len(tokens) > 0 {
		end := slices.IndexFunc(tokens, func(t preprocess.Token) bool { return t.Name == ';' })
		if end < 0 {
			end = len(tokens)
		}
		if end > 2 && tokens[1].Name == '=' {
			settings = append(settings, setting{tokens[0].String(), syntax.Text(tokens[2:end]), tokens[0].Site()})
		}
		tokens = tokens[min(end+1, len(tokens)):]
	}
	return settings, true
}
