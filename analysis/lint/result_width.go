package lint

import (
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/types"
)

var resultWidth = &Rule{
	Name:     "result-width",
	Summary:  "A texel is used as if it had more components than it has.",
	Severity: Error,
	Doc: `A read gives the texture's element type, and SampleCmp* gives one float. Only a scalar widens by itself.

    Texture2D<float2> flow;
    float4 v = flow.Sample(smooth, uv);  // Write float4(flow.Sample(smooth, uv), 0, 1).`,
	body: func(p *pass, body *types.Body) {
		faults(body, func(f *types.Fault) {
			switch e := f.Expr; f.Kind {
			case types.BadSwizzle:
				if !p.mayBeMacro(&f.Tokens[0]) {
					noteTexture(p.blame(f, "%s gives %s, which has no '.%s'%s", quote(e), e.Type, f.Tokens[0], whyScalar(e)), e)
				}
			case types.MiscountedParts:
				given := 0
				for _, part := range e.Args {
					given += part.Type.Leaves()
				}
				d := p.blame(f, "%s needs %s, but its parts have %d", f.To, count(f.To.Width(), "component"), given)
				for _, part := range e.Args {
					noteTexture(d, part)
				}
			case types.NarrowStore:
				d := p.blame(f, "the texel is %s, but %s is only %s", f.To, quote(e), e.Type)
				d.fix(unsafe, "Widen to "+f.To.String()+" with zeros", p.widened(e, f.To))
			default:
				d := p.blame(f, "%s gives %s, which cannot be widened to %s", quote(e), e.Type, f.To)
				noteTexture(d, e).fix(unsafe, "Widen to "+f.To.String()+" with zeros", p.widened(e, f.To))
			}
		}, types.BadSwizzle, types.Widened, types.MiscountedParts, types.NarrowStore)
	},
}

func (p *pass) widened(e *types.Expr, to *types.Type) []Edit {
	if e.Type.Kind != types.Vector || to.Kind != types.Vector || e.Type.Width() >= to.Width() {
		return nil
	}
	return p.padded(e, to.WithBasic(to.Basic))
}

func whyScalar(e *types.Expr) string {
	if e.Op == types.OpTexture && e.Texture.Overload.Has(catalog.Comparison) && e.Type.Width() == 1 {
		return ": a comparison has one result"
	}
	return ""
}

func noteTexture(d *Diagnostic, e *types.Expr) *Diagnostic {
	if root := e.Root(); root.Op == types.OpTexture {
		noteDeclaration(d, root.Texture.Receiver)
	}
	return d
}
