package lsp

import (
	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis/assist"
	"hlsl-lsp/analysis/source"
)

var symbolKinds = [...]protocol.SymbolKind{
	assist.Variable: protocol.SymbolKindVariable, assist.Param: protocol.SymbolKindVariable, assist.Field: protocol.SymbolKindField,
	assist.Constant: protocol.SymbolKindConstant, assist.Enumerator: protocol.SymbolKindEnumMember,
	assist.Function: protocol.SymbolKindFunction,
	assist.Method:   protocol.SymbolKindMethod, assist.Struct: protocol.SymbolKindStruct, assist.Enum: protocol.SymbolKindEnum,
	assist.Type: protocol.SymbolKindClass, assist.TypeParameter: protocol.SymbolKindTypeParameter,
	assist.Namespace: protocol.SymbolKindNamespace,
	assist.Buffer:    protocol.SymbolKindStruct, assist.Macro: protocol.SymbolKindConstant, assist.Technique: protocol.SymbolKindModule,
}

func (r *request) documentSymbols(params *documentParams) (any, error) {
	shown, err := r.analyse(params.TextDocument.URI)
	if shown == nil {
		return nil, err
	}
	outline := shown.Outline(r.ctx)
	if r.server.client.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
		return r.symbolTree(shown.File, outline), nil
	}
	return r.symbolList(outline), nil
}

func (r *request) symbolTree(file *source.File, entries []*assist.Entry) (tree []protocol.DocumentSymbol) {
	for _, e := range entries {
		tree = append(tree, protocol.DocumentSymbol{
			Name:           e.Name,
			Detail:         &e.Detail,
			Kind:           symbolKinds[e.Kind],
			Range:          r.rangeIn(file, e.Span),
			SelectionRange: r.rangeIn(file, e.NameSpan),
			Children:       r.symbolTree(file, e.Children),
		})
	}
	return tree
}

func (r *request) symbolList(entries []*assist.Entry) (list []protocol.SymbolInformation) {
	for _, e := range entries {
		if location, ok := r.location(r.snapshot, e.NameSpan); ok {
			list = append(list, protocol.SymbolInformation{
				BaseSymbolInformation: protocol.BaseSymbolInformation{
					Name:          e.Name,
					Kind:          symbolKinds[e.Kind],
					ContainerName: &e.Container,
				},
				Location: location,
			})
		}
		list = append(list, r.symbolList(e.Children)...)
	}
	return list
}

func (r *request) workspaceSymbols(params *struct {
	Query string `json:"query"`
}) ([]protocol.SymbolInformation, error) {
	scope, finished := r.scope("Indexing shaders")
	defer finished()
	found, err := scope.Symbols(r.ctx, params.Query)
	return r.symbolList(found), err
}

func (r *request) callItem(e *assist.Entry) protocol.CallHierarchyItem {
	file := r.snapshot.File(e.NameSpan.File)
	return protocol.CallHierarchyItem{
		Name:           e.Name,
		Kind:           symbolKinds[e.Kind],
		Detail:         &e.Detail,
		URI:            r.uriOf(file.Path),
		Range:          r.rangeIn(file, e.Span),
		SelectionRange: r.rangeIn(file, e.NameSpan),
	}
}

func (r *request) prepareCallHierarchy(params *positionParams) ([]protocol.CallHierarchyItem, error) {
	return answerAt(r, params, func(at *cursor) []protocol.CallHierarchyItem {
		if function := at.FunctionAt(r.ctx, at.offset); function != nil {
			return []protocol.CallHierarchyItem{r.callItem(function)}
		}
		return nil
	})
}

type callParams struct {
	Item struct {
		URI            string         `json:"uri"`
		SelectionRange protocol.Range `json:"selectionRange"`
	} `json:"item"`
}

// atItem is the place of an item's name. It is nil for what is no shader.
func (r *request) atItem(params *callParams) (*cursor, error) {
	return r.at(documentID{params.Item.URI}, params.Item.SelectionRange.Start)
}

func (r *request) siteRanges(sites []source.Span) (ranges []protocol.Range) {
	for _, location := range r.locations(r.snapshot, sites) {
		ranges = append(ranges, location.Range)
	}
	return ranges
}

func (r *request) incomingCalls(params *callParams) (calls []protocol.CallHierarchyIncomingCall, err error) {
	at, err := r.atItem(params)
	if at == nil {
		return nil, err
	}
	scope, finished := r.scope("Finding calls")
	defer finished()
	callers, err := at.Callers(r.ctx, at.offset, scope)
	for _, caller := range callers {
		calls = append(calls, protocol.CallHierarchyIncomingCall{From: r.callItem(caller.Function), FromRanges: r.siteRanges(caller.Sites)})
	}
	return calls, err
}

func (r *request) outgoingCalls(params *callParams) (calls []protocol.CallHierarchyOutgoingCall, err error) {
	at, err := r.atItem(params)
	if at == nil {
		return nil, err
	}
	for _, callee := range at.Callees(r.ctx, at.offset) {
		calls = append(calls, protocol.CallHierarchyOutgoingCall{To: r.callItem(callee.Function), FromRanges: r.siteRanges(callee.Sites)})
	}
	return calls, nil
}
