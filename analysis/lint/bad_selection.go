package lint

import (
	"strings"

	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var badSelection = &Rule{
	Name:     "bad-selection",
	Summary:  "A swizzle, member or subscript selects something that the value does not have.",
	Severity: Error,
	Doc: `A swizzle takes up to four letters from xyzw or from rgba, within the vector's width. A matrix has members such
as _m00 and _11. A subscript needs a scalar, and a constant one must be in range.

    paper.Sample(smooth, uv.xz);  // A float2 has only x and y.`,
	body: wordings{
		types.NoComponent: (*pass).noComponent,
		types.NoMembers: func(p *pass, f *types.Fault) {
			advice := ""
			if f.From.Kind == types.Array || f.From.Kind == types.Object && !f.From.Object.Subscript.IsVoid() {
				advice = "; pick an element with a subscript first"
			}
			if !p.mayBeMacro(&f.Tokens[0]) {
				noteDeclaration(p.blame(f, "%s, which has no member '%s'%s", typed(f.Expr), word(f), advice), f.Expr)
			}
		},
		types.LengthRemoved: func(p *pass, f *types.Fault) {
			p.blame(f, "an array has no Length after HLSL 2016; name its size with a constant")
		},
		types.NotIndexable: func(p *pass, f *types.Fault) {
			noteDeclaration(p.blame(f, "%s, which takes no subscript", typed(f.Expr)), f.Expr)
		},
		types.BadIndex: func(p *pass, f *types.Fault) {
			d := p.blame(f, "%s, but this subscript must be one number", typed(f.Expr))
			d.fix(unsafe, "Write .x", p.firstComponents(f.Expr, 1))
		},
		types.IndexOutOfRange: (*pass).indexOutOfRange,
	}.check,
}

func (p *pass) indexOutOfRange(f *types.Fault) {
	judged := *f
	if p.Program.Only(types.FXC) && p.isCompiled(p.body.Function) {
		// FXC meets it unless a constant argument skips it. From model 5.1 a resource's index is not checked.
		judged.Unsure = f.Expr.Guarded && !p.isEntry(p.body.Function) || f.From.RegisterClass() != 0 && p.target.Model >= target.Model51
	}
	if !judged.Unsure || !p.silenced("array-bounds", spanOf(f)) {
		d := p.blame(&judged, "%s, so its subscripts run from 0 to %d, and this one is %d", typed(f.Expr), lengthOf(f.From)-1, f.Count)
		noteDeclaration(d, f.Expr)
	}
}

func lengthOf(t *types.Type) int32 {
	switch t.Kind {
	case types.Vector:
		return t.Cols
	case types.Matrix:
		return t.Rows
	}
	return t.Len
}

func (p *pass) noComponent(f *types.Fault) {
	name, t := word(f), f.From
	if p.mayBeMacro(&f.Tokens[0]) {
		return
	}
	letters := "xyzw"
	if strings.ContainsAny(name[:1], "rgba") {
		letters = "rgba"
	}
	why := ""
	switch {
	case t.Kind == types.Matrix:
		why = "; its members are written like _m00 or _11, and its rows like m[0]"
	case strings.Trim(name, "xyzwrgba") != "":
	case len(name) > 4:
		why = "; a swizzle has at most four letters"
	case strings.Trim(name, letters) != "":
		why = "; a swizzle cannot mix xyzw with rgba"
	default:
		why = "; it has only ." + letters[:min(t.Width(), 4)]
	}
	d := p.blame(f, "%s, which has no '.%s'%s", typed(f.Expr), name, why)
	if fitting := fittingSwizzle(name, letters, t); fitting != "" {
		d.fix(unsafe, "Change to ."+fitting, replaceToken(&f.Tokens[0], fitting))
	}
}

// fittingSwizzle is the swizzle of the same length that a vector does have, if one suggests itself.
func fittingSwizzle(name, letters string, t *types.Type) string {
	if t.Kind == types.Matrix || len(name) > 4 || strings.Trim(name, "xyzwrgbastpq") != "" {
		return ""
	}
	same := ""
	for _, letter := range name {
		if lane := strings.IndexRune("xyzwrgbastpq", letter) % 4; lane < t.Width() {
			same += letters[lane : lane+1]
		}
	}
	switch {
	case len(same) == len(name):
		return same
	case len(name) == t.Width():
		return letters[:len(name)]
	}
	return ""
}
