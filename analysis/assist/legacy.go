package assist

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/types"
)

// legacySignatures lists the forms of a function such as tex2D. It is nil for any other name.
func legacySignatures(name string) (signatures []Signature) {
	object, method := catalog.LookupLegacy(name)
	if method == nil {
		return nil
	}
	for _, overload := range method.Overloads {
		var params []Parameter
		for _, param := range overload.LegacyParams() {
			params = append(params, Parameter{Label: param.Label(), Doc: param.Doc})
		}
		signature := newSignature("float4 "+name, params)
		signature.Doc = method.Doc
		signature.accepts = func(i int, argument *types.Expr) bool {
			t := argument.Type
			if i > 0 {
				return t.IsNumeric()
			}
			// A plain sampler takes its shape from its use.
			return t.Kind == types.Sampler && (t.Name == "sampler" || strings.HasPrefix(t.Name, object.Name))
		}
		signatures = append(signatures, signature)
	}
	return signatures
}

func legacySampler(name string) *catalog.Object {
	objects := catalog.LegacyObjects()
	if i := slices.IndexFunc(objects, func(o *catalog.Object) bool { return o.Name == name }); i >= 0 {
		return objects[i]
	}
	return nil
}

// legacyRank puts tex2D and its kin with the other built-ins where FXC compiles the shader, and otherwise after them.
func (c *completer) legacyRank() rank {
	if c.unit.Program.Target().FXC() {
		return rankBuiltin
	}
	return rankRare
}

// packedW is the tokens of the last component of a float4 that is constructed in a call such as tex2Dlod, or nil.
// The other arguments that are packed have no place of their own in the text.
func packedW(call *types.TextureCall) []preprocess.Token {
	whole := call.Args[len(call.Args)-1].Args[0].Written()
	if whole.Op != types.OpConstruct || whole.Type.Width() != 4 || len(whole.Args) < 2 {
		return nil
	}
	if last := whole.Args[len(whole.Args)-1]; last.Type.Width() == 1 {
		return last.Tokens
	}
	return nil
}
