package syntax

import (
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/treesitter"
)

// Most statements have the shape of another, though few functions do. So a body is put together from the
// trees of its simple statements, and of a skeleton in which each of those is a lone ";".

// piece is a simple statement of a body.
type piece struct {
	first, end uint32 // Its tokens in the body.
	stub       uint32 // Its ";" in the skeleton.
	key        string // Its text, if the cache lacks it.
	shape      *shape
}

// compose returns the tree that parsing the whole body would, or nil if any part does not parse.
func (p *Parser) compose(tokens []preprocess.Token) *Tree {
	skeleton, origin, pieces := p.kept[:0], p.origin[:0], p.pieces[:0]
	for at := 0; at < len(tokens); {
		length := structureLength(tokens[at:])
		if length == 0 {
			if length = simpleLength(tokens[at:]); tokens[at+length-1].Name != semicolon || tokens[at-1].Name == closeBracket {
				return nil
			}
			if length > 1 {
				pieces = append(pieces, piece{first: uint32(at), end: uint32(at + length), stub: uint32(len(skeleton))})
				skeleton, origin, at = append(skeleton, tokens[at+length-1]), append(origin, uint32(at)), at+length
				continue
			}
		}
		for end := at + length; at < end; at++ {
			skeleton, origin = append(skeleton, tokens[at]), append(origin, uint32(at))
		}
	}
	p.kept, p.origin, p.pieces = skeleton, append(origin, uint32(len(tokens))), pieces
	frame := p.parse(skeleton, bodyFrame)
	if frame.failed || !p.parsePieces(tokens) {
		return nil
	}
	if whole := p.splice(frame); !whole.failed {
		return whole.tree(tokens, bodyFrame)
	}
	return nil
}

// parsePieces finds each piece's shape. Those that the cache lacks are parsed together, as one block.
func (p *Parser) parsePieces(tokens []preprocess.Token) bool {
	var missing []*piece
	block := append(p.kept[:0], tokens[0])
	for i := range p.pieces {
		at := &p.pieces[i]
		p.spell(tokens[at.first:at.end], statementFrame)
		if at.shape = p.Cache.lookup(p.text); at.shape == nil {
			at.key, missing, block = string(p.text), append(missing, at), append(block, tokens[at.first:at.end]...)
		}
	}
	if missing == nil {
		return true
	}
	p.kept = append(block, tokens[len(tokens)-1])
	p.spell(p.kept, bodyFrame)
	parsed := p.parseSpelled(p.kept)
	if parsed.failed {
		return false
	}
	index, first := parsed.tree(p.kept, bodyFrame).root+1, uint32(1)
	for _, at := range missing {
		if int(index) == len(parsed.nodes) || parsed.nodes[index].first != first || parsed.nodes[index].end != first+at.end-at.first {
			return false
		}
		own := parsed.nodes[index:parsed.nodes[index].next]
		for i := range own {
			own[i].first, own[i].end, own[i].next = own[i].first-first, own[i].end-first, own[i].next-index
		}
		at.shape, index, first = &shape{nodes: own, depth: parsed.depth}, index+uint32(len(own)), first+at.end-at.first
		p.Cache.store(at.key, at.shape)
	}
	return true
}

// splice puts each piece in the place of its stub. It returns a failed shape if a stub is no statement.
func (p *Parser) splice(frame *shape) *shape {
	// moved[i] is where the skeleton's node i goes.
	moved, total, next := p.before[:0], uint32(0), 0
	for _, n := range frame.nodes {
		moved, total = append(moved, total), total+1
		if next < len(p.pieces) && n.kind == treesitter.KindEmptyStatement && n.first == p.pieces[next].stub {
			if frame.depth+p.pieces[next].shape.depth > MaxNesting {
				break
			}
			total, next = total+uint32(len(p.pieces[next].shape.nodes))-1, next+1
		}
	}
	if p.before = append(moved, total); next < len(p.pieces) {
		return &shape{failed: true}
	}
	nodes, pieces := make([]node, 0, total), p.pieces
	for _, n := range frame.nodes {
		if len(pieces) == 0 || n.kind != treesitter.KindEmptyStatement || n.first != pieces[0].stub {
			nodes = append(nodes, node{n.kind, n.field, p.origin[n.first], p.origin[n.end], p.before[n.next]})
			continue
		}
		start, first := uint32(len(nodes)), pieces[0].first
		for _, part := range pieces[0].shape.nodes {
			nodes = append(nodes, node{part.kind, part.field, part.first + first, part.end + first, part.next + start})
		}
		nodes[start].field, pieces = n.field, pieces[1:]
	}
	return &shape{nodes: nodes}
}
