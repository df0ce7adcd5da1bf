package preprocess

import (
	"context"

	"hlsl-lsp/analysis/source"
)

// processor is the state of one run. It is reused for the sake of its table and buffers.
type processor struct {
	ctx     context.Context
	cache   *Cache
	view    *source.View
	search  source.Search
	dialect dialect
	lexer   lexer

	macroTable
	expander
	// frame is the file being read, and outer holds the files that led to it.
	frame
	outer     []frame
	includers []*source.File // The files of outer and of frame.

	// out collects the current Run. Above that, it is a stack for token lists under construction.
	out        []Token
	conditions []condition
	spent      cost
	// nextCheck is the amount of work at which cancellation and limits are looked at again.
	nextCheck int
	halted    bool
	// foundCycle stops all further recursion, which could otherwise repeat the cycle 2^200 times.
	foundCycle bool
	// tainted is how many of the open files, from the outermost, depend on more than their recorded reads.
	tainted int
}

// dialect is the part of a target that changes preprocessing other than through macros.
type dialect struct{ fxc, expandsBeforePasting, hasExists, ignoresOnce bool }

// frame is the position in one file.
type frame struct {
	text *lexed
	node *expansion
	// position and nextDirective are indexes into text. stop is where that directive starts, or the end.
	position, nextDirective, stop int
	firstCondition                int
	changesAtEntry                int
	// lineShift and presumedName are set by #line.
	lineShift    int
	presumedName Name
}

// cost is what a run or a header has used of each limit, and of __COUNTER__.
type cost struct{ work, tokens, includes, errors, warnings, counter, runs int }

func (c cost) plus(d cost, sign int) cost {
	return cost{c.work + sign*d.work, c.tokens + sign*d.tokens, c.includes + sign*d.includes,
		c.errors + sign*d.errors, c.warnings + sign*d.warnings, c.counter + sign*d.counter, c.runs + sign*d.runs}
}

func (p *processor) taint() { p.tainted = len(p.includers) }

func (p *processor) open(text *lexed, node *expansion) {
	p.frame = frame{text: text, node: node, firstCondition: len(p.conditions), changesAtEntry: p.changes + p.spent.counter}
	p.includers = append(p.includers, text.file)
	p.seek(0, 0)
}

func (p *processor) seek(position, nextDirective int) {
	p.position, p.nextDirective, p.stop = position, nextDirective, len(p.text.tokens)
	if nextDirective < len(p.text.directives) {
		p.stop = int(p.text.directives[nextDirective].first)
	}
}

// consumedEnd is the offset up to which the file has been read.
func (p *processor) consumedEnd() uint32 {
	if p.position == 0 {
		return 0
	}
	return p.text.tokens[p.position-1].endOffset()
}

func (p *processor) lastSpan() source.Span {
	if p.position == 0 {
		return source.Span{File: p.text.file.ID}
	}
	return p.text.tokens[p.position-1].Site()
}

// spend counts work against the whole shader's limit, and notices cancellation.
func (p *processor) spend(work int) {
	p.spent.work += work
	if p.spent.work >= p.nextCheck {
		p.checkWork()
	}
}

func (p *processor) checkWork() {
	p.nextCheck = min(p.spent.work+1<<16, MaxWork+1)
	if p.ctx.Err() != nil {
		p.halted = true
		p.taint()
	} else if p.spent.work > MaxWork {
		p.halt(p.lastSpan(), "preprocessing passes the work limit of %d tokens for one shader", MaxWork)
	}
	p.aborted = p.aborted || p.halted
}

// readFile reads the open file to its end.
func (p *processor) readFile() {
	text := p.text
	p.spend(len(text.tokens))
	for !p.halted {
		rest := text.tokens[p.position:p.stop]
		plain := p.countPlain(rest)
		p.out, p.position = append(p.out, rest[:plain]...), p.position+plain
		if p.spent.tokens+len(p.out) > MaxTokens {
			p.out = p.out[:0]
			p.halt(p.lastSpan(), "the preprocessed shader passes the limit of %d tokens", MaxTokens)
		} else if p.position < p.stop {
			p.expandUse()
		} else if p.nextDirective < len(text.directives) {
			p.directive(false)
		} else {
			break
		}
	}
	switch {
	case p.halted:
	case text.truncated:
		p.halt(p.lastSpan(), "the file passes the limit of %d tokens", MaxTokens)
	case text.openComment:
		opening := text.comments[len(text.comments)-1]
		opening.End = opening.Start + uint32(len("/*"))
		p.errorf(UnterminatedComment, opening, "this comment has no closing */")
	default:
		for _, open := range p.conditions[p.firstCondition:] {
			p.errorf(BadDirective, open.span, "this conditional has no #endif")
		}
	}
	p.conditions = p.conditions[:p.firstCondition]
	p.node.tail = p.endRun()
}

func (p *processor) endRun() *Run {
	if len(p.out) == 0 {
		return nil
	}
	run := &Run{Tokens: tokenPool.Clone(p.out), File: p.text.file.ID}
	p.spent.tokens += len(p.out)
	p.spent.runs++
	p.out = p.out[:0]
	return run
}
