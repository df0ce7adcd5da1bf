package lint

import (
	"slices"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// compilers is a set of the compilers and back ends that reject something.
type compilers uint8

const (
	byDXIL compilers = 1 << iota
	bySPIRV
	byFXC  // For models 4 and 5.
	byFXC9 // For the Direct3D 9 profiles.
	// The validators run after their back ends, unless -Vd is given.
	byDXILValidator
	bySPIRVValidator

	byDXC        = byDXIL | bySPIRV
	byAnyFXC     = byFXC | byFXC9
	byAll        = byDXC | byAnyFXC
	byValidators = byDXILValidator | bySPIRVValidator
)

// compilers is those that may build the shader.
func (p *pass) compilers() compilers {
	switch {
	case p.target.SPIRV:
		return bySPIRV
	case p.Program.Only(types.DXC):
		return byDXIL
	case !p.Program.Only(types.FXC):
		return byAll
	case p.target.Model < target.Model40:
		return byFXC9
	}
	return byFXC
}

// compilers leaves out those that lack the entry point's stage.
func (p *entryPass) compilers() compilers {
	all := p.pass.compilers()
	if all != byAll {
		return all
	}
	switch p.entry.Stage {
	case target.Vertex, target.Pixel:
		return all
	case target.Geometry, target.Hull, target.Domain, target.Compute:
		return all &^ byFXC9
	}
	return byDXC
}

// covers reports whether each of the possible compilers is in the set, or has its validator there.
func (set compilers) covers(possible compilers) bool {
	if set&byDXILValidator != 0 {
		set |= byDXIL
	}
	if set&bySPIRVValidator != 0 {
		set |= bySPIRV
	}
	return possible&^set == 0
}

// refuse reports a mistake if every compiler that may build the shader is in a set, and otherwise returns nil.
func (p *pass) refuse(by compilers, span source.Span, format string, args ...any) *Diagnostic {
	return p.refuseAmong(p.compilers(), by, span, format, args...)
}

func (p *pass) refuseAmong(possible, by compilers, span source.Span, format string, args ...any) *Diagnostic {
	if !by.covers(possible) {
		return nil
	}
	d := p.report(span, format, args...)
	if p.target.SkipValidation && possible&^by != 0 {
		d.atMost(Warning)
	}
	return d
}

// refuse is for a mistake that holds only if the function is compiled, as it stands, as an entry point of its stage.
func (p *entryPass) refuse(by compilers, span source.Span, format string, args ...any) *Diagnostic {
	if !by.covers(p.compilers()) || !p.isCompiledAsWritten() {
		return nil
	}
	return p.noteChain(p.refuseAmong(p.compilers(), by, span, format, args...), nil)
}

// isCompiled reports whether an entry point calls a function, other than behind a constant that is false.
func (p *pass) isCompiled(f *types.Function) bool {
	if p.compiled == nil && !p.SkipEntries {
		p.compiled = map[*types.Function]bool{}
		for _, entry := range p.Entries {
			for _, reached := range flow.Reach(p.Program, entry) {
				p.compiled[reached.Body.Function] = p.compiled[reached.Body.Function] || !reached.Excluded
			}
		}
	}
	return p.compiled[f]
}

// isCompiledAsWritten is false for a guess, for what a host wraps, and for a helper that merely has an entry point's attribute.
func (p *entryPass) isCompiledAsWritten() bool {
	if p.entry.Guessed || p.Plan.Partial && !p.Stated || p.Plan.Host != nil && p.Plan.Host.Wraps {
		return false
	}
	if p.entry.Reason == "" {
		return true
	}
	for _, decl := range p.Program.Decls() {
		if decl.HasBody() && callsByName(decl.Tokens[len(decl.HeadTokens()):], p.entry.Function.Symbol.Name.Name) {
			p.raised++ // The memo does not see the callers.
			return false
		}
	}
	return true
}

func callsByName(body []preprocess.Token, name preprocess.Name) bool {
	for i := 1; i < len(body); i++ {
		if body[i].Name == '(' && body[i-1].Name == name {
			return true
		}
	}
	return false
}

// hasGuessedOptions reports whether the build's macros were picked to enter branches, and so may never be given together.
func (p *pass) hasGuessedOptions() bool { return p.Plan.Options != nil }

// mayBeSwitchedOff reports whether a macro that the real build sets for this stage may take away the calls that lead to a function.
func (p *entryPass) mayBeSwitchedOff(in *flow.Reached) bool {
	if p.hasGuessedOptions() {
		return true
	}
	functions := []*types.Function{in.Body.Function}
	for _, call := range in.Calls() {
		functions = append(functions, call.Caller)
	}
	return !p.Stated && slices.ContainsFunc(functions, func(f *types.Function) bool {
		return f != nil && len(p.skippedNear(syntax.Span(f.Symbol.Tokens), nearbyBytes)) > 0
	})
}

// nearbyBytes reaches the other branch of an #if around a whole definition.
const nearbyBytes = 40

// lacksDeclarations reports whether a name that is not found, or that means nothing to us, may come from text that was not read.
func (p *pass) lacksDeclarations() bool { return p.lacksText() || p.Program.Incomplete() }

// placeOf is a symbol's name, or its whole declaration if it has none.
func placeOf(s *types.Symbol) source.Span {
	if s.Name != nil {
		return s.Name.Site()
	}
	return syntax.Span(s.Tokens)
}

func attributeSpan(a *types.Attribute) source.Span { return syntax.Span(a.Tokens) }

// objectName is the name of a built-in type that is no texture or sampler, or "".
func objectName(t *types.Type) string {
	if t.Kind != types.Object {
		return ""
	}
	return t.Object.Name
}

// holdsType reports whether a test passes for a type, for the element of an array, or for any field of a struct at any depth.
func holdsType(t *types.Type, test func(*types.Type) bool) bool {
	var seen map[*types.Record]bool
	var visit func(*types.Type) bool
	visit = func(t *types.Type) bool {
		if t = t.Innermost(); t.Kind != types.Struct {
			return test(t)
		}
		for _, field := range t.Record.Fields {
			if inner := field.Type.Innermost(); inner.Kind == types.Struct {
				if seen[inner.Record] {
					continue
				}
				if seen == nil {
					seen = map[*types.Record]bool{}
				}
				seen[inner.Record] = true
			}
			if visit(field.Type) {
				return true
			}
		}
		return false
	}
	return visit(t)
}

// eachStatement visits a statement, which may be nil, and all inside it.
func eachStatement(s *types.Stmt, visit func(*types.Stmt)) {
	if s == nil {
		return
	}
	visit(s)
	for _, child := range s.Children {
		eachStatement(child, visit)
	}
}
