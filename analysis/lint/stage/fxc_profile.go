package stage

import (
	"fmt"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/lint/texture"
	"hlsl-lsp/analysis/needs"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var fxcProfile = &lint.Rule{
	Name:     "fxc-profile",
	Summary:  "FXC cannot compile the operation for this profile.",
	Severity: lint.Error,
	Doc: `Applies where the target is stated and is below model 6.0, and where a technique names a 9_x feature level. It is a warning where a
technique names a Direct3D 9 profile.

| Profile | Lacks |
|---|---|
| vs_2_0, vs_4_0_level_9_* | Textures |
| ps_2_0, ps_4_0_level_9_1 | Gradients and SampleLevel; level_9_3 and ps_2_a have gradients |
| vs_3_0 | Everything but SampleLevel and tex2Dlod |
| Those, and ps_3_0 | Load, GetDimensions, offsets and texture arrays; comparisons, but for level_9_* |
| 4.0 | Multisampled textures with no sample count, or outside pixel shaders |
| 4.0, 4.1 | Writable buffers outside compute shaders, and atomics |
| Before 5.1 | Register spaces, and arrays of resources with no size |
| All | Filtering or gathering doubles, and storing part of a texel |`,
	Shader: func(p *lint.Pass) {
		if p.Program.Only(types.FXC) {
			for _, s := range p.Program.Variables {
				checkBindingForFXC(p, s)
			}
		}
	},
	Entry: func(p *lint.EntryPass) {
		if p.Entry.Variant != "" && !p.Stated {
			checkFeatureLevel(p)
		}
		// Only FXC has the Direct3D 9 profiles, so a technique that names one says which compiler is meant.
		isForDirect3D9 := p.Entry.Model < target.Model40 && p.Plan.Host == nil && !p.Stated
		if !p.Program.Only(types.FXC) && !isForDirect3D9 || p.Entry.Stage == target.NoStage {
			return
		}
		if !p.Program.Only(types.FXC) {
			defer p.LowerFrom(len(p.Found)) // An engine may pass over the technique, and compile the function for a profile of its own.
		}
		reach, isLimited := p.Target.Reach(p.Entry.Stage, p.Entry.Model)
		for _, call := range p.Calls {
			why := whyNotForFXC(p, call.TextureCall)
			if isLimited && p.Site().StageProblem(call.Overload) == nil && p.Site().Model(call.Overload) <= p.Entry.Model {
				why = p.Site().WhyOutOfReach(call.TextureCall)
			}
			if why != "" {
				p.Reject(lint.WhenKept, call.In, call.Expr, call.NameSpan(), "%s", why)
			}
		}
		for _, reached := range p.Reached {
			for _, e := range reached.Body.Builtins {
				checkIntrinsicForFXC(p, reached, e, isLimited && !reach.Gradients)
			}
		}
	},
}

func whyNotForFXC(p *lint.EntryPass, call *types.TextureCall) string {
	t, overload := call.Receiver.Type, call.Overload
	isModel40 := p.Entry.Model == target.Model40
	switch {
	case call.Object.Multisampled && isModel40 && t.Len == 0:
		return fmt.Sprintf("%s needs the sample count in the type, as in %s<float4, 4>", p.Site().Profile(), call.Object.Name)
	case call.Object.Multisampled && isModel40 && p.Entry.Stage != target.Pixel:
		return "at model 4.0 only a pixel shader can read a multisampled texture"
	case call.Object.Shape == catalog.ShapeCube && call.Object.Arrayed && overload.Op == catalog.OpGetDimensions &&
		p.Entry.Model == target.Model41 && len(call.Args) == 3 && usesOutput(p, call, 2):
		return "at model 4.1 this form cannot give the number of cubes"
	case texture.IsTexel(t.Elem) && t.Elem.Basic == types.Double && (overload.Has(catalog.Filtered | catalog.Gather | catalog.ImplicitDerivatives)):
		return fmt.Sprintf("%s has no form for doubles; use Load", lint.CallName(call))
	case call.Writes && call.Object.Writable && storesPart(call):
		return "FXC stores a whole texel or nothing; read it into a variable, change that, and store it back"
	}
	return ""
}

func usesOutput(p *lint.EntryPass, call *types.TextureCall, i int) bool {
	uses := p.LiveCopies(call.Expr, true)
	return len(uses) > 0 && uses[0].OutputUsed(i)
}

func storesPart(call *types.TextureCall) bool {
	e := call.Assignment
	return e != nil && e.Op == types.OpAssign && e.Args[0].Root() == call.Expr && e.Args[0].Type.Width() < call.Expr.Type.Width()
}

func checkIntrinsicForFXC(p *lint.EntryPass, in *flow.Reached, e *types.Expr, lacksGradients bool) {
	traits, name := e.Builtin.Intrinsic.Traits, e.Builtin.Name
	switch {
	case traits.Has(builtin.Derivative) && lacksGradients && p.Entry.Stage == target.Pixel && e.Builtin.Form != nil:
		if _, constant := types.Constant(e.Args[0]); !constant {
			p.Reject(lint.WhenKept, in, e, name.Site(), "%s has no %s", p.Site().Profile(), name)
		}
	case traits.Has(builtin.Atomic) && p.Entry.Model < target.Model50 && len(e.Args) > 0 && e.Args[0].Root().Op != types.OpTexture:
		p.Reject(lint.WhenEmitted, in, e, name.Site(), "%s needs shader model 5.0, and the target is %s", name, p.Entry.Model)
	}
}

func checkBindingForFXC(p *lint.Pass, s *types.Symbol) {
	if p.Target.Model >= target.Model51 || s.Name == nil {
		return
	}
	if s.Type.IsUnsized() && s.Type.RegisterClass() != 0 {
		p.FixModel(p.Report(s.Name.Site(), "an array of resources with no size needs shader model 5.1"), target.Model51)
	}
	for _, r := range s.Registers {
		if r.HasSpace {
			p.FixModel(p.Report(r.Tokens[1].Site(), "register spaces need shader model 5.1"), target.Model51)
		}
	}
}

// checkFeatureLevel holds the texture calls to the profile that a technique names.
func checkFeatureLevel(p *lint.EntryPass) {
	level := *p.Target
	level.Variant = p.Entry.Variant
	site := needs.Site{Target: &level, Entry: p.Entry}
	for _, call := range p.Calls {
		if why := site.WhyOutOfReach(call.TextureCall); why != "" {
			p.Reject(lint.WhenKept, call.In, call.Expr, call.NameSpan(), "%s", why)
		}
	}
}
