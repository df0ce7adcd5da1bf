package probe

import (
	"encoding/json"

	"hlsl-lsp/analysis/sampler"
)

type inputsJSON struct {
	Arguments []argumentJSON `json:"arguments"`
	Sampler   *samplerJSON   `json:"sampler,omitempty"`
	Texture   textureJSON    `json:"texture"`
}

type argumentJSON struct {
	Name    string           `json:"name"`
	Value   []sampler.Number `json:"value"`
	Integer bool             `json:"integer"`
	Source  Source           `json:"source"`
	Assumed bool             `json:"assumed"`
}

type samplerJSON struct {
	Name           string        `json:"name"`
	State          sampler.State `json:"state"`
	Text           string        `json:"text"`
	Source         Source        `json:"source"`
	Assumed        bool          `json:"assumed"`
	CompareAssumed bool          `json:"compareAssumed"`
}

type textureJSON struct {
	Name    string `json:"name"`
	Type    string `json:"type"`
	Format  string `json:"format"`
	Size    []int  `json:"size"`
	Mips    int    `json:"mips"`
	Layers  int    `json:"layers"`
	Samples int    `json:"samples"`
	Path    string `json:"path,omitempty"`
	Legend  string `json:"legend,omitempty"`
	Source  Source `json:"source"`
	Assumed bool   `json:"assumed"`
}

func numbers(values []float64) []sampler.Number {
	converted := make([]sampler.Number, len(values))
	for i, value := range values {
		converted[i] = sampler.Number(value)
	}
	return converted
}

// MarshalJSON writes an answer of `hlsl-lsp sample`, with the inputs and problems beside it.
func (p *Probe) MarshalJSON() ([]byte, error) {
	result := *p.Result
	result.Value = p.Value
	trace, err := result.MarshalJSON()
	if err != nil {
		return nil, err
	}
	t := &p.Texture
	inputs := inputsJSON{Texture: textureJSON{t.Name, t.Type.String(), t.Format.Name, t.Size[:t.Type.Axes()], t.Mips, t.Layers, t.Samples,
		t.Path, t.Legend, t.Source, t.Source.Assumed()}}
	for _, a := range p.Arguments {
		inputs.Arguments = append(inputs.Arguments, argumentJSON{a.Name, numbers(a.Value), a.Integer, a.Source, a.Source.Assumed()})
	}
	if s := p.Sampler; s != nil {
		inputs.Sampler = &samplerJSON{s.Name, s.State, s.State.String(), s.Source, s.Source.Assumed(), s.CompareAssumed}
	}
	rest, err := json.Marshal(struct {
		Inputs   inputsJSON `json:"inputs"`
		Problems []string   `json:"problems"`
	}{inputs, append([]string{}, p.Problems...)})
	if err != nil {
		return nil, err
	}
	return append(append(trace[:len(trace)-1], ','), rest[1:]...), nil
}
