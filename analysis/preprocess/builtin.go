package preprocess

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// builtin is a macro whose value is computed.
type builtin uint8

const (
	builtinLine builtin = iota + 1
	builtinFile
	builtinBaseFile
	builtinIncludeLevel
	builtinCounter
	// The rest take an operand in brackets.
	builtinPragma
	builtinHasInclude
	builtinHasIncludeNext
	builtinHasFeature
	builtinHasNothing
	builtinIsIdentifier
)

var builtins = [...]struct {
	name string
	kind builtin
}{
	{"__LINE__", builtinLine}, {"__FILE__", builtinFile}, {"__BASE_FILE__", builtinBaseFile},
	{"__INCLUDE_LEVEL__", builtinIncludeLevel}, {"__COUNTER__", builtinCounter}, {"_Pragma", builtinPragma},
	{"__has_include", builtinHasInclude}, {"__has_include_next", builtinHasIncludeNext},
	{"__has_feature", builtinHasFeature}, {"__has_extension", builtinHasFeature},
	{"__has_builtin", builtinHasNothing}, {"__has_attribute", builtinHasNothing}, {"__has_cpp_attribute", builtinHasNothing},
	{"__has_declspec_attribute", builtinHasNothing}, {"__has_warning", builtinHasNothing},
	{"__is_identifier", builtinIsIdentifier},
}

func (p *processor) expandBuiltin(name Token, kind builtin) {
	var value Token
	switch kind {
	case builtinLine:
		value = p.numberToken(p.text.file.Line(p.consumedEnd()) + p.lineShift)
	case builtinFile:
		value = synthetic(p.presumedName, String)
		if p.presumedName == 0 {
			value = p.pathToken(p.text.file.Path)
		}
	case builtinBaseFile:
		p.taint()
		value = p.pathToken(p.includers[0].Path)
	case builtinIncludeLevel:
		p.taint()
		value = p.numberToken(len(p.includers) - 1)
	case builtinCounter:
		value = p.numberToken(p.spent.counter)
		p.spent.counter++
	default:
		// An argument may be dropped or repeated, so a pragma in it waits until it is substituted.
		if kind == builtinPragma && p.nesting > 0 {
			p.out = append(p.out, name)
			return
		}
		operand, ok := p.readOperand(name)
		if kind == builtinPragma {
			if ok {
				p.pragmaOperator(operand)
			}
			return
		}
		value = truthToken(ok && p.answer(kind, operand))
	}
	value.flags |= name.flags & afterSpace
	p.out = append(p.out, value)
}

var takesOneOperand = &Macro{FunctionLike: true, Variadic: true, Params: []Name{0}}

func (p *processor) readOperand(name Token) ([]Token, bool) {
	base := len(p.arguments)
	defer func() { p.arguments = p.arguments[:base] }()
	if p.nextOpensBracket() {
		if _, closed := p.collectArguments(takesOneOperand); closed && len(p.arguments[base].raw) > 0 {
			return p.arguments[base].raw, true
		}
	}
	if !p.aborted {
		p.errorf(BadMacroUse, p.useSpan(), "%s needs an operand in brackets", name)
	}
	return nil, false
}

func (p *processor) answer(kind builtin, operand []Token) bool {
	switch kind {
	case builtinHasInclude, builtinHasIncludeNext:
		return p.hasInclude(operand, kind == builtinHasIncludeNext)
	case builtinHasFeature:
		return operand[0].String() == "hlsl_vk_buffer_pointer" && p.lookUp(nameSPIRV) != nil
	case builtinIsIdentifier:
		return operand[0].Kind == Identifier
	}
	return false
}

var unescapePragma = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

func (p *processor) pragmaOperator(operand []Token) {
	operand = p.expandAll(operand, false)
	if len(operand) != 1 || operand[0].Kind != String {
		p.errorf(BadMacroUse, p.useSpan(), "_Pragma takes one string")
		return
	}
	text := strings.TrimPrefix(operand[0].String(), "L")
	p.charge(len(text))
	words := slices.Clone(p.lexer.lexLoose(unescapePragma.Replace(text[1 : len(text)-1])))
	p.growTable()
	for i := range words {
		words[i].flags |= fromMacro | unspelled
	}
	settle(words, p.useSpan())
	p.pragma(Pragma{Span: p.useSpan(), Tokens: words})
}

func (p *processor) numberToken(n int) Token { return p.newToken(strconv.Itoa(n), Number) }

func (p *processor) pathToken(path string) Token {
	return p.newToken(`"`+escapeString.Replace(filepath.ToSlash(path))+`"`, String)
}

func truthToken(truth bool) Token {
	if truth {
		return synthetic('1', Number)
	}
	return synthetic('0', Number)
}
