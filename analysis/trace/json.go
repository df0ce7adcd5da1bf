package trace

import (
	"encoding/json"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/sampler"
)

// Args is the arguments as a request to `hlsl-lsp sample` has them.
func (s *Step) Args() map[string]json.RawMessage {
	args := map[string]json.RawMessage{}
	for _, a := range s.Arguments {
		switch a.Role {
		case catalog.Location, catalog.Ddx, catalog.Ddy, catalog.Offset:
			args[a.Name] = code.Numbers(a.Value).Append(nil)
		default:
			args[a.Name] = code.ScalarOrList(a.Value)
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
		Centre   code.Numbers   `json:"centre,omitempty"`
		Place    code.Numbers   `json:"place,omitempty"`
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
