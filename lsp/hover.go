package lsp

import (
	"cmp"

	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis/assist"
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
		m := &markup{markdown: r.server.client.markdown()}
		found := cmp.Or(at.Hover(r.ctx, at.offset), &assist.Hover{})
		values, span := r.valueLines(at, found.Span.End == 0)
		for i, block := range found.Blocks {
			if block.Code {
				m.code(block.Text)
			} else {
				m.text(block.Text)
			}
			if i == 0 {
				m.lines(values...)
			}
		}
		if found.Blocks == nil {
			m.lines(values...)
		}
		if m.blocks == nil {
			return nil
		}
		return &protocol.Hover{Contents: m.content(), Range: new(r.rangeIn(at.File, cmp.Or(found.Span, span)))}
	})
}
