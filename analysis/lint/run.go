package lint

import (
	"context"
	"fmt"
	"slices"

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

// pass is the state of one run of the rules.
type pass struct {
	*unit.Unit
	Options
	target *target.Target
	active []*Rule
	rule   *Rule
	body   *types.Body // The one being checked.
	found  []*Diagnostic
	// checked holds whether each body that was looked at is clean, and whole the functions of those not skimmed.
	checked map[*types.Body]bool
	whole   map[*types.Function]*types.Body
	// raised counts the facts that any rule might report, whether or not one did.
	raised  int
	omitted int
	doubt   doubt
	// pragmas are those that turn warnings on and off, read when first needed.
	pragmas []warningPragma
}

// Run applies the rules. The findings are in no particular order, and are cut short if ctx ends.
func Run(ctx context.Context, s *unit.Unit, options Options) []*Diagnostic {
	p := &pass{Unit: s, Options: options, target: s.Program.Target(), checked: map[*types.Body]bool{}}
	p.whole = map[*types.Function]*types.Body{}
	for _, rule := range rules {
		if p.Runs(rule) {
			p.active = append(p.active, rule)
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
	p.checkRest(ctx)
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
		p.whole[reached.Body.Function] = reached.Body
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
func (p *pass) checkRest(ctx context.Context) {
	decls, salt := p.Program.Decls(), p.circumstances()
	shared, sharedKey := p.Program.Shared()
	sharedKey = syntax.Mix(sharedKey, salt)
	if p.Focus != p.Main.ID {
		sharedKey = syntax.Mix(sharedKey, uint64(p.Focus))
	}
	first := 0
	if p.Memo.has(sharedKey) {
		first = shared
	}
	var clean []uint64
	sharedIsClean := first < shared
	for i := first; i < len(decls); i++ {
		if ctx.Err() != nil {
			return
		}
		whole := decls[i].File == p.Focus
		key := syntax.Mix(p.Program.Fingerprint(i), salt)
		if whole {
			key = syntax.Mix(p.Program.Fingerprint(i), ^salt)
		}
		if decls[i].Kind != syntax.Function || p.Memo.has(key) {
			continue
		}
		if !whole && !p.Program.MentionsTexture(decls[i].Tokens, i) || p.checkFunction(p.Program.FunctionAt(i), whole) {
			clean = append(clean, key)
		} else if i < shared {
			sharedIsClean = false
		}
	}
	if sharedIsClean {
		clean = append(clean, sharedKey)
	}
	p.Memo.add(clean)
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
	case whole || p.whole[f] != nil:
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
	p.body = body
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
