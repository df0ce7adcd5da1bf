package analysis_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// layers lists the packages of the engine from the bottom up. Each may import only those of earlier rows, and its own
// subpackages or parent. docs/architecture.md says what they are for.
var layers = [][]string{
	{"source", "target", "sampler"},
	{"catalog", "builtin", "config", "dxc", "preprocess", "rootsig", "scene", "shaderlab", "simd"},
	{"syntax", "buildfile", "emit", "effect"},
	{"types"},
	{"flow"},
	{"infer", "needs"},
	{"host"},
	{"builds"},
	{"unit"},
	{"project", "reflection"},
	{"lint", "explain", "assist", "run"},
	{"check", "fix", "inputs", "trace"},
	{"pipeline"},
	{"render"},
	{"preview", "suite", "debug"},
	{"."},
}

// plain is what a front may import besides the door: values, and code that knows no HLSL source.
var plain = []string{"source", "target", "sampler", "catalog", "config", "dxc", "emit"}

// typesOnly is what a front may import for the types and constants of the door's answers, but may not call.
var typesOnly = []string{"assist"}

var fronts = []string{"lsp", "dap", "cmd", "internal/baseline", "internal/initconfig", "internal/report"}

// eachSource parses the files under a folder of the module, other than tests. dir is relative to that folder.
func eachSource(t *testing.T, folder string, visit func(name, dir string, file *ast.File)) {
	root, count := filepath.Join("..", folder), 0
	err := filepath.WalkDir(root, func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		dir, err := filepath.Rel(root, filepath.Dir(name))
		visit(name, filepath.ToSlash(dir), file)
		count++
		return err
	})
	if err != nil || count == 0 {
		t.Fatalf("read %d files under %s: %v", count, folder, err)
	}
}

// topOf is the package of the layers that a path below analysis belongs to.
func topOf(dir string) string {
	top, _, _ := strings.Cut(dir, "/")
	return top
}

// engineImports names a file's imports as the layers do.
func engineImports(file *ast.File) (names []string) {
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		if rest, ok := strings.CutPrefix(imported+"/", "hlsl-lsp/analysis/"); ok {
			names = append(names, topOf(path.Clean(rest)))
		}
	}
	return names
}

func TestImportsOnlyPointDown(t *testing.T) {
	layerOf := func(name string) int {
		return slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, name) })
	}
	eachSource(t, "analysis", func(name, dir string, file *ast.File) {
		own := topOf(dir)
		if layerOf(own) < 0 {
			t.Errorf("%s: give package %s its place in the layers", name, own)
			return
		}
		for _, imported := range engineImports(file) {
			if imported != own && layerOf(imported) >= layerOf(own) {
				t.Errorf("%s imports %s, which is not below it", name, imported)
			}
		}
	})
}

// families lists the packages below lint. Each may import only the engine and the families before it.
var families = []string{"language", "texture", "stage", "binding", "hazard", "engine", "rules"}

func TestRuleFamiliesOnlyPointDown(t *testing.T) {
	eachSource(t, "analysis/lint", func(name, dir string, file *ast.File) {
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			family, isFamily := strings.CutPrefix(imported, "hlsl-lsp/analysis/lint/")
			if isFamily && slices.Index(families, family) >= slices.Index(families, dir) {
				t.Errorf("%s imports %s, which is not before it", name, family)
			}
		}
	})
}

func TestFrontsUseOnlyTheDoorAndPlainValues(t *testing.T) {
	for _, front := range fronts {
		eachSource(t, front, func(name, _ string, file *ast.File) {
			for _, imported := range engineImports(file) {
				if imported != "." && !slices.Contains(plain, imported) && !slices.Contains(typesOnly, imported) {
					t.Errorf("%s imports %s", name, imported)
				}
			}
			for node := range ast.Preorder(file) {
				if receiver, method := calledName(node); slices.Contains(typesOnly, receiver) {
					t.Errorf("%s calls %s.%s and not the door", name, receiver, method)
				}
			}
		})
	}
}

// calledName is x and f of a call x.f(), and is otherwise empty.
func calledName(node ast.Node) (receiver, method string) {
	if call, ok := node.(*ast.CallExpr); ok {
		if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
			if x, ok := selector.X.(*ast.Ident); ok {
				return x.Name, selector.Sel.Name
			}
		}
	}
	return "", ""
}
