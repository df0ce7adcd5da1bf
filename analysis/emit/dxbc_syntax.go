package emit

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/target"
)

// instruction writes a texture instruction. The offset is empty, or as immediateOffset gives it.
func (b *dxbc) instruction(op, offset string, operands ...Labelled) {
	b.write(op, b.head(op, offset), operands...)
}

func (b *dxbc) write(op, head string, operands ...Labelled) {
	values := make([]string, len(operands))
	for i, operand := range operands {
		values[i] = operand.Value
	}
	line := head + " " + strings.Join(values, ", ")
	b.lines = append(b.lines, line)
	b.record(op, line, operands)
}

// head is an instruction's name with its extensions. All their names come first, and then all their values.
func (b *dxbc) head(op, offset string) string {
	name := op
	if offset != "" {
		name += "_aoffimmi"
	}
	// Only in model 5.0 does an instruction repeat what the resource's declaration says.
	if b.model != target.Model50 || op == "lod" || op == "samplepos" || op == "store_uav_typed" {
		return name + offset
	}
	return fmt.Sprintf("%s_indexable%s(%s)(%s)", name, offset, b.dimension(), b.returnType())
}

func (b *dxbc) dimension() string {
	o := b.object
	switch {
	case o.Shape == catalog.ShapeByteAddress:
		return "raw_buffer"
	case o.Shape == catalog.ShapeStructured:
		return fmt.Sprintf("structured_buffer, stride=%d", cmp.Or(b.Field.Stride, 4*b.elementWords()))
	case o.Shape == catalog.ShapeBuffer:
		return "buffer"
	case b.isLegacy1D():
		return "texture2d"
	}
	name := [...]string{
		catalog.Shape1D: "texture1d", catalog.Shape2D: "texture2d", catalog.Shape3D: "texture3d", catalog.ShapeCube: "texturecube",
	}[o.Shape]
	if o.Multisampled {
		name += "ms"
	}
	if o.Arrayed {
		name += "array"
	}
	return name
}

// returnType names all four components, however wide the element is.
func (b *dxbc) returnType() string {
	kind := "uint"
	switch e := b.Element; {
	case b.object.Shape >= catalog.ShapeByteAddress:
		kind = "mixed"
	case e.Scalar == Float64 && e.Width == 1:
		return "double,<continued>,<unused>,<unused>"
	case e.Scalar == Float64:
		return "double,<continued>,double,<continued>"
	case e.Norm != "":
		kind = e.Norm
	case e.Scalar.isFloat():
		kind = "float"
	case e.Scalar.isSigned():
		kind = "sint"
	}
	return strings.Repeat(kind+",", 3) + kind
}

func (b *dxbc) resource(swizzle string) Labelled {
	texture := b.Texture
	// The register of a sampler2D is its sampler's. The compiler chooses one for the texture.
	texture.HasRegister = texture.HasRegister && !b.object.Legacy
	return Labelled{"resource", b.register(&texture, b.object.Register, "resource", swizzle)}
}

func (b *dxbc) sampler(channel string) Labelled {
	if b.object.Legacy {
		return Labelled{"sampler", b.register(&b.Texture, 's', "sampler", channel)}
	}
	return Labelled{"sampler", b.register(&b.Sampler, 's', "sampler", channel)}
}

// register names a resource by its register, or by its name where the compiler will choose one.
func (b *dxbc) register(r *Resource, class byte, fallback, swizzle string) string {
	index := component{known: true}
	if r.Index != nil {
		index = r.Index.vector("index", Uint32, 1).parts[0]
	}
	slot := strconv.Itoa(r.Register + int(integer(index.value)))
	if !index.known {
		slot = fmt.Sprintf("%%%s + %d", index.name, r.Register)
	}
	if r.NonUniform && !index.known && b.model == target.Model51 {
		swizzle += " { nonuniform }"
	}
	switch name := "%" + nameOf(r.Name, fallback); {
	case r.HasRegister && b.model == target.Model51:
		// The letter is followed by the number of a range, which depends on the other resources that survive.
		return strings.ToUpper(string(class)) + name + "[" + slot + "]" + swizzle
	case r.HasRegister && index.known:
		return string(class) + slot + swizzle
	case r.HasRegister:
		return string(class) + "[" + slot + "]" + swizzle
	case r.Index != nil:
		return name + "[" + dxbcValue(index, Uint32) + "]" + swizzle
	default:
		return name + swizzle
	}
}

// immediateOffset is the value of _aoffimmi, or "" for no offset or one of zero.
func immediateOffset(offset vector) string {
	if offset.isZero() {
		return ""
	}
	axes := []string{"0", "0", "0"}
	for i, part := range offset.parts {
		axes[i] = dxbcValue(part, Int32)
	}
	return "(" + strings.Join(axes, ",") + ")"
}

// source writes an operand that is read. A vector has four components, of which the unused ones repeat x or are 0.
func source(label string, v vector) Labelled {
	if v.isKnown() {
		parts := v.parts
		if v.width() > 1 {
			parts = slices.Concat(parts, constants(v.scalar, 0, 0).parts[:4-v.width()])
		}
		values := make([]string, len(parts))
		for i, part := range parts {
			values[i] = dxbcValue(part, v.scalar)
		}
		return Labelled{label, "l(" + strings.Join(values, ", ") + ")"}
	}
	if v.width() == 1 {
		return Labelled{label, "%" + v.name}
	}
	base, swizzle := splitSwizzle(v.name, v.width())
	return Labelled{label, "%" + base + "." + swizzle + strings.Repeat(swizzle[:1], 4-v.width())}
}

func dxbcValue(c component, scalar Scalar) string {
	switch {
	case !c.known:
		return "%" + c.name
	case scalar.isFloat():
		return strconv.FormatFloat(float64(float32(c.value)), 'f', 6, 64)
	}
	return strconv.Itoa(int(int32(integer(c.value))))
}
