package treesitter

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

type corpusCase struct{ name, text, tree string }

// corpus reads the cases that "tree-sitter test" runs.
func corpus(t testing.TB) []corpusCase {
	files, err := filepath.Glob("test/corpus/*.txt")
	if err != nil || len(files) == 0 {
		t.Fatalf("no corpus: %v", err)
	}
	pattern := regexp.MustCompile(`(?s)={3,}\n([^\n]*)\n={3,}\n(.*?)\n-{3,}\n([^=]*)`)
	var cases []corpusCase
	for _, file := range files {
		for _, match := range pattern.FindAllStringSubmatch(readFile(t, file), -1) {
			cases = append(cases, corpusCase{match[1], match[2], strings.Join(strings.Fields(match[3]), " ")})
		}
	}
	return cases
}

func readFile(t testing.TB, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// The command-line tool has a newer runtime than ours, and does not go through flatten.c.
func TestCorpusThroughTheBinding(t *testing.T) {
	tokens := regexp.MustCompile(` operator: \((\(|[^()]+)\)| keyword: \(\w+\)`)
	for _, c := range corpus(t) {
		tree := Parse([]byte(c.text))
		if got := tokens.ReplaceAllString(tree.String(), ""); tree.HasError || got != c.tree {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.tree)
		}
	}
}
