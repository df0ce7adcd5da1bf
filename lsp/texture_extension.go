package lsp

import (
	"context"
	"slices"
	"sync"

	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis/explain"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/probe"
	"hlsl-lsp/analysis/sampler/texfile"
	"hlsl-lsp/analysis/source"
)

// docs/previews.md and docs/sampler.md describe these messages.
const (
	listingRequest     = "hlsl-lsp/listing"
	sampleRequest      = "hlsl-lsp/sample"
	showListingCommand = "hlsl-lsp.showListing"
	// A client with views of its own implements these two.
	listingViewCommand = "hlsl-lsp.view.listing"
	samplerViewCommand = "hlsl-lsp.view.sampler"
)

// textureTools is the previews, the reference sampler and the real compiler.
type textureTools struct {
	files texfile.Cache

	mutex sync.Mutex
	// folder holds the listings written for window/showDocument, and written counts them.
	folder  string
	written int
	// compiling stops the check that a save started, by the document's pathKey.
	compiling map[string]context.CancelFunc
	// lastFailure is what the user was last told about DXC after a save.
	lastFailure string
}

func init() {
	extensions = append(extensions, func(*server) extension {
		t := &textureTools{compiling: map[string]context.CancelFunc{}}
		return extension{
			hover: t.hover, actions: t.actions, saved: t.checkWithDXC,
			requests: map[string]handler{listingRequest: handles(t.listing), sampleRequest: handles(t.sample)},
			commands: map[string]handler{showListingCommand: handles(t.showListing)},
		}
	})
}

// operationsNear is the innermost operation at the cursor or, if there is none, those of its line.
func operationsNear(at *cursor) []*explain.Operation {
	file := at.doc.file
	if ops := explain.At(at.unit, file.ID, at.offset); ops != nil {
		return ops
	}
	line := file.Line(at.offset)
	start := file.LineStart(line)
	return explain.Find(at.unit, source.Span{File: file.ID, Start: start, End: start + uint32(len(file.LineText(line)))}, nil)
}

// listingCommand opens a listing in the best way that the client has.
func listingCommand(r *request, at *cursor, title, kind string) protocol.Command {
	name := showListingCommand
	if r.server.client.Views {
		name = listingViewCommand
	}
	return commandAt(r, at, title, name, kind)
}

func commandAt(r *request, at *cursor, title, name, kind string) protocol.Command {
	params := listingParams{TextDocument: documentID{at.doc.uri}, Position: r.server.client.encoding.position(at.doc.file, at.offset), Kind: kind}
	return protocol.Command{Title: title, Command: name, Arguments: []protocol.LSPAny{r.server.encode(params)}}
}

func (t *textureTools) actions(r *request, at *cursor, _ source.Span) []protocol.CodeAction {
	var actions []protocol.CodeAction
	offer := func(command protocol.Command) {
		actions = append(actions, protocol.CodeAction{Title: command.Title, Command: command})
	}
	if len(fixesToCompare(at)) > 0 {
		offer(listingCommand(r, at, "Show the instructions before and after each quick-fix", fixesKind))
	}
	ops := slices.DeleteFunc(operationsNear(at), func(op *explain.Operation) bool { return op.Overload == nil || op.Call.Atomic })
	if len(ops) == 0 {
		return actions
	}
	own := ops[0].Compiler()
	for _, compiler := range explain.Compilers() {
		if compiler != explain.DXBC || own == explain.DXBC {
			offer(listingCommand(r, at, "Show emitted "+compiler.String(), compiler.Key()))
		}
	}
	if own != explain.DXBC && mayHaveDXC(r) {
		offer(listingCommand(r, at, "Show DXC's own listing for this line", dxcKind))
	}
	sample, err := probe.Run(ops[0], &t.files, probe.Overrides{})
	if err != nil {
		return actions
	}
	if r.server.client.Views && r.server.client.Images {
		offer(commandAt(r, at, "Open the sampler panel", samplerViewCommand, ""))
	}
	if comments := sample.AssumedComments(); comments != nil {
		actions = append(actions, insertComments(r, at, "Write the sampler's assumed inputs as comments", comments...))
	}
	if comment, ok := sample.TextureComment(); ok {
		actions = append(actions, insertComments(r, at, "Name an image file for this texture", comment))
	}
	return actions
}

func insertComments(r *request, at *cursor, title string, comments ...probe.Insertion) protocol.CodeAction {
	var edits []lint.Edit
	for _, comment := range comments {
		edits = append(edits, lint.Edit(comment))
	}
	return protocol.CodeAction{Title: title, Edit: r.workspaceEdit(at.doc.reading.snapshot, edits)}
}
