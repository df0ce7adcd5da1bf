package lint

import (
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/types"
)

var readOnlyWrite = &Rule{
	Name:     "read-only-write",
	Summary:  "A texel of a read-only texture is written.",
	Severity: Error,
	Doc: `Only RW and RasterizerOrdered textures and buffers can be stored to.
They are bound as unordered access views, in u registers.`,
	body: resolvedCalls(func(p *pass, call *types.TextureCall) {
		if call.Writes && !call.Object.Writable {
			noteDeclaration(p.report(call.Expr.Span(), "%s is a %s, which is read-only; declare it as %s",
				quote(call.Receiver), call.Object.Name, writableName(call.Object)), call.Receiver)
		}
	}),
}

func writableName(object *catalog.Object) string {
	return "RW" + strings.TrimPrefix(object.Name, "vk::Sampled")
}
