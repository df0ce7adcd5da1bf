package flow

import (
	"slices"

	"hlsl-lsp/analysis/types"
)

// product works out mul, transpose and cross so that each component depends only on its own terms.
// It returns nil for any other intrinsic.
func (m *machine) product(e *types.Expr, args [][]id) []id {
	if slices.ContainsFunc(e.Args, func(arg *types.Expr) bool { return !arg.Type.IsNumeric() || isBlob(arg.Type) }) {
		return nil
	}
	result, cols := m.value(e.Type.Width()), int(e.Type.Cols)
	switch first, last := e.Args[0].Type, e.Args[len(args)-1].Type; e.Builtin.Intrinsic.Name {
	case "transpose":
		for i := range result {
			result[i] = args[0][i%cols*int(first.Cols)+i/cols]
		}
	case "cross":
		a, b := args[0], args[1]
		for i := range result {
			j, k := (i+1)%3, (i+2)%3
			result[i] = m.sumOfProducts(e, []id{a[j], b[k], a[k], b[j]})
		}
	case "mul":
		if first.Kind == types.Scalar || last.Kind == types.Scalar {
			return m.apply(e, types.Multiply, e.Type, m.convert(args[0], first, e.Type), m.convert(args[1], last, e.Type))
		}
		// A vector is a row on the left and a column on the right.
		rows, stride := int(last.Rows), int(last.Cols)
		if last.Kind == types.Vector {
			rows, stride = stride, 1
		}
		var terms []id
		for i := range result {
			terms = terms[:0]
			for k := range min(int(first.Cols), rows) {
				terms = append(terms, args[0][i/stride*int(first.Cols)+k], args[1][k*stride+i%stride])
			}
			result[i] = m.sumOfProducts(e, terms)
		}
	default:
		return nil
	}
	return result
}

// sumOfProducts depends on each pair of factors that has no zero. It may change the slice.
func (m *machine) sumOfProducts(e *types.Expr, factors []id) id {
	kept := factors[:0]
	for i := 0; i < len(factors); i += 2 {
		if !m.constant(factors[i]).IsZero() && !m.constant(factors[i+1]).IsZero() {
			kept = append(kept, factors[i], factors[i+1])
		}
	}
	if len(kept) == 0 {
		return m.number(types.FromInt(e.Type.Basic, 0))
	}
	return m.addAll(kindCompute, e, kept)
}
