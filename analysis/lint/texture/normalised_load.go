package texture

import (
	"slices"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var normalisedLoad = &lint.Rule{
	Name:     "normalised-load",
	Summary:  "Load is given a coordinate between 0 and 1.",
	Severity: lint.Warning,
	Doc: `Load and subscripts count in texels, so a normalised coordinate always reads the first. Multiply it by the
texture's size, or use SampleLevel. A coordinate is known to be normalised if it comes from saturate or frac.`,
	Entry: func(p *lint.EntryPass) {
		if !p.AnyBody(func(b *types.Body) bool {
			return slices.ContainsFunc(b.Builtins, func(e *types.Expr) bool { return e.IsIntrinsic("saturate") || e.IsIntrinsic("frac") })
		}) {
			return
		}
		for _, call := range p.Calls {
			location := call.Argument(catalog.Location)
			if call.Overload.Op != catalog.OpLoad || call.Object.Shape > catalog.Shape3D || !holdsFloats(location) {
				continue
			}
			for _, use := range p.LiveCopies(call.Expr, false) {
				if from := use.Normalised(call.Overload.Index(catalog.Location), call.Object.Shape.Axes()); from != nil {
					p.Report(location.Span(), "%s lies between 0 and 1, but %s counts in texels; multiply it by the texture's size",
						lint.Quote(location), lint.CallName(call.TextureCall)).
						Note(from.Span(), "it is normalised here")
					break
				}
			}
		}
	},
}

// holdsFloats reports whether a location is made of floats, perhaps through a cast or a constructor.
func holdsFloats(e *types.Expr) bool {
	for (e.Op == types.OpConvert || e.Op == types.OpConstruct) && len(e.Args) > 0 {
		e = e.Args[0]
	}
	return e.Type.IsNumeric() && e.Type.Basic.IsFloat()
}
