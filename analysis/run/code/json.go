package code

import (
	"encoding/json"
	"math"
	"strconv"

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

// ScalarOrList writes one number without brackets.
func ScalarOrList(numbers []float64) json.RawMessage {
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
	}{a.Name, ScalarOrList(a.Value), a.Reason, a.Varies})
}
