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

// mayLackNames reports whether something that we cannot see may declare a name here.
func (c *checker) mayLackNames() bool { return c.incomplete || c.unsure || c.scope.mayHideNames() }

// mayLackOverloads reports whether something that we cannot see may declare a function.
func (c *checker) mayLackOverloads() bool { return c.incomplete || c.scope.mayHideNames() }

// undeclared records a name that was not found, and reports whether it did. It does not if something that
// we cannot see may declare the name.
func (c *checker) undeclared(kind FaultKind, n named, tokens []preprocess.Token) bool {
	// In the head of a template, a name that is not found only takes the template out of the running.
	isSubstituting := c.depth > 0 && c.function == nil
	switch {
	case n.namespace == "vk" && !c.options.Target.SPIRV && n.scope == nil && !c.incomplete:
		c.fault(&Fault{Kind: VulkanOnly, Tokens: tokens})
		return false
	case n.lost, n.namespace != "", c.mayLackNames(), isSubstituting, n.scope.mayHideNames(), strings.HasPrefix(n.text(), "__"):
		return false
	}
	f := &Fault{Kind: kind, Tokens: tokens, Called: n.called}
	if c.mistakes() < maxSuggestions {
		f.Nearest, _ = spelling.Nearest(n.text(), c.namesLike(n, kind == UndeclaredType))
	}
	c.fault(f)
	return true
}

// mistakes counts the undeclared names that the body has so far.
func (c *checker) mistakes() (count int) {
	for _, f := range c.body.Faults[max(0, len(c.body.Faults)-8*maxSuggestions):] {
		if f.Kind == UndeclaredName || f.Kind == UndeclaredType {
			count++
		}
	}
	return count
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
		return append(names, builtinNames(true)...)
	case n.called:
		return slices.Concat(names, builtinNames(false), builtinNames(true))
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
	if n.lost || t.Record.partial || !t.Record.defined || c.incomplete || c.unsure {
		return false
	}
	var names []string
	c.eachMember(t.Record.scope, spelling.Sieve(n.text()), func(s *Symbol) {
		if fitsUse(s, n.called) {
			names = append(names, s.String())
		}
	})
	nearest, _ := spelling.Nearest(n.text(), names)
	c.fault(&Fault{Kind: UndeclaredMember, Tokens: oneToken(n.token), From: t, Nearest: nearest, Called: n.called})
	return true
}
