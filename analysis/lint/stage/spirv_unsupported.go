package stage

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/needs"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var spirvUnsupported = &lint.Rule{
	Name:     "spirv-unsupported",
	Summary:  "The operation has no form for this target.",
	Severity: lint.Error,
	Doc: `DXC cannot compile these to SPIR-V: GatherCmpGreen, GatherCmpBlue and GatherCmpAlpha, GatherRaw, sampler
feedback, the methods of writable multisampled textures, and a status on a structured or byte-address buffer. Nor can
it compile the render target's sample queries, WaveMultiPrefixCountBits, or firstbithigh on other than 32 bits. Wave
operations need -fspv-target-env=vulkan1.1 or later.

The other way round, subpass inputs and the vk:: types exist only with -spirv. Guard such code with
#ifdef __spirv__.`,
	Body: func(p *lint.Pass, body *types.Body) {
		lint.Faults(body, func(f *types.Fault) {
			if p.Stated {
				p.Report(lint.SpanOf(f), "%s exists only for Vulkan; compile with -spirv, or guard it with #ifdef __spirv__",
					syntax.Text(f.Tokens))
			}
		}, types.VulkanOnly)
	},
	Entry: func(p *lint.EntryPass) {
		if !p.Target.SPIRV {
			return
		}
		checkCallsForSPIRV(p)
		checkFeedbackTextures(p)
		for _, call := range p.Calls {
			if why := whyNoSPIRV(call.TextureCall); why != "" {
				p.Reject(lint.WhenEmitted, call.In, call.Expr, call.NameSpan(), "%s cannot be compiled to SPIR-V: %s",
					lint.CallName(call.TextureCall), why)
			} else if call.Object.Shape == catalog.ShapeSubpass && p.Target.Stage == target.Library && p.Entry.Stage == target.Pixel {
				p.Reject(lint.WhenEmitted, call.In, call.Expr, call.NameSpan(),
					"DXC cannot use a subpass input in a library; compile this shader with a ps profile")
			}
		}
	},
}

func whyNoSPIRV(call *types.TextureCall) string {
	// DXC ties this method's gradients to the compared value by mistake, so scalars do get through.
	gradient := call.Argument(catalog.Ddx)
	if call.Object.Combined && call.Overload.Op == catalog.OpSampleCmpGrad && gradient.Type.Kind != types.Vector {
		return ""
	}
	for _, overload := range needs.Operations(call) {
		if overload.NoSPIRV != "" {
			return strings.TrimSuffix(overload.NoSPIRV, ".")
		}
	}
	return ""
}

// checkFeedbackTextures finds a feedback texture that is only declared. One that is used is reported there.
func checkFeedbackTextures(p *lint.EntryPass) {
	if slices.ContainsFunc(p.Calls, func(call lint.ReachedCall) bool { return call.Object.Feedback }) {
		return
	}
	for _, s := range p.Program.Variables {
		if s.Type.Kind == types.Texture && s.Type.Texture.Feedback && s.IsBound() {
			p.Report(lint.PlaceOf(s), "%s cannot be compiled to SPIR-V, even unused; guard it with #ifndef __spirv__", s.Type.Texture.Name)
		}
	}
}
