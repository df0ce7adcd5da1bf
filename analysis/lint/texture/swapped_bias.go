package texture

import (
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var swappedBias = &lint.Rule{
	Name:     "swapped-bias",
	Summary:  "The compareValue and the bias of SampleCmpBias look swapped.",
	Severity: lint.Warning,
	Doc: `compareValue comes first, although the proposal for model 6.8 has it second. Both are floats, so the swapped
call compiles. It is reported when only the first is named like a bias, or is a negative constant.`,
	Body: lint.ResolvedCalls(func(p *lint.Pass, call *types.TextureCall) {
		if call.Overload.Op != catalog.OpSampleCmpBias {
			return
		}
		compared, bias := call.Argument(catalog.CompareValue), call.Argument(catalog.Bias)
		if !looksLikeBias(compared) || looksLikeBias(bias) {
			return
		}
		d := p.Report(compared.Span(), "%s is passed as compareValue and %s as the bias; SampleCmpBias takes compareValue first",
			lint.Quote(compared), lint.Quote(bias))
		first, ok := p.Written(compared.Tokens)
		if second, editable := p.Written(bias.Tokens); ok && editable {
			d.Fix(lint.Unsafe, "Swap the two arguments", []lint.Edit{{Span: first, Text: p.Text(second)}, {Span: second, Text: p.Text(first)}})
		}
	}),
}

func looksLikeBias(e *types.Expr) bool {
	if values, constant := types.Constant(e); constant && values[0].Float() < 0 {
		return true
	}
	name := strings.ToLower(lint.LastWord(e))
	return strings.Contains(name, "bias") && !strings.Contains(name, "biased")
}
