package lsp

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/source"
)

const (
	formatterName = "clang-format"
	formatTimeout = 20 * time.Second
)

func (s *server) hasFormatter() bool {
	_, err := s.executable(s.state.Load().settings.ClangFormat.Path, formatterName)
	return err == nil
}

// offerFormatting follows the setting, for a client that lets capabilities change.
func (s *server) offerFormatting() {
	available := s.hasFormatter()
	if available == s.formatting {
		return
	}
	s.formatting = available
	for method, can := range map[string]dynamic{"textDocument/formatting": s.client.TextDocument.Formatting,
		"textDocument/rangeFormatting": s.client.TextDocument.RangeFormatting} {
		switch {
		case !can.DynamicRegistration:
		case available:
			s.register(method, map[string]any{"documentSelector": nil}, nil)
		default:
			// The protocol spells the field so.
			list := []map[string]string{{"id": method, "method": method}}
			s.call("client/unregisterCapability", map[string]any{"unregisterations": list}, nil) //nolint:misspell
		}
	}
}

type formatParams struct {
	TextDocument documentID `json:"textDocument"`
	// Range is nil for the whole document.
	Range   *protocol.Range `json:"range"`
	Options struct {
		TabSize      int  `json:"tabSize"`
		InsertSpaces bool `json:"insertSpaces"`
	} `json:"options"`
}

func (r *request) format(params *formatParams) (edits []protocol.TextEdit, err error) {
	doc, err := r.document(params.TextDocument.URI)
	if err != nil || doc.reading == nil {
		return nil, err
	}
	program, err := r.server.executable(r.settings.ClangFormat.Path, formatterName)
	if err != nil {
		return nil, err
	}
	args := []string{
		"--output-replacements-xml",
		"--sort-includes=false",
		"--assume-filename=" + doc.path,
		"--style=" + styleFor(doc.path, params),
	}
	if params.Range != nil {
		span := r.server.client.encoding.spanOf(doc.file, *params.Range)
		args = append(args, fmt.Sprintf("--lines=%d:%d", doc.file.Line(span.Start), doc.file.Line(max(span.End, span.Start+1)-1)))
	}
	proposed, err := runFormatter(r.ctx, program, args, doc.file.Text)
	for _, edit := range analysis.KeepingTokens(doc.file, proposed) {
		edits = append(
			edits,
			protocol.TextEdit{Range: r.rangeIn(doc.file, source.Span{Start: edit.Start, End: edit.End}), NewText: edit.Text},
		)
	}
	return edits, err
}

// styleFor is the project's own style if it has one, and otherwise one with the editor's indentation.
func styleFor(path string, params *formatParams) string {
	for dir := path; dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		for _, name := range []string{".clang-format", "_clang-format"} {
			if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
				return "file"
			}
		}
	}
	tabs, width := "ForIndentation", min(max(params.Options.TabSize, 1), 16)
	if params.Options.InsertSpaces {
		tabs = "Never"
	}
	return fmt.Sprintf("{BasedOnStyle: Microsoft, ColumnLimit: 0, IndentWidth: %d, TabWidth: %[1]d, UseTab: %s}", width, tabs)
}

func runFormatter(ctx context.Context, program string, args []string, text string) ([]source.Edit, error) {
	if text == "" {
		return nil, nil
	}
	ctx, cancel := context.WithTimeout(ctx, formatTimeout)
	defer cancel()
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Stdin, command.Stderr, command.WaitDelay = strings.NewReader(text), &complaint, time.Second
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%s failed: %w: %.500s", program, err, bytes.TrimSpace(complaint.Bytes()))
	}
	var answer struct {
		Replacements []struct {
			Offset uint32 `xml:"offset,attr"`
			Length uint32 `xml:"length,attr"`
			Text   string `xml:",chardata"`
		} `xml:"replacement"`
	}
	if err := xml.Unmarshal(output, &answer); err != nil {
		return nil, fmt.Errorf("the output of %s cannot be read: %w", program, err)
	}
	edits := make([]source.Edit, len(answer.Replacements))
	for i, replacement := range answer.Replacements {
		edits[i] = source.Edit{Start: replacement.Offset, End: replacement.Offset + replacement.Length, Text: replacement.Text}
	}
	return edits, nil
}
