package language

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// BadCalls is the part of no-matching-overload that concerns functions, intrinsics and objects other than textures.
var BadCalls = lint.Wordings{
	types.NoOverload: noOverload,
	types.NoForm:     noForm,
	types.AmbiguousCall: func(p *lint.Pass, f *types.Fault) {
		d := p.Blame(f, "%s fits %s as well as %s; cast an argument", lint.Quote(f.Expr), lint.FunctionText(f.Callee), lint.FunctionText(f.Rival))
		lint.NoteSymbol(lint.NoteSymbol(d, f.Callee.Symbol, "one is declared here"), f.Rival.Symbol, "the other is declared here")
	},
	types.NotCallable: func(p *lint.Pass, f *types.Fault) {
		lint.NoteDeclaration(p.Blame(f, "%s, which cannot be called", lint.Typed(f.Expr)), f.Expr)
	},
}

func noOverload(p *lint.Pass, f *types.Fault) {
	callee, given := f.Callee, len(f.Expr.Args)
	if callee.HasThis() {
		given = countArguments(f.Expr)
	}
	if mayHaveUnseenOverload(p, f) {
		return
	}
	closest := "it is declared as "
	if f.Count > 1 {
		closest = "the closest overload is "
	}
	var d *lint.Diagnostic
	if f.Index < 0 {
		if given < len(callee.Params) && p.MayHideArguments(f.Expr.Args) {
			return
		}
		d = p.Blame(f, "%s takes %s, not %d; %s%s", callee.Name(), lint.Count(len(callee.Params), "argument"), given, closest, lint.FunctionText(callee))
	} else {
		wanted := f.To.String()
		if f.Symbol.Qualifiers.Has(types.GroupShared) {
			wanted = "a groupshared " + wanted
		}
		d = p.Blame(f, "argument %d of %s must be %s, but '%s' is %s; %s%s",
			f.Index+1, callee.Name(), wanted, lint.Clip(syntax.Text(f.Tokens), 48), f.From, closest, lint.FunctionText(callee))
	}
	lint.NoteSymbol(d, callee.Symbol, "it is declared here")
	if d != nil && f.Unsure {
		d.Evidence.UnseenOverload = fmt.Sprint(callee.Name(), "/", given)
	}
	d.Varies(lint.Completes, f.Expr.Span())
}

// mayHaveUnseenOverload reports whether a call is likelier to go to a missing header than to be wrong: it is made from
// inside the function of that name, or we wrote that function in place of a header's.
func mayHaveUnseenOverload(p *lint.Pass, f *types.Fault) bool {
	call := lint.SpanOf(f)
	return f.Unsure && (p.IsFromStandIn(f.Callee.Symbol) || syntax.Span(f.Callee.Symbol.Tokens).Covers(call.File, call.Start))
}

// countArguments counts what stands between the last parentheses of a call.
func countArguments(call *types.Expr) int {
	if len(call.Args) > 0 && &call.Args[0].Tokens[0] == &call.Tokens[0] {
		return len(call.Args) - 1 // The first is the object.
	}
	return len(call.Args)
}

func noForm(p *lint.Pass, f *types.Fault) {
	call, args := f.Expr.Builtin, f.Expr.Args
	if f.Expr.Op == types.OpMethod {
		args = args[1:]
	}
	name := call.Intrinsic.Name
	closest := "it is " + f.Form.Signature(name)
	if len(call.Intrinsic.Forms) > 1 {
		closest = "the closest is " + f.Form.Signature(name)
	}
	var d *lint.Diagnostic
	switch {
	case f.Index >= 0:
		d = p.Blame(f, "argument %d of %s must be %s, but %s; %s", f.Index+1, name, f.Word, lint.Typed(args[f.Index]), closest)
	case len(args) < len(f.Form.Params) && p.MayHideArguments(args):
	default:
		var counts []int
		for _, form := range call.Intrinsic.Forms {
			counts = append(counts, len(form.Params))
		}
		d = p.Blame(f, "%s takes %s, not %d; %s", name, AlternativeCounts(counts), len(args), closest)
	}
	if name == "atan" && len(args) == 2 {
		d.Fix(lint.Unsafe, "Change to atan2", lint.ReplaceToken(call.Name, "atan2"))
	}
	d.Varies(lint.Completes, f.Expr.Span())
}

// AlternativeCounts writes how many arguments something takes: "2 to 5 arguments".
func AlternativeCounts(counts []int) string {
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
		return lint.Count(last, "argument")
	}
	return strings.Join(others, ", ") + " or " + lint.Count(last, "argument")
}
