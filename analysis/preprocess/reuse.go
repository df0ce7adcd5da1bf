package preprocess

import (
	"sync/atomic"

	"hlsl-lsp/analysis/source"
)

// expansion is one pass through a file: its output, its records and the expansions of what it includes.
// Once complete it is immutable, and any shader whose macros and files agree with it may take it over.
type expansion struct {
	file       *source.File
	inclusions []inclusion
	tail       *Run // The output after the last header.
	records    []record
	macros     []*Macro
	pragmas    []Pragma
	inactive   []source.Span
	entered    []uint32 // The Start of each branch that was taken.
	problems   []Problem

	// The rest covers nested headers too.
	dialect      dialect
	effect       effect
	cost         cost
	firstCounter int
	height       int
	incomplete   bool
	// contextual is set if some include was not beside its includer, so that another shader might find another file.
	contextual bool
	// checkedView is the serial of a view in which the files are known to be the same.
	checkedView atomic.Uint64
}

func (p *processor) expandHeader(entry *fileEntry, text *lexed) *expansion {
	if node := p.reusable(entry, text.file); node != nil {
		p.replay(&node.effect)
		p.spent = p.spent.plus(node.cost, 1)
		return node
	}
	node := &expansion{file: text.file, dialect: p.dialect, firstCounter: p.spent.counter}
	before, mark := p.spent, p.beginHeader()
	p.outer = append(p.outer, p.frame)
	p.open(text, node)
	p.readFile()
	node.effect = p.endHeader(mark)
	p.spend(len(node.effect.undefined) + len(node.effect.defined) + 4*len(node.effect.writes))
	node.cost = p.spent.plus(before, -1)

	depth := len(p.outer)
	if p.tainted <= depth {
		node.checkedView.Store(p.view.Serial())
		entry.remember(node)
	}
	p.frame, p.outer[depth-1] = p.outer[depth-1], frame{}
	p.outer, p.includers, p.tainted = p.outer[:depth-1], p.includers[:depth], min(p.tainted, depth)
	return node
}

func (p *processor) reusable(entry *fileEntry, file *source.File) *expansion {
	if p.cache.neverReuse || p.foundCycle {
		return nil
	}
	variants := entry.currentVariants()
	p.growTable()
	for i, node := range variants {
		// Near a limit the header is read again, so that the limit is reported where it is passed.
		total := p.spent.plus(node.cost, 1)
		fits := total.work <= MaxWork && total.tokens <= MaxTokens && total.includes <= MaxIncludes &&
			max(total.errors, total.warnings) <= MaxProblems && len(p.includers)+node.height < MaxIncludeDepth
		if !fits || node.dialect != p.dialect || node.cost.counter != 0 && node.firstCounter != p.spent.counter {
			continue
		}
		if sameText(node.file, file) && p.satisfies(&node.effect) && p.filesUnchanged(node) {
			if i > 0 {
				entry.remember(node)
			}
			return node
		}
	}
	return nil
}

// filesUnchanged reports whether every include under a header still leads to the same text.
func (p *processor) filesUnchanged(node *expansion) bool {
	checked := node.checkedView.Load() == p.view.Serial()
	if checked && !node.contextual || len(node.inclusions) == 0 {
		return true
	}
	p.includers = append(p.includers, node.file)
	defer func() { p.includers = p.includers[:len(p.includers)-1] }()
	for i := range node.inclusions {
		in := &node.inclusions[i]
		if (!checked || in.origin != source.BesideIncluder) && !in.equal(p.resolve(in.request)) {
			return false
		}
		if in.child != nil && !p.filesUnchanged(in.child) {
			return false
		}
	}
	if !checked {
		node.checkedView.Store(p.view.Serial())
	}
	return true
}

func (r *resolution) equal(other resolution) bool {
	if r.origin != other.origin || (r.err == nil) != (other.err == nil) {
		return false
	}
	return sameText(r.file, other.file) && (r.err == nil || r.err.Error() == other.err.Error())
}

// sameText lets a file be opened, saved and closed without losing what is known about it.
func sameText(a, b *source.File) bool {
	return a == b || a != nil && b != nil && a.ID == b.ID && a.Path == b.Path && a.Text == b.Text
}
