package types

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/treesitter"
)

var openBracket, openParen = preprocess.Intern("["), preprocess.Intern("(")

func (c *checker) memberExpr(n syntax.Node) *Expr {
	return c.selectMember(n, c.expr(n.Child(treesitter.FieldObject)))
}

func (c *checker) selectMember(n syntax.Node, object *Expr) *Expr {
	member := n.Child(treesitter.FieldMember)
	t := Contents(object.Type)
	c.excuseRange(object)
	switch t.Kind {
	case Scalar, Vector, Matrix:
		return c.swizzle(n, object, t, member.Token())
	case Array:
		if member.Text() == "Length" {
			return c.length(n, object)
		}
	case Texture:
		if member.Text() == "Length" && !c.Only(DXC) {
			return c.newExpr(OpUnknown, scalarOrVector(Uint, t.Texture.Coordinates()), n, object) // FXC's short form of GetDimensions.
		}
		if c.subscriptForm(t.Texture, member.Text()) == catalog.SubscriptPlain && t.Texture.Method(member.Text()) == nil {
			return c.textureCall(n, object, member.Token(), nil)
		}
		return c.unknown(n, object)
	case Struct:
		return c.structMember(n, object, t)
	case Object:
		if t.Object.Field(member.Text()) != nil && t.Len > 0 {
			return c.literal(n, FromInt(Uint, int64(t.Len)))
		}
		if t.isOpaque() || t.Object.Field(member.Text()) != nil || member.Text() == "Length" && !c.Only(DXC) {
			return c.unknown(n, object)
		}
	case Sampler:
		if !c.options.Stated {
			return c.unresolved(n, object) // Engines make it a struct.
		}
	case Unknown, Invalid, HeapItem:
		return c.unresolved(n, object)
	}
	c.fault(&Fault{Kind: NoMembers, Tokens: oneToken(member.Token()), Expr: object, From: t})
	return c.invalid(n, object)
}

func (c *checker) length(n syntax.Node, array *Expr) *Expr {
	if c.Only(DXC2018 | Modern) {
		c.fault(&Fault{Kind: LengthRemoved, Tokens: n.Child(treesitter.FieldMember).Tokens(), Expr: array, From: array.Type})
	}
	if array.Type.Len <= 0 {
		return c.unknown(n, array)
	}
	return c.literal(n, FromInt(Uint, int64(array.Type.Len)))
}

func (c *checker) structMember(n syntax.Node, object *Expr, t *Type) *Expr {
	found := c.memberNamed(t.Record, n.Child(treesitter.FieldMember))
	switch s := found.symbol; {
	case s == nil:
		if c.noMember(t, found) {
			return c.invalid(n, object)
		}
	case s.Kind == FieldSymbol:
		c.refer(found.token, s)
		return c.field(n, object, s)
	case s.IsVariable():
		c.refer(found.token, s)
		return c.variableExpr(n, s)
	case s.Kind == FunctionSymbol:
		c.refer(found.token, s)
		c.faultAt(NotAValue, oneToken(found.token), "a method")
		return c.invalid(n, object)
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

func (c *checker) field(n syntax.Node, object *Expr, s *Symbol) *Expr {
	e := c.newExpr(OpField, s.Type, n, object)
	e.Symbol, e.Access = s, c.accessWithin(object)
	return e
}

// accessWithin says whether a part of a value can be assigned.
func (p *Program) accessWithin(whole *Expr) Access {
	if Contents(whole.Type) != whole.Type {
		return UniformValue
	}
	return whole.Access
}

func (c *checker) swizzle(n syntax.Node, object *Expr, t *Type, name *preprocess.Token) *Expr {
	lanes, count := vectorLanes(name.Name.String(), t)
	if count == 0 && c.options.Loose && strings.Trim(name.Name.String(), "stpq") == "" {
		lanes, count = vectorLanes(fromTextureLanes.Replace(name.Name.String()), t)
	}
	if t.Kind == Matrix {
		lanes, count = matrixLanes(name.Name.String(), t)
	}
	if count == 0 {
		f := &Fault{Kind: NoComponent, Tokens: oneToken(name), Expr: object, From: t}
		if isTextureResult(object) {
			f.Kind = BadSwizzle
		}
		c.fault(f)
		return c.invalid(n, object)
	}
	e := c.newExpr(OpSwizzle, scalarOrVector(t.Basic, count), n, object)
	e.Lanes, e.Access = lanes, c.accessWithin(object)
	for i, lane := range lanes[:count] {
		if e.Writable() && slices.Contains(lanes[:i], lane) {
			e.Access = RepeatedLanes
		}
	}
	return e
}

var fromTextureLanes = strings.NewReplacer("s", "x", "t", "y", "p", "z", "q", "w")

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
