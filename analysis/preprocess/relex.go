package preprocess

import (
	"slices"
	"sort"

	"hlsl-lsp/analysis/source"
)

// relex lexes a new version of a file, reading only the lines that an edit can have changed.
// The first token of a line is a safe place to start and to stop: nothing before it affects what follows.
func (l *lexer) relex(old *lexed, file *source.File) *lexed {
	before, after := old.file.Text, file.Text
	prefix := commonPrefix(before, after)
	tailStart := len(after) - commonSuffix(before[prefix:], after[prefix:])
	shift := len(after) - len(before)

	head := old.tokenAt(prefix) - 1
	for head > 0 && !old.tokens[head].StartsLine() {
		head--
	}
	at := 0
	head = max(head, 0)
	if head > 0 {
		at = int(old.tokens[head].offset())
	}
	kept := lexemes{
		tokens:     old.tokens[:head],
		directives: old.directives[:old.directiveAt(head)],
		comments:   old.comments[:old.commentAt(at)],
	}

	l.reset()
	var tail lexemes
	tailToken := 0
	for reach := 64; at < len(after); reach *= 2 {
		at = l.lex(after, file.ID, at, max(at, tailStart)+reach)
		last := len(l.tokens) - 1
		for last >= 0 && !l.tokens[last].StartsLine() {
			last--
		}
		if last < 0 || at == len(after) {
			continue
		}
		offset := int(l.tokens[last].offset())
		tailToken = old.tokenAt(offset - shift)
		if offset < tailStart || tailToken == len(old.tokens) || int(old.tokens[tailToken].offset()) != offset-shift ||
			!old.tokens[tailToken].StartsLine() {
			continue
		}
		l.tokens, l.directives, l.comments = l.tokens[:last], l.directives[:l.directiveAt(last)], l.comments[:l.commentAt(offset)]
		l.openComment = old.openComment
		tail = lexemes{
			tokens:     old.tokens[tailToken:],
			directives: old.directives[old.directiveAt(tailToken):],
			comments:   old.comments[old.commentAt(offset-shift):],
		}
		break
	}
	if old.truncated || head+len(l.tokens)+len(tail.tokens) > MaxTokens {
		return l.lexFile(file, nil)
	}
	kept.tokens = slices.Concat(kept.tokens, l.tokens, tail.tokens)
	kept.openComment = l.openComment
	for i := head + len(l.tokens); i < len(kept.tokens); i++ {
		kept.tokens[i].start += uint32(shift)
		kept.tokens[i].end += uint32(shift)
	}
	kept.directives = slices.Clip(kept.directives)
	kept.addDirectives(l.directives, head, 0)
	kept.addDirectives(tail.directives, head+len(l.tokens)-tailToken, shift)
	kept.comments = slices.Concat(kept.comments, l.comments, tail.comments)
	for i := len(kept.comments) - len(tail.comments); i < len(kept.comments); i++ {
		kept.comments[i].Start += uint32(shift)
		kept.comments[i].End += uint32(shift)
	}
	return newLexed(file, kept)
}

func (x *lexemes) addDirectives(directives []directive, tokenShift, byteShift int) {
	x.directives = slices.Grow(x.directives, len(directives))
	for _, d := range directives {
		x.directives = append(
			x.directives,
			directive{d.kind, d.first + int32(tokenShift), d.end + int32(tokenShift), d.lineEnd + uint32(byteShift)},
		)
	}
}

// tokenAt, directiveAt and commentAt return the index of the first item at or after a place.

func (x *lexemes) tokenAt(offset int) int {
	return sort.Search(len(x.tokens), func(i int) bool { return int(x.tokens[i].offset()) >= offset })
}

func (x *lexemes) directiveAt(token int) int {
	return sort.Search(len(x.directives), func(i int) bool { return int(x.directives[i].first) >= token })
}

func (x *lexemes) commentAt(offset int) int {
	return sort.Search(len(x.comments), func(i int) bool { return int(x.comments[i].Start) >= offset })
}

// compareBlock is a stride at which comparing strings is much faster than comparing bytes.
const compareBlock = 256

func commonPrefix(a, b string) int {
	n, limit := 0, min(len(a), len(b))
	for n+compareBlock <= limit && a[n:n+compareBlock] == b[n:n+compareBlock] {
		n += compareBlock
	}
	for n < limit && a[n] == b[n] {
		n++
	}
	return n
}

func commonSuffix(a, b string) int {
	i, j := len(a), len(b)
	for min(i, j) >= compareBlock && a[i-compareBlock:i] == b[j-compareBlock:j] {
		i, j = i-compareBlock, j-compareBlock
	}
	for min(i, j) > 0 && a[i-1] == b[j-1] {
		i, j = i-1, j-1
	}
	return len(a) - i
}
