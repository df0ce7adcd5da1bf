package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis"
	reports "hlsl-lsp/internal/report"
)

// The kinds of listing, besides the key of each compiler.
const (
	fixesKind = "fixes"
	dxcKind   = "dxc"
	fxcKind   = "fxc"
)

type listingParams struct {
	TextDocument documentID        `json:"textDocument"`
	Position     protocol.Position `json:"position"`
	// Kind is empty for the preview of the document's own target.
	Kind string `json:"kind,omitzero"`
}

// listing is text for a side view.
type listing struct {
	Title    string         `json:"title"`
	Language string         `json:"language"`
	Text     string         `json:"text"`
	Range    protocol.Range `json:"range"`
	Fixes    []comparedFix  `json:"fixes,omitzero"`
}

// listing answers with nil where there is nothing to show.
func (r *request) listing(params *listingParams) (*listing, error) {
	compilers := analysis.Compilers()
	asked := slices.IndexFunc(compilers, func(c analysis.Compiler) bool { return c.Key() == params.Kind })
	if asked < 0 && !slices.Contains([]string{"", fixesKind, dxcKind, fxcKind}, params.Kind) {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the kind is %q, and must be dxil, spirv, dxbc, fixes, dxc or fxc", params.Kind)
	}
	at, err := r.at(params.TextDocument, params.Position)
	switch {
	case at == nil:
		return nil, err
	case params.Kind == fixesKind:
		return r.compareFixes(at)
	case params.Kind == dxcKind || params.Kind == fxcKind:
		return r.listWithCompiler(at, params.Kind == fxcKind)
	}
	ops := at.Operations(r.ctx, at.offset, nil)
	if len(ops) == 0 {
		return nil, nil
	}
	compiler, span := ops[0].Compiler, ops[0].Span
	if asked >= 0 {
		compiler = compilers[asked]
	}
	for _, op := range ops {
		span.End = max(span.End, op.Span.End)
	}
	title := fmt.Sprintf("%s preview of %s", compiler, lineName(at))
	heading := title + ", made without a compiler."
	text := commentLine(compiler, heading) + "\n" + previewsOf(ops, compiler)
	return &listing{Title: title, Language: compiler.Key(), Range: r.rangeIn(at.File, span), Text: text}, nil
}

func lineName(at *cursor) string {
	return fmt.Sprintf("%s:%d", filepath.Base(at.doc.path), at.File.Line(at.offset))
}

// commentLine keeps any text from a shader inside the comment.
func commentLine(compiler analysis.Compiler, text string) string {
	return compiler.Comment() + reports.Harmless(text) + "\n"
}

func previewsOf(ops []*analysis.Operation, compiler analysis.Compiler) string {
	if len(ops) == 0 {
		return commentLine(compiler, "No texture operation.")
	}
	parts := make([]string, len(ops))
	for i, op := range ops {
		if op.Overload != nil {
			heading := op.Signature
			if op.Instance != "" {
				heading += ", in " + op.Instance
			}
			parts[i] = commentLine(compiler, heading) + unmetLines(op, compiler)
		}
		preview := op.Previews[compiler]
		parts[i] += preview.Listing + "\n"
		if preview.Preview != nil && len(preview.Operands) > 0 {
			parts[i] += commentLine(compiler, operandLabels(preview.Operands))
		}
	}
	return strings.Join(parts, "\n")
}

// unmetLines warns that the instructions are not what the target's compiler would accept.
func unmetLines(op *analysis.Operation, compiler analysis.Compiler) (text string) {
	if compiler != op.Compiler {
		return ""
	}
	for _, verdict := range op.Needs.Verdicts {
		if verdict.Unmet != nil {
			text += commentLine(compiler, "Not available in "+verdict.Profile()+": "+sentence(strings.Join(verdict.Unmet, "; ")))
		}
	}
	return text
}

// showListing is for a client with no view of its own.
func (r *request) showListing(params *listingParams) (any, error) {
	s := r.server
	shown, err := r.listing(params)
	_, badRequest := errors.AsType[*jsonrpc2.Error](err)
	switch {
	case badRequest || r.ctx.Err() != nil:
		return nil, err
	case err != nil:
		s.showMessage(protocol.MessageTypeError, "%s", withoutLinks(err.Error()))
		return nil, nil
	case shown == nil:
		s.showMessage(protocol.MessageTypeInfo, "there is nothing to show for this line")
		return nil, nil
	}
	asMessage := func() {
		s.notify("window/showMessage", &protocol.ShowMessageParams{Type: protocol.MessageTypeInfo, Message: withoutLinks(shown.Text)})
	}
	if !s.client.Window.ShowDocument.Support {
		asMessage()
		return nil, nil
	}
	path, err := s.textures.writeListing(s, shown)
	if err != nil {
		s.logf("the listing cannot be written to a file: %v", err)
		asMessage()
		return nil, nil
	}
	s.call("window/showDocument", map[string]any{"uri": fileURI(path), "takeFocus": false}, func(data []byte, err error) {
		var answer struct{ Success bool }
		if err != nil || json.Unmarshal(data, &answer) != nil || !answer.Success {
			asMessage()
		}
	})
	return nil, nil
}

// withoutLinks keeps what DXC quotes from a shader as text, since VS Code makes links of [a](b) in a message.
func withoutLinks(message string) string { return strings.ReplaceAll(message, "](", "] (") }

// writeListing makes a new file each time, since an editor would ask before reloading one. They go when the server does.
func (t *textureTools) writeListing(s *server, shown *listing) (string, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.folder == "" {
		folder, err := os.MkdirTemp("", "hlsl-lsp-listings-")
		if err != nil {
			return "", err
		}
		t.folder = folder
		s.background("removing listings", func(ctx context.Context) error {
			<-ctx.Done()
			return os.RemoveAll(folder)
		})
	}
	t.written++
	suffix := map[string]string{"dxil": "ll", "spirv": "spvasm", "dxbc": "asm"}[shown.Language]
	path := filepath.Join(t.folder, fmt.Sprintf("%s-%d.%s", shown.Language, t.written, suffix))
	return path, os.WriteFile(path, []byte(shown.Text), 0o600)
}
