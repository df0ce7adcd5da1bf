package source

import (
	"path/filepath"
	"strings"
	"sync"
)

// A built-in file is text that the program carries. It has a path so that it can be included, but is not on disk.

type builtInText struct {
	text   string
	sketch bool
}

var builtInTexts sync.Map // From a path to its builtInText.

var builtInFolder = Absolute(string(filepath.Separator)+"(built into hlsl-lsp)") + string(filepath.Separator)

// AddBuiltIn makes a text readable at the path that it returns. A sketch has only a part of the file that it stands for.
func AddBuiltIn(name, text string, sketch bool) string {
	builtInTexts.Store(builtInFolder+name, builtInText{text, sketch})
	return builtInFolder + name
}

// IsBuiltIn reports whether a path is that of a built-in file, which no editor can open.
func IsBuiltIn(path string) bool { return strings.HasPrefix(path, builtInFolder) }

func readBuiltIn(path string) (*File, bool) {
	if !IsBuiltIn(path) {
		return nil, false
	}
	stored, ok := builtInTexts.Load(path)
	if !ok {
		return nil, false
	}
	builtIn := stored.(builtInText)
	return &File{Path: path, Text: builtIn.text, Sketch: builtIn.sketch, dir: filepath.Dir(path)}, true
}
