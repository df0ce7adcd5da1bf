package assist

import (
	"cmp"
	"slices"
	"strings"

	"hlsl-lsp/analysis/source"
)

// A formatter for C++ takes an attribute for a lambda, a semantic for a label and an annotation for a comparison. So it
// is shown a comment or a plain name in the place of each.

// piece is a token, a comment or a disguised run of tokens. Only the space between pieces is the formatter's to change.
type piece struct {
	start, end uint32
	// shown is what the formatter reads.
	shown string
	// trails marks semantics and annotations, which belong to the declarator before them.
	trails bool
	// tidy, unless empty, is how a trailing piece should be written.
	tidy string
	// directive marks the '#' that starts one.
	directive bool
}

// pieces cuts a span of the file.
func (d *Document) pieces(within source.Span) []piece {
	var list []piece
	annotations, last := d.annotations(), d.before(within.End)
	for i := d.before(within.Start) + 1; i <= last; i++ {
		p, first := piece{start: d.span(i).Start, directive: d.text(i) == "#" && d.written[i].StartsLine()}, i
		attribute, trailer := d.attributesEnd(i), d.trailerEnd(i, annotations)
		switch {
		case attribute > i && attribute <= last:
			i = attribute
			p.shown = "/*" + strings.Repeat("x", max(d.widthOf(first, i)-4, 1)) + "*/"
		case trailer > i && trailer <= last:
			i = trailer
			p.trails, p.tidy = true, d.tidySemantics(first, i)
			p.shown = strings.Repeat("X", cmp.Or(len(p.tidy), d.widthOf(first, i)))
		default:
			p.shown = d.file.Slice(d.span(i))
		}
		p.end = d.span(i).End
		list = append(list, p)
	}
	for _, comment := range d.comments {
		if comment.Start >= within.Start && comment.End <= within.End {
			list = append(list, piece{start: comment.Start, end: comment.End, shown: d.file.Slice(comment)})
		}
	}
	slices.SortFunc(list, func(a, b piece) int { return cmp.Compare(a.start, b.start) })
	// A comment in a disguised run stays part of it.
	outer := list[:0]
	for _, p := range list {
		if len(outer) == 0 || p.start >= outer[len(outer)-1].end {
			outer = append(outer, p)
		}
	}
	return outer
}

// widthOf is the length of the first line of some tokens.
func (d *Document) widthOf(first, last int) int {
	text := d.file.Text[d.span(first).Start:d.span(last).End]
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return end
	}
	return len(text)
}

// closing is the bracket that closes the one at a token within its statement, or -1.
func (d *Document) closing(open int) int {
	depth := 0
	for i := open; i < len(d.written); i++ {
		switch d.written[i].Name {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
			if depth == 0 {
				return i
			}
		case ';', '{', '}':
			return -1
		}
	}
	return -1
}

// attributesEnd is the last token of the attributes that start at a token and on its line, or -1.
func (d *Document) attributesEnd(i int) int {
	end := -1
	for d.opensAttribute(i) && (end < 0 || !d.written[i].StartsLine()) {
		closed := d.closing(i)
		// A subscript may start a line too, but no declaration or statement follows it.
		if closed < 0 || !d.isName(closed+1) && !slices.Contains([]string{"[", "#", "{", ""}, d.text(closed+1)) {
			break
		}
		end, i = closed, closed+1
	}
	return end
}

// annotations maps the '<' of each of an effect's annotations to its '>'. Nothing else has a '>' after a ';'.
func (d *Document) annotations() map[int]int {
	ends, open := map[int]int{}, -1
	for i := range d.written {
		switch name := d.written[i].Name; {
		case name != '<' && name != '>' || d.directiveOf(i) >= 0:
		case name == '<':
			open = i
		case open >= 0 && (d.text(d.previous(i)) == ";" || open == i-1 && d.text(open-1) != "template"):
			ends[open], open = i, -1
		}
	}
	return ends
}

// trailerEnd is the last token of the semantics, registers and annotations that start at a token, or -1.
func (d *Document) trailerEnd(i int, annotations map[int]int) int {
	if !d.isName(i-1) && d.text(i-1) != ")" && d.text(i-1) != "]" {
		return -1
	}
	for end := -1; ; i = end + 1 {
		switch {
		case annotations[i] > 0 && (annotations[i] > i+1 || !d.isName(i+2)):
			end = annotations[i]
		case !d.isName(i+1) || !d.startsSemantic(i):
			return end
		case d.text(i+2) == "(" && d.closing(i+2) > 0:
			end = d.closing(i + 2)
		default:
			end = i + 1
		}
	}
}

// tidySemantics puts one space around each colon and after each comma. It is empty if the tokens hold an annotation or a
// comment, or take several lines, and so stay as they are.
func (d *Document) tidySemantics(first, last int) string {
	if strings.ContainsAny(d.file.Text[d.span(first).Start:d.span(last).End], "</\r\n") {
		return ""
	}
	text := ":"
	for i := first + 1; i <= last; i++ {
		if d.text(i) == ":" || d.text(i-1) == ":" || d.text(i-1) == "," || d.written[i].AfterSpace() && d.staysApart(i) {
			text += " "
		}
		text += d.text(i)
	}
	return text
}

func (d *Document) staysApart(i int) bool {
	return d.text(i-1) != "(" && !slices.Contains([]string{"(", ")", ","}, d.text(i))
}
