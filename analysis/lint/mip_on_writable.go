package lint

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/types"
)

var mipOnWritable = &Rule{
	Name:     "mip-on-writable",
	Summary:  "A mip level is given to a writable texture, which ignores it.",
	Severity: Warning,
	Doc:      `A writable view is one mip level, chosen when the view is made. The extra component of the location is dropped.`,
	body: resolvedCalls(func(p *pass, call *types.TextureCall) {
		if givesMipToWritable(call) {
			location := call.Args[0]
			p.report(location.Span(),
				"%s has no mip levels, so the last component of %s is dropped; bind a view of the level that you want",
				call.Object.Name, quote(location)).
				fix(safe, "Drop the last component", p.firstComponents(location, call.Object.Coordinates()))
		}
	}),
}

func givesMipToWritable(call *types.TextureCall) bool {
	if !call.Object.Writable || call.Object.Multisampled || call.Object.Shape > catalog.Shape3D || call.Overload.Op != catalog.OpLoad ||
		call.Name == nil {
		return false
	}
	location := call.Args[0]
	return location.Op == types.OpConstruct && location.Type.Width() == call.Object.Coordinates()+1 && !endsInZero(location)
}
