package preprocess

import "fmt"

type argument struct {
	raw, expanded []Token
	isExpanded    bool
}

// collectArguments reads from the opening bracket and pushes the arguments. It returns the closing bracket.
func (p *processor) collectArguments(macro *Macro) (closing Token, closed bool) {
	p.leaveFinishedStreams()
	rewind, mark, base, depth := p.position, len(p.out), len(p.arguments), 1
	crossedDirective := false
	p.next()
	for {
		if len(p.streams) == 0 && !p.aborted {
			// Most arguments are written in the file, where only brackets and commas need a look.
			start, tokens := p.position, p.text.tokens[:p.stop]
			for p.position < len(tokens) && !delimitsArgument(tokens[p.position].Name) {
				p.position++
			}
			p.out = append(p.out, tokens[start:p.position]...)
		}
		t, ok := p.next()
		if !ok {
			if p.aborted || p.halted || len(p.streams) > 0 {
				break
			}
			if !crossedDirective && !p.mayClose(depth) {
				// Half-typed code: give the tokens back, so that the rest of the file is still read.
				p.position = rewind
				break
			}
			if p.nextDirective == len(p.text.directives) {
				break
			}
			crossedDirective = true
			p.directive(true)
			continue
		}
		switch t.Name {
		case '(':
			depth++
		case ')':
			depth--
			if depth == 0 {
				p.endArgument(mark)
				return t, !p.aborted
			}
		case ',':
			if depth == 1 && (!macro.Variadic || len(p.arguments)-base+1 < len(macro.Params)) {
				p.endArgument(mark)
				continue
			}
		}
		p.out = append(p.out, t)
	}
	p.spend(len(p.out) - mark)
	p.out = p.out[:mark]
	return Token{}, false
}

func delimitsArgument(name Name) bool { return name == '(' || name == ')' || name == ',' }

func (p *processor) endArgument(mark int) {
	p.charge(len(p.out) - mark + 1)
	p.arguments = append(p.arguments, argument{raw: p.keep(mark)})
}

// mayClose reports whether any choice of conditional branches closes the open brackets before the file ends.
func (p *processor) mayClose(depth int) bool {
	var atEntry []int
	text := p.text
	for i := p.nextDirective; i < len(text.directives); i++ {
		d := &text.directives[i]
		switch d.kind {
		case dirIf, dirIfdef, dirIfndef:
			atEntry = append(atEntry, depth)
		case dirElif, dirElse, dirEndif:
			if len(atEntry) == 0 {
				depth = 1
				break
			}
			// Each branch is taken if it lowers the depth, which gives a lower bound.
			top := &atEntry[len(atEntry)-1]
			*top = min(*top, depth)
			depth = *top
			if d.kind == dirEndif {
				atEntry = atEntry[:len(atEntry)-1]
			}
		}
		end := len(text.tokens)
		if i+1 < len(text.directives) {
			end = int(text.directives[i+1].first)
		}
		p.spend(end - int(d.first))
		for _, t := range text.tokens[d.end:end] {
			switch t.Name {
			case '(':
				depth++
			case ')':
				depth--
				if depth == 0 {
					return true
				}
			}
		}
	}
	return false
}

// checkArguments makes the arguments as many as the parameters, or reports why not.
// elided is set when nothing was given for the "...".
func (p *processor) checkArguments(macro *Macro, base int, closed bool) (elided, ok bool) {
	if !closed {
		if !p.aborted {
			p.errorf(BadMacroUse, p.useSpan(), "the arguments of macro %s have no closing ')'", clip(macro.Name.String()))
		}
		return false, false
	}
	if p.dialect.fxc && len(p.arguments)-base < len(macro.Params) {
		p.splitExpandedArguments(base)
	}
	given, wanted := len(p.arguments)-base, len(macro.Params)
	empty := given == 1 && len(p.arguments[base].raw) == 0
	elided = macro.Variadic && (given == wanted-1 || wanted == 1 && empty)
	if given != wanted && !elided && (!empty || wanted != 0) {
		if empty {
			given = 0
		}
		takes := countArguments(wanted)
		if macro.Variadic {
			takes = "at least " + countArguments(wanted-1)
		}
		p.report(Problem{Kind: BadMacroUse, Span: p.useSpan(), Warning: p.dialect.fxc,
			Message: fmt.Sprintf("macro %s takes %s, but is given %d", clip(macro.Signature()), takes, given)})
		if !p.dialect.fxc {
			return false, false
		}
		p.charge(wanted)
	}
	for len(p.arguments) < base+wanted {
		p.arguments = append(p.arguments, argument{})
	}
	return elided, true
}

// splitExpandedArguments follows FXC, which expands arguments before it counts them, so that one macro can stand for several.
func (p *processor) splitExpandedArguments(base int) {
	var split []argument
	for i := base; i < len(p.arguments); i++ {
		tokens, start, depth := p.expandedArgument(i), 0, 0
		for k, t := range tokens {
			switch {
			case t.Name == '(':
				depth++
			case t.Name == ')':
				depth--
			case t.Name == ',' && depth == 0:
				split, start = append(split, argument{tokens[start:k], tokens[start:k], true}), k+1
			}
		}
		if start == 0 {
			split = append(split, p.arguments[i])
		} else {
			split = append(split, argument{tokens[start:], tokens[start:], true})
		}
	}
	p.arguments = append(p.arguments[:base], split...)
}

func countArguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprint(n, " arguments")
}

// expandedArgument expands an argument once, however often the body names it.
func (p *processor) expandedArgument(index int) []Token {
	if !p.arguments[index].isExpanded {
		tokens := p.arguments[index].raw
		if p.countPlain(tokens) < len(tokens) {
			tokens = p.expandAll(tokens, false)
		}
		p.arguments[index].expanded, p.arguments[index].isExpanded = tokens, true
	}
	return p.arguments[index].expanded
}
