package target

import "strings"

// Reach says what an FXC profile before model 4.0, or a 9_x feature level, can do with textures.
type Reach struct {
	// Textures is false where there are none at all.
	Textures bool
	// Gradients is SampleGrad, ddx and ddy. Level is SampleLevel, and Comparison is SampleCmp.
	Gradients, Level, Comparison bool
	// Loops says that a loop need not be unrolled.
	Loops    bool
	Samplers int
}

// Reach is what a stage of a model can do, if that is less than model 4.0 can.
func (t *Target) Reach(stage Stage, model Model) (reach Reach, isLimited bool) {
	_, level, isLevel9 := strings.Cut(t.Variant, "_level_9_")
	switch {
	case t.SPIRV || model >= Model40 && !isLevel9:
		return Reach{}, false
	case stage == Vertex && model == Model30:
		return Reach{Textures: true, Level: true, Loops: true, Samplers: 4}, true
	case stage == Vertex:
		return Reach{Loops: true}, true
	case model == Model30:
		return Reach{Textures: true, Gradients: true, Level: true, Loops: true, Samplers: 16}, true
	}
	isExtended := level == "3" || strings.HasSuffix(t.Variant, "_a") || strings.HasSuffix(t.Variant, "_sw")
	return Reach{Textures: true, Gradients: isExtended, Comparison: isLevel9, Samplers: 16}, true
}
