package config

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"hlsl-lsp/analysis/source"
)

// maxArguments bounds response files that name each other many times over.
const maxArguments = 100_000

type readFunc func(path string) (*source.File, error)

// word is one argument.
type word struct {
	text  string
	index int // In the outermost list.
	// file is the response file that holds the word, if any, and start and end are its place in the text it came from.
	file       *source.File
	start, end uint32
}

func (w word) fail(message string) *FlagError {
	if w.file != nil {
		line, column := w.file.Position(w.start)
		message = fmt.Sprintf("%s:%d:%d: %s", w.file.Path, line, column, message)
	}
	return &FlagError{Index: w.index, Message: message}
}

func expandResponseFiles(args []string, base string, read readFunc) ([]word, *FlagError) {
	words, seen := make([]word, 0, len(args)), 0
	var expand func(w word, open []string) *FlagError
	expand = func(w word, open []string) *FlagError {
		seen++
		if seen > maxArguments+len(args) {
			return w.fail(fmt.Sprintf("response files pass the limit of %d arguments", maxArguments))
		}
		name, isResponse := strings.CutPrefix(w.text, "@")
		if !isResponse {
			words = append(words, w)
			return nil
		}
		path := resolvePath(base, name)
		if slices.Contains(open, path) {
			return w.fail(fmt.Sprintf("response file %s names itself", path))
		}
		file, err := read(path)
		if err != nil {
			return w.fail(err.Error())
		}
		for _, inner := range splitWords(file.Text) {
			inner.index, inner.file = w.index, file
			if err := expand(inner, append(open, path)); err != nil {
				return err
			}
		}
		return nil
	}
	for i, arg := range args {
		if err := expand(word{text: arg, index: i}, nil); err != nil {
			return nil, err
		}
	}
	return words, nil
}

// resolvePath reads a path with either slash, relative to a folder.
func resolvePath(base, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	switch {
	case filepath.IsAbs(path):
		return filepath.Clean(path)
	case strings.HasPrefix(path, string(filepath.Separator)):
		return filepath.Clean(filepath.VolumeName(source.Absolute(base)) + path)
	}
	return source.Absolute(filepath.Join(base, path))
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }

// splitWords splits as a Windows command line is split, where backslashes are special only before a quote.
// A quote ends with its line, and a word that starts with '#' starts a comment.
func splitWords(text string) []word {
	var words []word
	for i := 0; i < len(text); {
		if isSpace(text[i]) {
			i++
			continue
		}
		if text[i] == '#' {
			for i < len(text) && text[i] != '\n' && text[i] != '\r' {
				i++
			}
			continue
		}
		var value []byte
		start, quoted, backslashes := i, false, 0
		for ; i < len(text) && (!isSpace(text[i]) || quoted && text[i] != '\n' && text[i] != '\r'); i++ {
			switch c := text[i]; {
			case c != '"':
				value = append(value, c)
			case backslashes%2 == 1:
				value = append(value[:len(value)-backslashes/2-1], c)
			default:
				value, quoted = value[:len(value)-backslashes/2], !quoted
			}
			backslashes++
			if text[i] != '\\' {
				backslashes = 0
			}
		}
		words = append(words, word{text: string(value), start: uint32(start), end: uint32(i)})
	}
	return words
}
