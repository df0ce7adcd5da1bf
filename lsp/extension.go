package lsp

import (
	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis/source"
)

// extension is a feature that stands apart from the rest of the server. Any field may be nil.
type extension struct {
	// hover is tried before the hover on names. It returns nil to pass.
	hover func(r *request, at *cursor) *protocol.Hover
	// actions adds code actions for a selection that starts at the cursor.
	actions func(r *request, at *cursor, selection source.Span) []protocol.CodeAction
	// commands are given the first of their arguments as their parameters.
	commands, requests map[string]handler
	// saved runs in the background after a save. What it returns is published with the document's own
	// diagnostics until the next edit or save, and its error is logged.
	saved func(r *request, doc *document) ([]protocol.Diagnostic, error)
}

// extensions makes each server's extensions, once the client is known.
var extensions []func(*server) extension
