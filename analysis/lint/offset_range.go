package lint

import (
	"fmt"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/types"
)

var offsetRange = &Rule{
	Name:     "offset-range",
	Summary:  "A texel offset is outside -8 to 7.",
	Severity: Error,
	Doc: `Before model 6.7 the offset of a Sample or a Load is four bits of the instruction. Its value is followed
through constants, parameters and unrolled loops.

The fix adds the offset to the coordinate. Gathers allow -32 to 31; see offset-wraps.`,
	entry: func(p *entryPass) {
		p.eachOffset(true, p.needsImmediateOffset, func(call reachedCall, arg *types.Expr, use *flow.Use, v flow.Value) bool {
			if !outOfRange(v.Numbers, sampleOffsetBits) {
				return false
			}
			d := p.rejectCopy(whenKept, use.Liveness(), use.Calls(), arg.Span(),
				fmt.Sprintf("the offset %s is outside -8 to 7; add it to the coordinate instead", vectorText(v)))
			p.fixFoldOffset(d, call.TextureCall, arg)
			return true
		})
	},
}
