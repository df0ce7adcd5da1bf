package compile

import (
	"math"
	"slices"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/simd"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// value has a scalar for each of its type's leaves. It is empty if the type is not known. It is never changed.
type value = []code.Scalar

func repeated(s code.Scalar, count int) value { return slices.Repeat(value{s}, count) }

func (c *compiler) span() source.Span { return syntax.Span(c.at) }

// stop ends the work at the expression that is being compiled.
func (c *compiler) stop(format string, args ...any) { code.Stop(c.span(), format, args...) }

// grow counts work, so that calls which multiply as they are inlined come to an end.
func (c *compiler) grow(size int) {
	const sizeBetweenChecks = 1 << 16
	c.size += size
	if c.size < c.nextCheck {
		return
	}
	c.nextCheck = c.size + sizeBetweenChecks
	if c.size > maxSize {
		c.stop("with its calls inlined, the shader passes the limit of %d operations here", maxSize)
	}
	if err := c.ctx.Err(); err != nil {
		code.Halt(err)
	}
}

// location is where the compiler is in the source.
type location struct {
	at   []preprocess.Token
	site int32
}

// descend moves to a statement or an expression. ascend takes what it returns.
func (c *compiler) descend(to []preprocess.Token) location {
	outer := location{c.at, c.site}
	if len(to) > 0 {
		c.at, c.site = to, 0
	}
	c.grow(1)
	c.nesting++
	if c.nesting > maxNesting {
		c.stop("statements and expressions nest past the limit of %d here", maxNesting)
	}
	return outer
}

func (c *compiler) ascend(to location) {
	c.at, c.site = to.at, to.site
	c.nesting--
}

// newSite is a site at the current place that has a flag to itself.
func (c *compiler) newSite() int32 {
	c.program.Sites = append(c.program.Sites, code.Site{Tokens: c.at, Frame: c.frame.described})
	return int32(len(c.program.Sites) - 1)
}

func (c *compiler) currentSite() int32 {
	if c.isQuiet {
		return 0
	}
	if c.site == 0 {
		c.site = c.newSite()
	}
	return c.site
}

func (c *compiler) position() int { return len(c.program.Instructions) }

func (c *compiler) newRegister() code.Register {
	c.definitions = append(c.definitions, -1)
	c.program.Registers++
	return c.program.Registers - 1
}

func (c *compiler) newScalar(b types.Basic) code.Scalar {
	s := code.Scalar{Low: c.newRegister(), Basic: b}
	if code.IsWide(b) {
		s.High = c.newRegister()
	}
	return s
}

func (c *compiler) append(in simd.Instruction) {
	c.grow(1)
	if in.Result > 0 {
		c.definitions[in.Result] = int32(c.position())
	}
	c.program.Instructions = append(c.program.Instructions, in)
}

// emit writes an operation on up to three operands, unless it can be folded. A NaN or an infinity is left for the run to
// report.
func (c *compiler) emit(op simd.Op, operands ...code.Register) code.Register {
	var r [3]code.Register
	copy(r[:], operands)
	if c.isConstant(r[0]) && c.isConstant(r[1]) && c.isConstant(r[2]) && !op.IsDerivative() && (r[1] != 0 || !op.IsIntegerDivision()) {
		fixed := c.program.Fixed
		bits := c.calculator.Apply(op, fixed[-r[0]].Bits, fixed[-r[1]].Bits, fixed[-r[2]].Bits)
		if !op.IsFloatArithmetic() || math.Abs(float64(math.Float32frombits(bits))) <= math.MaxFloat32 {
			return c.constant(bits)
		}
	}
	result := c.newRegister()
	c.append(simd.Instruction{Op: op, Result: result, A: r[0], B: r[1], C: r[2], Mask: c.mask, Site: c.currentSite()})
	return result
}

// host writes an instruction that is carried out in Go, and returns its results.
func (c *compiler) host(action any, role code.Role, in value, results ...types.Basic) value {
	out := make(value, len(results))
	for i, b := range results {
		out[i] = c.newScalar(b)
		c.definitions[out[i].Low] = int32(c.position())
	}
	c.appendHost(code.Host{Action: action, In: in, Out: out, Role: role})
	return out
}

func (c *compiler) appendHost(h code.Host) {
	c.grow(len(h.In) + len(h.Out))
	c.append(simd.Instruction{Op: simd.Host, Mask: c.mask, Site: c.currentSite(), Target: int32(len(c.program.Hosts))})
	c.program.Hosts = append(c.program.Hosts, h)
}

// mark writes a marker.
func (c *compiler) mark(action any, in ...code.Scalar) { c.host(action, code.Marker, in) }

// check raises a flag for a NaN or an infinity in a value.
func (c *compiler) check(v value) {
	for _, s := range v {
		if s.Basic.IsFloat() && !code.IsWide(s.Basic) && !c.isConstant(s.Low) {
			c.append(simd.Instruction{Op: simd.Check, A: s.Low, Mask: c.mask, Site: c.currentSite()})
		}
	}
}

// matter notes that a value has an effect.
func (c *compiler) matter(v value) {
	c.check(v)
	c.mark(&code.Matter{}, v...)
}

// cover raises a flag when a condition first holds and when it first fails, so that an observer gets to see both sides.
func (c *compiler) cover(condition code.Scalar) {
	if condition.Low > 0 {
		c.append(simd.Instruction{Op: simd.CoverTrue, A: condition.Low, Mask: c.mask, Site: c.newSite()})
		c.append(simd.Instruction{Op: simd.CoverFalse, A: condition.Low, Mask: c.mask, Site: c.newSite()})
	}
}

func (c *compiler) fix(f code.Fixed) code.Register {
	c.grow(1)
	c.program.Fixed = append(c.program.Fixed, f)
	return code.Register(1 - len(c.program.Fixed))
}

func (c *compiler) constant(bits uint32) code.Register {
	r, known := c.constants[bits]
	if !known {
		r = c.fix(code.Fixed{Bits: bits})
		c.constants[bits] = r
	}
	return r
}

func (c *compiler) isConstant(r code.Register) bool {
	return r <= 0 && c.program.Fixed[-r].IsConstant()
}

func (c *compiler) literal(v types.Value) code.Scalar {
	low, high := code.Encode(v)
	return code.Scalar{Low: c.constant(low), High: c.constant(high), Basic: v.Basic}
}

func (c *compiler) number(b types.Basic, x float64) code.Scalar {
	return c.literal(types.FromFloat(b, x))
}

func (c *compiler) unsigned(n int) code.Scalar {
	return code.Scalar{Low: c.constant(uint32(n)), Basic: types.Uint}
}

// valueOf is not Known unless a scalar is a constant.
func (c *compiler) valueOf(s code.Scalar) types.Value {
	if !c.isConstant(s.Low) || !c.isConstant(s.High) {
		return types.Value{}
	}
	return code.Decode(s.Basic, c.program.Fixed[-s.Low].Bits, c.program.Fixed[-s.High].Bits)
}

// slotList is the places of a type's scalars in a structured buffer. It also serves to tell the scalar type of each leaf.
type slotList struct {
	slots []types.Slot
	size  int
}

// slotsOf has no slots for a type that is not known.
func (c *compiler) slotsOf(t *types.Type) *slotList {
	if list := c.slots[t]; list != nil {
		return list
	}
	list := &slotList{}
	c.grow(c.leavesOf(t) / 4)
	if layout := (types.LayoutRules{RowMajor: c.unit.Plan.Target.RowMajor}).Of(t); layout != nil {
		list.slots, list.size = layout.Slots(), layout.Size
	}
	if len(list.slots) != t.Leaves() {
		list.slots = nil
		for _, basic := range t.AppendBasics(nil) {
			list.slots = append(list.slots, types.Slot{Basic: basic, Resource: !t.Innermost().IsNumeric()})
		}
	}
	for i := range list.slots {
		if list.slots[i].Resource {
			list.slots[i].Basic = types.Uint
		}
	}
	c.slots[t] = list
	return list
}

// leavesOf is the type's Leaves, which must be few enough to hold.
func (c *compiler) leavesOf(t *types.Type) int {
	leaves := t.Leaves()
	if leaves > code.MaxLeaves || leaves == 0 && t.Kind == types.Array && t.Len > 0 && t.Innermost().Leaves() > 0 && t.RegisterClass() == 0 {
		c.stop("%s passes the limit of %d scalars in one value", t, code.MaxLeaves)
	}
	return leaves
}
