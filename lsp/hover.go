package lsp

import (
	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis/source"
)

func (r *request) rangeIn(file *source.File, span source.Span) protocol.Range {
	return r.server.client.encoding.rangeOf(file, span)
}

func (r *request) hover(params *positionParams) (*protocol.Hover, error) {
	return answerAt(r, params, func(at *cursor) *protocol.Hover {
		if call := r.callHover(at); call != nil {
			return call
		}
		found := at.Hover(r.ctx, at.offset)
		if found == nil {
			return nil
		}
		m := &markup{markdown: r.server.client.markdown()}
		for _, block := range found.Blocks {
			if block.Code {
				m.code(block.Text)
			} else {
				m.text(block.Text)
			}
		}
		return &protocol.Hover{Contents: m.content(), Range: new(r.rangeIn(at.File, found.Span))}
	})
}
