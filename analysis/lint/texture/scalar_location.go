package texture

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var scalarLocation = &lint.Rule{
	Name:     "scalar-location",
	Summary:  "One number fills both the coordinate and the mip level of a Load.",
	Severity: lint.Warning,
	Doc: `The location of Load ends with the mip level, and a scalar is copied to every component. Load(2) reads texel
(2, 2) of mip 2. Load(0) is fine.`,
	Body: lint.ResolvedCalls(func(p *lint.Pass, call *types.TextureCall) {
		location := call.Argument(catalog.Location)
		if call.Overload.Op != catalog.OpLoad || call.Name == nil || !call.Object.HasMips() || location.Type.Kind != types.Scalar ||
			lint.IsZero(location) {
			return
		}
		whole := types.ParamType(&call.Overload.Params[0])
		p.Report(location.Span(), "%s fills the whole location (%s), so it is also the mip level",
			lint.Quote(location), locationParts(call.Overload)).
			Fix(lint.Unsafe, "Use it as x alone, in mip 0", p.Padded(location, whole))
	}),
}
