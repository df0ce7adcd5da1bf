package texture

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var resultWidth = &lint.Rule{
	Name:     "result-width",
	Summary:  "A texel is used as if it had more components than it has.",
	Severity: lint.Error,
	Doc: `A read gives the texture's element type, and SampleCmp* gives one float. Only a scalar widens by itself.

    Texture2D<float2> flow;
    float4 v = flow.Sample(smooth, uv);  // Write float4(flow.Sample(smooth, uv), 0, 1).`,
	Body: func(p *lint.Pass, body *types.Body) {
		lint.Faults(body, func(f *types.Fault) {
			switch e := f.Expr; f.Kind {
			case types.BadSwizzle:
				if !p.MayBeMacro(&f.Tokens[0]) {
					noteTexture(p.Blame(f, "%s gives %s, which has no '.%s'%s", lint.Quote(e), e.Type, f.Tokens[0], whyScalar(e)), e)
				}
			case types.MiscountedParts:
				given := 0
				for _, part := range e.Args {
					given += part.Type.Leaves()
				}
				d := p.Blame(f, "%s needs %s, but its parts have %d", f.To, lint.Count(f.To.Width(), "component"), given)
				for _, part := range e.Args {
					noteTexture(d, part)
				}
			case types.NarrowStore:
				d := p.Blame(f, "the texel is %s, but %s is only %s", f.To, lint.Quote(e), e.Type)
				d.Fix(lint.Unsafe, "Widen to "+f.To.String()+" with zeros", p.Widened(e, f.To))
			default:
				d := p.Blame(f, "%s gives %s, which cannot be widened to %s", lint.Quote(e), e.Type, f.To)
				noteTexture(d, e).Fix(lint.Unsafe, "Widen to "+f.To.String()+" with zeros", p.Widened(e, f.To))
			}
		}, types.BadSwizzle, types.Widened, types.MiscountedParts, types.NarrowStore)
	},
}

func whyScalar(e *types.Expr) string {
	if e.Op == types.OpTexture && e.Texture.Overload.Has(catalog.Comparison) && e.Type.Width() == 1 {
		return ": a comparison has one result"
	}
	return ""
}

func noteTexture(d *lint.Diagnostic, e *types.Expr) *lint.Diagnostic {
	if root := e.Root(); root.Op == types.OpTexture {
		lint.NoteDeclaration(d, root.Texture.Receiver)
	}
	return d
}
