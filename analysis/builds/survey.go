package builds

import (
	"slices"
	"sync"

	"hlsl-lsp/analysis/preprocess"
)

// survey is what is worked out once about the branches of one version of a file.
type survey struct {
	// fileLanguage is what LanguageOfFile gives.
	fileLanguage string
	// language holds the branches whose text is not HLSL, with what it is.
	language map[*preprocess.Branch]string
	// filled holds the branches in which some token stands directly.
	filled map[*preprocess.Branch]bool
	// numeric holds the macros whose value some condition reads, with the values near those that it compares them with.
	numeric map[preprocess.Name][]int64
	// declarations is slow to make, and needed only to judge a finding.
	declarations func() map[preprocess.Name][]declaration
}

// declaration is a place where a name seems to be declared, in a branch.
type declaration struct {
	branch *preprocess.Branch
	offset uint32
	// local marks a parameter or a local variable.
	local bool
}

func surveyOf(o *preprocess.Outline) *survey {
	if known, ok := o.Memo.Load().(*survey); ok {
		return known
	}
	s := &survey{
		language: map[*preprocess.Branch]string{}, filled: map[*preprocess.Branch]bool{}, numeric: map[preprocess.Name][]int64{},
		declarations: sync.OnceValue(func() map[preprocess.Name][]declaration { return findDeclarations(o) }),
	}
	for _, b := range o.Branches {
		if standsInForHLSL(b) {
			s.language[b] = anotherLanguage
		}
		if b.Condition != nil {
			s.noteNumeric(b.Condition, 0)
		}
	}
	for _, stretch := range o.Stretches {
		s.filled[stretch.Branch] = true
		if s.fileLanguage == "" && IsUnconditional(stretch.Branch) {
			s.fileLanguage = languageOfLines(stretch.Tokens)
		}
		if stretch.Branch.Parent == nil {
			continue
		}
		if language := languageOf(stretch.Tokens); language != "" {
			s.language[stretch.Branch] = language
		}
	}
	o.Memo.Store(s)
	return s
}

// noteNumeric reads a part of a condition. beside is the value of the constant next to it, or 0.
func (s *survey) noteNumeric(e *preprocess.Expression, beside int64) {
	if e.Kind == preprocess.Named && !slices.Contains(s.numeric[e.Name], beside+1) {
		s.numeric[e.Name] = append(s.numeric[e.Name], beside, beside+1)
	}
	for i, operand := range e.Operands {
		s.noteNumeric(operand, e.Operands[len(e.Operands)-1-i].Value)
	}
}

// nesting follows brackets through text that is not parsed.
type nesting struct {
	depth int
	// function is the depth inside the parameters or the body of a function, or 0 outside one.
	function int
	// afterParameters says that a brace would open a function's body.
	afterParameters bool
}

func (n *nesting) step(tokens []preprocess.Token, i int) {
	switch tokens[i].Name {
	case '(', '{':
		n.depth++
		if n.function == 0 && (tokens[i].Name == '(' || n.afterParameters) {
			n.function = n.depth
		}
	case ')', '}':
		if n.depth == n.function {
			n.function, n.afterParameters = 0, tokens[i].Name == ')'
		}
		n.depth = max(n.depth-1, 0)
	case ';', wordRegister:
		n.afterParameters = false
	}
}

var (
	wordRegister = preprocess.Intern("register")
	wordReturn   = preprocess.Intern("return")
	wordElse     = preprocess.Intern("else")
)

// findDeclarations lists the names that follow what could be a type. It errs towards too many, as in `a > b`.
func findDeclarations(o *preprocess.Outline) map[preprocess.Name][]declaration {
	found := map[preprocess.Name][]declaration{}
	var now nesting
	// Each branch of a conditional starts where its first did.
	atStart := map[*preprocess.Branch]nesting{}
	for _, stretch := range o.Stretches {
		b, tokens := stretch.Branch, stretch.Tokens
		if _, started := atStart[b]; !started {
			if earlier, ok := atStart[b.Previous]; ok {
				now = earlier
			}
			atStart[b] = now
		}
		inDirective := false
		for i, t := range tokens {
			if t.StartsLine() {
				inDirective = t.Name == '#'
			}
			if b.Parent != nil && t.Kind == preprocess.Identifier && i > 0 && mayDeclare(tokens, i, now) {
				inMacroArguments := now.function == now.depth && tokens[i-1].Kind != preprocess.Identifier
				found[t.Name] = append(
					found[t.Name],
					declaration{b, t.Site().Start, now.function != 0 && !inDirective && !inMacroArguments},
				)
			}
			if !inDirective {
				now.step(tokens, i)
			}
		}
	}
	return found
}

// mayDeclare reports whether a name follows a type or #define, or outside a function a comma or a macro's bracket.
func mayDeclare(tokens []preprocess.Token, i int, at nesting) bool {
	switch before := tokens[i-1]; {
	case before.Kind == preprocess.Identifier:
		return before.Name != wordReturn && before.Name != wordElse
	case before.Name == ',' || before.Name == '(':
		endsArgument := i+1 < len(tokens) && tokens[i+1].Kind != preprocess.Identifier
		return endsArgument && (at.function == 0 || at.depth == 1 && !at.afterParameters)
	default:
		return before.Name == '>'
	}
}
