package language

import (
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var undefinedFunction = &lint.Rule{
	Name:     "undefined-function",
	Summary:  "A function is declared and called, but has no body.",
	Severity: lint.Error,
	Doc: `Often the definition's parameters differ from the declaration's, which makes it another overload.

A DXIL library may leave a function for the linker, and an engine may add the body to the text. So this needs a stated
target that is no such library.`,
	Entry: func(p *lint.EntryPass) {
		if !p.Stated || p.LacksDeclarations() || p.HasGuessedOptions() || p.Target.Stage == target.Library && !p.Target.SPIRV {
			return
		}
		when := lint.WhenValidated
		if p.Target.SPIRV {
			when = lint.WhenEmitted
		}
		for _, reached := range p.Reached {
			for _, call := range reached.Body.Calls {
				f := call.Symbol.Function
				if f.Definition() != nil || !needsBody(f) {
					continue
				}
				d := p.Reject(when, reached, call, call.Span(), "%s is declared but never defined", f.Name())
				d.Note(lint.PlaceOf(f.Symbol), "it is declared here")
				for _, other := range types.Overloads(f.Symbol) {
					if other.HasBody() {
						d.Note(lint.PlaceOf(other.Symbol), "this one has a body, but other parameters")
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
