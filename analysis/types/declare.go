package types

import (
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/treesitter"
)

// specifiers reads what stands before the declarators: modifiers and a type.
func (c *checker) specifiers(n syntax.Node) (*Type, Qualifiers) {
	var qualifiers Qualifiers
	t := unknownType
	unsigned, norm := false, ""
	for child := range n.Children() {
		switch child.Field() {
		case treesitter.FieldType:
			t = c.typeOf(child)
		case treesitter.FieldModifier:
			switch word := child.Text(); word {
			case "unsigned":
				unsigned = true
			case "unorm", "snorm":
				norm = word
			default:
				qualifiers |= qualifierNamed(word)
			}
		}
	}
	if unsigned {
		t = t.WithBasic(t.Basic.unsigned())
	}
	if norm != "" && t.IsNumeric() {
		normalised := *t
		normalised.Name, t = norm, &normalised
	}
	return t, qualifiers
}

func qualifierNamed(word string) Qualifiers {
	switch word {
	case "static":
		return Static
	case "const":
		return Const
	case "uniform":
		return Uniform
	case "groupshared":
		return GroupShared
	case "in":
		return In
	case "out":
		return Out
	case "inout":
		return In | Out
	case "nointerpolation":
		return NoInterpolation
	case "export":
		return Export
	case "vertices", "indices", "primitives", "payload":
		return Shared
	}
	return 0
}

// variables declares those of one declaration, and returns the statements that set locals.
func (c *checker) variables(n syntax.Node) []*Stmt {
	base, qualifiers := c.specifiers(n)
	kind := GlobalSymbol
	switch {
	case c.function != nil:
		kind = LocalSymbol
	case c.scope.record != nil && !qualifiers.Has(Static):
		kind = FieldSymbol
	}
	var statements []*Stmt
	declarators := 0
	for declarator := range n.Children() {
		if declarator.Field() != treesitter.FieldDeclarator {
			continue
		}
		declarators++
		if name := declarator.Child(treesitter.FieldName); name.Kind() == treesitter.KindQualifiedName {
			c.defineStaticMember(name, declarator)
			continue
		}
		s := c.variable(kind, n, declarator, base, qualifiers)
		switch kind {
		case LocalSymbol:
			statement := c.newStmt(StmtVariable, n)
			statement.Symbol = s
			statements = append(statements, statement)
		case FieldSymbol:
			c.scope.record.addField(s)
		default:
			c.Variables = append(c.Variables, s)
		}
	}
	if declarators == 0 && kind == FieldSymbol && base.Kind == Struct && base.Record.Symbol.Name == nil {
		c.scope.record.partial = true // An anonymous member.
	}
	return statements
}

// variable declares a variable, field or parameter. The declarator may be absent.
func (c *checker) variable(kind SymbolKind, n, declarator syntax.Node, base *Type, qualifiers Qualifiers) *Symbol {
	s := c.newSymbol(kind, nil, n.Tokens())
	if name := declarator.Child(treesitter.FieldName); name.Exists() {
		s.Name = name.Token()
	}
	s.Type, s.Qualifiers = c.dimensions(base, declarator), qualifiers
	s.Annotations = c.annotations(n, declarator)
	value := declarator.Child(treesitter.FieldValue)
	if size := declarator.Child(treesitter.FieldDimension); size.Exists() && !size.Child(treesitter.FieldSize).Exists() && !value.Exists() {
		s.Qualifiers |= Unbounded
	}
	if kind == LocalSymbol {
		c.addLocal(s)
	}
	if kind != ParameterSymbol {
		c.declare(s)
	}
	c.initialize(s, value)
	if s.Type.Kind == Unknown && s.Init != nil && n.Child(treesitter.FieldType).Text() == "auto" {
		s.Type = concreteType(s.Init.Type)
	}
	return s
}

func concreteType(t *Type) *Type {
	if t.IsNumeric() && t.Basic.isLiteral() {
		return t.WithBasic(t.Basic.concrete())
	}
	return t
}

func (c *checker) addLocal(s *Symbol) {
	s.Index = int32(len(c.body.Locals))
	c.body.Locals = append(c.body.Locals, s)
	if s.Kind == LocalSymbol && s.Type.HoldsResource() {
		c.body.MovesResources = true
	}
}

func (c *checker) initialize(s *Symbol, value syntax.Node) {
	if word := value.Text(); word == "CompileShader" || word == "ConstructGSWithSO" {
		return // An effect's shader object.
	}
	switch value.Kind() {
	case 0, treesitter.KindStateBlock, treesitter.KindSamplerState, treesitter.KindCompileExpression:
		return
	case treesitter.KindInitializerList:
		s.Init = c.initializerList(value)
		if s.Type.Kind == Array && s.Type.Len == 0 && s.Type.Elem.Leaves() > 0 {
			s.Type = &Type{Kind: Array, Elem: s.Type.Elem, Len: int32(leavesOf(s.Init.Args) / s.Type.Elem.Leaves())}
		}
		s.Init.Type = s.Type
	default:
		s.Init = c.expr(value)
		c.assign(s.Init, s.Type)
	}
	// A global that is const but not static belongs to a constant buffer, and its value is ignored.
	if s.Qualifiers.Has(Const) && s.Kind != ParameterSymbol && (!s.IsBound() || c.options.Target.BackCompatible) {
		if values, ok := ConstantAs(s.Init, s.Type); ok {
			s.Value = values
		}
	}
}

func (c *checker) initializerList(n syntax.Node) *Expr {
	parts := make([]*Expr, 0, n.Count())
	for part := range n.Children() {
		switch part.Kind() {
		case treesitter.KindInitializerList:
			parts = append(parts, c.initializerList(part))
		case treesitter.KindSamplerState:
		default:
			parts = append(parts, c.expr(part))
		}
	}
	list := c.newExpr(OpConstruct, unknownType, n)
	list.Args = parts
	return list
}

// leavesOf counts the scalars in the parts of a constructor or list. It is 0 if one is not known.
func leavesOf(parts []*Expr) int {
	total := 0
	for _, part := range parts {
		leaves := part.Type.Leaves()
		if part.Op == OpConstruct && part.Type.Kind == Unknown {
			leaves = leavesOf(part.Args)
		}
		if total += leaves; leaves == 0 || total > maxLeaves {
			return 0
		}
	}
	return total
}

// defineStaticMember reads "const float S::x = 1;".
func (c *checker) defineStaticMember(name, declarator syntax.Node) {
	found := c.name(name, nil)
	if found.symbol == nil || found.symbol.Kind != GlobalSymbol || !c.mayChange(found.scope) {
		return
	}
	c.refer(found.token, found.symbol)
	outer := c.scope
	c.scope = found.scope
	c.initialize(found.symbol, declarator.Child(treesitter.FieldValue))
	c.scope = outer
}

// dimensions wraps a type in the arrays that a declarator names.
func (c *checker) dimensions(base *Type, declarator syntax.Node) *Type {
	var sizes []syntax.Node
	for child := range declarator.Children() {
		if child.Field() == treesitter.FieldDimension {
			sizes = append(sizes, child.Child(treesitter.FieldSize))
		}
	}
	for _, size := range slices.Backward(sizes) {
		base = c.arrayOf(base, size)
	}
	return base
}

func (c *checker) arrayOf(element *Type, size syntax.Node) *Type {
	t := &Type{Kind: Array, Elem: element}
	if size.Exists() {
		if length, ok := integerConstant(c.expr(size)); ok && length > 0 && length <= maxLeaves {
			t.Len = int32(length)
		}
	}
	return t
}

// annotations reads the attributes, semantic, registers and state block among the children of nodes.
func (c *checker) annotations(nodes ...syntax.Node) *Annotations {
	var found Annotations
	for _, n := range nodes {
		for child := range n.Children() {
			switch child.Kind() {
			case treesitter.KindAttribute:
				found.Attributes = append(found.Attributes, c.attribute(child))
			case treesitter.KindSemantic:
				found.Semantic = child.Child(treesitter.FieldName).Text()
			case treesitter.KindRegister:
				found.Registers = append(found.Registers, readRegister(child))
			case treesitter.KindStateBlock:
				found.State = child
			case treesitter.KindSamplerState:
				found.State = child.Child(treesitter.FieldBody)
			}
		}
	}
	if found.Attributes == nil && found.Semantic == "" && found.Registers == nil && !found.State.Exists() {
		return noAnnotations
	}
	kept := found
	return &kept
}

func (c *checker) attribute(n syntax.Node) Attribute {
	a := Attribute{Name: syntax.Text(n.Child(treesitter.FieldName).Tokens()), Tokens: n.Tokens()}
	// An attribute may take bare words, and the compiler ignores those that it does not know.
	unsure := c.unsure
	c.unsure = true
	faults, vague := len(c.body.Faults), c.body.Vague
	for arg := range n.Child(treesitter.FieldArguments).Children() {
		a.Args = append(a.Args, c.expr(arg))
	}
	c.unsure, c.body.Faults, c.body.Vague = unsure, c.body.Faults[:faults], vague
	return a
}

func readRegister(n syntax.Node) Register {
	r := Register{Tokens: n.Tokens()}
	for arg := range n.Child(treesitter.FieldArguments).Children() {
		word := strings.ToLower(arg.Text())
		if space, err := strconv.Atoi(strings.TrimPrefix(word, "space")); err == nil {
			r.Space = space
			continue
		}
		index, err := strconv.Atoi(word[1:])
		if err != nil {
			r.Profile = word
			continue
		}
		r.Slot, r.Class, r.Index = arg.Token(), word[0], index
		if offset, err := strconv.Atoi(arg.Child(treesitter.FieldIndex).Text()); err == nil {
			r.Index += offset
		}
	}
	return r
}

func (c *checker) typedef(n syntax.Node) {
	base, _ := c.specifiers(n)
	for declarator := range n.Children() {
		if declarator.Field() == treesitter.FieldDeclarator {
			c.declareType(declarator.Token(), c.dimensions(base, declarator), n.Tokens())
		}
	}
}

func (c *checker) declareType(name *preprocess.Token, t *Type, tokens []preprocess.Token) *Symbol {
	s := c.newSymbol(TypeSymbol, name, tokens)
	s.Type = t
	c.declare(s)
	return s
}

// buffer declares the members of a cbuffer or tbuffer, which belong to the scope around it.
func (c *checker) buffer(n syntax.Node) {
	outer := c.parent
	if name := n.Child(treesitter.FieldName); name.Exists() {
		c.parent = c.newSymbol(BufferSymbol, name.Token(), n.Tokens())
		c.parent.Annotations = c.annotations(n)
		c.refer(name.Token(), c.parent)
		c.Declared = append(c.Declared, c.parent)
	}
	for member := range n.Child(treesitter.FieldBody).Children() {
		c.item(member)
	}
	c.parent = outer
}
