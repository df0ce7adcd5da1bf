package texture

import (
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var readOnlyWrite = &lint.Rule{
	Name:     "read-only-write",
	Summary:  "A texel of a read-only texture is written.",
	Severity: lint.Error,
	Doc: `Only RW and RasterizerOrdered textures and buffers can be stored to.
They are bound as unordered access views, in u registers.`,
	Body: lint.ResolvedCalls(func(p *lint.Pass, call *types.TextureCall) {
		if call.Writes && !call.Object.Writable {
			lint.NoteDeclaration(p.Report(call.Expr.Span(), "%s is a %s, which is read-only; declare it as %s",
				lint.Quote(call.Receiver), call.Object.Name, writableName(call.Object)), call.Receiver)
		}
	}),
}

func writableName(object *catalog.Object) string {
	return "RW" + strings.TrimPrefix(object.Name, "vk::Sampled")
}
