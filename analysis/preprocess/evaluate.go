package preprocess

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// evaluate computes the condition of an #if or #elif. One that is malformed is false.
func (p *processor) evaluate(d *directive) bool {
	e := evaluator{tokens: p.expandAll(p.answerExists(p.text.operands(d)), true)}
	if p.aborted {
		return false
	}
	for _, t := range e.tokens {
		if t.Kind == Identifier && t.Name != nameTrue && t.Name != nameDefined && t.String() != "false" {
			p.recordUse(t, UseTested)
		}
	}
	value := e.binary(commaLevel, true)
	if e.position < len(e.tokens) {
		if before := e.tokens[max(e.position-1, 0)]; before.Kind == Identifier && e.tokens[e.position].Name == '(' {
			e.failAt(e.position-1, "%s is used with arguments, but no such macro is defined", clip(before.String()))
		}
		e.failAt(e.position, "expected an operator before '%s'", clip(e.tokens[e.position].String()))
	}
	if e.failure == "" {
		return value.bits != 0
	}
	span := spanOf(p.text.line(d))
	if e.tooDeep {
		p.exceed(span, "the condition passes the nesting limit of %d", MaxNesting)
		return false
	}
	if e.failedAt < len(e.tokens) && !e.tokens[e.failedAt].FromMacro() {
		span = e.tokens[e.failedAt].Site()
	}
	p.node.incomplete = true
	p.report(Problem{Kind: BadCondition, Span: span, Message: e.failure, Warning: p.dialect.fxc})
	return false
}

// integer is a value in a condition, which has 64 bits.
type integer struct {
	bits     uint64
	unsigned bool
}

func truth(b bool) integer {
	if b {
		return integer{bits: 1}
	}
	return integer{}
}

type evaluator struct {
	tokens          []Token
	position, depth int
	failure         string
	failedAt        int
	tooDeep         bool
}

func (e *evaluator) failAt(position int, format string, args ...any) {
	if e.failure == "" {
		e.failure, e.failedAt = fmt.Sprintf(format, args...), position
	}
}

func (e *evaluator) expect(name Name) {
	if e.position < len(e.tokens) && e.tokens[e.position].Name == name {
		e.position++
		return
	}
	e.failAt(e.position, "expected '%s' in the condition", name)
}

const (
	commaLevel = iota + 1
	choiceLevel
	unaryLevel = 13
)

func precedence(operator string) int {
	switch operator {
	case ",":
		return commaLevel
	case "?":
		return choiceLevel
	case "||":
		return 3
	case "&&":
		return 4
	case "|":
		return 5
	case "^":
		return 6
	case "&":
		return 7
	case "==", "!=":
		return 8
	case "<", ">", "<=", ">=":
		return 9
	case "<<", ">>":
		return 10
	case "+", "-":
		return 11
	case "*", "/", "%":
		return 12
	}
	return 0
}

// binary reads operators of at least the given level. Where the value is not live, dividing by zero is allowed.
func (e *evaluator) binary(level int, live bool) integer {
	e.depth++
	if e.depth > MaxNesting && e.failure == "" {
		e.tooDeep, e.failure = true, "too deep"
	}
	left := e.operand(live)
	for e.position < len(e.tokens) && e.failure == "" {
		at, operator := e.position, e.tokens[e.position].String()
		own := precedence(operator)
		if own < level {
			break
		}
		e.position++
		switch holds := left.bits != 0; operator {
		case "?":
			yes := e.binary(commaLevel, live && holds)
			e.expect(':')
			left = e.binary(choiceLevel, live && !holds)
			left.unsigned = left.unsigned || yes.unsigned
			if holds {
				left.bits = yes.bits
			}
		case "||":
			left = truth(e.binary(own+1, live && !holds).bits != 0 || holds)
		case "&&":
			left = truth(e.binary(own+1, live && holds).bits != 0 && holds)
		default:
			right := e.binary(own+1, live)
			if right.bits == 0 && (operator == "/" || operator == "%") {
				right.bits = 1
				if live {
					e.failAt(at, "the condition divides by zero")
				}
			}
			left = apply(operator, left, right)
		}
	}
	e.depth--
	return left
}

func apply(operator string, left, right integer) integer {
	a, b, unsigned := left.bits, right.bits, left.unsigned || right.unsigned
	order := cmp.Compare(int64(a), int64(b))
	if unsigned {
		order = cmp.Compare(a, b)
	}
	switch operator {
	case "==", "!=":
		return truth((order == 0) == (operator == "=="))
	case "<", ">=":
		return truth((order < 0) == (operator == "<"))
	case ">", "<=":
		return truth((order > 0) == (operator == ">"))
	case "<<":
		return integer{a << b, left.unsigned}
	case ">>":
		if left.unsigned {
			return integer{a >> min(b, 63), true}
		}
		return integer{uint64(int64(a) >> b), false}
	case "|":
		a |= b
	case "^":
		a ^= b
	case "&":
		a &= b
	case "+":
		a += b
	case "-":
		a -= b
	case "*":
		a *= b
	case "/", "%":
		quotient := a / b
		if !unsigned {
			quotient = uint64(int64(a) / int64(b))
		}
		if operator == "/" {
			a = quotient
		} else {
			a -= quotient * b
		}
	default: // The comma.
		return right
	}
	return integer{a, unsigned}
}

func (e *evaluator) operand(live bool) integer {
	at := e.position
	if at == len(e.tokens) || e.failure != "" {
		e.failAt(at, "the condition ends where a value is expected; a macro in it may be defined as nothing")
		return integer{}
	}
	t := e.tokens[at]
	e.position++
	switch {
	case t.Name == nameDefined:
		e.failAt(at, "'defined' needs the name of a macro")
	case t.Kind == Identifier:
		return truth(t.Name == nameTrue)
	case t.Kind == Number:
		value, ok := parseInteger(t.String())
		if !ok {
			e.failAt(at, "%s is not an integer, and a condition can hold only integers", clip(t.String()))
		}
		return value
	case t.Kind == Char:
		return parseCharacter(t.String())
	case t.Name == '(':
		value := e.binary(commaLevel, live)
		e.expect(')')
		return value
	case t.Name == '!':
		return truth(e.binary(unaryLevel, live).bits == 0)
	case t.Name == '+' || t.Name == '-' || t.Name == '~':
		value := e.binary(unaryLevel, live)
		switch t.Name {
		case '-':
			value.bits = -value.bits
		case '~':
			value.bits = ^value.bits
		}
		return value
	default:
		e.failAt(at, "expected a value before '%s'; a macro in the condition may be defined as nothing", clip(t.String()))
	}
	return integer{}
}

func parseInteger(text string) (integer, bool) {
	digits := strings.TrimRight(text, "uUlL")
	suffix := text[len(digits):]
	bits, err := strconv.ParseUint(digits, 0, 64)
	// Go's syntax has underscores and 0o besides C's.
	ok := err == nil && !strings.ContainsAny(digits, "_oO") && len(suffix) <= len("ull")
	return integer{bits, strings.ContainsAny(suffix, "uU") || bits > math.MaxInt64}, ok
}

func parseCharacter(literal string) integer {
	text := literal[strings.IndexByte(literal, '\'')+1 : len(literal)-1]
	var bits uint64
	for text != "" {
		r, _, rest, err := strconv.UnquoteChar(text, '\'')
		if err != nil {
			// C also has octal escapes of fewer than three digits, and takes unknown escapes literally.
			text = strings.TrimPrefix(text, `\`)
			rest = strings.TrimLeft(text, "01234567")
			if rest != text {
				octal, _ := strconv.ParseUint(text[:len(text)-len(rest)], 8, 8)
				r = rune(octal)
			} else if text != "" {
				r, rest = rune(text[0]), text[1:]
			}
		}
		bits, text = bits<<8|uint64(r), rest
	}
	return integer{bits: bits}
}
