package texture

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var residencyStatus = &lint.Rule{
	Name:     "residency-status",
	Summary:  "A residency status is used other than through CheckAccessFullyMapped.",
	Severity: lint.Warning,
	Doc: `The status of a fetch from a tiled resource is opaque, and its bits differ between vendors. Pass it unchanged
to CheckAccessFullyMapped.

In Sample, the status comes after the clamp. Without a clamp the variable is taken as one, and is never written:

    pages.Sample(smooth, uv, 0, status);       // Write this instead:
    pages.Sample(smooth, uv, 0, 0.0, status);`,
	Entry: func(p *lint.EntryPass) {
		var checks []*types.Expr
		for _, reached := range p.Reached {
			for _, e := range reached.Body.Builtins {
				if e.IsIntrinsic("CheckAccessFullyMapped") && len(e.Args) == 1 {
					checks = append(checks, e)
				}
			}
		}
		hasStatus := false
		for _, call := range p.Calls {
			hasStatus = hasStatus || call.Argument(catalog.Status) != nil
			checks = statusAsClamp(p, call.TextureCall, checks)
		}
		if hasStatus {
			for _, misuse := range p.Flow(p.Entry, false).StatusMisuses() {
				misusedStatus(p, misuse)
			}
		}
		for _, check := range checks {
			if uses := p.LiveCopies(check, false); len(uses) > 0 && !slices.ContainsFunc(uses, (*flow.Use).MayBeStatus) {
				p.Report(check.Args[0].Span(), "%s is not the status of a fetch, so CheckAccessFullyMapped gives an undefined answer",
					lint.Quote(check.Args[0]))
			}
		}
	},
}

// statusAsClamp reports a variable that is passed as the clamp and then checked. It returns the other checks.
func statusAsClamp(p *lint.EntryPass, call *types.TextureCall, checks []*types.Expr) []*types.Expr {
	clamp := call.Argument(catalog.Clamp)
	if clamp == nil || call.Argument(catalog.Status) != nil || clamp.Op != types.OpVariable || clamp.Type.Basic != types.Uint {
		return checks
	}
	others := slices.DeleteFunc(slices.Clone(checks), func(e *types.Expr) bool { return e.Args[0].Written().Symbol == clamp.Symbol })
	if len(others) < len(checks) || strings.Contains(strings.ToLower(clamp.String()), "status") {
		p.Report(clamp.Span(), "%s is taken as the clamp and is never written; the status comes after the clamp", lint.Quote(clamp)).
			Fix(lint.Unsafe, "Pass a clamp of 0 before it", p.Wrap(clamp, "0.0, %s"))
	}
	return others
}

func misusedStatus(p *lint.EntryPass, misuse flow.StatusMisuse) {
	d := p.Report(misuse.Expr.Span(), "a residency status is opaque and differs between GPUs; pass it unchanged to CheckAccessFullyMapped")
	d.Note(misuse.Fetch.Span(), "the status comes from here")
	// Code that compares with 0 takes it to mean "mapped".
	if e := misuse.Expr; e.Op == types.OpBinary && (e.Operator == types.Equal || e.Operator == types.NotEqual) && lint.IsZero(e.Args[1]) {
		text := "CheckAccessFullyMapped(" + e.Args[0].String() + ")"
		if e.Operator == types.NotEqual {
			text = "!" + text
		}
		if span, ok := p.Written(e.Tokens); ok {
			d.Fix(lint.Unsafe, "Use CheckAccessFullyMapped", []lint.Edit{{Span: span, Text: text}})
		}
	}
}
