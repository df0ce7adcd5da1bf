package lint

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// Options says which rules run, and what they may skip.
type Options struct {
	// Runs reports whether a rule is on.
	Runs func(*Rule) bool
	Memo *Memo
}

// Memo remembers the functions in which nothing was found, across shaders and edits. It is safe for concurrent use.
type Memo struct {
	mutex      sync.RWMutex
	fresh, old map[uint64]struct{}
}

const memoGeneration = 1 << 16

func (m *Memo) has(key uint64) bool {
	_, found := m.fresh[key]
	if !found {
		_, found = m.old[key]
	}
	return found
}

func (m *Memo) add(keys []uint64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.fresh == nil || len(m.fresh) > memoGeneration {
		m.old, m.fresh = m.fresh, map[uint64]struct{}{}
	}
	for _, key := range keys {
		m.fresh[key] = struct{}{}
	}
}

// pass is the state of one run of the rules.
type pass struct {
	*unit.Unit
	Options
	target  *target.Target
	active  []*Rule
	rule    *Rule
	found   []*Diagnostic
	checked map[*types.Body]bool
	// raised counts the facts that any rule might report, whether or not one did.
	raised  int
	omitted int
	doubt   doubt
}

// Run applies the rules. The findings are in no particular order, and are cut short if ctx ends.
func Run(ctx context.Context, s *unit.Unit, options Options) []*Diagnostic {
	p := &pass{Unit: s, Options: options, target: s.Program.Target(), checked: map[*types.Body]bool{}}
	salt := uint64(0)
	for i, rule := range rules {
		if p.Runs(rule) {
			p.active, salt = append(p.active, rule), salt|1<<i
		}
	}
	for _, p.rule = range p.active {
		if p.rule.shader != nil {
			p.rule.shader(p)
		}
	}
	p.check(s.Program.Globals, nil)
	for _, entry := range s.Entries {
		if ctx.Err() != nil {
			return p.found
		}
		p.checkEntry(entry)
	}
	p.checkRest(ctx, p.Memo, salt)
	p.settleDoubt()
	if p.omitted > 0 {
		p.found = append(p.found, &Diagnostic{
			Rule: limitReached, Severity: Warning, Span: source.Span{File: s.Main.ID},
			Message: fmt.Sprintf("the limit of %d findings for one shader is reached, and %d more are left out", MaxFindings, p.omitted),
		})
	}
	return p.found
}

func (p *pass) checkEntry(entry *flow.Entry) {
	e := &entryPass{pass: p, entry: entry, reached: flow.Reach(p.Program, entry)}
	for _, reached := range e.reached {
		p.check(reached.Body, nil)
		for _, call := range reached.Body.Textures {
			if call.Overload != nil {
				e.calls = append(e.calls, reachedCall{reached, call})
			}
		}
	}
	for _, p.rule = range p.active {
		if p.rule.entry != nil {
			p.rule.entry(e)
		}
	}
}

// checkRest checks the functions that no entry point reaches: all of the file in focus, and elsewhere
// what concerns textures.
func (p *pass) checkRest(ctx context.Context, memo *Memo, salt uint64) {
	decls := p.Program.Decls()
	key := func(i int) uint64 {
		if decls[i].File == p.Focus {
			return syntax.Mix(p.Program.Fingerprint(i), ^salt)
		}
		return syntax.Mix(p.Program.Fingerprint(i), salt)
	}
	shared, sharedKey := p.Program.Shared()
	sharedKey = syntax.Mix(sharedKey, salt)
	if p.Focus != p.Main.ID {
		sharedKey = syntax.Mix(sharedKey, uint64(p.Focus))
	}
	var pending []int
	memo.mutex.RLock()
	first := 0
	if memo.has(sharedKey) {
		first = shared
	}
	for i := first; i < len(decls); i++ {
		if decls[i].Kind == syntax.Function && !memo.has(key(i)) {
			pending = append(pending, i)
		}
	}
	memo.mutex.RUnlock()

	var clean []uint64
	sharedIsClean := first < shared
	for _, i := range pending {
		if ctx.Err() != nil {
			return
		}
		whole := decls[i].File == p.Focus
		if !whole && !p.Program.MentionsTexture(decls[i].Tokens) || p.checkFunction(p.Program.FunctionAt(i), whole) {
			clean = append(clean, key(i))
		} else if i < shared {
			sharedIsClean = false
		}
	}
	if sharedIsClean {
		clean = append(clean, sharedKey)
	}
	if len(clean) > 0 {
		memo.add(clean)
	}
	for _, method := range p.Program.Methods {
		if whole := p.inFocus(method.Symbol.Tokens); whole || method.MentionsTexture() {
			p.checkFunction(method, whole)
		}
	}
}

func (p *pass) inFocus(tokens []preprocess.Token) bool { return tokens[0].Site().File == p.Focus }

func (p *pass) checkFunction(f *types.Function, whole bool) (clean bool) {
	switch {
	case f == nil:
		return true
	case whole:
		return p.check(f.Body(), nil)
	}
	return p.check(f.Skim(), nil)
}

// check runs the rules on a body and on the template instances that it calls. via is the call that made an instance.
func (p *pass) check(body *types.Body, via *types.Expr) (clean bool) {
	if clean, done := p.checked[body]; done {
		return clean
	}
	p.checked[body] = true
	first, raised := len(p.found), p.raised
	for _, p.rule = range p.active {
		if p.rule.body != nil {
			p.rule.body(p, body)
		}
	}
	if via != nil {
		for _, d := range p.found[first:] {
			d.note(via.Span(), "in %s, called here", body.Function.Name())
		}
	}
	clean = raised == p.raised && len(body.Faults)+len(body.Errors) == 0
	for _, call := range body.Calls {
		if f := call.Symbol.Function.Definition(); f != nil && f.Instance {
			clean = p.check(f.Body(), call) && clean
		}
	}
	p.checked[body] = clean
	return clean
}

// MaxFindings is the most findings that one shader gives.
const MaxFindings = 2000

// report makes a finding of the current rule. It returns nil for a repeat, and past MaxFindings.
func (p *pass) report(span source.Span, format string, args ...any) *Diagnostic {
	p.raised++
	if span.File == 0 {
		span = source.Span{File: p.Main.ID}
	}
	d := &Diagnostic{Rule: p.rule, Severity: p.rule.Severity, Span: span, Message: shorten(fmt.Sprintf(format, args...))}
	if len(p.found) == MaxFindings {
		p.omitted++
		return nil
	}
	if slices.ContainsFunc(p.found, func(other *Diagnostic) bool {
		return other.Span == span && other.Rule == d.Rule && other.Message == d.Message
	}) {
		return nil
	}
	p.found = append(p.found, d)
	return d
}

// faults visits a body's faults of some kinds.
func faults(body *types.Body, visit func(*types.Fault), kinds ...types.FaultKind) {
	for _, f := range body.Faults {
		if slices.Contains(kinds, f.Kind) {
			visit(f)
		}
	}
}

// resolvedCalls adapts a check of each texture call that has an overload.
func resolvedCalls(check func(*pass, *types.TextureCall)) func(*pass, *types.Body) {
	return func(p *pass, body *types.Body) {
		for _, call := range body.Textures {
			if call.Overload != nil {
				check(p, call)
			}
		}
	}
}
