package preprocess

import (
	"maps"
	"slices"
	"strings"

	"hlsl-lsp/analysis/source"
)

// MatrixOrder is what a "#pragma pack_matrix" says.
type MatrixOrder uint8

// The orders. NoMatrixOrder holds before the first pragma.
const (
	NoMatrixOrder MatrixOrder = iota
	RowMajor
	ColumnMajor
)

// MatrixOrders says which "#pragma pack_matrix" holds at each place of a shader. For a file that is read more than once,
// the last reading counts.
type MatrixOrders struct {
	// changes lists, for each file, the offsets from which on another order holds.
	changes map[source.FileID][]orderChange
}

type orderChange struct {
	from  uint32
	order MatrixOrder
}

// MatrixOrders is nil if the shader has no such pragma.
func (r *Result) MatrixOrders() *MatrixOrders {
	found := false
	r.root.visit(func(node *expansion) {
		found = found || slices.ContainsFunc(node.pragmas, func(p Pragma) bool { return p.matrixOrder() != NoMatrixOrder })
	})
	if !found {
		return nil
	}
	orders := &MatrixOrders{changes: map[source.FileID][]orderChange{}}
	orders.read(r.root, NoMatrixOrder)
	return orders
}

func (p Pragma) matrixOrder() MatrixOrder {
	if len(p.Tokens) == 0 || p.Tokens[0].String() != "pack_matrix" {
		return NoMatrixOrder
	}
	switch strings.Join(p.Words(), "") {
	case "pack_matrix(row_major)":
		return RowMajor
	case "pack_matrix(column_major)":
		return ColumnMajor
	}
	return NoMatrixOrder
}

// read notes the changes in a file and its headers, and returns the order at its end.
func (o *MatrixOrders) read(node *expansion, order MatrixOrder) MatrixOrder {
	changes := []orderChange{{0, order}}
	pragmas, inclusions := node.pragmas, node.inclusions
	for _, record := range node.records {
		next := orderChange{order: order}
		switch record.kind {
		case recordPragma:
			if stated := pragmas[0].matrixOrder(); stated != NoMatrixOrder {
				next = orderChange{pragmas[0].Span.Start, stated}
			}
			pragmas = pragmas[1:]
		case recordInclude:
			if header := inclusions[0].child; header != nil {
				next = orderChange{inclusions[0].line.End, o.read(header, order)}
			}
			inclusions = inclusions[1:]
		}
		if next.order != order {
			changes, order = append(changes, next), next.order
		}
	}
	// A second reading that a guard left empty says nothing of the file's declarations.
	hasOutput := node.tail != nil || slices.ContainsFunc(node.inclusions, func(in inclusion) bool { return in.before != nil })
	if hasOutput {
		o.changes[node.file.ID] = changes
	}
	return order
}

// At is the order that holds for a token of the output.
func (o *MatrixOrders) At(token *Token) MatrixOrder {
	if o == nil {
		return NoMatrixOrder
	}
	site := token.Site()
	for _, change := range slices.Backward(o.changes[site.File]) {
		if change.from <= site.Start {
			return change.order
		}
	}
	return NoMatrixOrder
}

// ChangesWithin reports whether more than one order may hold among some tokens of the output.
func (o *MatrixOrders) ChangesWithin(tokens []Token) bool {
	first, last := tokens[0].Site(), tokens[len(tokens)-1].Site()
	return first.File != last.File || slices.ContainsFunc(o.changes[first.File], func(change orderChange) bool {
		return first.Start < change.from && change.from <= last.Start
	})
}

func (o *MatrixOrders) equal(other *MatrixOrders) bool {
	if o == nil || other == nil {
		return o == other
	}
	return maps.EqualFunc(o.changes, other.changes, slices.Equal)
}
