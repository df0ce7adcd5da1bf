package preprocess

import "hlsl-lsp/analysis/source"

// condition is an #if whose #endif is still to come.
type condition struct {
	span           source.Span
	taken, sawElse bool
}

func (p *processor) conditional(d *directive) {
	span := spanOf(p.text.line(d))
	if d.kind == dirIf || d.kind == dirIfdef || d.kind == dirIfndef {
		p.conditions = append(p.conditions, condition{span: span})
	} else if len(p.conditions) == p.firstCondition {
		p.errorf(BadDirective, span, "#%s has no #if before it", directiveNames[d.kind])
		return
	}
	top := len(p.conditions) - 1
	if d.kind == dirEndif {
		p.conditions = p.conditions[:top]
		return
	}
	if p.conditions[top].sawElse {
		p.errorf(BadDirective, span, "#%s comes after the #else of its conditional", directiveNames[d.kind])
	}
	if d.kind == dirElse {
		p.conditions[top].sawElse = true
	}
	if !p.conditions[top].taken && p.holds(d) {
		p.conditions[top].taken = true
		p.node.entered = append(p.node.entered, d.lineEnd)
	} else {
		p.skipBranch(d)
	}
}

func (p *processor) holds(d *directive) bool {
	switch d.kind {
	case dirElse:
		return true
	case dirIfdef, dirIfndef:
		name, ok := p.macroOperand(d)
		if ok {
			p.recordUse(name, UseTested)
		}
		return ok && (p.lookUp(name.Name) != nil) == (d.kind == dirIfdef)
	}
	return p.evaluate(d)
}

// skipBranch moves to the next #elif, #else or #endif of the same conditional, looking only at directives.
func (p *processor) skipBranch(from *directive) {
	text := p.text
	position, end := len(text.tokens), uint32(len(text.file.Text))
	next := p.nextDirective
	for depth := 0; next < len(text.directives); next++ {
		d := &text.directives[next]
		if d.kind == dirIf || d.kind == dirIfdef || d.kind == dirIfndef {
			depth++
		} else if d.kind == dirEndif && depth > 0 {
			depth--
		} else if depth == 0 && (d.kind == dirElif || d.kind == dirElse || d.kind == dirEndif) {
			position, end = int(d.first), text.tokens[d.first].offset()
			break
		}
	}
	p.seek(position, next)
	content, start := text.file.Text, from.lineEnd
	for _, c := range []byte("\r\n") {
		if start < end && content[start] == c {
			start++
		}
	}
	for end > start && classes[content[end-1]] == classSpace {
		end--
	}
	if start < end {
		p.node.inactive = append(p.node.inactive, source.Span{File: text.file.ID, Start: start, End: end})
	}
}

// evaluateDefined outputs the value of "defined X" or "defined(X)". If it is malformed, the operator is left for evaluate to report.
func (p *processor) evaluateDefined(operator Token) {
	name, ok := p.next()
	if ok && name.Name == '(' {
		name, _ = p.next()
		closing, _ := p.next()
		ok = closing.Name == ')'
	}
	if !ok || name.Kind != Identifier {
		p.out = append(p.out, operator)
		return
	}
	p.recordUse(name, UseTested)
	p.out = append(p.out, truthToken(p.lookUp(name.Name) != nil))
}
