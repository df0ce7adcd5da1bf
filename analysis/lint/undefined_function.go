package lint

import (
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var undefinedFunction = &Rule{
	Name:     "undefined-function",
	Summary:  "A function is declared and called, but has no body.",
	Severity: Error,
	Doc: `Often the definition's parameters differ from the declaration's, which makes it another overload.

A DXIL library may leave a function for the linker, and an engine may add the body to the text. So this needs a stated
target that is no such library.`,
	entry: func(p *entryPass) {
		if !p.Stated || p.lacksDeclarations() || p.hasGuessedOptions() || p.target.Stage == target.Library && !p.target.SPIRV {
			return
		}
		when := whenValidated
		if p.target.SPIRV {
			when = whenEmitted
		}
		for _, reached := range p.reached {
			for _, call := range reached.Body.Calls {
				f := call.Symbol.Function
				if f.Definition() != nil || !needsBody(f) {
					continue
				}
				d := p.reject(when, reached, call, call.Span(), "%s is declared but never defined", f.Name())
				d.note(placeOf(f.Symbol), "it is declared here")
				for _, other := range types.Overloads(f.Symbol) {
					if other.HasBody() {
						d.note(placeOf(other.Symbol), "this one has a body, but other parameters")
					}
				}
			}
		}
	},
}

// needsBody is false for inline SPIR-V, and for what an interface declares.
func needsBody(f *types.Function) bool {
	isInterface := f.Owner != nil && len(f.Owner.Symbol.Tokens) > 0 && f.Owner.Symbol.Tokens[0].String() == "interface"
	return !isInterface && !f.Broken() && f.Symbol.Attribute("vk::ext_instruction") == nil && f.Symbol.Attribute("vk::ext_type_def") == nil
}
