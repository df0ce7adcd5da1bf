package texture

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var mipOnWritable = &lint.Rule{
	Name:     "mip-on-writable",
	Summary:  "A mip level is given to a writable texture, which ignores it.",
	Severity: lint.Warning,
	Doc:      `A writable view is one mip level, chosen when the view is made. The extra component of the location is dropped.`,
	Body: lint.ResolvedCalls(func(p *lint.Pass, call *types.TextureCall) {
		if givesMipToWritable(call) {
			location := call.Args[0]
			p.Report(location.Span(),
				"%s has no mip levels, so the last component of %s is dropped; bind a view of the level that you want",
				call.Object.Name, lint.Quote(location)).
				Fix(lint.Safe, "Drop the last component", p.FirstComponents(location, call.Object.Coordinates()))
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
