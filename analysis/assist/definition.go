package assist

import (
	"slices"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/types"
)

// Link is an #include's name, without its quotes, and the file that it leads to.
type Link struct {
	Span source.Span
	Path string
	File source.FileID
}

// Links lists the file's includes that are found, also those in skipped branches.
func (d *Document) Links() []Link {
	written := d.unit.Snapshot.Scan(d.file).Includes
	var links []Link
	add := func(include preprocess.Include, target *source.File) {
		span := include.NameSpan
		if text := d.file.Slice(span); len(text) > 2 && (text[0] == '"' || text[0] == '<') {
			span.Start, span.End = span.Start+1, span.End-1
		}
		if target != nil && !slices.ContainsFunc(links, func(l Link) bool { return l.Span == span }) {
			links = append(links, Link{span, target.Path, target.ID})
		}
	}
	for include := range d.unit.Source.Includes() {
		if include.NameSpan.File == d.file.ID && include.NameSpan.End > 0 {
			add(include, d.unit.Source.File(include.Target))
		}
	}
	search := &source.Search{Dirs: d.unit.Plan.Target.IncludeDirs, VirtualDirs: d.unit.Plan.Target.VirtualDirs}
	for _, include := range written {
		path, origin := d.unit.Snapshot.FindInclude(include.Name, include.Angled, []*source.File{d.unit.Main, d.file}, search)
		if origin != source.NotFound {
			file, _ := d.unit.Snapshot.Read(path)
			add(include, file)
		}
	}
	return links
}

func (d *Document) linkAt(offset uint32) *Link {
	if hash := d.directiveAt(offset + 1); hash < 0 || d.text(hash+1) != "include" && d.text(hash+1) != "include_with_pragmas" {
		return nil
	}
	for _, link := range d.Links() {
		if link.Span.Start <= offset+1 && offset <= link.Span.End {
			return &link
		}
	}
	return nil
}

// Definition is where the name at an offset is defined. For an #include it is the start of the file.
// With declaration, a function leads to its first prototype and not to its body.
func (d *Document) Definition(offset uint32, declaration bool) []source.Span {
	if link := d.linkAt(offset); link != nil {
		return []source.Span{{File: link.File}}
	}
	i := d.nameAt(offset)
	if i < 0 {
		return nil
	}
	m := d.meaningOf(i)
	if m.unchecked != nil {
		return []source.Span{d.span(m.unchecked.name)}
	}
	spans := []source.Span{m.parameter}
	if m.macro != nil {
		spans = append(spans, m.macro.NameSpan)
	}
	for _, s := range m.symbols {
		if s.Function != nil {
			s = d.declarationOf(s.Function, declaration).Symbol
		}
		spans = append(spans, definedAt(s))
	}
	return distinct(spans)
}

func (p *program) declarationOf(f *types.Function, first bool) *types.Function {
	for _, other := range types.Overloads(f.Symbol) {
		if first && other.SameSignature(f) {
			return other
		}
	}
	if defined := f.Definition(); defined != nil {
		return defined
	}
	return f
}

// definedAt prefers the struct with members to a declaration ahead of it, whose name the symbol keeps.
func definedAt(s *types.Symbol) source.Span {
	if s.Kind == types.TypeSymbol && s.Name != nil && !within(s.Tokens, s.Name) {
		if i := slices.IndexFunc(s.Tokens, func(t preprocess.Token) bool { return t.Name == s.Name.Name }); i >= 0 {
			return placeOf(&s.Tokens[i])
		}
	}
	return placeOf(s.Name)
}

func distinct(spans []source.Span) (kept []source.Span) {
	for _, span := range spans {
		if span.File != 0 && !slices.Contains(kept, span) {
			kept = append(kept, span)
		}
	}
	return kept
}

// TypeDefinition is the struct or enum of the name at an offset, also as the element of an array or a buffer.
func (d *Document) TypeDefinition(offset uint32) []source.Span {
	i := d.nameAt(offset)
	if i < 0 {
		return nil
	}
	var spans []source.Span
	for _, s := range d.meaningOf(i).symbols {
		t := s.Type
		if s.Function != nil {
			t = s.Function.Result
		}
		for t.Record == nil && t.Elem != nil {
			t = t.Elem
		}
		if t.Record != nil {
			spans = append(spans, definedAt(t.Record.Symbol))
		}
	}
	return distinct(spans)
}
