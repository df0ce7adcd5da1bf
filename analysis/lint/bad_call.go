package lint

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// badCalls is the part of no-matching-overload that concerns functions, intrinsics and objects other than textures.
var badCalls = wordings{
	types.NoOverload: (*pass).noOverload,
	types.NoForm:     (*pass).noForm,
	types.AmbiguousCall: func(p *pass, f *types.Fault) {
		d := p.blame(f, "%s fits %s as well as %s; cast an argument", quote(f.Expr), signature(f.Callee), signature(f.Rival))
		noteSymbol(noteSymbol(d, f.Callee.Symbol, "one is declared here"), f.Rival.Symbol, "the other is declared here")
	},
	types.NotCallable: func(p *pass, f *types.Fault) {
		noteDeclaration(p.blame(f, "%s, which cannot be called", typed(f.Expr)), f.Expr)
	},
}

// signature writes a function's name and parameters.
func signature(f *types.Function) string {
	params := make([]string, len(f.Params))
	for i, param := range f.Params {
		direction := ""
		if param.Qualifiers.Has(types.Out) {
			direction = "out "
			if param.Qualifiers.Has(types.In) {
				direction = "inout "
			}
		}
		if params[i] = direction + param.Type.Innermost().String(); param.Name != nil {
			params[i] += " " + param.String()
		}
		params[i] += param.Type.Dimensions()
	}
	return clip(f.Name()+"("+strings.Join(params, ", ")+")", 240)
}

func (p *pass) noOverload(f *types.Fault) {
	callee, given := f.Callee, len(f.Expr.Args)
	if callee.HasThis() {
		given = countArguments(f.Expr)
	}
	if p.mayHaveUnseenOverload(f) {
		return
	}
	closest := "it is declared as "
	if f.Count > 1 {
		closest = "the closest overload is "
	}
	var d *Diagnostic
	if f.Index < 0 {
		if given < len(callee.Params) && p.mayHideArguments(f.Expr.Args) {
			return
		}
		d = p.blame(f, "%s takes %s, not %d; %s%s", callee.Name(), count(len(callee.Params), "argument"), given, closest, signature(callee))
	} else {
		wanted := f.To.String()
		if f.Symbol.Qualifiers.Has(types.GroupShared) {
			wanted = "a groupshared " + wanted
		}
		d = p.blame(f, "argument %d of %s must be %s, but '%s' is %s; %s%s",
			f.Index+1, callee.Name(), wanted, clip(syntax.Text(f.Tokens), 48), f.From, closest, signature(callee))
	}
	noteSymbol(d, callee.Symbol, "it is declared here")
	p.unlessDeclaredUnseen(d, callee.Symbol.String())
}

// mayHaveUnseenOverload reports whether a call is likelier to go to a missing header than to be wrong.
func (p *pass) mayHaveUnseenOverload(f *types.Fault) bool {
	if !p.Stated && p.skipsTextIn(f.Expr.Span()) {
		return true // Its arguments depend on the build.
	}
	call, declared := spanOf(f), syntax.Span(f.Callee.Symbol.Tokens)
	return f.Unsure && (call.File != declared.File || call.Start < declared.End)
}

// countArguments counts what stands between the last parentheses of a call.
func countArguments(call *types.Expr) int {
	if len(call.Args) > 0 && &call.Args[0].Tokens[0] == &call.Tokens[0] {
		return len(call.Args) - 1 // The first is the object.
	}
	return len(call.Args)
}

func (p *pass) noForm(f *types.Fault) {
	call, args := f.Expr.Builtin, f.Expr.Args
	if f.Expr.Op == types.OpMethod {
		args = args[1:]
	}
	name := call.Intrinsic.Name
	closest := "it is " + f.Form.Signature(name)
	if len(call.Intrinsic.Forms) > 1 {
		closest = "the closest is " + f.Form.Signature(name)
	}
	var d *Diagnostic
	switch {
	case f.Index >= 0:
		d = p.blame(f, "argument %d of %s must be %s, but %s; %s", f.Index+1, name, f.Word, typed(args[f.Index]), closest)
	case len(args) < len(f.Form.Params) && p.mayHideArguments(args):
	default:
		var counts []int
		for _, form := range call.Intrinsic.Forms {
			counts = append(counts, len(form.Params))
		}
		d = p.blame(f, "%s takes %s, not %d; %s", name, alternativeCounts(counts), len(args), closest)
	}
	if name == "atan" && len(args) == 2 {
		d.fix(unsafe, "Change to atan2", replaceToken(call.Name, "atan2"))
	}
	p.unlessDeclaredUnseen(d, name)
}

// alternativeCounts writes how many arguments something takes: "2 to 5 arguments".
func alternativeCounts(counts []int) string {
	slices.Sort(counts)
	counts = slices.Compact(counts)
	last := counts[len(counts)-1]
	if len(counts) > 2 && last-counts[0] == len(counts)-1 {
		return fmt.Sprintf("%d to %d arguments", counts[0], last)
	}
	var others []string
	for _, n := range counts[:len(counts)-1] {
		others = append(others, fmt.Sprint(n))
	}
	if others == nil {
		return count(last, "argument")
	}
	return strings.Join(others, ", ") + " or " + count(last, "argument")
}
