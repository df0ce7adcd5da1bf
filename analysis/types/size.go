package types

// SizeOf is the number of bytes that a type takes in a structured buffer, where each scalar is aligned to its size.
func SizeOf(t *Type) (size int, known bool) {
	size, _, known = sizeAndAlignment(t)
	return size, known
}

func sizeAndAlignment(t *Type) (size, alignment int, known bool) {
	switch {
	case t.Leaves() == 0:
	case t.IsNumeric():
		bytes := t.Basic.concrete().Bits() / 8
		if t.Basic.isMinPrecision() {
			bytes = 4
		}
		return bytes * t.Width(), bytes, true
	case t.Kind == Array:
		size, alignment, known = sizeAndAlignment(t.Elem)
		return size * int(t.Len), alignment, known
	case t.Kind == Struct && len(t.Record.Bases) == 0:
		for _, field := range t.Record.Fields {
			fieldSize, fieldAlignment, known := sizeAndAlignment(field.Type)
			if !known || field.BitWidth > 0 {
				return 0, 0, false
			}
			size, alignment = roundUp(size, fieldAlignment)+fieldSize, max(alignment, fieldAlignment)
		}
		return roundUp(size, alignment), alignment, true
	}
	return 0, 0, false
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }
