package assist

import (
	"cmp"
	"slices"
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
)

// FoldKind is what a fold holds, in the words of the Language Server Protocol. It is empty for code.
type FoldKind string

// The kinds.
const (
	FoldComment FoldKind = "comment"
	FoldImports FoldKind = "imports"
	FoldRegion  FoldKind = "region"
)

// Fold is lines that can be hidden behind the first of them. Lines count from 1.
type Fold struct {
	First, Last int
	Kind        FoldKind
}

// bracket is a pair of brackets, as tokens.
type bracket struct{ open, close int }

// brackets pairs the brackets outside directives. Each branch of an #if starts from what was open
// before it, so that a '{' in both branches is closed by one '}'.
func brackets(tokens []preprocess.Token) []bracket {
	var pairs []bracket
	var open []int
	var atIf [][]int
	inDirective := false
	for i, token := range tokens {
		if token.StartsLine() {
			inDirective = token.Name == '#'
			if inDirective && i+1 < len(tokens) {
				switch word := tokens[i+1].String(); {
				case strings.HasPrefix(word, "if"):
					atIf = append(atIf, slices.Clone(open[max(len(open)-maxOpenAtIf, 0):]))
				case strings.HasPrefix(word, "el") && len(atIf) > 0:
					open = slices.Clone(atIf[len(atIf)-1])
				case word == "endif" && len(atIf) > 0:
					atIf = atIf[:len(atIf)-1]
				}
			}
		}
		if inDirective {
			continue
		}
		switch token.Name {
		case '(', '[', '{':
			open = append(open, i)
		case '}':
			for len(open) > 0 && tokens[open[len(open)-1]].Name != '{' {
				open = open[:len(open)-1]
			}
			fallthrough
		case ')', ']':
			if last := len(open) - 1; last >= 0 && (tokens[open[last]].Name == '{') == (token.Name == '}') {
				pairs, open = append(pairs, bracket{open[last], i}), open[:last]
			}
		}
	}
	return pairs
}

// maxOpenAtIf keeps many #if lines inside many brackets from costing their product.
const maxOpenAtIf = 64

// Folds lists the blocks, conditional branches, comments and runs of includes in a file as written.
func Folds(file *source.File, scan preprocess.Scan) []Fold {
	var folds []Fold
	add := func(first, last int, kind FoldKind) {
		if last > first {
			folds = append(folds, Fold{first, last, kind})
		}
	}
	tokens := scan.Tokens
	line := func(i int) int { return file.Line(tokens[i].Site().Start) }
	for _, pair := range brackets(tokens) {
		first := line(pair.open)
		if before := pair.open - 1; tokens[pair.open].Name == '{' && before >= 0 && line(before) == first-1 &&
			(tokens[before].Name == ')' || tokens[before].Kind == preprocess.Identifier) &&
			!strings.HasPrefix(strings.TrimSpace(file.LineText(first-1)), "#") {
			first-- // A brace on its own line folds into the head above it.
		}
		add(first, line(pair.close)-1, "")
	}
	var conditions, regions []int
	closeLast := func(open []int, last int) []int {
		if len(open) == 0 {
			return nil
		}
		add(open[len(open)-1], last, FoldRegion)
		return open[:len(open)-1]
	}
	d := &Document{file: file, written: tokens}
	for i := range tokens {
		if tokens[i].Name != '#' || !tokens[i].StartsLine() {
			continue
		}
		switch word := d.text(i + 1); {
		case strings.HasPrefix(word, "if"):
			conditions = append(conditions, line(i))
		case strings.HasPrefix(word, "el"):
			conditions = append(closeLast(conditions, line(i)-1), line(i))
		case word == "endif":
			conditions = closeLast(conditions, line(i)-1)
		case word == "define":
			add(line(i), line(d.lineEnd(i)-1), "")
		case word == "pragma" && d.text(i+2) == "region":
			regions = append(regions, line(i))
		case word == "pragma" && d.text(i+2) == "endregion":
			regions = closeLast(regions, line(i))
		}
	}
	addRuns := func(spans []source.Span, kind FoldKind) {
		first, last := 0, -1
		for _, span := range spans {
			start := file.Line(span.Start)
			if strings.TrimSpace(file.Text[file.LineStart(start):span.Start]) != "" {
				continue
			}
			if start != last+1 {
				add(first, last, kind)
				first = start
			}
			last = file.Line(max(span.End, 1) - 1)
		}
		add(first, last, kind)
	}
	addRuns(scan.Comments, FoldComment)
	var includes []source.Span
	for _, include := range scan.Includes {
		includes = append(includes, include.Span)
	}
	addRuns(includes, FoldImports)
	// Editors keep one fold for a line, so the longest goes first.
	slices.SortFunc(folds, func(a, b Fold) int { return cmp.Or(cmp.Compare(a.First, b.First), cmp.Compare(b.Last, a.Last)) })
	return slices.CompactFunc(folds, func(a, b Fold) bool { return a.First == b.First })
}
