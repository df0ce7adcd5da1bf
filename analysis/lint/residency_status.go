package lint

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/types"
)

var residencyStatus = &Rule{
	Name:     "residency-status",
	Summary:  "A residency status is used other than through CheckAccessFullyMapped.",
	Severity: Warning,
	Doc: `The status of a fetch from a tiled resource is opaque, and its bits differ between vendors. Pass it unchanged
to CheckAccessFullyMapped.

In Sample, the status comes after the clamp. Without a clamp the variable is taken as one, and is never written:

    pages.Sample(smooth, uv, 0, status);       // Write this instead:
    pages.Sample(smooth, uv, 0, 0.0, status);`,
	entry: func(p *entryPass) {
		var checks []*types.Expr
		for _, reached := range p.reached {
			for _, e := range reached.Body.Builtins {
				if e.IsIntrinsic("CheckAccessFullyMapped") && len(e.Args) == 1 {
					checks = append(checks, e)
				}
			}
		}
		hasStatus := false
		for _, call := range p.calls {
			hasStatus = hasStatus || call.Argument(catalog.Status) != nil
			checks = p.statusAsClamp(call.TextureCall, checks)
		}
		if hasStatus {
			for _, misuse := range p.Flow(p.entry, false).StatusMisuses() {
				p.misusedStatus(misuse)
			}
		}
		for _, check := range checks {
			if uses := p.liveCopies(check, false); len(uses) > 0 && !slices.ContainsFunc(uses, (*flow.Use).MayBeStatus) {
				p.report(check.Args[0].Span(), "%s is not the status of a fetch, so CheckAccessFullyMapped gives an undefined answer",
					quote(check.Args[0]))
			}
		}
	},
}

// statusAsClamp reports a variable that is passed as the clamp and then checked. It returns the other checks.
func (p *entryPass) statusAsClamp(call *types.TextureCall, checks []*types.Expr) []*types.Expr {
	clamp := call.Argument(catalog.Clamp)
	if clamp == nil || call.Argument(catalog.Status) != nil || clamp.Op != types.OpVariable || clamp.Type.Basic != types.Uint {
		return checks
	}
	others := slices.DeleteFunc(slices.Clone(checks), func(e *types.Expr) bool { return e.Args[0].Written().Symbol == clamp.Symbol })
	if len(others) < len(checks) || strings.Contains(strings.ToLower(clamp.String()), "status") {
		p.report(clamp.Span(), "%s is taken as the clamp and is never written; the status comes after the clamp", quote(clamp)).
			fix(unsafe, "Pass a clamp of 0 before it", p.wrap(clamp, "0.0, %s"))
	}
	return others
}

func (p *entryPass) misusedStatus(misuse flow.StatusMisuse) {
	d := p.report(misuse.Expr.Span(), "a residency status is opaque and differs between GPUs; pass it unchanged to CheckAccessFullyMapped")
	d.note(misuse.Fetch.Span(), "the status comes from here")
	// Code that compares with 0 takes it to mean "mapped".
	if e := misuse.Expr; e.Op == types.OpBinary && (e.Operator == types.Equal || e.Operator == types.NotEqual) && isZero(e.Args[1]) {
		text := "CheckAccessFullyMapped(" + e.Args[0].String() + ")"
		if e.Operator == types.NotEqual {
			text = "!" + text
		}
		if span, ok := p.written(e.Tokens); ok {
			d.fix(unsafe, "Use CheckAccessFullyMapped", []Edit{{span, text}})
		}
	}
}
