package texture

import (
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var mipAsOffset = &lint.Rule{
	Name:     "mip-as-offset",
	Summary:  "A mip level is passed where the offset goes.",
	Severity: lint.Warning,
	Doc: `The argument after the location of Sample or Load is a texel offset, and a scalar fills all of it. The call
compiles, shifts the image diagonally and leaves the mip level alone.

    glow.Sample(smooth, uv, mip);  // Write SampleLevel.`,
	Body: lint.ResolvedCalls(func(p *lint.Pass, call *types.TextureCall) {
		offset, op := call.Argument(catalog.Offset), call.Overload.Op
		if offset == nil || offset != call.Args[len(call.Args)-1] || offset.Type.Kind != types.Scalar || lint.IsZero(offset) ||
			op != catalog.OpSample && op != catalog.OpLoad || call.Object.Multisampled {
			return
		}
		if !offset.Type.Basic.IsFloat() && !namesMip(lint.LastWord(offset)) &&
			(call.Object.Shape.Axes() == 1 || strings.Contains(strings.ToLower(offset.String()), "offset")) {
			return
		}
		if op == catalog.OpLoad {
			p.Report(offset.Span(), "%s is taken as a texel offset; the mip level of Load is the last component of the location",
				lint.Quote(offset))
			return
		}
		d := p.Report(offset.Span(), "%s is taken as a texel offset, not a mip level; use SampleLevel", lint.Quote(offset))
		d.Fix(lint.Unsafe, "Use SampleLevel", lint.ReplaceToken(call.Name, "SampleLevel"))
	}),
}

func namesMip(name string) bool {
	name = strings.ToLower(name)
	return strings.Contains(name, "mip") || strings.Contains(name, "lod") || strings.Contains(name, "level")
}
