package compile

import (
	"strings"

	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/types"
)

// locateInBuffer finds a value of a type at an element of a structured buffer, or at a byte of a byte-address one.
func (c *compiler) locateInBuffer(object *types.Type, buffer, index code.Scalar, t *types.Type) place {
	list, unit := c.slotsOf(t), 1
	if object.Elem != nil {
		unit = list.size
	}
	address := c.host(&code.Address{Unit: unit, Size: list.size}, code.Pure, value{buffer, c.convert(index, types.Uint)}, types.Uint)[0]
	return place{
		t: t, access: &code.Access{Space: code.InBuffer, Type: t, Slots: list.slots}, resource: buffer, address: address,
		isReadOnly: object.RegisterClass() != 'u', count: len(list.slots),
	}
}

func (c *compiler) method(e *types.Expr) value {
	object := e.Args[0].Type
	if !strings.HasSuffix(object.Object.Name, "Buffer") {
		return c.notRun(e, cannotRun)
	}
	buffer := c.eval(e.Args[0])[0]
	in := c.invoke(e, e.Args[1:])
	switch name := in.name; {
	case name == "GetDimensions":
		in.bufferDimensions(buffer, object.Elem)
	case strings.HasPrefix(name, "Load"):
		v := c.read(c.locateInBuffer(object, buffer, in.args[0][0], e.Type))
		if len(in.places) > 1 {
			in.give(1, value{c.unsigned(fullyMapped)})
		}
		return v
	case strings.HasPrefix(name, "Store"):
		c.assign(c.locateInBuffer(object, buffer, in.args[0][0], in.params[1]), in.args[1], e)
	case strings.HasPrefix(name, "Interlocked"):
		b := concrete(in.params[1].Basic)
		in.atomic(c.locateInBuffer(object, buffer, in.args[0][0], types.ScalarOf(b)), b)
	case name == "Append":
		c.assign(c.locateInBuffer(object, buffer, c.count(buffer, true), object.Elem), in.args[0], e)
	case name == "Consume":
		return c.read(c.locateInBuffer(object, buffer, c.count(buffer, false), object.Elem))
	default:
		return value{c.count(buffer, name == "IncrementCounter")}
	}
	return nil
}

func (c *compiler) count(buffer code.Scalar, up bool) code.Scalar {
	c.program.Needs.Order, c.program.Needs.Writes = true, true
	return c.host(&code.Counter{Up: up}, code.Effect, value{buffer}, types.Uint)[0]
}

func (in *invocation) bufferDimensions(buffer code.Scalar, element *types.Type) {
	stride := 1
	if element != nil {
		stride = max(in.slotsOf(element).size, 1)
		in.give(1, value{in.unsigned(stride)})
	}
	in.give(0, in.host(&code.Length{Stride: stride}, code.Pure, value{buffer}, types.Uint))
}

// atomic updates a scalar. The arguments after the first are the operands and then perhaps the output.
func (in *invocation) atomic(destination place, b types.Basic) value {
	kind := strings.NewReplacer("Interlocked", "", "64", "", "Float", "", "Bitwise", "", "Store", "Exchange").Replace(in.name)
	operands := value{in.convert(in.args[1][0], b)}
	if kind == "CompareExchange" {
		operands = append(operands, in.convert(in.args[2][0], b))
	}
	if destination.count != 1 {
		return nil
	}
	var original code.Scalar
	if destination.isWritableMemory() {
		needs := &in.program.Needs
		isResource := destination.access.Space != code.InShared
		needs.Order, needs.Writes = needs.Order || isResource, needs.Writes || isResource
		access, start := in.accessTo(&destination)
		original = in.host(&code.Atomic{Access: access, Kind: kind}, code.Effect, append(start, operands...), b)[0]
		if in.options.Values && !isResource {
			in.markAtomic(destination)
		}
	} else {
		// No compiler takes an atomic on what only one lane can see.
		original = in.assumedAs(in.e, types.ScalarOf(b), notUnderstood, true)[0]
	}
	if last := len(operands) + 1; last < len(in.args) {
		in.give(last, value{in.convert(original, in.params[last].Basic)})
	}
	return nil
}

// markAtomic tells an observer what an atomic has left in group-shared memory.
func (in *invocation) markAtomic(p place) {
	access, start := in.accessTo(&p)
	held := in.host(&code.Load{Access: access, Peeks: true}, code.Pure, start, p.t.Basic)
	in.markAssigned(p, held, in.written[0], false)
}
