package run

import (
	"encoding/json"
	"math"
	"strconv"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/sampler"
)

// Numbers is for JSON. What a 32-bit float holds exactly is written with only the digits that it has.
type Numbers []float64

// MarshalJSON writes a NaN or an infinity as a string.
func (n Numbers) MarshalJSON() ([]byte, error) { return n.Append(nil), nil }

// Append adds the list to some JSON.
func (n Numbers) Append(text []byte) []byte {
	text = append(text, '[')
	for i, number := range n {
		if i > 0 {
			text = append(text, ',')
		}
		text = appendNumber(text, number)
	}
	return append(text, ']')
}

func appendNumber(text []byte, number float64) []byte {
	if number != math.Trunc(number) && float64(float32(number)) == number {
		return strconv.AppendFloat(text, number, 'g', -1, 32)
	}
	written, _ := sampler.Number(number).MarshalJSON() // It has a form for every number.
	return append(text, written...)
}

// scalarOrList writes one number without brackets.
func scalarOrList(numbers []float64) json.RawMessage {
	switch len(numbers) {
	case 0:
		return nil
	case 1:
		return appendNumber(nil, numbers[0])
	}
	return Numbers(numbers).Append(nil)
}

// MarshalJSON writes an entry of "assumed".
func (a *Assumption) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Name   string          `json:"name"`
		Value  json.RawMessage `json:"value"`
		Reason string          `json:"reason,omitempty"`
		Varies bool            `json:"varies,omitempty"`
	}{a.Name, scalarOrList(a.Value), a.Reason, a.Varies})
}

// Args is the arguments as a request to `hlsl-lsp sample` has them.
func (s *Step) Args() map[string]json.RawMessage {
	args := map[string]json.RawMessage{}
	for _, a := range s.Arguments {
		switch a.Role {
		case catalog.Location, catalog.Ddx, catalog.Ddy, catalog.Offset:
			args[a.Name] = Numbers(a.Value).Append(nil)
		default:
			args[a.Name] = scalarOrList(a.Value)
		}
	}
	return args
}

type weightJSON struct {
	Texel  []int          `json:"texel"`
	Weight sampler.Number `json:"weight"`
}

// MarshalJSON writes an entry of "kernels".
func (k *Kernel) MarshalJSON() ([]byte, error) {
	out := struct {
		Resource string         `json:"resource"`
		Mip      int            `json:"mip"`
		Layer    int            `json:"layer"`
		Face     string         `json:"face,omitempty"`
		Texels   []weightJSON   `json:"texels"`
		Sum      sampler.Number `json:"sum"`
		Centre   Numbers        `json:"centre,omitempty"`
		Place    Numbers        `json:"place,omitempty"`
	}{Resource: k.Resource, Mip: k.Plane.Mip, Layer: k.Plane.Layer, Sum: sampler.Number(k.Sum)}
	for _, texel := range k.Texels {
		place := []int{texel.X, texel.Y, texel.Z}[:k.Texture.Type.Axes()]
		out.Texels = append(out.Texels, weightJSON{place, sampler.Number(tidy(texel.Weight))})
	}
	if k.HasCentre {
		out.Centre, out.Place = k.Centre[:], k.Place[:]
	} else {
		out.Face = sampler.FaceName(k.Plane.Face)
	}
	return json.Marshal(out)
}
