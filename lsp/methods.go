package lsp

import (
	"context"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

var notifications = map[string]func(*server, []byte) error{
	"initialized":                         func(s *server, _ []byte) error { s.initialized(); return nil },
	"$/cancelRequest":                     applies((*server).cancelRequest),
	"textDocument/didOpen":                applies((*server).didOpen),
	"textDocument/didChange":              applies((*server).didChange),
	"textDocument/didSave":                applies((*server).didSave),
	"textDocument/didClose":               applies((*server).didClose),
	"workspace/didChangeConfiguration":    applies((*server).didChangeConfiguration),
	"workspace/didChangeWatchedFiles":     applies((*server).didChangeWatchedFiles),
	"workspace/didChangeWorkspaceFolders": applies((*server).didChangeWorkspaceFolders),
	setInputsNotification:                 applies((*server).setInputs),
}

var requests = map[string]handler{
	"textDocument/hover":                handles((*request).hover),
	"textDocument/codeAction":           handles((*request).codeActions),
	"textDocument/completion":           handles((*request).completion),
	"textDocument/signatureHelp":        handles((*request).signatureHelp),
	"textDocument/definition":           handles((*request).definition),
	"textDocument/declaration":          handles((*request).declaration),
	"textDocument/typeDefinition":       handles((*request).typeDefinition),
	"textDocument/references":           handles((*request).references),
	"textDocument/documentHighlight":    handles((*request).highlights),
	"textDocument/prepareRename":        handles((*request).prepareRename),
	"textDocument/rename":               handles((*request).rename),
	"textDocument/documentSymbol":       handles((*request).documentSymbols),
	"textDocument/documentLink":         handles((*request).documentLinks),
	"textDocument/prepareCallHierarchy": handles((*request).prepareCallHierarchy),
	"textDocument/semanticTokens/full":  handles((*request).allSemanticTokens),
	"textDocument/semanticTokens/range": handles((*request).semanticTokens),
	"textDocument/inlayHint":            handles((*request).inlayHints),
	"textDocument/foldingRange":         handles((*request).foldingRanges),
	"textDocument/selectionRange":       handles((*request).selectionRanges),
	"textDocument/formatting":           handles((*request).format),
	"textDocument/rangeFormatting":      handles((*request).format),
	"callHierarchy/incomingCalls":       handles((*request).incomingCalls),
	"callHierarchy/outgoingCalls":       handles((*request).outgoingCalls),
	"workspace/symbol":                  handles((*request).workspaceSymbols),
	"workspace/executeCommand":          handles((*request).executeCommand),
	targetRequest:                       handles((*request).target),
	listingRequest:                      handles((*request).listing),
	sampleRequest:                       handles((*request).sample),
	renderRequest:                       handles((*request).render),
	testsRequest:                        handles((*request).tests),
	testFilesRequest:                    handles((*request).testFiles),
	"textDocument/codeLens":             handles((*request).codeLenses),
}

// request is one question, with the state as of its arrival.
type request struct {
	ctx    context.Context
	server *server
	*state
	// unopened is the file that the request has read because no buffer holds it, or nil.
	unopened *document
}

// handler answers a request. An error that is no *jsonrpc2.Error is sent as RequestFailed.
type handler func(r *request, params []byte) (any, error)

// handles makes a handler that decodes its parameters.
func handles[Params, Result any](answer func(*request, *Params) (Result, error)) handler {
	return func(r *request, data []byte) (any, error) {
		params := new(Params)
		if err := decode(data, params); err != nil {
			return nil, err
		}
		return answer(r, params)
	}
}

func applies[Params any](apply func(*server, *Params) error) func(*server, []byte) error {
	return func(s *server, data []byte) error {
		params := new(Params)
		if err := decode(data, params); err != nil {
			return err
		}
		return apply(s, params)
	}
}

func decode(data []byte, into any) error {
	if len(data) == 0 {
		return nil
	}
	if err := protocol.Unmarshal(data, into); err != nil {
		return jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
	}
	return nil
}

// The parameters below hold a URI as a string, since the library's types lose the client's spelling.

type documentID struct {
	URI string `json:"uri"`
}

type documentParams struct {
	TextDocument documentID `json:"textDocument"`
}

type positionParams struct {
	TextDocument documentID        `json:"textDocument"`
	Position     protocol.Position `json:"position"`
}

type rangeParams struct {
	TextDocument documentID     `json:"textDocument"`
	Range        protocol.Range `json:"range"`
}

type commandParams struct {
	Command   string            `json:"command"`
	Arguments []protocol.LSPAny `json:"arguments"`
}

// argument is the one argument that every command of ours takes.
func (p *commandParams) argument() []byte {
	if len(p.Arguments) == 0 {
		return nil
	}
	return p.Arguments[0]
}

func commandOf(data []byte) string {
	var params commandParams
	_ = decode(data, &params) // The handler reports it.
	return params.Command
}

func (r *request) executeCommand(params *commandParams) (any, error) {
	if params.Command != showListingCommand {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "unknown command %s", params.Command)
	}
	return handles((*request).showListing)(r, params.argument())
}
