package syntax

import (
	"iter"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/treesitter"
)

// Tree is a parsed declaration, function body or expression.
type Tree struct {
	// Errors is the syntax errors in order. The tree is of the text as it was repaired.
	Errors []*Error

	tokens []preprocess.Token
	nodes  []node
	root   uint32
}

// node is a tree-sitter node placed by tokens, so that declarations of one shape can share it.
type node struct {
	kind       treesitter.Kind
	field      treesitter.Field
	first, end uint32
	next       uint32
}

// Root is the declaration, block or expression. It is absent if nothing could be parsed.
func (t *Tree) Root() Node {
	if t.root == 0 {
		return Node{}
	}
	return Node{t, t.root}
}

// Node is a place in a Tree. The zero Node is absent: it has no kind and no children.
type Node struct {
	tree  *Tree
	index uint32
}

// Exists reports whether the node is present.
func (n Node) Exists() bool { return n.tree != nil }

// Kind is the node's grammar rule, or 0 if it is absent.
func (n Node) Kind() treesitter.Kind {
	if n.tree == nil {
		return 0
	}
	return n.tree.nodes[n.index].kind
}

// Field is the node's role in its parent.
func (n Node) Field() treesitter.Field { return n.tree.nodes[n.index].field }

// Tokens is the node's text.
func (n Node) Tokens() []preprocess.Token {
	if n.tree == nil {
		return nil
	}
	at := &n.tree.nodes[n.index]
	return n.tree.tokens[at.first:at.end]
}

// Token is the node's first token.
func (n Node) Token() *preprocess.Token { return &n.tree.tokens[n.tree.nodes[n.index].first] }

// Text is the spelling of the node's first token, or "" if it is absent.
func (n Node) Text() string {
	if n.tree == nil {
		return ""
	}
	return n.Token().Name.String()
}

// Child is the first child in a role.
func (n Node) Child(field treesitter.Field) Node {
	if n.tree == nil {
		return n
	}
	nodes := n.tree.nodes
	for i, end := n.index+1, nodes[n.index].next; i < end; i = nodes[i].next {
		if nodes[i].field == field {
			return Node{n.tree, i}
		}
	}
	return Node{}
}

// Children yields the children in order.
func (n Node) Children() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		if n.tree == nil {
			return
		}
		nodes := n.tree.nodes
		for i, end := n.index+1, nodes[n.index].next; i < end && yield(Node{n.tree, i}); i = nodes[i].next {
		}
	}
}

// Count is the number of children.
func (n Node) Count() int {
	count := 0
	for range n.Children() {
		count++
	}
	return count
}

// Span is where tokens stand in the source. For those of a macro it covers the outermost use.
func Span(tokens []preprocess.Token) source.Span {
	if len(tokens) == 0 {
		return source.Span{}
	}
	span := tokens[0].Site()
	if last := tokens[len(tokens)-1].Site(); last.File == span.File {
		span.End = max(span.End, last.End)
	}
	return span
}
