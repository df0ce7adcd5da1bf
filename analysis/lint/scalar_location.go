package lint

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/types"
)

var scalarLocation = &Rule{
	Name:     "scalar-location",
	Summary:  "One number fills both the coordinate and the mip level of a Load.",
	Severity: Warning,
	Doc: `The location of Load ends with the mip level, and a scalar is copied to every component. Load(2) reads texel
(2, 2) of mip 2. Load(0) is fine.`,
	body: resolvedCalls(func(p *pass, call *types.TextureCall) {
		location := call.Argument(catalog.Location)
		if call.Overload.Op != catalog.OpLoad || call.Name == nil || !call.Object.HasMips() || location.Type.Kind != types.Scalar ||
			isZero(location) {
			return
		}
		whole := types.ParamType(&call.Overload.Params[0])
		p.report(location.Span(), "%s fills the whole location (%s), so it is also the mip level",
			quote(location), locationParts(call.Overload)).
			fix(unsafe, "Use it as x alone, in mip 0", p.padded(location, whole))
	}),
}
