package assist

import (
	"slices"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// meaning is what a written name stands for. If nothing is set it is built in, or unknown.
type meaning struct {
	// symbols has several if the name is in a macro or a template that is used in several ways.
	symbols []*types.Symbol
	// unchecked is set if a declaration that the checker has not seen is nearer than any of the symbols.
	unchecked *declaration
	// call is set for the name of an intrinsic or of a built-in method in a checked call.
	call *types.Expr

	isMacro bool
	// macro is nil if it is not defined here.
	macro *preprocess.Macro
	use   *preprocess.Use
	// parameter is the declaration of a macro's parameter.
	parameter source.Span
}

// macroParameter is the token that declares a name as a parameter of the #define around it, or -1.
func (d *Document) macroParameter(i int) int {
	hash := d.directiveOf(i)
	if hash < 0 || d.text(hash+1) != "define" || d.text(hash+3) != "(" || d.written[hash+3].AfterSpace() || i <= hash+3 {
		return -1
	}
	for k := hash + 4; k <= i && d.text(k) != ")"; k++ {
		if d.written[k].Name == d.written[i].Name {
			return k
		}
	}
	return -1
}

// role is what the text around a name allows it to be.
type role uint8

const (
	codeRole role = iota
	macroRole
	// noRole is a directive's own word, or a part of a file name or a message.
	noRole
)

func (d *Document) roleOf(i int) role {
	hash := d.directiveOf(i)
	switch directive := d.text(hash + 1); {
	case hash < 0, directive == "define" && i > hash+2, directive == "pragma" && i > hash+2:
		return codeRole
	case i == hash+1, d.text(i) == "defined":
		return noRole
	case slices.Contains([]string{"define", "undef", "if", "elif", "ifdef", "ifndef"}, directive), directive == "include" && i == hash+2:
		return macroRole
	}
	return noRole
}

func (d *Document) meaningOf(i int) meaning {
	if k := d.macroParameter(i); k >= 0 {
		return meaning{parameter: d.span(k)}
	}
	role := d.roleOf(i)
	if role == noRole {
		return meaning{}
	}
	tokens, _ := d.expanded(i)
	if tokens == nil {
		if m := d.macroMeaning(i); m.isMacro || role == macroRole {
			m.isMacro = true
			return m
		}
	} else if m := d.checkedMeaning(i); m.symbols != nil || m.call != nil {
		return m
	}
	var m meaning
	symbol, _ := d.guess(i)
	if symbol != nil {
		m.symbols = []*types.Symbol{symbol}
	}
	if before := d.previous(i); d.text(before) != "." && d.text(before) != "::" && !d.startsSemantic(before) {
		if declared, ok := d.uncheckedDeclaration(d.written[i].Name, i, symbol); ok {
			m.unchecked = &declared
		}
	}
	return m
}

func (d *Document) macroMeaning(i int) meaning {
	name, span := d.written[i].Name, d.span(i)
	if d.text(i-1) == "define" && d.directiveOf(i) == i-2 {
		for macro := range d.unit.Source.Definitions() {
			if macro.NameSpan == span {
				return meaning{isMacro: true, macro: macro}
			}
		}
		return meaning{isMacro: true}
	}
	for use := range d.unit.Source.Uses() {
		if use.NameSpan == span {
			return meaning{isMacro: true, macro: use.Macro, use: &use}
		}
	}
	macro := d.macro(name)
	if macro == nil || macro.FunctionLike && d.text(i+1) != "(" && d.directiveOf(i) < 0 {
		return meaning{}
	}
	return meaning{isMacro: true, macro: macro}
}

// maxExpansionsRead bounds the work for a name in a macro that is used all over.
const maxExpansionsRead = 16

func (d *Document) checkedMeaning(i int) (m meaning) {
	name, span, inMacro := d.written[i].Name, d.span(i), d.directiveOf(i) >= 0
	look := func(body *types.Body) {
		for ref := range body.References() {
			if ref.Token.Name == name && ref.Symbol.Name != nil && spelledAt(ref.Token, span) &&
				!slices.ContainsFunc(m.symbols, func(s *types.Symbol) bool { return placeOf(s.Name) == placeOf(ref.Symbol.Name) }) {
				m.symbols = append(m.symbols, ref.Symbol)
			}
		}
		for _, call := range body.Builtins {
			if spelledAt(call.Builtin.Name, span) {
				m.call = call
			}
		}
		for _, call := range body.Textures {
			if call.Name != nil && spelledAt(call.Name, span) {
				m.call = call.Expr
			}
		}
	}
	read, inTemplate := 0, false
	for k, decl := range d.unit.Program.Decls() {
		last := decl.Tokens[len(decl.Tokens)-1].Site()
		if !inMacro && decl.File == d.file.ID && last.File == d.file.ID && !syntax.Span(decl.Tokens).Covers(d.file.ID, span.Start) {
			continue
		}
		// A declaration that starts and ends in another file may still include this one, which is rare.
		if !inMacro && decl.File != d.file.ID && last.File != d.file.ID && d.file == d.unit.Main {
			continue
		}
		if !slices.ContainsFunc(decl.Tokens, func(t preprocess.Token) bool { return t.Name == name && spelledAt(&t, span) }) {
			continue
		}
		for _, body := range d.bodies(k, name) {
			look(body)
		}
		inTemplate = inTemplate || mentions(decl.Tokens, wordTemplate)
		read++
		if read == maxExpansionsRead {
			break
		}
	}
	look(d.unit.Program.Globals)
	if inTemplate && m.symbols == nil && m.call == nil {
		for _, body := range d.instances(func(decl *syntax.Decl) bool { return decl.File == d.file.ID || decl.File == d.unit.Main.ID }) {
			look(body)
		}
	}
	return m
}

func find(symbols []*types.Symbol, name preprocess.Name) *types.Symbol {
	if i := slices.IndexFunc(symbols, func(s *types.Symbol) bool { return s.Name != nil && s.Name.Name == name }); i >= 0 {
		return symbols[i]
	}
	return nil
}

// guess looks up a name that the checker has not resolved. looseMember reports that it is a member
// of something whose type is not known.
func (d *Document) guess(i int) (symbol *types.Symbol, looseMember bool) {
	name, before := d.written[i].Name, d.previous(i)
	if hash := d.directiveOf(i); hash >= 0 && d.text(hash+1) == "pragma" {
		symbol = d.end().Lookup(name)
		if symbol == nil || symbol.Function == nil {
			return nil, false
		}
		return symbol, false
	}
	open := d.enclosing(before, false)
	switch {
	case d.text(before) == ".":
		receiver, place := d.receiver(before)
		if receiver == nil {
			return nil, true
		}
		return find(place.Members(receiver.Type), name), false
	case d.text(before) == "::":
		return find(d.qualified(before), name), false
	case d.startsSemantic(before), d.startsAttribute(before), d.text(before) == "##", d.text(i+1) == "##":
		return nil, false
	case d.text(open) == "(" && (d.text(open-1) == "register" || d.text(open-1) == "packoffset"):
		return nil, false
	}
	_, place := d.upTo(i)
	declares := (d.isName(before) || d.text(before) == ">" || d.text(before) == ",") && !d.isName(i+1)
	if owner := d.structOpenedBy(open); owner >= 0 && declares {
		record := d.end().Lookup(d.written[owner].Name)
		if record == nil || record.Type.Kind != types.Struct {
			return nil, true
		}
		return find(place.Members(record.Type), name), false
	}
	if tokens, _ := d.expanded(i); tokens != nil && place.Function == nil && d.text(open) == "{" && d.text(i+1) == "=" {
		return nil, false // The key of an effect's state.
	}
	symbol = place.Lookup(name)
	if symbol == nil && place.Function != nil {
		symbol = find(place.Function.Body().Locals, name)
	}
	if symbol == nil {
		symbol = d.end().Lookup(name)
	}
	return symbol, false
}

// structOpenedBy is the name of the struct whose members a brace opens, or -1.
func (d *Document) structOpenedBy(brace int) int {
	if d.text(brace) != "{" {
		return -1
	}
	for i := d.previous(brace); d.isName(i) || d.text(i) == ":" || d.text(i) == "::" || d.text(i) == ","; i = d.previous(i) {
		if word := d.text(i); (word == "struct" || word == "class") && d.isName(i+1) {
			return i + 1
		}
	}
	return -1
}
