package types

// SizeOf is the number of bytes that a type takes in a structured buffer, where each scalar is aligned to its size.
func SizeOf(t *Type) (size int, known bool) {
	if t.Leaves() == 0 || t.HoldsResource() {
		return 0, false
	}
	if layout := (LayoutRules{}).Of(t); layout != nil {
		return layout.Size, true
	}
	return 0, false
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }
