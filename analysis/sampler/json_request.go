package sampler

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Number is a float that is written as a string where JSON has no number for it.
type Number float64

func (n Number) MarshalJSON() ([]byte, error) {
	switch value := float64(n); {
	case math.IsNaN(value):
		return []byte(`"NaN"`), nil
	case math.IsInf(value, 1):
		return []byte(`"Infinity"`), nil
	case math.IsInf(value, -1):
		return []byte(`"-Infinity"`), nil
	default:
		return json.Marshal(value)
	}
}

func (n *Number) UnmarshalJSON(text []byte) error {
	value, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return &json.UnmarshalTypeError{Value: fmt.Sprintf("%.20s", text), Type: reflect.TypeFor[float64]()}
	}
	*n = Number(value)
	return nil
}

func convert[To, From ~float64](values []From) []To {
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = To(value)
	}
	return converted
}

// decodeObject refuses unknown keys, since a misspelt one would otherwise change the answer unnoticed.
func decodeObject(text json.RawMessage, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	return plainly(decoder.Decode(into))
}

func plainly(err error) error {
	var wrongType *json.UnmarshalTypeError
	var syntax *json.SyntaxError
	switch {
	case err == nil:
		return nil
	case errors.As(err, &syntax):
		return fmt.Errorf("not JSON at column %d: %w", syntax.Offset, err)
	case errors.As(err, &wrongType):
		want := map[reflect.Kind]string{reflect.Struct: "an object", reflect.Slice: "an array", reflect.String: "a string",
			reflect.Int: "a whole number", reflect.Float64: "a number"}[wrongType.Type.Kind()]
		return errors.New(strings.TrimSpace(fmt.Sprintf("%s must be %s, not %s", wrongType.Field, want, wrongType.Value)))
	}
	return errors.New(strings.TrimPrefix(err.Error(), "json: "))
}

func decodeRequest(line []byte) (texture *Texture, state State, request Request, err error) {
	// Other keys are let through, so that a request can carry its caller's own.
	var parts struct {
		Method  string          `json:"method"`
		Texture json.RawMessage `json:"texture"`
		Sampler json.RawMessage `json:"sampler"`
		Args    json.RawMessage `json:"args"`
	}
	if err = plainly(json.Unmarshal(line, &parts)); err != nil {
		return
	}
	if parts.Method == "" || parts.Texture == nil || parts.Args == nil {
		err = errors.New(`a request needs "method", "texture" (null if unbound) and "args"`)
		return
	}
	state = DefaultState()
	state.MinLOD, state.MaxLOD = 0, 1000
	within := func(key string, fault error) {
		if err == nil && fault != nil {
			err = fmt.Errorf("%s: %w", key, fault)
		}
	}
	if string(parts.Texture) != "null" {
		texture = &Texture{}
		within("texture", texture.decode(parts.Texture))
	}
	if parts.Sampler != nil {
		within("sampler", state.UnmarshalJSON(parts.Sampler))
	}
	request.Method = parts.Method
	within("args", request.decodeArguments(parts.Args))
	return
}

func (r *Request) decodeArguments(text json.RawMessage) error {
	var args struct {
		Location     []Number `json:"location"`
		Ddx          []Number `json:"ddx"`
		Ddy          []Number `json:"ddy"`
		Lod          Number   `json:"lod"`
		Bias         Number   `json:"bias"`
		Clamp        Number   `json:"clamp"`
		CompareValue Number   `json:"compareValue"`
		Offset       []int    `json:"offset"`
		Offsets      [][]int  `json:"offsets"`
		SampleIndex  int      `json:"sampleIndex"`
	}
	if err := decodeObject(text, &args); err != nil {
		return err
	}
	if max(len(args.Ddx), len(args.Ddy), len(args.Offset)) > 3 {
		return errors.New("ddx, ddy and offset have at most 3 components")
	}
	r.Location, r.Sample = convert[float64](args.Location), args.SampleIndex
	r.Lod, r.Bias, r.Clamp, r.CompareValue = float64(args.Lod), float64(args.Bias), float64(args.Clamp), float64(args.CompareValue)
	copy(r.Ddx[:], convert[float64](args.Ddx))
	copy(r.Ddy[:], convert[float64](args.Ddy))
	copy(r.Offset[:], args.Offset)
	if args.Offsets != nil {
		r.Offsets = new([4][2]int)
		for i := range r.Offsets {
			if len(args.Offsets) != 4 || len(args.Offsets[i]) != 2 {
				return errors.New("offsets must be four pairs")
			}
			r.Offsets[i] = [2]int(args.Offsets[i])
		}
	}
	return nil
}

// stateJSON is a sampler in the protocol.
type stateJSON struct {
	Min           string   `json:"min"`
	Mag           string   `json:"mag"`
	Mip           string   `json:"mip"`
	MaxAnisotropy int      `json:"maxAnisotropy"`
	Reduction     string   `json:"reduction"`
	Address       []string `json:"address"`
	Border        []Number `json:"border"`
	Compare       string   `json:"compare"`
	MipLODBias    Number   `json:"mipLodBias"`
	MinLOD        Number   `json:"minLod"`
	MaxLOD        Number   `json:"maxLod"`
}

func (s *State) toJSON() stateJSON {
	return stateJSON{s.Min.String(), s.Mag.String(), s.Mip.String(), s.MaxAnisotropy, s.Reduction.String(),
		[]string{s.Address[0].String(), s.Address[1].String(), s.Address[2].String()}, convert[Number](s.Border[:]),
		s.Compare.String(), Number(s.MipLODBias), Number(s.MinLOD), Number(s.MaxLOD)}
}

// MarshalJSON writes the sampler as a request of `hlsl-lsp sample` has it.
func (s State) MarshalJSON() ([]byte, error) { return json.Marshal(s.toJSON()) }

// UnmarshalJSON changes the settings that the object names and keeps the others.
func (s *State) UnmarshalJSON(text []byte) error {
	fields := s.toJSON()
	if err := decodeObject(text, &fields); err != nil {
		return err
	}
	if len(fields.Border) != 4 {
		return fmt.Errorf("border has 4 components, not %d", len(fields.Border))
	}
	s.Border = Color(convert[float64](fields.Border))
	s.MipLODBias, s.MinLOD, s.MaxLOD = float64(fields.MipLODBias), float64(fields.MinLOD), float64(fields.MaxLOD)
	for _, setting := range [][2]string{{"min", fields.Min}, {"mag", fields.Mag}, {"mip", fields.Mip}, {"reduction", fields.Reduction},
		{"compare", fields.Compare}, {"address", strings.Join(fields.Address, ",")},
		{"maxAnisotropy", strconv.Itoa(fields.MaxAnisotropy)}} {
		if err := s.Set(setting[0], setting[1]); err != nil {
			return err
		}
	}
	return nil
}

func (t *Texture) decode(text json.RawMessage) (err error) {
	fields := struct {
		Type     string     `json:"type"`
		Format   string     `json:"format"`
		Size     []int      `json:"size"`
		Layers   int        `json:"layers"`
		Samples  int        `json:"samples"`
		Mips     [][]Number `json:"mips"`
		Unmapped []struct {
			Mip   int   `json:"mip"`
			Layer int   `json:"layer"`
			From  []int `json:"from"`
			To    []int `json:"to"`
		} `json:"unmapped"`
	}{Layers: 1, Samples: 1}
	if err := decodeObject(text, &fields); err != nil {
		return err
	}
	*t = Texture{Size: [3]int{1, 1, 1}, Layers: fields.Layers, Mips: len(fields.Mips), Samples: fields.Samples}
	if t.Type, err = ParseType(fields.Type); err != nil {
		return err
	}
	if t.Format, err = ParseFormat(fields.Format); err != nil {
		return err
	}
	if len(fields.Size) != t.Type.Axes() {
		return fmt.Errorf("the size of a %s has %d entries, not %d", t.Type, t.Type.Axes(), len(fields.Size))
	}
	copy(t.Size[:], fields.Size)
	if err := t.CheckLimits(); err != nil {
		return err
	}
	for mip, values := range fields.Mips {
		size := t.MipSize(mip)
		texels := t.Layers * t.Type.Faces() * size[0] * size[1] * size[2] * t.Samples
		want := texels * t.Format.channelCount()
		if len(values) == want+texels {
			fields.Mips[mip] = t.Format.withoutExtraNumber(values)
		}
		if len(fields.Mips[mip]) != want {
			return fmt.Errorf("mip %d has %d numbers and needs %d", mip, len(values), want)
		}
	}
	for _, tile := range fields.Unmapped {
		region := Region{Mip: tile.Mip, Layer: tile.Layer, To: t.Size}
		copy(region.From[:], tile.From)
		copy(region.To[:], tile.To)
		t.Unmapped = append(t.Unmapped, region)
	}
	t.Source = SourceFunc(func(at Position) Color { return t.listedTexel(fields.Mips[at.Mip], at) })
	return nil
}

// withoutExtraNumber reads texels that are listed as they are stored, with a stencil after the depth or an exponent
// after the mantissas. The list of any other format comes back as it is.
func (f *Format) withoutExtraNumber(values []Number) []Number {
	hasStencil := partlyRead[f.Name] != "" && f.Channels[0].Bits > 0
	if !hasStencil && !f.sharedExponent {
		return values
	}
	var kept []Number
	for texel := range slices.Chunk(values, f.channelCount()+1) {
		for _, value := range texel[:f.channelCount()] {
			if f.sharedExponent {
				value = Number(scaleMantissa(float64(value), int(texel[3])))
			}
			kept = append(kept, value)
		}
	}
	return kept
}

// listedTexel reads a mip that is one flat list: by layer, face, z, y, x, sample, then the channels in the order RGBA.
func (t *Texture) listedTexel(mip []Number, at Position) Color {
	size := t.MipSize(at.Mip)
	texel := ((((at.Layer*t.Type.Faces()+at.Face)*size[2]+at.Z)*size[1]+at.Y)*size[0]+at.X)*t.Samples + at.Sample
	values := mip[texel*t.Format.channelCount():]
	var stored [4]float64
	for i, channel := range t.Format.Channels {
		if channel.Bits == 0 {
			continue
		}
		stored[i], values = float64(values[0]), values[1:]
		if t.Format.Kind == Float {
			stored[i] = single(stored[i])
		} else {
			lowest, highest := t.Format.storedRange(i)
			stored[i] = minNumber(maxNumber(math.Round(stored[i]), lowest), highest)
		}
	}
	return t.Format.FromStored(stored)
}
