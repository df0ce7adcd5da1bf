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

	"github.com/bmatcuk/doublestar/v4"
	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis/assist"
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
	if ignored, err := formatterIgnores(doc.path); ignored || err != nil {
		return nil, err
	}
	request, style := assist.Formatting{Within: source.Span{End: uint32(len(doc.file.Text))}}, "file"
	if nearestFile(doc.path, ".clang-format", "_clang-format") == "" {
		request.Lenient, style = true, editorStyle(params)
	}
	if params.Range != nil {
		request.Within = r.server.client.encoding.spanOf(doc.file, *params.Range)
		if request.Within.Start == request.Within.End {
			line := doc.file.Line(request.Within.Start)
			request.Within.Start = doc.file.LineStart(line)
			request.Within.End = request.Within.Start + uint32(len(doc.file.LineText(line)))
		}
	}
	request.Run = func(text string, within source.Span) ([]source.Edit, error) {
		return runFormatter(r.ctx, program, []string{
			"--output-replacements-xml", "--sort-includes=false", "--assume-filename=" + doc.path, "--style=" + style,
			fmt.Sprintf("--offset=%d", within.Start), fmt.Sprintf("--length=%d", within.End-within.Start),
		}, text)
	}
	found, err := r.snapshot.Format(doc.file, request)
	for _, edit := range found {
		span := source.Span{Start: edit.Start, End: edit.End}
		edits = append(edits, protocol.TextEdit{Range: r.rangeIn(doc.file, span), NewText: edit.Text})
	}
	return edits, err
}

// nearestFile is the file with one of some names in the innermost folder above a path that has one, or "".
func nearestFile(path string, names ...string) string {
	for dir := path; dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		for _, name := range names {
			if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
				return filepath.Join(dir, name)
			}
		}
	}
	return ""
}

// formatterIgnores reads the nearest .clang-format-ignore. Most versions of clang-format do not, for text on standard input.
func formatterIgnores(path string) (bool, error) {
	listPath := nearestFile(path, ".clang-format-ignore")
	if listPath == "" {
		return false, nil
	}
	list, err := source.ReadFile(listPath)
	if err != nil {
		return false, err
	}
	relative, _ := filepath.Rel(list.Dir(), path)
	for _, line := range strings.FieldsFunc(list.Text, func(c rune) bool { return c == '\n' || c == '\r' }) {
		pattern, negated := strings.CutPrefix(strings.TrimSpace(line), "!")
		pattern = strings.TrimPrefix(strings.TrimSpace(pattern), "./")
		if pattern == "" || pattern[0] == '#' {
			continue
		}
		name := relative
		if filepath.IsAbs(pattern) {
			name = path
		}
		// Unlike git's, a negated pattern takes nothing back. It ignores all that it does not match.
		if matches, err := doublestar.Match(pattern, filepath.ToSlash(name)); err == nil && matches != negated {
			return true, nil
		}
	}
	return false, nil
}

// editorStyle serves a project that has no style of its own. It wraps no line, and indents as the editor does.
func editorStyle(params *formatParams) string {
	tabs, width := "AlignWithSpaces", min(max(params.Options.TabSize, 1), 16)
	if params.Options.InsertSpaces {
		tabs = "Never"
	}
	const style = "{BasedOnStyle: Microsoft, ColumnLimit: 0, FixNamespaceComments: false, IndentWidth: %d, TabWidth: %[1]d, UseTab: %s}"
	return fmt.Sprintf(style, width, tabs)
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
