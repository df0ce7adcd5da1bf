// Package treesitter parses HLSL into flat, pointer-free syntax trees.
//
// The grammar depends on keywords alone (see IsKeyword), so two texts that differ only in other
// names and in numbers have trees of the same shape. Macros must already be expanded: comments and
// directive lines are merely passed over. grammar.js defines the shapes, and test/corpus shows them.
package treesitter

import (
	"iter"
	"strconv"
	"strings"
)

// Kind is the grammar rule or token that a node stands for.
type Kind uint16

// KindError holds text that the parser skipped.
const KindError Kind = 0xffff

// String is the rule's name or the token's text. For a missing node it says what was expected.
func (k Kind) String() string {
	if k == KindError {
		return "ERROR"
	}
	if int(k) < len(kindNames) && kindNames[k] != "" {
		return kindNames[k]
	}
	return "Kind(" + strconv.Itoa(int(k)) + ")"
}

// Field is a node's role in its parent.
type Field uint8

// NoField marks a child with no stated role, such as a block's statement or a list's element.
const NoField Field = 0

// String is the field's name in the grammar.
func (f Field) String() string {
	if int(f) < len(fieldNames) {
		return fieldNames[f]
	}
	return "Field(" + strconv.Itoa(int(f)) + ")"
}

// FlagMissing marks an empty node that the parser inserted in order to go on.
const FlagMissing uint8 = 1

// Node is a named node, an error, a missing token, or a token that has a field (an operator, say).
type Node struct {
	Kind       Kind
	Field      Field
	Flags      uint8
	Start, End uint32 // in bytes
	Next       uint32 // the index just after this node's subtree
}

// Missing reports whether the node is absent from the text. Its Kind is what was expected.
func (n Node) Missing() bool { return n.Flags&FlagMissing != 0 }

// Tree holds nodes in pre-order. The first is the root: a translation unit, or an error.
type Tree struct {
	Nodes    []Node
	HasError bool
	// TimedOut means that parsing was abandoned, which proves nothing about the text. The tree is
	// then a single error node.
	TimedOut bool
	// ErrorOffset is, if HasError, the start of the first token that the grammar cannot accept, or the
	// length of a text that ends too soon. An error node may begin much earlier.
	ErrorOffset uint32
}

// Children yields the indexes of a node's children.
func (t *Tree) Children(parent uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i := parent + 1; i < t.Nodes[parent].Next; i = t.Nodes[i].Next {
			if !yield(i) {
				return
			}
		}
	}
}

// Child is the index of a node's first child in the given role, or zero if it has none.
func (t *Tree) Child(parent uint32, field Field) uint32 {
	for i := parent + 1; i < t.Nodes[parent].Next; i = t.Nodes[i].Next {
		if t.Nodes[i].Field == field {
			return i
		}
	}
	return 0
}

// String writes the tree as an S-expression, for tests and debugging.
func (t *Tree) String() string {
	var out strings.Builder
	var open []uint32
	for i, node := range t.Nodes {
		if i > 0 {
			out.WriteByte(' ')
		}
		if node.Field != NoField {
			out.WriteString(node.Field.String() + ": ")
		}
		out.WriteByte('(')
		if node.Missing() {
			out.WriteString("MISSING ")
		}
		out.WriteString(node.Kind.String())
		open = append(open, node.Next)
		for len(open) > 0 && open[len(open)-1] == uint32(i+1) {
			open = open[:len(open)-1]
			out.WriteByte(')')
		}
	}
	return out.String()
}
