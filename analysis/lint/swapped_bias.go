package lint

import (
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/types"
)

var swappedBias = &Rule{
	Name:     "swapped-bias",
	Summary:  "The compareValue and the bias of SampleCmpBias look swapped.",
	Severity: Warning,
	Doc: `compareValue comes first, although the proposal for model 6.8 has it second. Both are floats, so the swapped
call compiles. It is reported when only the first is named like a bias, or is a negative constant.`,
	body: resolvedCalls(func(p *pass, call *types.TextureCall) {
		if call.Overload.Op != catalog.OpSampleCmpBias {
			return
		}
		compared, bias := call.Argument(catalog.CompareValue), call.Argument(catalog.Bias)
		if !looksLikeBias(compared) || looksLikeBias(bias) {
			return
		}
		d := p.report(compared.Span(), "%s is passed as compareValue and %s as the bias; SampleCmpBias takes compareValue first",
			quote(compared), quote(bias))
		first, ok := p.written(compared.Tokens)
		if second, editable := p.written(bias.Tokens); ok && editable {
			d.fix(unsafe, "Swap the two arguments", []Edit{{first, p.text(second)}, {second, p.text(first)}})
		}
	}),
}

func looksLikeBias(e *types.Expr) bool {
	if values, constant := types.Constant(e); constant && values[0].Float() < 0 {
		return true
	}
	name := strings.ToLower(lastWord(e))
	return strings.Contains(name, "bias") && !strings.Contains(name, "biased")
}
