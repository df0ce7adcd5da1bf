package types

import (
	"slices"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/treesitter"
)

func (c *checker) callArguments(n syntax.Node) []*Expr {
	list := n.Child(treesitter.FieldArguments)
	args := take(&c.exprRefs, nil, list.Count(), 128)[:0]
	for arg := range list.Children() {
		args = append(args, c.expr(arg))
	}
	return args
}

func (c *checker) call(n syntax.Node) *Expr {
	callee := n.Child(treesitter.FieldFunction)
	switch {
	case callee.Kind() == treesitter.KindMemberExpression:
		return c.methodCall(n, callee)
	case callee.Kind() == treesitter.KindPrimitiveType || callee.Kind() == treesitter.KindDependentType:
		return c.construct(n, c.typeOf(callee), c.callArguments(n))
	case !isName(callee):
		return c.callValue(n, c.expr(callee))
	}
	found := c.name(callee, nil)
	if found.symbol != nil && found.symbol.IsVariable() && found.symbol.Type.Kind == Struct {
		return c.callValue(n, c.expr(callee))
	}
	args := c.callArguments(n)
	intrinsic := c.intrinsicNamed(found)
	if intrinsic == nil {
		if t := c.namedType(found); t != nil {
			return c.construct(n, t, args)
		}
	}
	candidates := c.candidates(found, args)
	if intrinsic != nil && !c.prefersOwn(found, candidates, intrinsic, args) {
		return c.intrinsicCall(n, found.token, intrinsic, args)
	}
	if len(candidates) == 0 && found.symbol == nil {
		c.undeclared(UndeclaredName, found, nameTokens(callee))
	}
	return c.userCall(n, found, candidates, nil, args)
}

// callValue calls an object that has an operator().
func (c *checker) callValue(n syntax.Node, object *Expr) *Expr {
	args := c.callArguments(n)
	if object.Type.Kind != Struct {
		return c.unknown(n, append([]*Expr{object}, args...)...)
	}
	return c.operatorCall(n, openParen, object, args...)
}

func (c *checker) construct(n syntax.Node, t *Type, args []*Expr) *Expr {
	if t.Kind == Unknown {
		return c.unknown(n, args...)
	}
	if len(args) == 1 && (t.Kind == Scalar || !t.IsNumeric() || args[0].Type.Kind == Scalar) {
		return c.cast(n, args[0], t)
	}
	e := c.newExpr(OpConstruct, t, n)
	e.Args = args
	if given := leavesOf(args); given > 0 && given != t.Width() && t.Kind == Vector && slices.ContainsFunc(args, isTextureResult) {
		c.fault(&Fault{Kind: MiscountedParts, Tokens: e.Tokens, Expr: e, To: t})
	}
	return e
}

func (c *checker) methodCall(n, callee syntax.Node) *Expr {
	object, member := c.expr(callee.Child(treesitter.FieldObject)), callee.Child(treesitter.FieldMember)
	t := Contents(object.Type)
	if t.Kind == Struct {
		found := c.memberNamed(t.Record, member)
		if found.symbol != nil && found.symbol.IsVariable() {
			return c.callValue(n, c.selectMember(callee, object))
		}
		if found.symbol == nil {
			c.noMember(t, found)
		}
		var candidates []*Function
		if found.scope != nil {
			c.inside(found.scope, nameKey(lastName(member)), collectFunctions(c, &candidates))
		}
		return c.userCall(n, found, candidates, object, c.callArguments(n))
	}
	args := c.callArguments(n)
	switch {
	case t.Kind == Texture && member.Kind() != treesitter.KindOperatorName:
		return c.textureCall(n, object, member.Token(), args)
	case t.Kind == Object:
		return c.objectCall(n, object, member, args)
	case t.Kind == HeapItem, t.Kind == Sampler && t.Name[0] == 'S', t.Kind == Array && t.Innermost().Kind == Texture:
		if catalog.LookupObject("Texture2D").Method(member.Text()) != nil {
			c.fault(&Fault{Kind: NotATexture, Tokens: []preprocess.Token{*member.Token()}, Expr: object, From: t})
		}
	}
	return c.unknown(n, append([]*Expr{object}, args...)...)
}

// collectFunctions returns what adds a symbol's visible overloads to a list.
func collectFunctions(c *checker, list *[]*Function) func(*Symbol) bool {
	return func(s *Symbol) bool {
		for ; s != nil; s = s.earlier {
			if f := s.Function; f != nil && (s.order <= c.order || f.Owner != nil) && !slices.Contains(*list, f) {
				*list = append(*list, f)
			}
		}
		return true
	}
}

// candidates lists the functions that a name may call, with those from the namespaces of its arguments.
func (c *checker) candidates(found named, args []*Expr) []*Function {
	var list []*Function
	add, name := collectFunctions(c, &list), found.token.Name
	if found.scope != nil {
		c.inside(found.scope, name, add)
	}
	if found.qualified || found.scope != nil && found.scope.record != nil {
		return list
	}
	if found.scope != nil && found.scope.parent != nil && c.own(found.scope, name) == nil {
		// A using directive adds to the outer overloads and does not hide them.
		for s := found.scope.parent; s != nil; s = s.parent {
			c.inside(s, name, add)
		}
	}
	for _, arg := range args {
		if record := arg.Type.Innermost().Record; record != nil && record.Symbol.Parent != nil && record.Symbol.Parent.members != nil {
			c.inside(record.Symbol.Parent.members, name, add)
		}
	}
	return list
}

// choice is the outcome of overload resolution.
type choice struct {
	best *Function
	cost cost
	// rivals are other functions that may be the one called, since they cost the same or a type is unknown.
	rivals []*Function
	// doubtful marks a candidate that could not be judged.
	doubtful bool
	// refused is the functions that take this many arguments, but not these.
	refused []*Function
}

func (c *checker) choose(found named, candidates []*Function, args []*Expr) choice {
	var result choice
	vague := slices.ContainsFunc(args, func(e *Expr) bool { return !e.Type.known() })
	explicit := c.arguments(found.arguments)
	for _, f := range candidates {
		if f.isSpecialization() {
			continue
		}
		if f.IsTemplate() {
			f = c.deduceCall(f, explicit, args)
		} else if found.arguments.Exists() {
			continue
		}
		if f == nil || f.Broken() {
			result.doubtful = result.doubtful || f != nil || vague
			continue
		}
		if len(args) > len(f.Params) || len(args) < len(f.Params) && f.Params[len(args)].Init == nil {
			continue
		}
		total := c.callCost(f, args)
		if total == costImpossible {
			result.refused = append(result.refused, f)
			continue
		}
		vague = vague || slices.ContainsFunc(f.Params, func(s *Symbol) bool { return !s.Type.known() })
		if total *= 4; f.arguments != nil {
			// A plain function beats a template, and a template whose parameters say more beats one that takes anything.
			total += 1 + cost(truth(f.takesAnything()))
		}
		switch {
		case result.best == nil:
			result.best, result.cost = f, total
		case f.arguments == nil && result.best.arguments == nil && f.sameSignature(result.best):
		case total == result.cost || vague:
			result.rivals = append(result.rivals, f)
		case total < result.cost:
			result.best, result.cost, result.rivals = f, total, nil
		}
	}
	return result
}

// takesAnything reports whether an instance's template has no parameter written with template arguments.
func (f *Function) takesAnything() bool {
	for param := range functionNode(f.head).Child(treesitter.FieldParameters).Children() {
		if lastName(param.Child(treesitter.FieldType)).Kind() == treesitter.KindTemplateName {
			return false
		}
	}
	return true
}

func (c *checker) callCost(f *Function, args []*Expr) cost {
	total := costExact
	for i, arg := range args {
		param := f.Params[i]
		one := c.conversionCost(arg.Type, param.Type)
		if one == costImpossible {
			return one
		}
		if param.Qualifiers.Has(Out) && c.conversionCost(param.Type, arg.Type) == costImpossible && arg.Type.IsNumeric() {
			one += costTruncation
		}
		total += one
	}
	return total
}

func (c *checker) deduceCall(f *Function, explicit []argument, args []*Expr) *Function {
	if len(explicit) > len(f.template.params) {
		return nil
	}
	d := &deduction{checker: c, template: f.template, arguments: make([]argument, len(f.template.params))}
	copy(d.arguments, explicit)
	d.call(f.template.node.Child(treesitter.FieldParameters), args)
	return c.instanceOf(f, d.arguments)
}

// userCall resolves a call of the user's own function. object is nil unless one was written.
func (c *checker) userCall(n syntax.Node, found named, candidates []*Function, object *Expr, args []*Expr) *Expr {
	chosen := c.choose(found, candidates, args)
	f := chosen.best
	if f != nil && f.HasThis() && object == nil {
		object = c.this(n)
	}
	all := args
	if object != nil && (f == nil || f.HasThis()) {
		all = append([]*Expr{object}, args...)
	}
	if found.symbol != nil || f != nil && f.operator == "" {
		c.referToFunction(found, f)
	}
	if f == nil || len(chosen.rivals) > 0 || chosen.doubtful {
		e := c.unknown(n, all...)
		if f == nil && !chosen.doubtful {
			c.blameArgument(candidates, chosen.refused, args)
		} else if !chosen.doubtful && !slices.ContainsFunc(chosen.rivals, func(g *Function) bool { return !Identical(g.Result, f.Result) }) {
			e.Type = f.Result
		}
		return e
	}
	e := c.newExpr(OpCall, f.Result, n)
	e.Symbol, e.Args = f.Symbol, all
	c.body.Calls = append(c.body.Calls, e)
	for i, arg := range args {
		if param := f.Params[i]; param.Qualifiers.Has(Out) {
			c.written(arg, e, param.Qualifiers.Has(In))
		} else {
			c.assign(arg, param.Type)
		}
	}
	return e
}

func (c *checker) referToFunction(found named, f *Function) {
	if f != nil {
		c.refer(found.token, f.Symbol)
	} else {
		c.refer(found.token, found.symbol)
	}
}

// blameArgument reports a call that no function takes because of a resource or a texture result.
func (c *checker) blameArgument(candidates, refused []*Function, args []*Expr) {
	if c.incomplete || c.scope.mayHideNames() || slices.ContainsFunc(candidates, (*Function).IsTemplate) {
		return
	}
	var blamed *Fault
	for _, f := range refused {
		var fault *Fault
		for i, arg := range args {
			to := f.Params[i].Type
			if fault != nil || c.conversionCost(arg.Type, to) != costImpossible {
				continue
			}
			if isTextureOrSampler(arg.Type) || isTextureOrSampler(to) {
				fault = &Fault{Kind: WrongResource, Tokens: arg.Tokens, Expr: arg, To: to, Callee: f, Param: f.Params[i]}
			} else if isTextureResult(arg) && to.IsNumeric() {
				fault = &Fault{Kind: Widened, Tokens: arg.Tokens, Expr: arg, To: to, Callee: f, Param: f.Params[i]}
			}
		}
		if fault == nil {
			return
		}
		if blamed == nil || fault.To.Texture == fault.Expr.Type.Texture {
			blamed = fault
		}
	}
	if blamed != nil {
		c.fault(blamed)
	}
}
