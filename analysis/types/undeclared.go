package types

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/internal/spelling"
)

// maxSuggestions bounds the search for near names in a body that is full of unknown ones.
const maxSuggestions = 8

// mayLackName reports whether something that we cannot see may declare a name here.
func (c *checker) mayLackName(name preprocess.Name) bool {
	return c.unsure || c.mayLackLocals || c.mayLackOverloads(name)
}

// mayLackOverloads reports whether something that we cannot see may declare a function.
func (c *checker) mayLackOverloads(name preprocess.Name) bool {
	return c.incomplete || c.scope.mayHideNames() || c.isLost(name)
}

// undeclared records a name that was not found, and reports whether that is surely a mistake. If something that we
// cannot see may declare the name, it records only what looks like a slip in a local's name.
func (c *checker) undeclared(kind FaultKind, n named, tokens []preprocess.Token) bool {
	f := &Fault{Kind: kind, Tokens: tokens, Called: n.called}
	switch {
	case n.namespace == "vk" && !c.options.Target.SPIRV && n.scope == nil && !c.incomplete:
		c.fault(&Fault{Kind: VulkanOnly, Tokens: tokens})
		return false
	case n.lost, n.namespace != "", c.unsure, c.substituting, c.isLost(n.token.Name), strings.HasPrefix(n.text(), "__"):
		return false
	case c.mayLackName(n.token.Name) || n.scope.mayHideNames():
		if f.Symbol = c.localLike(n); f.Symbol != nil && kind == UndeclaredName {
			f.Nearest, f.Unsure = f.Symbol.String(), true
			c.fault(f)
		}
		return false
	}
	if f.Symbol = c.localLike(n); f.Symbol != nil && kind == UndeclaredName {
		f.Nearest = f.Symbol.String()
	} else if c.searches++; c.searches <= maxSuggestions {
		f.Symbol = nil
		f.Nearest, _ = spelling.Nearest(n.text(), c.namesLike(n, kind == UndeclaredType))
	}
	c.fault(f)
	return true
}

// localLike finds a local variable of which a name is surely a misspelling.
func (c *checker) localLike(n named) *Symbol {
	for _, local := range slices.Backward(c.locals) {
		if local.IsVariable() && !n.called && !n.qualified && spelling.IsSlip(n.text(), local.String()) {
			return local
		}
	}
	return nil
}

func (c *checker) undeclaredExpr(n syntax.Node, found named) *Expr {
	if c.undeclared(UndeclaredName, found, n.Tokens()) {
		return c.invalid(n)
	}
	return c.unknown(n)
}

// namesLike lists names that could stand where one was not found: a type, what can be called, or a variable.
func (c *checker) namesLike(n named, wantType bool) []string {
	var names []string
	mayBeNear := spelling.Sieve(n.text())
	add := func(s *Symbol) {
		if wantType && namesType(s) || !wantType && fitsUse(s, n.called) {
			names = append(names, s.String())
		}
	}
	if n.qualified {
		c.eachMember(n.scope, mayBeNear, add)
		return names
	}
	for _, local := range c.locals {
		add(local)
	}
	for s := c.scope; s != nil; s = s.parent {
		c.eachMember(s, mayBeNear, add)
	}
	switch {
	case wantType:
		return slices.Concat(names, builtinTypeNames(), []string{"return", "else"})
	case n.called:
		return slices.Concat(names, intrinsicNames(), builtinTypeNames())
	}
	return names
}

func fitsUse(s *Symbol, called bool) bool {
	if called {
		return s.Kind == FunctionSymbol
	}
	return s.IsVariable()
}

// noMember records a member that a struct lacks, and reports whether it did.
func (c *checker) noMember(t *Type, n named) bool {
	if n.lost || !t.Record.defined || c.unsure || c.isLost(n.token.Name) {
		return false
	}
	var names []string
	c.eachMember(t.Record.scope, spelling.Sieve(n.text()), func(s *Symbol) {
		if fitsUse(s, n.called) {
			names = append(names, s.String())
		}
	})
	nearest, _ := spelling.Nearest(n.text(), names)
	// A macro that we lack may add a member, or rename one.
	unsure := t.Record.partial || c.incomplete
	if !unsure || spelling.IsSlip(n.text(), nearest) {
		c.fault(&Fault{Kind: UndeclaredMember, Tokens: oneToken(n.token), From: t, Nearest: nearest, Called: n.called, Unsure: unsure})
	}
	return !unsure
}
