package types

// A cost ranks an implicit conversion as DXC does. Costs add up over the arguments of a call, and
// each step outweighs any number of the steps before it.
type cost uint64

const (
	costExact cost = 0
	costSplat cost = 1 << (7 * (iota - 1))
	costPromotion
	costDemotion
	costSignGained
	costSignLost
	costCastUp
	costCastDown
	costTruncation
	costImpossible cost = 1 << 62
)

// conversionCost is the cost of passing a from as a to. Unknown types cost nothing.
func (p *Program) conversionCost(from, to *Type) cost {
	switch {
	case from.Kind == Unknown || to.Kind == Unknown:
		return costExact
	case from.IsNumeric() && to.IsNumeric():
		shape := shapeCost(from, to)
		if shape == costImpossible {
			return shape
		}
		if to.Record != from.Record {
			if to.Record != nil {
				return costCastDown + costTruncation
			}
			shape += costSplat
		}
		return shape + basicCost(from.Basic, to.Basic)
	case from.Kind == HeapItem && to.IsResource():
		return costCastUp
	case from.Kind == Struct && to.Kind == Struct && from.Record != to.Record:
		if from.Record.derivesFrom(to.Record) || from.Record.partial {
			return costTruncation
		}
	case from.Kind == Array && to.Kind == Array:
		if (from.Len == to.Len || from.Len == 0 || to.Len == 0) && p.conversionCost(from.Elem, to.Elem) != costImpossible {
			if Identical(from.Elem, to.Elem) {
				return costExact
			}
			return costCastDown
		}
	case from.Kind == to.Kind && p.sameObject(from, to):
		return costExact
	}
	return costImpossible
}

// sameObject reports whether two types of one kind, not numeric, may be the same.
func (p *Program) sameObject(a, b *Type) bool {
	if Identical(a, b) {
		return true
	}
	if a.Texture != b.Texture || a.Object != b.Object || a.Kind == Sampler {
		return false
	}
	if a.Elem == nil || b.Elem == nil || !a.known() || !b.known() {
		return true
	}
	// FXC and the engines built on it treat the small floats as float, and ignore sample counts.
	return p.options.Lenient && a.Elem.IsNumeric() && b.Elem.IsNumeric() &&
		a.Elem.Width() == b.Elem.Width() && a.Elem.Basic.IsFloat() == b.Elem.Basic.IsFloat()
}

func shapeCost(from, to *Type) cost {
	switch have, want := from.Width(), to.Width(); {
	case from.Rows == to.Rows && from.Cols == to.Cols:
		if from.Kind != to.Kind {
			return costSplat
		}
		return costExact
	case have == 1:
		return costSplat
	case have == want && from.Kind != to.Kind:
		return costSplat
	case want == 1, from.Rows >= to.Rows && from.Cols >= to.Cols && (from.Kind == to.Kind || from.Rows == 1):
		return costTruncation
	case from.Kind != to.Kind && have > want && isLine(from) && isLine(to):
		return costTruncation
	}
	return costImpossible
}

func isLine(t *Type) bool { return t.Rows == 1 || t.Cols == 1 }

func basicCost(from, to Basic) cost {
	switch {
	case from == to:
		return costExact
	case from.isLiteral() && from.IsFloat() == to.IsFloat() && to != Bool:
		if to == from.concrete() {
			return costExact
		}
		return costSplat
	case from.IsFloat() != to.IsFloat() || from == Bool || to == Bool:
		if to > from {
			return costCastUp
		}
		return costCastDown
	case from.IsInteger() && from.Bits() == to.Bits():
		if to > from {
			return costSignGained
		}
		return costSignLost
	case to > from:
		return costPromotion
	}
	return costDemotion
}

// Common is the type to which the operands of a binary operator are converted.
func Common(a, b *Type) *Type {
	if !a.IsNumeric() || !b.IsNumeric() {
		return unknownType
	}
	basic := combine(a.Basic, b.Basic)
	switch {
	case a.Kind == Scalar:
		return b.WithBasic(basic)
	case b.Kind == Scalar:
		return a.WithBasic(basic)
	case a.Width() == 1:
		return b.WithBasic(basic)
	case b.Width() == 1:
		return a.WithBasic(basic)
	case a.Kind != b.Kind:
		return unknownType
	case a.Kind == Vector:
		return VectorOf(basic, int(min(a.Cols, b.Cols)))
	}
	return matrixOf(basic, int(min(a.Rows, b.Rows)), int(min(a.Cols, b.Cols)))
}

// OperandType is the type in which a binary operator is applied.
func OperandType(op Operator, left, right *Type) *Type {
	t := Common(left, right)
	switch {
	case t.Kind == Unknown:
		return t
	case op == And || op == Or:
		return t.WithBasic(Bool)
	case (op == ShiftLeft || op == ShiftRight) && left.Basic.IsInteger() && left.Basic != LiteralInt:
		return t.WithBasic(left.Basic)
	case t.Basic == Bool && !op.GivesBool():
		return t.WithBasic(Int)
	}
	return t
}

// SourceLeaf is the component of a from that lands in component i when it is converted to a to.
func SourceLeaf(from, to *Type, i int) int {
	switch {
	case from.IsNumeric() && from.Width() == 1:
		return 0
	case from.Kind == Matrix && to.Kind == Matrix:
		return i/int(to.Cols)*int(from.Cols) + i%int(to.Cols)
	}
	return i
}

// assign records what is wrong with an implicit conversion of a texture result or a resource.
func (c *checker) assign(value *Expr, to *Type) {
	from := value.Type
	switch {
	case !from.known() || !to.known():
	case from.IsNumeric() && to.IsNumeric():
		if !isTextureResult(value) {
			return
		}
		switch shapeCost(from, to) {
		case costImpossible:
			c.fault(&Fault{Kind: Widened, Tokens: value.Tokens, Expr: value, To: to})
		case costTruncation:
			c.fault(&Fault{Kind: Narrowed, Tokens: value.Tokens, Expr: value, To: to})
		}
	case from.Kind == HeapItem:
		if to.IsResource() && (to.Kind == Sampler) != (from.Name == "SamplerDescriptorHeap") {
			c.fault(&Fault{Kind: WrongHeap, Tokens: value.Tokens, Expr: value, To: to})
		}
	case isTextureOrSampler(to) && c.conversionCost(from, to) == costImpossible && (from.IsNumeric() || from.IsResource()):
		c.fault(&Fault{Kind: WrongResource, Tokens: value.Tokens, Expr: value, To: to})
	}
}

func isTextureOrSampler(t *Type) bool { return t.Kind == Texture || t.Kind == Sampler }

// isTextureResult reports whether the expression is what a texture returned, or a swizzle of that.
func isTextureResult(e *Expr) bool {
	for e.Op == OpSwizzle {
		e = e.Args[0]
	}
	return e.Op == OpTexture && e.Texture.Overload != nil
}
