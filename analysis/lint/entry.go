package lint

import (
	"fmt"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/needs"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// entryPass is a pass over what one entry point reaches.
type entryPass struct {
	*pass
	entry   *flow.Entry
	reached []*flow.Reached
	calls   []reachedCall // Those that resolve.
	// These are filled when first asked for.
	elements []element
	limited  []limitedCall
	traces   *flow.Tracer
	uniform  *flow.Uniformity
	// otherFlows holds the runs for a target that is not the program's, without and with unrolling.
	otherFlows map[bool]*flow.Result
}

type reachedCall struct {
	in *flow.Reached
	*types.TextureCall
}

// phase is when the compiler applies a rule to a call.
type phase uint8

const (
	// whenCalled is in any function that the entry point calls, whatever the conditions.
	whenCalled phase = iota
	// whenEmitted is the same, but not behind an if on a constant.
	whenEmitted
	// whenKept is only if the call survives inlining, unrolling and dead-code removal.
	whenKept
	// whenValidated is whenKept for a rule that -Vd turns off.
	whenValidated
)

// maxChainNotes bounds the notes for a chain of calls.
const maxChainNotes = 8

// reject reports an expression if the compiler gets to see it in a phase. It returns nil if it does not.
func (p *entryPass) reject(when phase, in *flow.Reached, e *types.Expr, span source.Span, format string, args ...any) *Diagnostic {
	calls, liveness := in.Calls(), flow.Live
	switch {
	case when == whenValidated && p.validatesDeadCode():
		if in.Excluded || e.Excluded {
			return nil
		}
	case when == whenEmitted && (in.Excluded || e.Excluded):
		return nil
	case when >= whenKept:
		var use *flow.Use
		if use, liveness = p.Flow(p.entry, true).Survivor(e, in.Body.Function); use != nil {
			calls = use.Calls()
		}
	}
	return p.rejectCopy(when, liveness, calls, span, fmt.Sprintf(format, args...))
}

func (p *entryPass) rejectCopy(when phase, liveness flow.Liveness, calls []flow.Call, span source.Span, message string) *Diagnostic {
	switch liveness {
	case flow.Dead:
		return nil
	case flow.MaybeLive:
		message += " (the compiler accepts this only if it can remove the call)"
	}
	d := p.report(span, "%s", message)
	if liveness != flow.Live || p.entry.Guessed || when == whenValidated && p.target.SkipValidation {
		d.atMost(Warning)
	}
	return p.noteChain(d, calls)
}

// noteChain adds the calls from the entry point down, innermost first.
func (p *entryPass) noteChain(d *Diagnostic, calls []flow.Call) *Diagnostic {
	for i, call := range calls {
		switch {
		case call.Caller == p.entry.Function:
			d.note(call.Expr.Span(), "called from %s", p.entryName())
		case i >= maxChainNotes:
		case call.Caller == nil:
			d.note(call.Expr.Span(), "called for the initial value of a global")
		default:
			d.note(call.Expr.Span(), "called from %s", call.Caller.Name())
		}
	}
	if p.entry.Reason != "" {
		d.note(p.entry.Function.Symbol.Name.Site(), "%s is taken to be a %s shader from %s",
			p.entry.Function.Name(), p.entry.Stage, p.entry.Reason)
	}
	return d
}

func (p *entryPass) entryName() string {
	switch name := p.entry.Function.Name(); {
	case p.entry.PatchConstant:
		return "patch-constant function " + name
	case p.entry.Stage == target.NoStage:
		return "exported function " + name
	default:
		return fmt.Sprintf("%s entry point %s", p.entry.Stage, name)
	}
}

// Flow runs the entry point for the pass's target, once for each precision.
func (p *entryPass) Flow(entry *flow.Entry, precise bool) *flow.Result {
	if p.otherFlows == nil {
		return p.Unit.Flow(entry, precise)
	}
	if p.otherFlows[precise] == nil {
		p.otherFlows[precise] = flow.AnalyzeFor(p.target, p.Program, entry, precise)
	}
	return p.otherFlows[precise]
}

// uniformity clears most candidates of a hazard, so that the entry point need not be inlined.
func (p *entryPass) uniformity() *flow.Uniformity {
	if p.uniform == nil {
		p.uniform = flow.UniformityOf(p.entry, p.reached)
	}
	return p.uniform
}

// tracer follows values back within what the entry point reaches.
func (p *entryPass) tracer() *flow.Tracer {
	if p.traces == nil {
		p.traces = &flow.Tracer{Reached: p.reached}
	}
	return p.traces
}

func (p *entryPass) site() needs.Site { return needs.Site{Target: p.target, Entry: p.entry} }

// forFXC reports whether the entry point is compiled to DXBC.
func (p *entryPass) forFXC() bool { return p.site().FXC() }

// forDXIL reports whether the entry point is compiled to DXIL.
func (p *entryPass) forDXIL() bool { return p.site().DXIL() }

// liveCopies lists the copies of an expression that the compiler may keep, the sure ones first.
func (p *entryPass) liveCopies(e *types.Expr, precise bool) []*flow.Use {
	var sure, unsure []*flow.Use
	for _, use := range p.Flow(p.entry, precise).Uses(e) {
		switch use.Liveness() {
		case flow.Live:
			sure = append(sure, use)
		case flow.MaybeLive:
			unsure = append(unsure, use)
		}
	}
	return append(sure, unsure...)
}

// anyBody reports whether something holds for a body that the entry point reaches.
func (p *entryPass) anyBody(holds func(*types.Body) bool) bool {
	for _, reached := range p.reached {
		if holds(reached.Body) {
			return true
		}
	}
	return false
}

// callName names a call in a sentence.
func callName(call *types.TextureCall) string {
	if call.Name != nil {
		return call.Name.String()
	}
	return "a subscript of " + call.Object.Name
}

// noteDeclaration points at the variable that an expression names, if it does.
func noteDeclaration(d *Diagnostic, e *types.Expr) *Diagnostic {
	for e.Op == types.OpIndex {
		e = e.Args[0]
	}
	if s := e.Symbol; s != nil && s.IsVariable() && s.Name != nil {
		d.note(s.Name.Site(), "%s is declared as %s", s, s.Type)
	}
	return d
}

func spanOf(f *types.Fault) source.Span { return syntax.Span(f.Tokens) }
