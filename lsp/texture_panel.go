package lsp

import (
	"cmp"
	"encoding/json"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/picture"
)

const defaultThumbnailSide, maxThumbnailSide = 128, 512

type sampleParams struct {
	TextDocument documentID           `json:"textDocument"`
	Position     protocol.Position    `json:"position"`
	Arguments    map[string][]float64 `json:"arguments"`
	// Sampler is an object as `hlsl-lsp sample` takes it, or a string of settings.
	Sampler    protocol.LSPAny  `json:"sampler"`
	Picture    bool             `json:"picture"`
	Thumbnails *thumbnailParams `json:"thumbnails"`
}

// thumbnailParams selects planes. What is nil is taken from where the call reads.
type thumbnailParams struct {
	Mips   []int `json:"mips"`
	Side   int   `json:"side"`
	Layer  *int  `json:"layer"`
	Face   *int  `json:"face"`
	Z      *int  `json:"z"`
	Sample *int  `json:"sample"`
}

type sampleAnswer struct {
	Range      protocol.Range  `json:"range"`
	Method     string          `json:"method"`
	Signature  string          `json:"signature"`
	Summary    string          `json:"summary"`
	Sample     protocol.LSPAny `json:"sample"`
	Grid       string          `json:"grid"`
	Picture    string          `json:"picture,omitzero"`
	Thumbnails []thumbnail     `json:"thumbnails,omitzero"`
}

type thumbnail struct {
	Mip    int    `json:"mip"`
	Size   []int  `json:"size"`
	Layer  int    `json:"layer"`
	Face   int    `json:"face"`
	Z      int    `json:"z"`
	Sample int    `json:"sample"`
	Image  string `json:"image"`
}

// sample answers with nil where there is no call that the sampler can run.
func (r *request) sample(params *sampleParams) (*sampleAnswer, error) {
	at, err := r.at(params.TextDocument, params.Position)
	if at == nil {
		return nil, err
	}
	ops := at.Operations(r.ctx, at.offset, params.sampling())
	first := slices.IndexFunc(ops, func(op *analysis.Operation) bool { return op.Sample != nil || op.SampleError != nil })
	if first < 0 {
		return nil, nil
	}
	op, sample := ops[first], ops[first].Sample
	if sample == nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, op.SampleError.Error())
	}
	answer := &sampleAnswer{
		Range: r.rangeIn(at.File, op.Span), Method: op.Method, Signature: op.Signature,
		Summary: sample.Trace, Sample: protocol.LSPAny(sample.JSON), Grid: picture.Text(sample.Result),
	}
	if params.Picture {
		if drawn := picture.PNG(sample.Result); drawn != nil {
			answer.Picture = pngURI(drawn)
		}
	}
	if params.Thumbnails != nil {
		answer.Thumbnails, err = params.Thumbnails.draw(r, sample)
	}
	return answer, err
}

func (p *sampleParams) sampling() *analysis.Sampling {
	overrides := &analysis.Sampling{Arguments: p.Arguments}
	if len(p.Sampler) > 0 && string(p.Sampler) != "null" {
		overrides.Sampler = func(state *sampler.State) error {
			var settings string
			if json.Unmarshal(p.Sampler, &settings) == nil {
				return state.Apply(settings)
			}
			return state.UnmarshalJSON(p.Sampler)
		}
	}
	return overrides
}

func (p *thumbnailParams) draw(r *request, sample *analysis.Sample) ([]thumbnail, error) {
	texture, result := sample.Texture, sample.Result
	side := cmp.Or(p.Side, defaultThumbnailSide)
	if side < 1 || side > maxThumbnailSide {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the side of a thumbnail is from 1 to %d, not %d", maxThumbnailSide, side)
	}
	if i := slices.IndexFunc(p.Mips, func(mip int) bool { return mip < 0 || mip >= texture.Mips }); i >= 0 {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the texture has no mip %d", p.Mips[i])
	}
	read := sampler.Position{Layer: result.Layer, Face: result.Face}
	if len(result.Taps) > 0 && !result.Taps[0].Outside {
		tap := result.Taps[0]
		read.Z, read.Sample = tap.Z<<tap.Mip, tap.Sample
	}
	read.Layer = min(max(read.Layer, 0), texture.Layers-1)
	thumbnails := []thumbnail{}
	for mip := range texture.Mips {
		if p.Mips != nil && !slices.Contains(p.Mips, mip) {
			continue
		}
		if err := r.ctx.Err(); err != nil {
			return nil, err
		}
		size := texture.MipSize(mip)
		plane := sampler.Position{
			Mip:    mip,
			Layer:  *cmp.Or(p.Layer, &read.Layer),
			Face:   *cmp.Or(p.Face, &read.Face),
			Sample: *cmp.Or(p.Sample, &read.Sample),
		}
		plane.Z = *cmp.Or(p.Z, &read.Z)
		if plane.Z < texture.Size[2] {
			plane.Z = min(plane.Z>>mip, size[2]-1)
		}
		drawn, err := picture.Thumbnail(texture, plane, side)
		if err != nil {
			return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
		}
		thumbnails = append(
			thumbnails,
			thumbnail{mip, size[:texture.Type.Axes()], plane.Layer, plane.Face, plane.Z, plane.Sample, pngURI(drawn)},
		)
	}
	return thumbnails, nil
}
