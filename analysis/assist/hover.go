package assist

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// Hover is what to show about a name.
type Hover struct {
	Span   source.Span
	Blocks []Block
}

// Block is HLSL, or else plain text. It may hold anything that a shader does.
type Block struct {
	Code bool
	Text string
}

func (h *Hover) add(code bool, text string) *Hover {
	if text != "" {
		h.Blocks = append(h.Blocks, Block{code, text})
	}
	return h
}

func (h *Hover) code(text string) *Hover { return h.add(true, text) }
func (h *Hover) text(text string) *Hover { return h.add(false, text) }

// Hover describes the name or #include at an offset, or returns nil.
func (d *Document) Hover(offset uint32) *Hover {
	if link := d.linkAt(offset); link != nil {
		return (&Hover{Span: link.Span}).text(link.Path)
	}
	i := d.nameAt(offset)
	if i < 0 {
		return nil
	}
	h := &Hover{Span: d.span(i)}
	switch m := d.meaningOf(i); {
	case m.parameter.File != 0:
		h.code(d.text(i)).text("Parameter of the macro " + d.text(d.directiveOf(i)+2) + ".")
	case m.isMacro:
		d.hoverMacro(h, i, m)
	case m.unchecked != nil:
		h.code(syntax.Text(d.written[m.unchecked.start : m.unchecked.name+1]))
	case m.symbols != nil && (m.symbols[0].Tokens != nil || m.symbols[0].Kind != types.GlobalSymbol &&
		m.symbols[0].Kind != types.NamespaceSymbol):
		d.hoverSymbol(h, m.symbols[0])
	case m.call != nil:
		hoverCall(h, m.call)
	case d.roleOf(i) != codeRole:
	case d.text(i-1) == ".":
		if receiver, _ := d.receiver(i - 1); receiver != nil {
			hoverMember(h, types.Contents(receiver.Type), d.text(i))
		}
	case d.directiveOf(i) < 0 || d.text(d.directiveOf(i)+1) == "define":
		d.hoverWord(h, i)
	}
	if h.Blocks == nil {
		return nil
	}
	return h
}

func (d *Document) hoverMacro(h *Hover, i int, m meaning) {
	if m.macro == nil {
		if m.use != nil && m.use.Kind == preprocess.UseTested {
			h.code(d.text(i)).text("Not defined here.")
		}
		return
	}
	h.code(macroText(m.macro))
	if m.use != nil && m.use.Kind == preprocess.UseExpanded && !m.use.InBody {
		// Only the outermost use is known as a whole.
		tokens := d.unit.Source.ExpansionAt(d.file.ID, h.Span.Start)
		if len(tokens) > 0 && tokens[0].Site().Start == h.Span.Start && preprocess.Join(tokens) != m.macro.Body() {
			h.text("Expands to:").code(expansionText(tokens))
		}
	}
	switch {
	case m.macro.Predefined:
		h.text("Defined by the compiler.")
	case m.macro.Span.File == 0:
		h.text("Defined by the target, as with -D.")
	default:
		h.text(d.commentOn(m.macro.Span, false)).text(d.declaredIn("Defined", m.macro.NameSpan))
	}
}

// expansionText puts each statement on a line of its own.
func expansionText(tokens []preprocess.Token) string {
	var lines []string
	depth, parentheses, length := 0, 0, 0
	for start, i := 0, 0; i < len(tokens) && length <= maxCodeLength; i++ {
		name := tokens[i].Name
		switch name {
		case '(':
			parentheses++
		case ')':
			parentheses--
		}
		if i+1 < len(tokens) && i-start < maxCodeLength &&
			(parentheses > 0 || name != ';' && name != '{' && name != '}' || tokens[i+1].Name == ';') {
			continue
		}
		if tokens[start].Name == '}' {
			depth = max(depth-1, 0)
		}
		lines = append(lines, strings.Repeat("    ", depth)+syntax.Text(tokens[start:i+1]))
		start, length = i+1, length+len(lines[len(lines)-1])
		if name == '{' {
			depth++
		}
	}
	return clip(strings.Join(lines, "\n"), maxCodeLength)
}

// declaredIn names the place of a declaration, if that is in another file.
func (d *Document) declaredIn(verb string, span source.Span) string {
	if file := d.unit.Source.File(span.File); file != nil && span.File != d.file.ID {
		return fmt.Sprintf("%s in %s:%d.", verb, filepath.Base(file.Path), file.Line(span.Start))
	}
	return ""
}

func (d *Document) hoverSymbol(h *Hover, s *types.Symbol) {
	declaration, layout := d.declarationText(s), &Hover{}
	if d.hoverLayout(layout, s) {
		declaration, _, _ = strings.Cut(declaration, " {\n")
	}
	h.code(declaration).text(d.docOf(s))
	h.Blocks = append(h.Blocks, layout.Blocks...)
	var facts []string
	if s.Parent != nil && s.Parent.Kind == types.BufferSymbol {
		facts = append(facts, "In "+d.declarationText(s.Parent)+".")
	}
	facts = append(facts, d.placeFacts(s)...)
	if binding := s.Attribute("vk::binding"); binding != nil {
		if number, ok := binding.Integer(0); ok {
			set, _ := binding.Integer(1)
			facts = append(facts, fmt.Sprintf("Vulkan binding %d in set %d.", number, set))
		}
	}
	if s.Function != nil {
		facts = append(facts, d.entryFacts(s.Function)...)
	}
	if elsewhere := d.declaredIn("Declared", s.Name.Site()); elsewhere != "" {
		facts = append(facts, elsewhere)
	}
	h.text(strings.Join(facts, " "))
}

func (d *Document) entryFacts(f *types.Function) (facts []string) {
	for _, entry := range d.unit.Entries {
		if entry.Function != f {
			continue
		}
		fact := fmt.Sprintf("Entry point: %s shader, model %s", entry.Stage, entry.Model)
		switch {
		case entry.PatchConstant:
			fact = "Patch-constant function of a hull shader"
		case f.Symbol.Qualifiers.Has(types.Export) && entry.Reason == "":
			fact = "Exported by the library"
		case entry.Reason != "":
			fact += ", inferred from " + entry.Reason
		}
		if !slices.Contains(facts, fact+".") {
			facts = append(facts, fact+".")
		}
	}
	return facts
}

func hoverCall(h *Hover, call *types.Expr) {
	switch {
	case call.Builtin != nil && call.Builtin.Form != nil:
		h.code(calledSignature(call).Label).text(call.Builtin.Intrinsic.Doc)
	case call.Builtin != nil:
		hoverIntrinsic(h, call.Builtin.Intrinsic)
	case call.Texture.Overload != nil:
		h.code(call.Texture.Overload.Signature(elementOf(call.Texture.Receiver.Type))).text(call.Texture.Overload.Method.Doc)
	default:
		hoverMember(h, call.Texture.Receiver.Type, call.Texture.Name.String())
	}
}

func hoverIntrinsic(h *Hover, intrinsic *builtin.Intrinsic) {
	var forms []string
	for _, form := range intrinsic.Forms {
		forms = append(forms, form.Signature(intrinsic.Name))
	}
	h.code(strings.Join(forms, "\n")).text(intrinsic.Doc)
}

// elementOf is a resource's element type as the catalog takes it.
func elementOf(t *types.Type) string {
	if t.Elem == nil || !t.Elem.Resolved() {
		return ""
	}
	return t.Elem.String()
}

func hoverMember(h *Hover, t *types.Type, name string) {
	switch t.Kind {
	case types.Texture:
		if method := t.Texture.Method(name); method != nil {
			h.code(method.Overloads[0].Signature(elementOf(t))).text(method.Doc)
		} else if overload := subscriptMember(t.Texture, name); overload != nil {
			h.code(overload.Signature(elementOf(t)))
		}
	case types.Object:
		if method := t.Object.Method(name); method != nil {
			hoverIntrinsic(h, method)
		}
	case types.Scalar, types.Vector, types.Matrix:
		if width := swizzleWidth(t, name); width > 0 {
			h.code(laneType(t, width).String() + " " + t.String() + "." + name)
		}
	}
}

func subscriptMember(object *catalog.Object, name string) *catalog.Overload {
	switch name {
	case "mips":
		return object.Subscript(catalog.SubscriptMips, false)
	case "sample":
		return object.Subscript(catalog.SubscriptSample, false)
	}
	return nil
}

func laneType(t *types.Type, width int) *types.Type {
	if width == 1 {
		return types.ScalarOf(t.Basic)
	}
	return types.VectorOf(t.Basic, width)
}

// lanesOf lists the families of names for a numeric type's components. A swizzle keeps to one.
func lanesOf(t *types.Type) [][]string {
	if t.Kind != types.Matrix {
		width := min(t.Width(), 4)
		return [][]string{strings.Split("xyzw"[:width], ""), strings.Split("rgba"[:width], "")}
	}
	families := make([][]string, 2)
	for row := range t.Rows {
		for column := range t.Cols {
			families[0] = append(families[0], fmt.Sprintf("_m%d%d", row, column))
			families[1] = append(families[1], fmt.Sprintf("_%d%d", row+1, column+1))
		}
	}
	return families
}

// swizzleWidth is the number of components that a name selects, or 0 if it is no swizzle of the type.
func swizzleWidth(t *types.Type, name string) int {
	for _, lanes := range lanesOf(t) {
		if width := widthIn(lanes, name); width > 0 {
			return width
		}
	}
	return 0
}

func widthIn(lanes []string, name string) int {
	size := len(lanes[0])
	if len(name)%size != 0 || len(name) > 4*size {
		return 0
	}
	for i := 0; i < len(name); i += size {
		if !slices.Contains(lanes, name[i:i+size]) {
			return 0
		}
	}
	return len(name) / size
}

var samplerTypes = []builtin.Word{
	{Name: "SamplerState", Doc: "How a texture is filtered and addressed."},
	{Name: "SamplerComparisonState", Doc: "A sampler that compares each texel with a value before filtering, for SampleCmp and GatherCmp."},
}

// hoverWord describes the language's own words. Those that only steer control need no explaining.
func (d *Document) hoverWord(h *Hover, i int) {
	name, before := d.fullName(i), d.previous(i)
	if semantic := builtin.LookupSemantic(name); semantic != nil && d.startsSemantic(before) {
		h.code(name).text(semantic.Doc)
	} else if attribute := builtin.LookupAttribute(name); attribute != nil && d.startsAttribute(before) {
		h.code(attributeText(attribute)).text(attribute.Doc)
	} else if d.startsSemantic(before) && d.text(i+1) != "(" {
		h.code(name).text("A semantic of your own. It matches a value with a vertex element or with the next stage's input.")
	} else if intrinsic := builtin.LookupIntrinsic(name); intrinsic != nil && d.text(i+1) == "(" {
		hoverIntrinsic(h, intrinsic)
	} else if object := cmp.Or(catalog.LookupObject(name), legacySampler(name)); object != nil {
		h.code(name).text(object.Doc)
	} else if object := builtin.LookupObject(name); object != nil {
		h.code(name).text(object.Doc)
	} else if k := slices.IndexFunc(samplerTypes, func(w builtin.Word) bool { return w.Name == name }); k >= 0 {
		h.code(name).text(samplerTypes[k].Doc)
	} else if !startsStatement(name) {
		for _, word := range []*builtin.Word{builtin.LookupPredeclared(name), builtin.LookupEnum(name), builtin.LookupKeyword(name)} {
			if word != nil && (d.isName(i+1) || !isContextual(name)) {
				h.code(name).text(word.Doc)
				return
			}
		}
	}
}

// isContextual reports whether a keyword is also an ordinary name.
func isContextual(word string) bool {
	switch word {
	case "sample", "center", "point", "line", "lineadj", "triangle", "triangleadj",
		"vertices", "indices", "primitives", "payload", "pass", "precise":
		return true
	}
	return false
}

func attributeText(a *builtin.Attribute) string {
	text := a.Name
	if a.Params != "" {
		text += "(" + a.Params + ")"
	}
	if strings.Contains(a.Name, "::") {
		return "[[" + text + "]]"
	}
	return "[" + text + "]"
}
