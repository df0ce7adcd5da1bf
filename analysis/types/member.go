package types

import (
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/internal/spelling"
	"hlsl-lsp/treesitter"
)

var openBracket, openParen = preprocess.Intern("["), preprocess.Intern("(")

func (c *checker) memberExpr(n syntax.Node) *Expr {
	return c.selectMember(n, c.expr(n.Child(treesitter.FieldObject)))
}

func (c *checker) selectMember(n syntax.Node, object *Expr) *Expr {
	member := n.Child(treesitter.FieldMember)
	t := Contents(object.Type)
	switch t.Kind {
	case Scalar, Vector, Matrix:
		return c.swizzle(n, object, t, member.Token())
	case Array:
		if member.Text() == "Length" && t.Len > 0 {
			return c.literal(n, Uint, float64(t.Len))
		}
	case Texture:
		if c.subscriptForm(t.Texture, member.Text()) == catalog.SubscriptPlain && t.Texture.Method(member.Text()) == nil {
			return c.textureCall(n, object, member.Token(), nil)
		}
	case Struct:
		found := c.memberNamed(t.Record, member)
		switch s := found.symbol; {
		case s == nil:
			c.noMember(t, found)
		case s.Kind == FieldSymbol:
			c.refer(found.token, s)
			return c.field(n, object, s)
		case s.IsVariable():
			c.refer(found.token, s)
			return c.variableExpr(n, s)
		}
	}
	return c.unknown(n, object)
}

// memberNamed resolves what follows a dot, which may name a base: "a.Base::f".
func (c *checker) memberNamed(r *Record, member syntax.Node) named {
	if member.Kind() == treesitter.KindQualifiedName {
		return c.within(r).name(member, nil)
	}
	return named{
		token: member.Token(), symbol: c.member(r.scope, nameKey(member)), scope: r.scope, qualified: true,
		arguments: member.Child(treesitter.FieldArguments),
	}
}

func (c *checker) noMember(t *Type, n named) {
	if n.lost || t.Record.partial || !t.Record.defined || c.incomplete || c.unsure {
		return
	}
	var names []string
	c.eachMember(t.Record.scope, spelling.Sieve(n.text()), func(s *Symbol) { names = append(names, s.String()) })
	nearest, _ := spelling.Nearest(n.text(), names)
	c.fault(&Fault{Kind: UndeclaredMember, Tokens: []preprocess.Token{*n.token}, From: t, Nearest: nearest})
}

func (c *checker) field(n syntax.Node, object *Expr, s *Symbol) *Expr {
	e := c.newExpr(OpField, s.Type, n, object)
	e.Symbol = s
	return e
}

func (c *checker) swizzle(n syntax.Node, object *Expr, t *Type, name *preprocess.Token) *Expr {
	lanes, count := vectorLanes(name.Name.String(), t)
	if t.Kind == Matrix {
		lanes, count = matrixLanes(name.Name.String(), t)
	}
	if count == 0 {
		if isTextureResult(object) {
			c.fault(&Fault{Kind: BadSwizzle, Tokens: []preprocess.Token{*name}, Expr: object})
		}
		return c.unknown(n, object)
	}
	e := c.newExpr(OpSwizzle, scalarOrVector(t.Basic, count), n, object)
	e.Lanes = lanes
	return e
}

// vectorLanes reads a swizzle such as "xyz". The count is 0 if the type does not have it.
func vectorLanes(name string, t *Type) (lanes [4]uint8, count int) {
	letters := "xyzw"
	if name[0] < 'w' {
		letters = "rgba"
	}
	if len(name) > len(lanes) {
		return lanes, 0
	}
	for i := range len(name) {
		lane := strings.IndexByte(letters, name[i])
		if lane < 0 || lane >= int(t.Cols) {
			return lanes, 0
		}
		lanes[i] = uint8(lane)
	}
	return lanes, len(name)
}

// matrixLanes reads a swizzle such as "_m00_m11" or "_11_22".
func matrixLanes(name string, t *Type) (lanes [4]uint8, count int) {
	for name != "" {
		first := byte('1')
		rest, zeroBased := strings.CutPrefix(name, "_m")
		if zeroBased {
			first = '0'
		} else {
			rest = strings.TrimPrefix(name, "_")
		}
		if len(rest) < 2 || rest == name || count == len(lanes) {
			return lanes, 0
		}
		row, col := int32(rest[0]-first), int32(rest[1]-first)
		if row >= t.Rows || col >= t.Cols {
			return lanes, 0
		}
		lanes[count] = uint8(row*t.Cols + col)
		count, name = count+1, rest[2:]
	}
	return lanes, count
}

func (c *checker) subscript(n syntax.Node) *Expr {
	object, form, level := c.subscripted(n.Child(treesitter.FieldObject))
	index := c.expr(n.Child(treesitter.FieldIndex))
	t := object.Type
	element := unknownType
	switch t.Kind {
	case Texture:
		if level != nil {
			return c.textureSubscript(n, object, form, level, index)
		}
		return c.textureSubscript(n, object, form, index)
	case Struct:
		return c.operatorCall(n, openBracket, object, index)
	case Array:
		element = t.Elem
	case Vector:
		element = ScalarOf(t.Basic)
	case Matrix:
		element = VectorOf(t.Basic, int(t.Cols))
	case Heap:
		element = &Type{Kind: HeapItem, Name: t.Name}
	case Object:
		element = c.objectElement(t)
	}
	if element.Kind == Unknown {
		return c.unknown(n, object, index)
	}
	e := c.newExpr(OpIndex, element, n, object, index)
	if t.Kind == Heap || t.Kind == Array && t.RegisterClass() != 0 {
		c.body.Selections = append(c.body.Selections, e)
	}
	return e
}

// subscripted reads what stands before a subscript. For "t.mips[m]" that is t, with the form and m.
func (c *checker) subscripted(n syntax.Node) (object *Expr, form catalog.SubscriptForm, level *Expr) {
	holder := n.Child(treesitter.FieldObject)
	word := holder.Child(treesitter.FieldMember).Text()
	if n.Kind() != treesitter.KindSubscriptExpression || word != "mips" && word != "sample" {
		return c.expr(n), catalog.SubscriptPlain, nil
	}
	object = c.expr(holder.Child(treesitter.FieldObject))
	if object.Type.Kind == Texture {
		if form = c.subscriptForm(object.Type.Texture, word); form != catalog.SubscriptPlain {
			return object, form, c.expr(n.Child(treesitter.FieldIndex))
		}
	}
	list, index := c.selectMember(holder, object), c.expr(n.Child(treesitter.FieldIndex))
	if list.Type.Kind != Array {
		return c.unknown(n, list, index), catalog.SubscriptPlain, nil
	}
	return c.newExpr(OpIndex, list.Type.Elem, n, list, index), catalog.SubscriptPlain, nil
}

// subscriptForm is the form that a member of the object starts, or SubscriptPlain if it has no such member.
func (c *checker) subscriptForm(object *catalog.Object, member string) catalog.SubscriptForm {
	form := catalog.SubscriptPlain
	switch member {
	case "mips":
		form = catalog.SubscriptMips
	case "sample":
		form = catalog.SubscriptSample
	}
	if object.Subscript(form, false) == nil {
		return catalog.SubscriptPlain
	}
	return form
}
