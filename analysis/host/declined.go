package host

import (
	"path/filepath"
	"regexp"
	"strings"

	"hlsl-lsp/analysis/infer"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/internal/lazy"
)

// foreignDialects share a suffix with HLSL and hold some, inside syntax that we do not understand.
var foreignDialects = []struct {
	name     string
	suffixes []string
	// word is a quick test, which spares most files the pattern.
	word string
	sign func() *regexp.Regexp
}{
	{"Source 2's shader language", []string{".shader"}, "COMMON", lazy.Regexp(`(?m)^\s*(HEADER|FEATURES|MODES)\s*\{`)},
	{"Paradox's effect language", []string{".shader", ".fxh"}, "Code", lazy.Regexp(`(?m)^\s*(Main)?Code\b[^;(\n]*\s*\[\[`)},
	{"Cocos Creator's effect language", []string{".effect"}, "CCEffect", lazy.Regexp(`CCEffect\s*%\{`)},
}

// Declined names the dialect of a file that is recognised and cannot be checked, and is otherwise empty.
func Declined(file *source.File) string {
	if hasSuffix(file, ".shader") && mentions(file, "CGPROGRAM", "HLSLPROGRAM") {
		return "" // It is Unity's, whose generated files are too long to search for nothing.
	}
	for _, dialect := range foreignDialects {
		if hasSuffix(file, dialect.suffixes...) && mentions(file, dialect.word) && dialect.sign().MatchString(file.Text) {
			return dialect.name
		}
	}
	if infer.IsGLSL(file.Text) {
		return "GLSL"
	}
	return infer.DataFormat(file.Text)
}

// dialectSuffixes names the languages that are built on HLSL, and have suffixes of their own.
var dialectSuffixes = map[string]string{
	".azsl": "O3DE's AZSL", ".azsli": "O3DE's AZSL", ".srgi": "O3DE's AZSL", ".ezshader": "ezEngine's shader language",
	".sdsl": "Stride's SDSL", ".xksl": "Stride's SDSL", ".slang": "Slang", ".slangh": "Slang", ".fsl": "The Forge's FSL",
	".bsl": "bs::framework's BSL", ".bslinc": "bs::framework's BSL", ".cfx": "CryEngine's effect language",
	".cfi": "CryEngine's effect language",
}

// DialectOf names the language that a path's suffix stands for, if that is built on HLSL and is not understood.
func DialectOf(path string) string { return dialectSuffixes[strings.ToLower(filepath.Ext(path))] }
