package assist

import (
	"os"
	"path/filepath"
	"strings"

	"hlsl-lsp/analysis/infer"
)

func (c *completer) directive(hash, before int, byPunctuation bool) {
	if before == hash {
		for _, name := range []string{"include", "define", "if", "ifdef", "ifndef", "elif", "else", "endif", "undef", "pragma", "error",
			"warning", "line"} {
			c.offerWord(name, Keyword, rankBuiltin, "")
		}
		return
	}
	if byPunctuation {
		return
	}
	if c.unit.Plan.Engine == "Unity" {
		if c.text(hash+1) == "pragma" {
			c.unityPragma(hash, before)
		} else if strings.Contains(c.text(hash+1), "if") {
			c.keywords(false)
		}
	}
	switch c.text(hash + 1) {
	case "if", "elif":
		c.offerWord("defined", Keyword, rankBuiltin, "Whether a macro is defined.")
		c.macroNames(true)
	case "ifdef", "ifndef", "undef":
		c.macroNames(false)
	case "pragma":
		if before == hash+1 {
			c.offerWord("once", Keyword, rankBuiltin, "Reads this file only once for a shader.")
			c.offerWord("pack_matrix", Keyword, rankBuiltin, "Sets the default order of matrices: row_major or column_major.")
		}
	}
}

// includePath offers files and folders inside the quotes of an #include, and reports whether the cursor is there.
func (c *completer) includePath() bool {
	hash := c.directiveAt(c.offset)
	if word := c.text(hash + 1); hash < 0 || word != "include" && word != "include_with_pragmas" || c.span(hash+1).End >= c.offset {
		return false
	}
	written := strings.TrimLeft(c.file.Text[c.span(hash+1).End:c.offset], " \t")
	if written == "" || written[0] != '"' && written[0] != '<' || strings.ContainsAny(written[1:], `">`) {
		return true
	}
	path := strings.ReplaceAll(written[1:], `\`, "/")
	folder := path[:strings.LastIndexByte(path, '/')+1]
	c.typed = path[len(folder):]

	t := &c.unit.Plan.Target
	var dirs []string
	if written[0] == '"' {
		dirs = append(dirs, filepath.Join(c.file.Dir(), folder))
	}
	for _, dir := range t.IncludeDirs {
		dirs = append(dirs, filepath.Join(dir, folder))
	}
	for prefix, dir := range t.VirtualDirs {
		prefix = strings.TrimSuffix(prefix, "/") + "/"
		if rest, ok := strings.CutPrefix(folder, prefix); ok {
			dirs = append(dirs, filepath.Join(dir, rest))
		} else if rest, ok := strings.CutPrefix(prefix, folder); ok && rest[0] != '/' {
			c.offerWord(rest[:strings.IndexByte(rest, '/')], Folder, rankDeclared, "")
		}
	}
	for _, dir := range dirs {
		c.filesIn(dir)
	}
	return true
}

func (c *completer) filesIn(dir string) {
	entries, _ := os.ReadDir(dir) // A folder that is half typed offers nothing.
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(dir, entry.Name())
		if name[0] == '.' || path == c.file.Path || matchOf(name, c.typed) == matchesNot {
			continue
		}
		switch info, err := os.Stat(path); {
		case err != nil:
		case info.IsDir():
			c.offerWord(name, Folder, rankDeclared, "")
		case infer.KindOf(name) == infer.Header, strings.EqualFold(filepath.Ext(name), ".h"), strings.EqualFold(filepath.Ext(name), ".inc"):
			c.offerWord(name, File, rankThisFile, "")
		case infer.KindOf(name) == infer.Shader:
			c.offerWord(name, File, rankBuiltin, "")
		}
	}
}
