package preprocess

import "hlsl-lsp/analysis/source"

// Scan is a file as written: no condition is evaluated and no macro expanded. Its slices must not be changed.
type Scan struct {
	// Tokens includes those of directives, which start at a '#' for which StartsLine holds.
	Tokens []Token
	// Comments includes the delimiters, but not the line end after a // comment.
	Comments []source.Span
	// Includes leaves out those whose name comes from a macro.
	Includes []Include
	Pragmas  []Pragma
	// Guard is the macro of the include guard around the whole file, or zero.
	Guard Name
}

// Scan lexes a file, or takes the tokens that a run has lexed.
func (c *Cache) Scan(file *source.File) Scan {
	p := c.acquire()
	text := c.entry(file).lexed(&p.lexer, file)
	c.release(p)
	if known := text.scan.Load(); known != nil {
		return *known
	}
	scan := Scan{Tokens: text.tokens, Comments: text.comments, Guard: text.guard}
	for i := range text.directives {
		switch d := &text.directives[i]; d.kind {
		case dirInclude, dirIncludeNext:
			if r, nameSpan, ok := text.writtenName(d); ok {
				line := spanOf(text.line(d))
				line.End = max(line.End, nameSpan.End)
				scan.Includes = append(scan.Includes, Include{Span: line, NameSpan: nameSpan, Name: r.name, Angled: r.angled})
			}
		case dirPragma:
			scan.Pragmas = append(scan.Pragmas, Pragma{Span: spanOf(text.line(d)), Tokens: text.operands(d)})
		}
	}
	text.scan.Store(&scan)
	return scan
}
