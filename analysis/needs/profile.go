package needs

import (
	"fmt"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// Profile names the entry point's profile as FXC does.
func (s Site) Profile() string {
	if s.Target.Variant != "" {
		return s.Target.Variant
	}
	return (&target.Target{Stage: s.Entry.Stage, Model: s.Entry.Model}).Profile()
}

// WhyOutOfReach says what a Direct3D 9 profile, or a 9_x feature level, lacks for a call. It is otherwise empty.
func (s Site) WhyOutOfReach(call *types.TextureCall) string {
	reach, isLimited := s.Target.Reach(s.Entry.Stage, s.Entry.Model)
	overload, lacked := call.Overload, "subscripts of textures"
	switch {
	case !isLimited:
		return ""
	case !reach.Textures:
		lacked = "textures"
	case call.Object.Arrayed || call.Object.Shape == catalog.Shape1D && s.Entry.Model >= target.Model40 && !call.Object.Legacy:
		lacked = call.Object.Name
	case !overload.Has(catalog.Filtered), overload.Has(catalog.Comparison) && !reach.Comparison,
		overload.Op == catalog.OpSampleGrad && !reach.Gradients, overload.Op == catalog.OpSampleLevel && !reach.Level:
		if call.Name != nil {
			lacked = call.Name.String()
		}
	case overload.Index(catalog.Offset) >= 0:
		lacked = "texel offsets"
	default:
		return ""
	}
	return fmt.Sprintf("%s has no %s", s.Profile(), lacked)
}
