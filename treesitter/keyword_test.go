package treesitter

import (
	"encoding/json"
	"maps"
	"regexp"
	"strings"
	"testing"
)

// rule is a node of src/grammar.json.
type rule struct {
	Type    string
	Value   any
	Content *rule
	Members []rule
}

// spellings lists the strings that a rule's tokens are built from.
func (r rule) spellings(into map[string]bool) {
	if r.Type == "STRING" {
		into[r.Value.(string)] = true
	}
	if r.Content != nil {
		r.Content.spellings(into)
	}
	for _, member := range r.Members {
		member.spellings(into)
	}
}

func TestIsKeywordMatchesTheGrammar(t *testing.T) {
	var grammar struct{ Rules map[string]rule }
	if err := json.Unmarshal([]byte(readFile(t, "src/grammar.json")), &grammar); err != nil {
		t.Fatal(err)
	}
	spellings := map[string]bool{}
	for _, r := range grammar.Rules {
		r.spellings(spellings)
	}
	candidates := maps.Clone(spellings)
	for _, quoted := range regexp.MustCompile(`"\w+"`).FindAllString(readFile(t, "keyword.go"), -1) {
		candidates[strings.Trim(quoted, `"`)] = true
	}
	isWord := regexp.MustCompile(`^\w+$`).MatchString
	for word := range candidates {
		if !isWord(word) {
			continue
		}
		for _, suffix := range []string{"", "0", "1", "4", "5", "x2", "2x", "2x3", "4x5", "22", "_"} {
			tree := Parse([]byte(word + suffix + " a;"))
			primitive := !tree.HasError && tree.Nodes[2].Kind == KindPrimitiveType
			if want := spellings[word+suffix] || primitive; IsKeyword(word+suffix) != want {
				t.Errorf("IsKeyword(%q) = %v", word+suffix, !want)
			}
		}
	}
}

func TestShapeDependsOnKeywordsAlone(t *testing.T) {
	words := regexp.MustCompile(`"[^"]*"|\d[\w.#]*|\w+`)
	for _, c := range corpus(t) {
		anonymous := words.ReplaceAllStringFunc(c.text, func(word string) string {
			switch {
			case word[0] == '"', IsKeyword(word):
				return word
			case word[0] > '9':
				return "a"
			case strings.Trim(word, "0123456789") == "":
				return "0"
			}
			return word
		})
		if got, want := Parse([]byte(anonymous)).String(), Parse([]byte(c.text)).String(); got != want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, want)
		}
	}
}

func TestContextualWordsAreNamesEverywhere(t *testing.T) {
	for _, c := range corpus(t) {
		tree := Parse([]byte(c.text))
		for _, node := range tree.Nodes {
			if node.Kind != KindIdentifier {
				continue
			}
			text := c.text[:node.Start] + "sample" + c.text[node.End:]
			if got := Parse([]byte(text)); got.String() != tree.String() {
				t.Errorf("%s, at %q:\n got %s\nwant %s", c.name, text[node.Start:], got, tree)
			}
		}
	}
}
