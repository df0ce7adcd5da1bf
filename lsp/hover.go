package lsp

import (
	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis/assist"
	"hlsl-lsp/analysis/source"
)

func (c *cursor) assist() *assist.Document { return assist.Open(c.unit, c.doc.file) }

// answerAt asks a question at a position. The answer is the zero value if the document holds no shader.
func answerAt[T any](r *request, params *positionParams, ask func(*cursor) T) (answer T, err error) {
	err = r.at(params.TextDocument.URI, params.Position, func(at *cursor) error {
		answer = ask(at)
		return nil
	})
	return answer, err
}

func (r *request) rangeIn(file *source.File, span source.Span) protocol.Range {
	return r.server.client.encoding.rangeOf(file, span)
}

func (r *request) hover(params *positionParams) (*protocol.Hover, error) {
	return answerAt(r, params, func(at *cursor) *protocol.Hover {
		for _, e := range r.server.extensions {
			if e.hover == nil {
				continue
			}
			if result := e.hover(r, at); result != nil {
				return result
			}
		}
		found := at.assist().Hover(at.offset)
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
		return &protocol.Hover{Contents: m.content(), Range: new(r.rangeIn(at.doc.file, found.Span))}
	})
}
