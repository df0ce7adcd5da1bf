package main

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"hlsl-lsp/analysis"
)

var updateDocs = flag.Bool("update", false, "rewrite the generated files")

const rulesIntroduction = `# Rules

<!-- Generated from analysis/lint by: go test ./cmd/hlsl-lsp -run TestRulesPage -update -->

An error means that the compiler rejects the shader. Where the checker cannot be sure of that, the same rule gives a
warning. [Configuration](configuration.md) says how to set a rule's level, turn on one that is off, or ignore one finding.
` + "`hlsl-lsp rules NAME`" + ` prints a rule's section of this page.

| Rule | Default level | Finds |
|---|---|---|
`

func TestRulesPage(t *testing.T) {
	var page strings.Builder
	page.WriteString(rulesIntroduction)
	for _, rule := range analysis.Rules() {
		fmt.Fprintf(&page, "| [%s](#%[1]s) | %s | %s |\n", rule.Name, defaultLevel(rule), strings.ReplaceAll(rule.Summary, "|", `\|`))
	}
	for _, rule := range analysis.Rules() {
		page.WriteString("\n## " + rulePage(rule))
	}
	docs := &folder{t: t, path: "../../docs"}
	if *updateDocs {
		docs.write("rules.md", page.String())
	}
	if strings.ReplaceAll(docs.read("rules.md"), "\r\n", "\n") != page.String() {
		t.Error("docs/rules.md is out of date: run go test ./cmd/hlsl-lsp -run TestRulesPage -update")
	}
}

func TestRulesListsAndPrintsEachRule(t *testing.T) {
	f := newFolder(t)
	list := f.run(0, "rules").out
	for _, rule := range analysis.Rules() {
		wantParts(t, list, rule.Name+" ", rule.Summary)
		wantParts(t, f.run(0, "rules", rule.Name).out, "# "+rule.Name+"\n", strings.TrimSpace(rule.Doc))
	}
}
