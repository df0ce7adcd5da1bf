package lsp

import (
	"go.lsp.dev/protocol"
)

func (r *request) hover(params *positionParams) (result *protocol.Hover, err error) {
	err = r.at(params.TextDocument.URI, params.Position, func(at *cursor) error {
		for _, e := range r.server.extensions {
			if e.hover != nil {
				if result = e.hover(r, at); result != nil {
					return nil
				}
			}
		}
		return nil
	})
	return result, err
}
