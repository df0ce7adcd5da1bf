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
	// constants holds the names that follow "static const" and a type, with their branches.
	constants map[preprocess.Name][]*preprocess.Branch
	// names is slow to make, and needed only to judge a finding or to combine keywords.
	names func() *fileNames
}

func surveyOf(o *preprocess.Outline) *survey {
	if known, ok := o.Memo.Load().(*survey); ok {
		return known
	}
	s := &survey{
		language: map[*preprocess.Branch]string{}, filled: map[*preprocess.Branch]bool{}, numeric: map[preprocess.Name][]int64{},
		names: sync.OnceValue(func() *fileNames { return findNames(o) }),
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
		s.noteConstants(stretch)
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

var wordConst, wordStatic = preprocess.Intern("const"), preprocess.Intern("static")

func (s *survey) noteConstants(stretch preprocess.Stretch) {
	tokens := stretch.Tokens
	for i := 0; i+3 < len(tokens); i++ {
		if tokens[i].Name == wordStatic && tokens[i+1].Name == wordConst || tokens[i].Name == wordConst && tokens[i+1].Name == wordStatic {
			if s.constants == nil {
				s.constants = map[preprocess.Name][]*preprocess.Branch{}
			}
			s.constants[tokens[i+3].Name] = append(s.constants[tokens[i+3].Name], stretch.Branch)
		}
	}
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
