package probe

import (
	"encoding/json"

	"hlsl-lsp/analysis/run"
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

type runJSON struct {
	Entry   string            `json:"entry"`
	Stage   string            `json:"stage"`
	Size    [2]int            `json:"size"`
	At      []int             `json:"at"`
	Times   int               `json:"times"`
	Assumed []*run.Assumption `json:"assumed"`
	Forced  string            `json:"forced,omitempty"`
	Doubt   string            `json:"doubt,omitempty"`
	// Reads comes with Kernel, and holds the place of each read in texels.
	Reads   []readJSON  `json:"reads"`
	Kernel  *run.Kernel `json:"kernel,omitempty"`
	Summary string      `json:"summary,omitempty"`
}

type readJSON struct {
	Mip   int         `json:"mip"`
	Point run.Numbers `json:"point"`
}

const maxReadsListed = 256

func (p *Probe) runJSON() *runJSON {
	s := p.Sight
	if s == nil {
		return nil
	}
	out := &runJSON{
		Entry: s.Entry, Stage: s.Stage.String(), Size: s.Size, At: s.At, Times: s.Times, Forced: p.ForcedText(),
		Assumed: append([]*run.Assumption{}, p.Assumptions()...), Doubt: p.Doubt, Reads: []readJSON{},
		Kernel: s.Kernel, Summary: p.KernelText(),
	}
	for _, read := range s.Reads[:min(len(s.Reads), maxReadsListed)] {
		if levels := read.Sample.Levels; len(levels) > 0 && s.Kernel != nil {
			out.Reads = append(out.Reads, readJSON{levels[0].Mip, levels[0].Point[:2]})
		}
	}
	return out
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
		Example  bool       `json:"example"`
		Stores   bool       `json:"stores,omitempty"`
		Run      *runJSON   `json:"run,omitempty"`
		NotRun   string     `json:"notRun,omitempty"`
	}{inputs, append([]string{}, p.Problems...), p.IsExample(), p.Stores(), p.runJSON(), p.NotRun})
	if err != nil {
		return nil, err
	}
	return append(append(trace[:len(trace)-1], ','), rest[1:]...), nil
}
