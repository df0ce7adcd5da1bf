package assist

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/shaderlab"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// ShaderLab is the text of a Unity .shader file around its blocks of HLSL. It needs no build.
type ShaderLab struct {
	// doc has no program, and only the tokens outside the blocks.
	doc    *Document
	blocks []source.Span
}

// OpenShaderLab returns nil for a file in another language.
func OpenShaderLab(file *source.File, scan preprocess.Scan) *ShaderLab {
	blocks, ok := shaderLabBlocks(file)
	if !ok {
		return nil
	}
	lab := &ShaderLab{doc: &Document{file: file, comments: scan.Comments}, blocks: blocks}
	for _, token := range scan.Tokens {
		if lab.Holds(token.Site().Start) {
			lab.doc.written = append(lab.doc.written, token)
		}
	}
	return lab
}

// shaderLabBlocks lists the HLSL in a ShaderLab file. It is false for any other file.
func shaderLabBlocks(file *source.File) (spans []source.Span, ok bool) {
	if !shaderlab.Is(file) {
		return nil, false
	}
	for _, program := range shaderlab.Of(file).Programs {
		spans = append(spans, program.Span)
	}
	return spans, true
}

// Holds reports whether an offset is outside the HLSL. The receiver may be nil.
func (lab *ShaderLab) Holds(offset uint32) bool {
	return lab != nil && !slices.ContainsFunc(lab.blocks, func(b source.Span) bool { return b.Start <= offset && offset < b.End })
}

// section is braces with the keyword before them.
type section struct {
	// word is in lower case, since ShaderLab's keywords have none.
	word                 string
	keyword, open, close int
}

// sections lists them in order, the outer first. One that is not closed ends with the file.
func (lab *ShaderLab) sections() (list []section) {
	d := lab.doc
	var open []int
	for i := range d.written {
		switch {
		case d.text(i) == "{":
			keyword := i - 1
			if isQuoted(d.text(keyword)) && strings.EqualFold(d.text(keyword-1), "Shader") {
				keyword--
			}
			open, list = append(open, len(list)), append(list, section{strings.ToLower(d.text(keyword)), keyword, i, len(d.written) - 1})
		case d.text(i) == "}" && len(open) > 0:
			list[open[len(open)-1]].close, open = i, open[:len(open)-1]
		}
	}
	return list
}

func isQuoted(text string) bool { return strings.HasPrefix(text, `"`) }

// properties lists the tokens that declare one, as the first of `_Tint ("Tint", Color)` does.
func (lab *ShaderLab) properties() (names []int) {
	d := lab.doc
	for _, s := range lab.sections() {
		for i := s.open; s.word == "properties" && i < s.close; i++ {
			if d.isName(i) && d.text(i+1) == "(" && isQuoted(d.text(i+2)) && d.text(i+3) == "," && d.text(i-1) != "[" {
				names = append(names, i)
			}
		}
	}
	return names
}

// entries lists the shader, its properties, sub-shaders and passes.
func (lab *ShaderLab) entries() (list []*Entry) {
	d := lab.doc
	add := func(name, detail string, kind Kind, first, last int) {
		span := d.span(first)
		span.End = d.span(last).End
		list = append(list, &Entry{Name: name, Detail: detail, Kind: kind, Span: span, NameSpan: d.span(first)})
	}
	subShaders, passes := 0, 0
	for _, s := range lab.sections() {
		switch s.word {
		case "shader":
			add(strings.TrimSpace("Shader "+strings.Trim(d.text(s.keyword+1), `"{`)), "", Technique, s.keyword, s.close)
		case "properties", "category", "grabpass":
			add(d.text(s.keyword), "", Technique, s.keyword, s.close)
		case "subshader":
			add(fmt.Sprintf("SubShader %d", subShaders), "", Technique, s.keyword, s.close)
			subShaders, passes = subShaders+1, 0
		case "pass":
			name := lab.stringAfter(s, "Name", 1)
			if name == "" {
				name = fmt.Sprint(passes)
			}
			add("Pass "+name, lab.stringAfter(s, `"LightMode"`, 2), Technique, s.keyword, s.close)
		}
		// Unity numbers these among the passes too.
		if s.word == "pass" || s.word == "grabpass" {
			passes++
		}
	}
	for _, name := range lab.properties() {
		add(d.text(name), d.text(name+4), Field, name, max(d.closing(name+1), name))
	}
	return list
}

// stringAfter is the string that stands some tokens after a word of a section, or "".
func (lab *ShaderLab) stringAfter(s section, word string, distance int) string {
	for i := s.open; i < s.close; i++ {
		if value := lab.doc.text(i + distance); strings.EqualFold(lab.doc.text(i), word) && isQuoted(value) {
			return strings.Trim(value, `"`)
		}
	}
	return ""
}

// Definition leads from a property to the variables that receive it, and from a state such as `Cull [_Cull]` to the property.
func (lab *ShaderLab) Definition(offset uint32, units []*unit.Handle) (spans []source.Span) {
	d, properties := lab.doc, lab.properties()
	i := d.nameAt(offset)
	if i < 0 {
		return nil
	}
	if !slices.Contains(properties, i) {
		for _, name := range properties {
			if d.text(name) == d.text(i) && d.text(i-1) == "[" {
				spans = append(spans, d.span(name))
			}
		}
		return spans
	}
	unit.Each(units, func(u *unit.Unit) {
		for _, s := range u.Program.Declared {
			if s.Kind == types.GlobalSymbol && s.Name != nil && s.Name.Name == d.written[i].Name {
				spans = append(spans, placeOf(s.Name))
			}
		}
	})
	return distinct(spans)
}
