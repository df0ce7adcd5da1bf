package assist

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/host"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/shaderlab"
)

// Hover explains a command, or a property where a state names it. For a pass it also counts the variants. It may be nil.
func (lab *ShaderLab) Hover(offset uint32) *Hover {
	d := lab.doc
	i := d.nameAt(offset)
	if i < 0 {
		return nil
	}
	h, c := &Hover{Span: d.span(i)}, lab.commandAt(offset)
	if property := lab.tree.Property(d.text(i)); property != nil {
		return h.code(d.file.Slice(property.Span))
	}
	if c.Syntax == nil || c.Is("Properties") && c.Keyword.Span != h.Span {
		return nil
	}
	h.code(c.Syntax.Form).text(c.Syntax.Doc)
	for _, program := range lab.tree.Programs {
		if program.Parent == c && !program.IsShared {
			lab.describeVariants(h, program)
		}
	}
	return h
}

// describeVariants multiplies the sets of keywords that the file gives a program.
func (lab *ShaderLab) describeVariants(h *Hover, program *shaderlab.Program) {
	isInProgram := func(pragma preprocess.Pragma) bool {
		return slices.ContainsFunc(lab.tree.Programs, func(p *shaderlab.Program) bool {
			return (p == program || p.IsSharedWith(program)) && p.Span.Covers(pragma.Span.File, pragma.Span.Start)
		})
	}
	total, about := 1.0, ""
	var shares []string
	for _, pragma := range lab.pragmas {
		if declaring, ok := host.KeywordsOf(pragma); ok && isInProgram(pragma) && declaring.Variants() > 1 {
			total *= float64(declaring.Variants())
			shares = append(shares, fmt.Sprintf("×%-2d %s", declaring.Variants(), clip(strings.Join(pragma.Words(), " "), 80)))
			if declaring.IsShortcut() {
				about = "About "
			}
		}
	}
	if shares == nil {
		h.text("1 variant.")
		return
	}
	h.text(fmt.Sprintf("%s%.12g variants from this file's pragmas, before Unity strips those that no material uses:", about, total))
	h.code(strings.Join(shares, "\n"))
}
