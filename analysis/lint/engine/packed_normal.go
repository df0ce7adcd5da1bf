package engine

import (
	"slices"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/shaderlab"
	"hlsl-lsp/analysis/types"
)

var packedNormal = &lint.Rule{
	Name:     "packed-normal",
	Summary:  "A normal map's three colours are read as they are, though Unity packs its texels.",
	Severity: lint.Warning,
	Doc: `On a desktop Unity keeps a normal's x in alpha or red, and leaves out z.

    float3 n = tex2D(_BumpMap, uv).rgb * 2 - 1;  // Write UnpackNormal(tex2D(_BumpMap, uv)).

A property is a normal map if it has the attribute [Normal]. The default "bump" is not enough, since it is also given to textures that
are imported as they are. The rule reports a read of a normal map whose result is at once cut to three components.`,
	Shader: onShaderLab(func(p *lint.Pass, lab *shaderlab.Shader) {
		if !slices.ContainsFunc(lab.Properties, isNormalMap) {
			return
		}
		readsMap := func(call *types.TextureCall) bool {
			texture := call.Receiver.Written()
			return texture.Op == types.OpVariable && texture.Symbol.IsBound() && isNormalMap(lab.Property(texture.Symbol.String()))
		}
		for _, body := range usedBodies(p, p.Entries...) {
			if !slices.ContainsFunc(body.Textures, readsMap) {
				continue
			}
			lint.AnyExpr(body.Block, func(e *types.Expr) bool {
				if dropsAlpha(e) && e.Args[0].Op == types.OpTexture && readsMap(e.Args[0].Texture) {
					p.Report(e.Span(), "%s is a normal map, whose texels Unity packs; pass all four components to UnpackNormal", e.Args[0].Texture.Receiver)
				}
				return false
			})
		}
	}),
}

// isNormalMap takes a property that may be nil.
func isNormalMap(property *shaderlab.Property) bool {
	return property != nil && property.Attribute("Normal") != nil
}

func dropsAlpha(e *types.Expr) bool {
	isCut := e.Op == types.OpConvert || e.Op == types.OpSwizzle && [3]uint8(e.Lanes[:3]) == [3]uint8{0, 1, 2}
	return isCut && e.Type.Kind == types.Vector && e.Type.Width() == 3
}
