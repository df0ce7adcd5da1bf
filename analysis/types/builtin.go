package types

import (
	"cmp"
	"slices"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/treesitter"
)

// Contents is the type whose members a value offers: the T of a ConstantBuffer<T>, or else its own.
func Contents(t *Type) *Type {
	if t.Kind == Object && t.Object.Transparent {
		return t.Elem
	}
	return t
}

// builtinSymbol returns the program's one symbol for a built-in name, which has no place in any file.
func (c *checker) builtinSymbol(name string, kind SymbolKind, complete func(*Symbol)) *Symbol {
	p := cmp.Or(c.base, c.Program)
	s := p.builtins[name]
	if s == nil {
		s = p.symbolAt(kind, &preprocess.Token{Name: preprocess.Intern(name)}, nil, 0)
		if p.builtins == nil {
			p.builtins = map[string]*Symbol{}
		}
		p.builtins[name] = s
		complete(s)
	}
	return s
}

// builtinValue finds a predeclared constant or a descriptor heap.
func (c *checker) builtinValue(n named) *Symbol {
	name := n.text()
	if name == "ResourceDescriptorHeap" || name == "SamplerDescriptorHeap" {
		if c.options.Target.Model < target.Model66 {
			c.fault(&Fault{Kind: HeapTooEarly, Tokens: []preprocess.Token{*n.token}})
		}
		return c.builtinSymbol(name, GlobalSymbol, func(s *Symbol) { s.Type = &Type{Kind: Heap, Name: name} })
	}
	if constant := builtin.LookupConstant(name); constant != nil {
		return c.builtinSymbol(name, ConstantSymbol, func(s *Symbol) {
			s.Type, s.Qualifiers, s.Value = ScalarOf(Uint), Static|Const, []float64{float64(constant.Value)}
		})
	}
	if builtin.Declares(name) {
		return c.builtinSymbol("", NamespaceSymbol, func(*Symbol) {})
	}
	return nil
}

// objectType reads a built-in type other than a texture, or returns nil.
func (c *checker) objectType(name string, n named) *Type {
	object := builtin.LookupObject(name)
	if object == nil {
		if builtin.LookupEnum(name) != nil {
			return ScalarOf(Uint)
		}
		return nil
	}
	element := unknownType
	if arguments := c.arguments(n.arguments); object.HasElement && len(arguments) > 0 && arguments[0].Type != nil {
		element = arguments[0].Type
	}
	return c.typeOfObject(object, element)
}

func (c *checker) typeOfObject(object *builtin.Object, element *Type) *Type {
	if len(object.Fields) == 0 || len(object.Methods) > 0 {
		t := &Type{Kind: Object, Object: object}
		if object.HasElement {
			t.Elem = element
		}
		return t
	}
	return c.builtinSymbol(object.Name, TypeSymbol, func(s *Symbol) {
		record := &Record{Symbol: s}
		record.scope = &Scope{program: cmp.Or(c.base, c.Program), owner: s, record: record}
		s.Type = &Type{Kind: Struct, Record: record}
		for _, field := range object.Fields {
			member := record.scope.program.symbolAt(FieldSymbol, &preprocess.Token{Name: preprocess.Intern(field.Name)}, nil, 0)
			member.Type, member.Parent = c.fromRule(field.Type, &generics{}), s
			record.addField(member)
			record.scope.add(member)
		}
		record.measure()
	}).Type
}

func (c *checker) objectElement(t *Type) *Type {
	if t.Object.Subscript.IsVoid() {
		return unknownType
	}
	return c.fromRule(t.Object.Subscript, &generics{element: t.Elem})
}

// generics is what the rules in a built-in signature stand for at one call. Each may be nil.
type generics struct {
	basic, shape      *Type
	element, explicit *Type
}

func (c *checker) fromRule(rule builtin.Type, g *generics) *Type {
	orUnknown := func(t *Type) *Type {
		if t == nil {
			return unknownType
		}
		return t
	}
	if rule.Named != "" {
		if object := builtin.LookupObject(rule.Named); object != nil {
			return c.typeOfObject(object, orUnknown(g.element))
		}
		return unknownType
	}
	basic, fixed := fixedBasic(rule.Scalar, c.options.Target.Native16Bit)
	switch rule.Scalar {
	case builtin.Void:
		return voidType
	case builtin.Element:
		return orUnknown(g.element)
	case builtin.Explicit:
		return orUnknown(g.explicit)
	case builtin.Common, builtin.Floating:
		if fixed = orUnknown(g.basic).IsNumeric(); fixed {
			basic = g.basic.Basic
		}
		if rule.Scalar == builtin.Floating && !basic.IsFloat() {
			basic = Float
		}
	}
	switch {
	case !fixed:
	case rule.Shape == builtin.ScalarShape:
		return ScalarOf(basic)
	case rule.Shape == builtin.Vector:
		return VectorOf(basic, int(rule.Columns))
	case rule.Shape == builtin.Matrix:
		return matrixOf(basic, int(rule.Rows), int(rule.Columns))
	default:
		return orUnknown(g.shape).WithBasic(basic)
	}
	return unknownType
}

func fixedBasic(scalar builtin.Scalar, native16Bit bool) (Basic, bool) {
	switch scalar {
	case builtin.Bool:
		return Bool, true
	case builtin.Int:
		return Int, true
	case builtin.Uint, builtin.PackedInt8, builtin.PackedUint8:
		return Uint, true
	case builtin.Float:
		return Float, true
	case builtin.Double:
		return Double, true
	case builtin.Int16:
		return Int16, true
	case builtin.Uint16:
		return Uint16, true
	case builtin.Float16:
		return basicNamed("half", native16Bit)
	case builtin.Int64:
		return Int64, true
	case builtin.Uint64:
		return Uint64, true
	}
	return Bool, false
}

// intrinsicNamed is the intrinsic that a name may call. One of the user's global functions overloads it.
func (c *checker) intrinsicNamed(n named) *builtin.Intrinsic {
	if n.mayBeBuiltin() || n.symbol != nil && n.symbol.Function != nil && n.scope.record == nil && (!n.qualified || n.scope.parent == nil) {
		return builtin.LookupIntrinsic(n.text())
	}
	return nil
}

// prefersOwn reports whether a call goes to the user's function and not to the intrinsic of that name.
func (c *checker) prefersOwn(found named, candidates []*Function, intrinsic *builtin.Intrinsic, args []*Expr) bool {
	if len(candidates) == 0 {
		return false
	}
	form := formFor(intrinsic, args)
	if form == nil || intrinsic.Traits.Has(builtin.Legacy) && !c.options.Lenient {
		return true
	}
	for i, arg := range args[:min(len(args), len(form.Params))] {
		if rule := form.Params[i].Type; !arg.Type.IsNumeric() && (rule.Named == "" && rule.Scalar != builtin.Any || arg.Type.Kind == Struct) {
			return true
		}
	}
	trial := *c
	trial.body = &Body{}
	chosen := trial.choose(found, candidates, args)
	return chosen.best != nil && (chosen.cost < 4*costPromotion || found.scope != nil && found.scope.parent != nil)
}

// formFor picks the form for a number of arguments, and of those the first whose named types fit.
func formFor(intrinsic *builtin.Intrinsic, args []*Expr) *builtin.Form {
	var first *builtin.Form
	for i := range intrinsic.Forms {
		form := &intrinsic.Forms[i]
		if len(args) != len(form.Params) && (!form.Variadic || len(args) < len(form.Params)) {
			continue
		}
		if first == nil {
			first = form
		}
		fits := true
		for j, param := range form.Params {
			fits = fits && (param.Type.Scalar == builtin.Any || (param.Type.Named == "") == args[j].Type.IsNumeric())
		}
		if fits {
			return form
		}
	}
	return first
}

func (c *checker) intrinsicCall(n syntax.Node, name *preprocess.Token, intrinsic *builtin.Intrinsic, args []*Expr) *Expr {
	e := c.newExpr(OpIntrinsic, unknownType, n)
	e.Args = args
	c.builtinCall(e, name, intrinsic, args, &generics{})
	c.body.Discards = c.body.Discards || intrinsic.Name == "clip"
	if intrinsic.Traits.Has(builtin.Atomic) && len(args) > 0 {
		if root := args[0].Root(); root.Op == OpTexture && root.Texture.Name == nil {
			call := root.Texture
			call.Atomic, call.Reads, call.Writes, call.Assignment = true, false, false, e
		}
	}
	return e
}

func (c *checker) objectCall(n syntax.Node, object *Expr, member syntax.Node, args []*Expr) *Expr {
	t := object.Type
	g := &generics{element: t.Elem, explicit: ScalarOf(Uint)}
	if explicit := c.arguments(member.Child(treesitter.FieldArguments)); len(explicit) > 0 {
		g.explicit = explicit[0].Type
	}
	all := append([]*Expr{object}, args...)
	method := t.Object.Method(member.Text())
	if method == nil {
		return c.unknown(n, all...)
	}
	if raw := catalog.LookupRawBuffer(t.Object.Name); raw != nil && len(args) == 2 && raw.Method(method.Name) != nil {
		texel := t.Elem
		if texel == nil {
			texel = c.fromRule(builtin.Type{Scalar: builtin.Explicit}, g)
		}
		return c.catalogCall(n, raw, object, member.Token(), args, texel)
	}
	e := c.newExpr(OpMethod, unknownType, n, all...)
	c.builtinCall(e, member.Token(), method, args, g)
	return e
}

func (c *checker) builtinCall(e *Expr, name *preprocess.Token, intrinsic *builtin.Intrinsic, args []*Expr, g *generics) {
	form := formFor(intrinsic, args)
	e.Builtin = &take(&c.builtinCalls, nil, 1, 32)[0]
	*e.Builtin = BuiltinCall{Name: name, Intrinsic: intrinsic, Form: form}
	c.body.Builtins = append(c.body.Builtins, e)
	if form == nil {
		return
	}
	meet := func(known, t *Type) *Type {
		if known == nil {
			return t
		}
		return Common(known, t)
	}
	for i, param := range form.Params {
		t := args[i].Type
		if param.Type.Scalar == builtin.Common || param.Type.Scalar == builtin.Floating {
			g.basic = meet(g.basic, scalarPart(t))
		}
		if param.Type.Shape == builtin.CommonShape {
			g.shape = meet(g.shape, t)
		}
		if param.Out {
			c.written(args[i], e, param.In)
		}
	}
	if form.Returns.Shape == builtin.Special {
		g.shape = specialShape(args)
	}
	if e.Type = c.fromRule(form.Returns, g); e.Type.IsNumeric() && e.Type.Basic == Bool && form.Returns.Scalar == builtin.Common &&
		!intrinsic.Traits.Has(builtin.ReadsState) && intrinsic.Name != "select" {
		e.Type = e.Type.WithBasic(Int)
	}
}

func scalarPart(t *Type) *Type {
	if !t.IsNumeric() {
		return unknownType
	}
	return ScalarOf(t.Basic)
}

// specialShape is the shape that transpose or mul gives.
func specialShape(args []*Expr) *Type {
	a, b := args[0].Type, args[len(args)-1].Type
	switch {
	case !a.IsNumeric() || !b.IsNumeric():
		return unknownType
	case len(args) == 1 && a.Kind == Matrix:
		return matrixOf(a.Basic, int(a.Cols), int(a.Rows))
	case len(args) == 1:
		return unknownType
	case a.Kind == Scalar:
		return b
	case b.Kind == Scalar:
		return a
	case a.Kind == Vector && b.Kind == Vector:
		return ScalarOf(a.Basic)
	case a.Kind == Vector:
		return VectorOf(a.Basic, int(b.Cols))
	case b.Kind == Vector:
		return VectorOf(a.Basic, int(a.Rows))
	}
	return matrixOf(a.Basic, int(a.Rows), int(b.Cols))
}

// builtinNames lists the built-in types or functions that a misspelt name may have meant.
func builtinNames(types bool) []string {
	var names []string
	if !types {
		for _, intrinsic := range builtin.Intrinsics() {
			names = append(names, intrinsic.Name)
		}
		return names
	}
	for _, object := range catalog.Objects() {
		names = append(names, object.Name)
	}
	for _, object := range builtin.Objects() {
		names = append(names, object.Name)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return strings.Contains(name, "::") })
	return append(names, "SamplerState", "SamplerComparisonState", "float", "float2", "float3", "float4", "float4x4", "uint", "int", "bool")
}
