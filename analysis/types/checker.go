package types

import (
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/internal/pages"
	"hlsl-lsp/internal/spelling"
)

// checker reads one function, or the declarations outside functions.
type checker struct {
	*Program
	body     *Body
	function *Function
	scope    *Scope
	order    int32
	depth    int // Of template instantiation.
	parent   *Symbol

	locals []*Symbol
	// leaked holds the counters of finished for loops, which HLSL before 2021 keeps in scope.
	leaked []*Symbol
	block  []preprocess.Token

	branches int  // How many conditions and loops enclose the place being read.
	exited   bool // An earlier return stood under one.
	excluded bool
	unsure   bool // Declarations may have been left out of this function.
	// incomplete says that text is missing, or did not parse, before the place being read.
	incomplete bool
}

// slabs hands out the small objects of a typed tree in batches.
type slabs struct {
	exprs        []Expr
	stmts        []Stmt
	symbols      []Symbol
	exprRefs     []*Expr
	builtinCalls []BuiltinCall
}

var (
	exprPool   pages.Pool[Expr]
	symbolPool pages.Pool[Symbol]
)

// take cuts objects from a slab. The pool may be nil. A batch is about as much as a short function needs.
func take[T any](slab *[]T, pool *pages.Pool[T], count, batch int) []T {
	if len(*slab) < count {
		*slab = pool.Make(max(count, batch))
	}
	taken := (*slab)[:count:count]
	*slab = (*slab)[count:]
	return taken
}

func (c *checker) newExpr(op Op, t *Type, n syntax.Node, args ...*Expr) *Expr {
	e := &take(&c.exprs, &exprPool, 1, 64)[0]
	e.Op, e.Type, e.Tokens = op, t, n.Tokens()
	e.Guarded, e.Excluded = c.branches > 0 || c.exited, c.excluded
	if len(args) > 0 {
		e.Args = take(&c.exprRefs, nil, len(args), 128)
		copy(e.Args, args)
	}
	return e
}

// unknown stands for an expression that is not understood.
func (c *checker) unknown(n syntax.Node, parts ...*Expr) *Expr {
	c.body.Vague = true
	return c.newExpr(OpUnknown, unknownType, n, parts...)
}

func (c *checker) newStmt(kind StmtKind, n syntax.Node) *Stmt {
	s := &take(&c.stmts, nil, 1, 16)[0]
	s.Kind, s.Tokens = kind, n.Tokens()
	return s
}

func (p *Program) symbolAt(kind SymbolKind, name *preprocess.Token, tokens []preprocess.Token, order int32) *Symbol {
	s := &take(&p.symbols, &symbolPool, 1, 16)[0]
	s.Kind, s.Name, s.Tokens, s.order = kind, name, tokens, order
	s.Type, s.Annotations = unknownType, noAnnotations
	return s
}

func (c *checker) newSymbol(kind SymbolKind, name *preprocess.Token, tokens []preprocess.Token) *Symbol {
	order := c.order
	if order == anyOrder {
		order = 0
	}
	s := c.symbolAt(kind, name, tokens, order)
	if c.function == nil {
		if s.Parent = c.parent; s.Parent == nil {
			s.Parent = c.scope.owner
		}
	}
	return s
}

// declare makes a symbol visible from here on.
func (c *checker) declare(s *Symbol) {
	if s.Name == nil {
		return
	}
	c.refer(s.Name, s)
	if c.function != nil {
		s.visible = c.block
		c.locals = append(c.locals, s)
		return
	}
	c.scope.add(s)
	if c.body == c.Globals && c.depth == 0 {
		c.Declared = append(c.Declared, s)
	}
	if s.Type.Innermost().Kind == Texture && c.body == c.Globals && c.depth == 0 {
		c.textureNames.add(s.Name.Name, c.order)
	}
}

func (c *checker) refer(token *preprocess.Token, s *Symbol) {
	if c.options.Index {
		c.body.References = append(c.body.References, Reference{Token: token, Symbol: s})
	}
}

func (c *checker) fault(f *Fault) { c.body.Faults = append(c.body.Faults, f) }

func (c *checker) syntaxError(e *syntax.Error) {
	if e == nil {
		return
	}
	c.body.Errors = append(c.body.Errors, e)
	if c.body == c.Globals {
		c.noteBroken()
	} else {
		c.unsure = true
	}
}

// maxSuggestions bounds the search for near names in a body that is full of unknown ones.
const maxSuggestions = 8

// undeclared records a name that was not found, unless something that we cannot see may declare it.
func (c *checker) undeclared(kind FaultKind, n named, tokens []preprocess.Token) {
	switch {
	case n.namespace == "vk" && !c.options.Target.SPIRV && n.scope == nil && !c.incomplete:
		c.fault(&Fault{Kind: VulkanOnly, Tokens: tokens})
	case n.lost, n.namespace != "", c.incomplete, c.unsure, c.depth > 0, c.scope.mayHideNames(), n.scope.mayHideNames():
	case len(n.text()) > 1 && n.text()[:2] == "__":
	default:
		f := &Fault{Kind: kind, Tokens: tokens}
		if len(c.body.Faults) < maxSuggestions {
			f.Nearest, _ = spelling.Nearest(n.text(), c.namesLike(n, kind == UndeclaredType))
		}
		c.fault(f)
	}
}

func (c *checker) namesLike(n named, wantType bool) []string {
	var names []string
	mayBeNear := spelling.Sieve(n.text())
	add := func(s *Symbol) {
		if namesType(s) == wantType {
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
	return append(names, builtinNames(wantType)...)
}
