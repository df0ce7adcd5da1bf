package render

import (
	"context"
	"math"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/inputs"
	"hlsl-lsp/analysis/pipeline"
	"hlsl-lsp/analysis/scene/mesh"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

type lightKey struct{ pixel *types.Function }

// Light chooses which way a light's direction points, and how bright it is, by drawing the sphere very small. It keeps the
// direction that lights more of it, and dims the light while much of it is white.
func (f *Frame) Light(ctx context.Context, s *Step) error {
	if err := f.Load(ctx, s); err != nil || !s.OnMesh || f.Effect.BuiltIn != nil || f.IsHurried {
		return err
	}
	chosen, err := unit.Keep(s.Main.Unit, lightKey{s.Main.Entry.Function}, func() (inputs.Convention, error) {
		const mostWhite, mostDimming = 0.2, 4
		trial := *s
		trial.Mesh, trial.given, trial.listed = mesh.Sphere(), &config.Inputs{Size: []int{24, 24}}, nil
		seen, err := f.measure(ctx, &trial)
		if err == nil && seen.hasDirection {
			other := trial
			other.convention.LightTravels = true
			if flipped, _ := f.measure(ctx, &other); flipped.brightness > seen.brightness {
				trial, seen = other, flipped
			}
		}
		for err == nil && seen.hasBrightness && seen.white > mostWhite && trial.convention.Dimming < mostDimming {
			trial.convention.Dimming++
			seen, err = f.measure(ctx, &trial)
		}
		// What goes wrong in a trial goes wrong in the picture too, and is reported there.
		return trial.convention, ctx.Err()
	})
	s.convention.LightTravels, s.convention.Dimming = chosen.LightTravels, chosen.Dimming
	return err
}

// exposure is the mean brightness of a trial and the share of it that is white, and which parts of the light were guessed.
type exposure struct {
	brightness, white           float64
	hasDirection, hasBrightness bool
}

func (f *Frame) measure(ctx context.Context, s *Step) (e exposure, err error) {
	trial, view := &Frame{Job: f.Job}, View{Options: pipeline.Options{SkipsReviews: true}}
	shader, err := trial.Shader(ctx, s, view)
	if err != nil {
		return e, err
	}
	pass, err := trial.Pass(ctx, s, shader, view)
	if err != nil {
		return e, err
	}
	result, err := pass.Run(ctx)
	if err != nil {
		return e, err
	}
	for _, stage := range trial.shaders {
		direction, brightness := stage.Chain.GuessedLight()
		e.hasDirection, e.hasBrightness = e.hasDirection || direction, e.hasBrightness || brightness
	}
	count, bounds := 0.0, result.Pixels.Bounds
	for i := range bounds.Dx() * bounds.Dy() {
		if colour, isDrawn := result.Pixels.At(i%bounds.Dx(), i/bounds.Dx()); isDrawn && colour[1] >= 0 {
			count, e.brightness, e.white = count+1, e.brightness+min(colour[1], 1), e.white+math.Floor(min(colour[1], 1))
		}
	}
	e.brightness, e.white = e.brightness/max(count, 1), e.white/max(count, 1)
	return e, nil
}
