package sampler

import (
	"encoding/json"
	"strconv"
)

type resultJSON struct {
	Value  []Number    `json:"value"`
	Raw    []string    `json:"raw,omitempty"`
	Mapped bool        `json:"mapped"`
	LOD    *lodJSON    `json:"lod,omitempty"`
	Filter string      `json:"filter,omitempty"`
	Layer  int         `json:"layer"`
	Face   string      `json:"face,omitempty"`
	Mips   []levelJSON `json:"mips"`
	Taps   []tapJSON   `json:"taps"`
	Notes  []string    `json:"notes"`
}

type lodJSON struct {
	Base       Number   `json:"base"`
	Biased     Number   `json:"biased"`
	Clamped    Number   `json:"clamped"`
	Minified   bool     `json:"minified"`
	Anisotropy Number   `json:"anisotropy"`
	Major      []Number `json:"major"`
	Minor      []Number `json:"minor"`
}

type levelJSON struct {
	Mip    int      `json:"mip"`
	Weight Number   `json:"weight"`
	Size   []int    `json:"size"`
	Point  []Number `json:"point"`
}

type tapJSON struct {
	Mip       int      `json:"mip"`
	Face      string   `json:"face,omitempty"`
	Texel     []int    `json:"texel"`
	Grid      []int    `json:"grid"`
	Weight    Number   `json:"weight"`
	Value     []Number `json:"value"`
	Component *int     `json:"component,omitempty"`
	Passed    *bool    `json:"passed,omitempty"`
	Outside   bool     `json:"outside,omitempty"`
	Unmapped  bool     `json:"unmapped,omitempty"`
	Corner    bool     `json:"corner,omitempty"`
}

// MarshalJSON writes the result as an answer of `hlsl-lsp sample`.
func (r *Result) MarshalJSON() ([]byte, error) {
	out := resultJSON{Value: convert[Number](r.Value), Mapped: r.Mapped, Layer: r.Layer,
		Mips: []levelJSON{}, Taps: []tapJSON{}, Notes: append([]string{}, r.Notes...)}
	if r.Texture == nil {
		return json.Marshal(out)
	}
	axes := r.Texture.Type.Axes()
	face := func(face int) string {
		if r.Texture.Type.Shape != ShapeCube {
			return ""
		}
		return FaceName(face)
	}
	out.Face = face(r.Face)
	// Most readers of JSON round a 64-bit number.
	for _, raw := range r.Raw {
		out.Raw = append(out.Raw, strconv.FormatUint(raw, 10))
	}
	if lod := r.LOD; lod != nil {
		out.LOD = &lodJSON{Number(lod.Base), Number(lod.Biased), Number(lod.Clamped), lod.Minified, Number(lod.Anisotropy),
			convert[Number](lod.Major[:axes]), convert[Number](lod.Minor[:axes])}
		if len(r.Levels) > 0 {
			out.Filter = r.Filter.String()
		}
	}
	for _, level := range r.Levels {
		size := r.Texture.MipSize(level.Mip)
		out.Mips = append(out.Mips, levelJSON{level.Mip, Number(level.Weight), size[:axes], convert[Number](level.Point[:axes])})
	}
	for _, tap := range r.Taps {
		entry := tapJSON{Mip: tap.Mip, Face: face(tap.Face), Texel: []int{tap.X, tap.Y, tap.Z}[:axes], Grid: tap.Grid[:axes],
			Weight: Number(tap.Weight), Value: convert[Number](tap.Value[:]), Outside: tap.Outside, Unmapped: tap.Unmapped,
			Corner: tap.Corner}
		if r.Gathered {
			entry.Component = &tap.Component
		}
		if r.Compared {
			entry.Passed = &tap.Passed
		}
		out.Taps = append(out.Taps, entry)
	}
	return json.Marshal(out)
}
