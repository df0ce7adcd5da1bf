package flow

import "hlsl-lsp/analysis/types"

// summary is what is known of a function whoever calls it. It is kept with the function's body, which is checked anew
// only when it or a declaration before it changes, so shaders and edits share it. Each part is worked out when first asked for.
type summary struct {
	settings *Settings
	spread   *spread
	// steps is valid if hasSteps.
	steps    []Step
	hasSteps bool
}

func summaryOf(body *types.Body) *summary {
	s, _ := body.Summary.(*summary)
	if s == nil {
		s = &summary{}
		body.Summary = s
	}
	return s
}

// settledDefinition is the callee on which a summary may draw, or nil. A definition that follows its prototype can change
// while its caller's summary is kept.
func settledDefinition(callee *types.Function) *types.Function {
	if callee.HasBody() {
		return callee
	}
	return nil
}

// argumentsOf is a call's arguments without the object.
func argumentsOf(call *types.Expr) []*types.Expr {
	if call.Symbol.Function.HasThis() {
		return call.Args[1:]
	}
	return call.Args
}
