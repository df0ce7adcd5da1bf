package buildfile

import (
	"path/filepath"
	"strings"

	"hlsl-lsp/internal/lazy"
)

// batchVariable matches %%~nf of a loop, %~dp0 of a call, %name% and !name!.
var batchVariable = lazy.Regexp(`%%(?:~[a-z]*)?\w|%(?:~[a-z]*)?\d|%\*|%[^%\n]+%|![\w:=.~,-]+!`)

func (b *batch) expand(text string) string {
	return batchVariable().ReplaceAllStringFunc(text, func(use string) string {
		value := b.valueOf(use)
		if !b.spend(value) {
			return ""
		}
		return value
	})
}

func (b *batch) valueOf(use string) string {
	body, last := strings.TrimLeft(use, "%"), use[len(use)-1]
	switch {
	case strings.HasPrefix(use, "%%"):
		// In %%~nfs, the variable is the last letter that names one, and the rest is text.
		for end := len(body) - 1; end >= 0; end-- {
			if item, ok := b.counters[body[end]]; ok {
				return b.modified(item, body[:end]) + body[end+1:]
			}
		}
	case last == '%' || last == '!':
		return b.values.get(strings.ToLower(use[1 : len(use)-1]))
	case last == '*' && len(b.arguments) > 1:
		return strings.Join(b.arguments[1:], " ")
	case last != '*' && int(last-'0') < len(b.arguments):
		return b.modified(b.arguments[last-'0'], body[:len(body)-1])
	}
	return unknown(body)
}

// modified applies letters such as ~dp, which take parts of a path.
func (b *batch) modified(value, letters string) string {
	if strings.Trim(letters, "~f") == "" || isUnknown(value) {
		return value
	}
	dir, stem, suffix := fileParts(filepath.ToSlash(b.absolute(value)))
	kept := ""
	for i, part := range []string{dir, stem, suffix} {
		if strings.IndexByte(letters, "pnx"[i]) >= 0 {
			kept += part
		}
	}
	return kept
}
