package language

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var notAssignable = &lint.Rule{
	Name:     "not-assignable",
	Summary:  "Something that is constant, uniform or no variable is assigned or passed as an output.",
	Severity: lint.Error,
	Doc: `A global that is not static lives in a constant buffer, which the application sets and a shader can only read.
Declare it static, or copy it to a local.`,
	Body: lint.Wordings{types.NotAssignable: reportNotAssignable}.Check,
}

func reportNotAssignable(p *lint.Pass, f *types.Fault) {
	use := "'" + f.Word + "' cannot change it"
	if f.Callee != nil {
		use = "it cannot be the output '" + f.Symbol.String() + "' of " + f.Callee.Name()
	}
	d := p.Blame(f, "%s %s, so %s", lint.Quote(f.Expr), whyNotAssignable(f.Expr), use)
	root := f.Expr.Root()
	if root.Op != types.OpVariable {
		return
	}
	lint.NoteSymbol(d, root.Symbol, "'%s' is declared here", root.Symbol)
	if f.Expr.Access == types.UniformValue {
		d.Fix(lint.Unsafe, "Declare it static", madeStatic(p, root.Symbol))
	}
}

func whyNotAssignable(e *types.Expr) string {
	switch e.Access {
	case types.ReadOnly:
		return "is const"
	case types.UniformValue:
		return "is set by the application"
	case types.ReadOnlyMemory:
		return "is in read-only memory"
	case types.RepeatedLanes:
		return "names a component twice"
	}
	return "is a value and not a variable"
}

// madeStatic writes "static" before a global that stands alone, outside any cbuffer.
func madeStatic(p *lint.Pass, s *types.Symbol) []lint.Edit {
	span, ok := p.Written(s.Tokens)
	isPlain := s.Qualifiers&^(types.Const|types.RowMajor|types.ColumnMajor) == 0 && len(s.Registers)+len(s.Attributes) == 0 &&
		s.Semantic == ""
	if !ok || !isPlain || s.Type.HoldsResource() || s.Parent != nil && s.Parent.Kind == types.BufferSymbol {
		return nil
	}
	return []lint.Edit{{Span: lint.StartOf(span), Text: "static "}}
}
