package lint

import (
	"cmp"
	"slices"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var unsetValue = &Rule{
	Name:     "unset-value",
	Summary:  "A value is used, or output, before anything has set it.",
	Severity: Error,
	Doc: `A local, a field of one and an out parameter start with no value. Many GPUs happen to give 0, so the bug shows
only on the others.

    Blend sum;
    for (uint i = 0; i < count; i++)
        sum.weight += weights[i];

| What is unset | Finding |
|---|---|
| An operand, a coordinate or a stored value, on every path | An error where the compiler rejects it, and otherwise a warning |
| A system value that a stage outputs, such as SV_Position | The same |
| What a loop adds to | A warning |
| The whole of any other output | A warning |
| An out parameter at an early return, if a caller ignores the result and reads it | A warning |

A value that only some paths set is not reported, since the same condition often guards its use.`,
	entry: func(p *entryPass) {
		if p.hasGuessedOptions() || p.lacksDeclarations() || p.anyBody(mayHideAssignment) {
			return
		}
		p.checkSkippedOutputs()
		settings := flow.SettingsOf(p.entry.Function.Body())
		if !slices.ContainsFunc(p.entry.Function.Params, settings.LeavesUnset) &&
			!p.anyBody(func(b *types.Body) bool { return flow.SettingsOf(b).MayReadUnset }) {
			return
		}
		// The quick run is shared with the other warnings, and unrolling can only clear a suspect or make it an error.
		if quick := p.Flow(p.entry, false); len(quick.UnsetReads())+len(quick.Unwritten()) > 0 {
			p.checkUnsetReads()
			p.checkUnwritten()
		}
	},
}

func mayHideAssignment(b *types.Body) bool {
	return b.Function != nil && (b.Partial || b.Vague || len(b.Errors) > 0 ||
		slices.ContainsFunc(b.Writes, func(target *types.Expr) bool { return target.Root().Op == types.OpConvert }))
}

// mayBeSetElsewhere reports whether text that an #if leaves out, for want of the build's macros, names a variable.
func (p *pass) mayBeSetElsewhere(s *types.Symbol, f *types.Function) bool {
	return !p.Stated && p.skipsWordIn(f, s.String())
}

// functionOf is the reached function that declares a local or a parameter.
func (p *entryPass) functionOf(s *types.Symbol) *types.Function {
	for _, reached := range p.reached[1:] {
		if slices.Contains(reached.Body.Locals, s) {
			return reached.Body.Function
		}
	}
	return p.entry.Function
}

func (p *entryPass) checkUnsetReads() {
	// One finding for each variable is enough, at a place that the compiler rejects if there is one.
	var chosen []flow.UnsetRead
	for _, read := range p.Flow(p.entry, true).UnsetReads() {
		i := slices.IndexFunc(chosen, func(other flow.UnsetRead) bool { return other.Variable == read.Variable })
		if i < 0 {
			chosen = append(chosen, read)
		} else if p.rejectsUnset(read) && !p.rejectsUnset(chosen[i]) {
			chosen[i] = read
		}
	}
	for _, read := range chosen {
		s := read.Variable
		if p.mayBeSetElsewhere(s, p.functionOf(s)) {
			continue
		}
		what := "'" + s.String() + "'"
		if s.Type.Kind != types.Scalar {
			what = "a part of " + what
		}
		verb := map[flow.UnsetUse]string{flow.UnsetAccumulated: "builds on", flow.UnsetStored: "stores"}[read.Use]
		d := p.report(read.Expr.Span(), "%s %s %s, which has not been set", quote(read.Expr), cmp.Or(verb, "uses"), what)
		d.note(placeOf(s), "%s is declared here without a value", s)
		if !p.rejectsUnset(read) || p.entry.Guessed {
			d.atMost(Warning)
		}
		if p.functionOf(s).Instance || s.Kind != types.LocalSymbol || s.Type.Kind == types.Array || s.Name.FromMacro() {
			continue
		}
		zero := " = 0"
		if s.Type.Kind == types.Struct {
			zero = " = (" + s.Type.String() + ")0"
		}
		d.fix(unsafe, "Start "+s.String()+" at 0", []Edit{{endOf(s.Name.Site()), zero}})
	}
}

func (p *entryPass) rejectsUnset(read flow.UnsetRead) bool {
	switch p.compilers() {
	case byDXIL:
		return read.Use >= flow.UnsetInArithmetic && !read.PastLongLoop && !p.target.SkipValidation && !p.target.Unoptimized
	case byFXC:
		return read.Use != flow.UnsetAccumulated && !read.PastLoop && read.Variable.Kind == types.LocalSymbol
	}
	return false
}

func (p *entryPass) checkUnwritten() {
	if !p.isCompiledAsWritten() {
		return
	}
	for _, output := range p.Flow(p.entry, true).Unwritten() {
		i := slices.IndexFunc(p.signature(), func(e element) bool { return e.output && e.symbol == output.Symbol })
		if i < 0 || p.signature()[i].labelled == nil || p.mayBeSetElsewhere(output.Symbol, p.entry.Function) {
			continue
		}
		e, what := &p.signature()[i], "never writes"
		var by compilers
		if e.isSystem() && !e.is("SV_Target") && e.point != builtin.HullPointOut && !p.target.Unoptimized {
			by = byDXILValidator
		}
		switch {
		case !output.Whole && by == 0:
			continue
		case !output.Whole:
			what = "does not write all of"
		case e.is("SV_Position") && p.entry.Stage == target.Vertex:
			by |= byFXC
		}
		const format = "%s %s %s, its %s"
		d := p.refuse(by, p.entrySpan(), format, p.entry.Function.Name(), what, e, e.labelled.Semantic)
		if !by.covers(p.compilers()) {
			d = p.report(p.entrySpan(), format, p.entry.Function.Name(), what, e, e.labelled.Semantic).atMost(Warning)
		}
		d.note(placeOf(e.symbol), "it is declared here")
	}
}

// checkSkippedOutputs finds a call that ignores whether its function has set an output, which is then read.
func (p *entryPass) checkSkippedOutputs() {
	for _, reached := range p.reached[1:] {
		for _, call := range reached.Body.Calls {
			f := call.Symbol.Function.Definition()
			if f == nil || call.Excluded || !slices.ContainsFunc(f.Params, isOutParameter) {
				continue
			}
			for _, skipped := range flow.SettingsOf(f.Body()).Skipped {
				p.checkSkippedOutput(reached.Body, call, skipped)
			}
		}
	}
}

func isOutParameter(s *types.Symbol) bool { return s.Qualifiers&(types.In|types.Out) == types.Out }

func (p *entryPass) checkSkippedOutput(caller *types.Body, call *types.Expr, skipped flow.SkippedOutput) {
	f, param := call.Symbol.Function.Definition(), skipped.Param
	i := int(param.Index)
	if f.HasThis() {
		i++
	}
	path := statementPath(caller.Block, call)
	if i >= len(call.Args) || len(path) < 2 || path[len(path)-1].Kind != types.StmtExpr || path[len(path)-1].Expr != call ||
		p.mayBeSetElsewhere(param, f) {
		return
	}
	use := nextMention(path, call.Args[i].Root().Symbol)
	if use == nil || slices.Contains(caller.Writes, use) {
		return
	}
	d := p.report(syntax.Span(skipped.Return.Tokens[:1]), "this return leaves the out parameter '%s' unset, and %s goes on to use it",
		param, caller.Function.Name()).atMost(Warning)
	d.note(call.Span(), "%s is called here; what %s held before is lost", f.Name(), quote(call.Args[i]))
	d.note(use.Span(), "it is used here")
	first := slices.IndexFunc(param.Tokens, func(t preprocess.Token) bool { return t.String() == "out" })
	if first >= 0 && len(types.Overloads(f.Symbol)) == 1 {
		d.fix(unsafe, "Make "+param.String()+" inout, to keep the caller's value", replaceToken(&param.Tokens[first], "inout"))
	}
}

// nextMention is where a variable is first named after the last statement of a path, in the same block. It may be nil.
func nextMention(path []*types.Stmt, s *types.Symbol) *types.Expr {
	siblings := path[len(path)-2].Children
	if s == nil || path[len(path)-2].Kind != types.StmtBlock {
		return nil
	}
	for _, next := range siblings[slices.Index(siblings, path[len(path)-1])+1:] {
		if mention := firstMention(next, s); mention != nil {
			return mention
		}
	}
	return nil
}
