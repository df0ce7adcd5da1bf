package types

import "hlsl-lsp/analysis/target"

// VulkanRules says how DXC lays values out for SPIR-V, unless it is told to follow Direct3D.
type VulkanRules struct {
	// Uniform selects std140, in which arrays, matrices and structs are aligned to 16 bytes. Otherwise it is std430.
	Uniform bool
	Layout  target.VulkanLayout
	// RowMajor is as in LayoutRules. Native16Bit gives a minimum-precision number 2 bytes.
	RowMajor, Native16Bit bool
}

// Of lays out a type. It is nil if some part has no known size, or is a resource.
func (r VulkanRules) Of(t *Type) *Layout {
	switch {
	case t.IsNumeric():
		return r.ofNumbers(t)
	case t.Kind == Array && t.Leaves() > 0:
		element := r.Of(t.Elem)
		if element == nil {
			return nil
		}
		l := &Layout{Type: t, Element: element, alignment: r.aggregateAlignment(element.alignment)}
		l.Stride = roundUp(element.Size, l.alignment)
		l.Size = int(t.Len) * l.Stride
		return l
	case t.Kind == Struct && t.Leaves() > 0:
		return r.ofStruct(t)
	}
	return nil
}

func (r VulkanRules) scalarBytes(t *Type) int {
	if r.Native16Bit && t.Basic.isMinPrecision() {
		return 2
	}
	return t.Basic.Bytes()
}

func (r VulkanRules) vectorAlignment(scalar, length int) int {
	switch {
	case r.Layout == target.ScalarLayout:
		return scalar
	case length == 3:
		return 4 * scalar
	}
	return length * scalar
}

func (r VulkanRules) aggregateAlignment(ofParts int) int {
	if r.Uniform && r.Layout != target.ScalarLayout {
		return roundUp(ofParts, RowSize)
	}
	return ofParts
}

// isVulkanVector also holds for a matrix with one row or column, which SPIR-V does not have.
func isVulkanVector(t *Type) bool { return t != nil && t.IsNumeric() && (t.Rows == 1 || t.Cols == 1) }

func (r VulkanRules) ofNumbers(t *Type) *Layout {
	scalar := r.scalarBytes(t)
	if isVulkanVector(t) {
		return &Layout{Type: t, Size: scalar * t.Width(), alignment: r.vectorAlignment(scalar, t.Width())}
	}
	l := &Layout{Type: t, RowMajor: t.IsRowMajor(r.RowMajor)}
	vectors, length := int(t.Cols), int(t.Rows)
	if l.RowMajor {
		vectors, length = length, vectors
	}
	l.alignment = r.aggregateAlignment(r.vectorAlignment(scalar, length))
	l.Stride = roundUp(length*scalar, l.alignment)
	l.Size = vectors * l.Stride
	return l
}

func (r VulkanRules) ofStruct(t *Type) *Layout {
	l := &Layout{Type: t, alignment: 1}
	for _, base := range t.Record.Bases {
		inherited := r.Of(base.Symbol.Type)
		if inherited == nil {
			return nil
		}
		start := roundUp(l.Size, inherited.alignment)
		for _, member := range inherited.Members {
			member.Offset += start
		}
		l.Members = append(l.Members, inherited.Members...)
		l.Size, l.alignment = start+inherited.Size, max(l.alignment, inherited.alignment)
	}
	return r.withMembers(l, t.Record.Fields[min(len(l.Members), len(t.Record.Fields)):])
}

// OfMembers lays out the members of a cbuffer or a tbuffer. It is nil if one of them has no known size.
func (r VulkanRules) OfMembers(members []*Symbol) *Layout {
	return r.withMembers(&Layout{alignment: 1}, members)
}

func (r VulkanRules) withMembers(l *Layout, symbols []*Symbol) *Layout {
	var previous *Layout
	end := l.Size
	for _, s := range symbols {
		member := r.Of(s.Type)
		if member == nil {
			return nil
		}
		member.Symbol, member.Offset = s, r.placeAfter(end, member)
		switch attribute := s.Attribute("vk::offset"); {
		case attribute != nil:
			offset, known := attribute.Integer(0)
			if !known {
				return nil
			}
			member.Offset = offset
		case s.Packing != nil:
			member.Offset = s.Packing.Offset
		case sharesScalar(previous, member):
			member.Offset, member.FirstBit = previous.Offset, previous.FirstBit+previous.Symbol.BitWidth
		}
		end = member.Offset + member.Size
		l.Size, l.alignment = max(l.Size, end), max(l.alignment, member.alignment)
		l.Members, previous = append(l.Members, member), member
	}
	l.alignment = r.aggregateAlignment(l.alignment)
	l.Size = roundUp(l.Size, l.alignment)
	return l
}

// placeAfter is the offset of a value that follows some bytes. The relaxed layout aligns a vector as its scalars, unless
// it would then straddle 16 bytes, or they have 64 bits.
func (r VulkanRules) placeAfter(end int, l *Layout) int {
	if r.Layout != target.RelaxedLayout || !isVulkanVector(l.Type) || r.scalarBytes(l.Type) > 4 {
		return roundUp(end, l.alignment)
	}
	offset := roundUp(end, r.scalarBytes(l.Type))
	if offset%RowSize+l.Size > RowSize {
		return roundUp(offset, RowSize)
	}
	return offset
}
