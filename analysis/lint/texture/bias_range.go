package texture

import (
	"fmt"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var biasRange = &lint.Rule{
	Name:     "bias-range",
	Summary:  "A mip bias is outside -16 to 15.99.",
	Severity: lint.Warning,
	Doc: `DXC clamps a constant bias silently, and Vulkan devices clamp it to their own limit.
To read the largest or the smallest mip, use SampleLevel.`,
	Body: lint.ResolvedCalls(func(p *lint.Pass, call *types.TextureCall) {
		bias := call.Argument(catalog.Bias)
		if bias == nil {
			return
		}
		const lowest, highest = -16, 15.99
		values, constant := types.Constant(bias)
		if !constant {
			return
		}
		if given := values[0].Float(); given < lowest || float32(given) > highest {
			clamped := min(max(given, lowest), highest)
			d := p.Report(bias.Span(), "the bias %g is outside -16 to 15.99, so it is clamped to %g", float32(given), clamped)
			if span, ok := p.Written(bias.Tokens); ok {
				d.Fix(lint.Safety(!p.Target.SPIRV), fmt.Sprintf("Write %g", clamped), []lint.Edit{{Span: span, Text: fmt.Sprintf("%g", clamped)}})
			}
		}
	}),
}
