package assist

import (
	"slices"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/infer"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

func headerRank(file *source.File) int {
	if kind := infer.KindOf(file.Path); kind == infer.Header || kind == infer.NotShader {
		return 1
	}
	return 0
}

// read adds what one unit says about the name.
func (s *search) read(unit *unit.Unit) {
	p := &program{unit: unit}
	if s.subject.isMacro {
		s.readMacro(p)
	} else {
		s.readChecked(p)
		s.eachWritten(p, s.guessAt)
		if !s.subject.local {
			s.joinBuilds(p, p.declarationsOf(s.name))
		}
	}
	if s.renaming != nil {
		s.renaming.inspect(s, p)
	}
}

// eachWritten visits the places where a unit's files have the name.
func (s *search) eachWritten(p *program, visit func(d *Document, i int)) {
	for id, file := range p.unit.Source.Files() {
		if s.only != 0 && id != s.only || s.subject.local && id != s.subject.Span.File {
			continue
		}
		d := p.open(file)
		for i := range d.written {
			if d.written[i].Name == s.name {
				visit(d, i)
			}
		}
	}
}

// readMacro takes all macros of a name in one shader as one, since #ifdef cannot tell them apart.
func (s *search) readMacro(p *program) {
	var first source.Span
	s.eachWritten(p, func(d *Document, i int) {
		role := d.roleOf(i)
		if role == noRole || d.macroParameter(i) >= 0 {
			return
		}
		if role == codeRole {
			if tokens, _ := d.expanded(i); tokens != nil {
				return
			}
		}
		if first.File == 0 {
			first = d.span(i)
		}
		s.checked[d.span(i)] = &Occurrence{Span: d.span(i), Declaration: role == macroRole && d.text(i-1) == "define"}
		s.join(d.span(i), first)
	})
}

func (s *search) readChecked(p *program) {
	prog, memberInTemplate := p.unit.Program, false
	for i, decl := range prog.Decls() {
		if s.only != 0 && decl.File != s.only || !mentions(decl.Tokens, s.name) {
			continue
		}
		if mentions(decl.Tokens, wordTemplate) {
			for k := 1; k < len(decl.Tokens); k++ {
				memberInTemplate = memberInTemplate || decl.Tokens[k].Name == s.name && !isBare(decl.Tokens, k, s.name)
			}
		}
		if key := (seenDecl{&decl.Tokens[0], prog.Fingerprint(i)}); !s.seen[key] {
			s.seen[key] = true
			for _, body := range p.bodies(i, s.name) {
				s.readBody(p, body)
			}
		}
	}
	s.readBody(p, prog.Globals)
	if memberInTemplate && !s.subject.local {
		for _, body := range p.instances(func(decl *syntax.Decl) bool { return s.only == 0 || decl.File == s.only }) {
			s.readBody(p, body)
		}
	}
}

// builtIn is the group of all mentions that mean something of the language's.
var builtIn = source.Span{}

func (s *search) readBody(p *program, body *types.Body) {
	note := func(token *preprocess.Token, means source.Span) *Occurrence {
		span := placeOf(token)
		if s.checked[span] == nil {
			_, spelled := token.Spelled()
			s.checked[span] = &Occurrence{Span: span, pasted: !spelled}
		}
		s.join(span, means)
		return s.checked[span]
	}
	for ref := range body.References() {
		symbol := ref.Symbol
		if ref.Token.Name != s.name || symbol.Name == nil || symbol.Name.Name != s.name {
			continue
		}
		declared := placeOf(symbol.Name)
		found := note(ref.Token, declared)
		found.Written = found.Written || ref.Written
		if declared != builtIn {
			note(symbol.Name, declared).Declaration = true
		}
		if symbol.Function == nil {
			continue
		}
		if body.Function != nil && found.Span != declared && placeOf(body.Function.Symbol.Name) != found.Span {
			found.Caller = functionEntry(body.Function)
		}
		for _, other := range s.twins(p, symbol.Function) {
			note(other.Name, declared).Declaration = true
		}
	}
	for _, call := range body.Builtins {
		if call.Builtin.Name.Name == s.name {
			note(call.Builtin.Name, builtIn)
		}
	}
	for _, call := range body.Textures {
		if call.Name != nil && call.Name.Name == s.name {
			note(call.Name, builtIn)
		}
	}
	if s.maySwizzle {
		eachPart(body.Block, func([]preprocess.Token) bool { return true }, func(e *types.Expr) {
			if last := &e.Tokens[len(e.Tokens)-1]; e.Op == types.OpSwizzle && last.Name == s.name {
				note(last, builtIn)
			}
		})
	}
}

// twins lists the other declarations of a function. For a rename that is every overload, so that no
// call can come to mean another, and the methods that it overrides.
func (s *search) twins(p *program, f *types.Function) (twins []*types.Symbol) {
	specializes := len(f.Symbol.Tokens) > 2 && f.Symbol.Tokens[0].Name == wordTemplate && f.Symbol.Tokens[2].Name == '>'
	for _, other := range types.Overloads(f.Symbol) {
		if s.renaming != nil || other.IsTemplate() && specializes ||
			other.SameSignature(f) && (!f.IsTemplate() || f.HasBody() != other.HasBody()) {
			twins = append(twins, other.Symbol)
		}
	}
	if f.Owner != nil && len(f.Owner.Bases) > 0 {
		for _, member := range p.end().Members(f.Owner.Symbol.Type) {
			if member.Function != nil && member.Name.Name == s.name && (s.renaming != nil || member.Function.SameSignature(f)) {
				twins = append(twins, member)
			}
		}
	}
	return twins
}

// guessAt handles a mention that no unit has checked so far: in a skipped branch, an unused macro,
// a broken statement or an effect's technique.
func (s *search) guessAt(d *Document, i int) {
	span := d.span(i)
	if known, ok := s.guessed[span]; ok && !known.unsure || s.checked[span] != nil || d.roleOf(i) != codeRole || d.macroParameter(i) >= 0 {
		return
	}
	symbol, looseMember := d.guess(i)
	switch {
	case symbol != nil:
		g := guess{candidates: []source.Span{placeOf(symbol.Name)}}
		if symbol.Function != nil && d.directiveOf(i) < 0 {
			if in := d.placeAt(span.File, span.Start).Function; in != nil {
				g.caller = functionEntry(in)
			}
		}
		s.guessed[span] = g
	case looseMember:
		var g guess
		for _, member := range d.unit.Program.Declared {
			if member.Name != nil && member.Name.Name == s.name && member.Parent != nil && member.Parent.Type.Kind == types.Struct {
				g.candidates = append(g.candidates, placeOf(member.Name))
			}
		}
		g.unsure = len(g.candidates) > 1 || d.text(d.previous(i)) == "." && isBuiltinMember(s.subject.Name)
		if g.candidates != nil {
			s.guessed[span] = g
		}
	}
}

func isBuiltinMember(name string) bool {
	return swizzleWidth(types.VectorOf(types.Float, 4), name) > 0 ||
		slices.ContainsFunc(
			catalog.Objects(),
			func(o *catalog.Object) bool { return o.Method(name) != nil || subscriptMember(o, name) != nil },
		) ||
		slices.ContainsFunc(builtin.Objects(), func(o *builtin.Object) bool { return o.Method(name) != nil || o.Field(name) != nil })
}
