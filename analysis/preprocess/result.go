package preprocess

import (
	"slices"
	"sort"
	"sync/atomic"

	"hlsl-lsp/analysis/source"
)

// Run is the output of one file between two includes. It is never empty, and its tokens are immutable.
// Where a header's expansion is reused, the same *Run comes back.
type Run struct {
	Tokens []Token
	// File holds the site of every token.
	File source.FileID
	// Memo is the caller's, for what it derives from the tokens.
	Memo atomic.Value
}

// Result is a preprocessed shader. Its methods walk the shared records on each call.
type Result struct {
	Runs     []*Run
	Problems []Problem
	// Incomplete is set when something was left out, so that names may be undeclared through no fault of the shader's.
	Incomplete bool
	// Cancelled is set when the context ended the run early.
	Cancelled bool

	view    *source.View
	root    *expansion
	initial [2][]*Macro // The predefined macros, then those of -D flags.
}

func (r *Result) collect(node *expansion, chain []source.Span) {
	done := 0
	addProblems := func(end int) {
		for _, problem := range node.problems[done:end] {
			problem.Chain = append(problem.Chain, chain...)
			slices.Reverse(problem.Chain)
			r.Problems = append(r.Problems, problem)
		}
		done = end
	}
	for i := range node.inclusions {
		if in := &node.inclusions[i]; in.child != nil {
			if in.before != nil {
				r.Runs = append(r.Runs, in.before)
			}
			addProblems(in.problems)
			inner := chain
			if in.child.cost.errors+in.child.cost.warnings > 0 {
				inner = append(chain, in.line)
			}
			r.collect(in.child, inner)
		}
	}
	if node.tail != nil {
		r.Runs = append(r.Runs, node.tail)
	}
	addProblems(len(node.problems))
}

// Tokens is a copy of the whole output.
func (r *Result) Tokens() []Token {
	var tokens []Token
	for _, run := range r.Runs {
		tokens = append(tokens, run.Tokens...)
	}
	return tokens
}

// TokenCount is the length of the whole output.
func (r *Result) TokenCount() (count int) {
	for _, run := range r.Runs {
		count += len(run.Tokens)
	}
	return count
}

// SameOutput reports whether two results of one view hold the same tokens from the same places.
func (r *Result) SameOutput(other *Result) bool {
	return r.Incomplete == other.Incomplete && slices.EqualFunc(r.Runs, other.Runs, func(a, b *Run) bool {
		return a == b || slices.Equal(a.Tokens, b.Tokens)
	}) && r.MatrixOrders().equal(other.MatrixOrders())
}

// File is the version of a file that this result's spans refer to.
func (r *Result) File(id source.FileID) *source.File {
	if id == r.root.file.ID {
		return r.root.file
	}
	return r.view.File(id)
}

// Files is the main file and every file that it includes, directly or not.
func (r *Result) Files() map[source.FileID]*source.File {
	files := map[source.FileID]*source.File{r.root.file.ID: r.root.file}
	r.root.visit(func(node *expansion) {
		for i := range node.inclusions {
			if in := &node.inclusions[i]; in.file != nil && !in.probe && files[in.file.ID] == nil {
				files[in.file.ID] = r.File(in.file.ID)
			}
		}
	})
	return files
}

// visit calls back for the expansion and each one nested in it, outer first.
func (e *expansion) visit(callback func(*expansion)) {
	callback(e)
	for i := range e.inclusions {
		if child := e.inclusions[i].child; child != nil {
			child.visit(callback)
		}
	}
}

// Inactive is the text of a file that conditionals skip, as whole lines.
// If the file is read more than once, it is the text that is skipped every time.
func (r *Result) Inactive(file source.FileID) []source.Span {
	var common []source.Span
	first := true
	r.root.visit(func(node *expansion) {
		switch {
		case node.file.ID != file:
		case first:
			common, first = slices.Clone(node.inactive), false
		default:
			common = Intersect(common, node.inactive)
		}
	})
	return common
}

// Intersect is the text that two sorted lists of spans in one file have in common.
func Intersect(a, b []source.Span) (both []source.Span) {
	for len(a) > 0 && len(b) > 0 {
		if start, end := max(a[0].Start, b[0].Start), min(a[0].End, b[0].End); start < end {
			both = append(both, source.Span{File: a[0].File, Start: start, End: end})
		}
		if a[0].End < b[0].End {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return both
}

// ExpansionAt returns the tokens that the outermost macro use at an offset became, the first time that it was read.
// It returns none if there is no use there, or if it expands to nothing. The slice must not be changed.
func (r *Result) ExpansionAt(file source.FileID, offset uint32) []Token {
	for _, run := range r.Runs {
		if run.File != file {
			continue
		}
		first := sort.Search(len(run.Tokens), func(i int) bool { return run.Tokens[i].endOffset() > offset })
		if first == len(run.Tokens) || !run.Tokens[first].FromMacro() || run.Tokens[first].offset() > offset {
			continue
		}
		end := first + 1
		for end < len(run.Tokens) && run.Tokens[end].Site() == run.Tokens[first].Site() {
			end++
		}
		return run.Tokens[first:end:end]
	}
	return nil
}
