package lsp

import (
	"strings"

	"go.lsp.dev/protocol"
)

// markup builds Markdown or plain text. Whatever it is given stays text: a comment in a shader
// cannot become a link, an image or HTML.
type markup struct {
	markdown bool
	blocks   []string
}

// code adds a block of HLSL.
func (m *markup) code(text string) {
	if text == "" {
		return
	}
	if m.markdown {
		fence := "```"
		for strings.Contains(text, fence) {
			fence += "`"
		}
		text = fence + "hlsl\n" + text + "\n" + fence
	}
	m.blocks = append(m.blocks, text)
}

// text adds a paragraph, keeping its line breaks.
func (m *markup) text(text string) {
	if text == "" {
		return
	}
	if m.markdown {
		text = strings.ReplaceAll(escapeMarkdown(text), "\n", "  \n")
	}
	m.blocks = append(m.blocks, text)
}

func (m *markup) content() *protocol.MarkupContent {
	kind := protocol.MarkupKindPlainText
	if m.markdown {
		kind = protocol.MarkupKindMarkdown
	}
	return &protocol.MarkupContent{Kind: kind, Value: strings.Join(m.blocks, "\n\n")}
}

// escapeMarkdown escapes only what would have a meaning, since some editors show the backslashes.
func escapeMarkdown(text string) string {
	var out strings.Builder
	byteAt := func(i int) byte {
		if i < 0 || i >= len(text) {
			return '\n'
		}
		return text[i]
	}
	isWord := func(c byte) bool { return c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'z' }
	for i := range len(text) {
		before, after, escape := byteAt(i-1), byteAt(i+1), false
		switch text[i] {
		case '\\', '`', '[', '~', '|':
			escape = true
		case '*':
			escape = before != ' ' || after != ' '
		case '<', '&':
			escape = after != ' ' && after != '='
		case '_':
			escape = !isWord(before) || !isWord(after)
		case '#', '>', '=':
			escape = before == '\n'
		case '-', '+':
			escape = before == '\n' && !isWord(after)
		case ':':
			escape = after == '/'
		case '(':
			escape = before == '$' // An icon in VS Code.
		}
		if escape {
			out.WriteByte('\\')
		}
		out.WriteByte(text[i])
	}
	return out.String()
}

func (m *markup) escape(text string) string {
	text = strings.NewReplacer("\n", " ", "\r", " ").Replace(text)
	if m.markdown {
		return escapeMarkdown(text)
	}
	return text
}

// labelled writes a label and its text for one line.
func (m *markup) labelled(label, text string) string {
	if m.markdown {
		return strings.TrimSpace("**" + label + ":** " + m.escape(text))
	}
	return strings.TrimSpace(label + ": " + m.escape(text))
}

// lines adds a paragraph of lines that are already escaped.
func (m *markup) lines(lines ...string) {
	separator := "\n"
	if m.markdown {
		separator = "  \n"
	}
	if len(lines) > 0 {
		m.blocks = append(m.blocks, strings.Join(lines, separator))
	}
}
