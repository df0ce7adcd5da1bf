package report

import (
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/source"
)

// object is a JSON object. SARIF nests too many one-field objects for a type apiece to be clearer.
type object = map[string]any

var sarifLevels = [...]string{analysis.Error: "error", analysis.Warning: "warning", analysis.Info: "note", analysis.Hint: "note"}

// sourceRoot stands for the working directory in relative addresses.
const sourceRoot = "%SRCROOT%"

// SARIF writes a SARIF 2.1.0 log of one run.
func SARIF(w io.Writer, r *Report) error {
	var rules []object
	for _, rule := range analysis.Rules() {
		rules = append(rules, object{
			"id":                   rule.Name,
			"shortDescription":     sarifMessage(rule.Summary),
			"fullDescription":      sarifMessage(rule.Summary),
			"help":                 object{"text": rule.Doc, "markdown": rule.Doc},
			"defaultConfiguration": object{"level": sarifLevels[rule.Severity], "enabled": !rule.OnRequest},
		})
	}
	results, notifications := []object{}, []object{}
	for _, d := range r.Diagnostics {
		results = append(results, r.sarifResult(d))
	}
	for _, failure := range r.Failures {
		notifications = append(notifications, object{"level": "error", "message": sarifMessage(failure)})
	}
	if r.Omitted > 0 {
		notifications = append(notifications, object{"level": "warning", "message": sarifMessage(omitted(r))})
	}
	return encode(w, object{
		"$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
		"version": "2.1.0",
		"runs": []object{{
			"tool":               object{"driver": object{"name": "hlsl-lsp", "version": r.Version, "rules": rules}},
			"invocations":        []object{{"executionSuccessful": len(r.Failures) == 0, "toolExecutionNotifications": notifications}},
			"originalUriBaseIds": object{sourceRoot: object{"uri": strings.TrimSuffix(fileURI(r.Dir), "/") + "/"}},
			"properties":         object{"coverage": object{"lines": r.Coverage.Lines, "checked": r.Coverage.Checked}},
			"columnKind":         "unicodeCodePoints",
			"newlineSequences":   []string{"\r\n", "\n", "\r"},
			"results":            results,
		}},
	})
}

func (r *Report) sarifResult(d *analysis.Diagnostic) object {
	related, fixes := []object{}, []object{}
	for i, note := range d.Notes {
		related = append(
			related,
			object{"id": i + 1, "message": sarifMessage(note.Message), "physicalLocation": r.sarifLocation(note.Span)},
		)
	}
	for _, fix := range d.Fixes {
		fixes = append(fixes, r.sarifFix(fix))
	}
	result := object{
		"ruleId": d.Rule.Name, "ruleIndex": slices.Index(analysis.Rules(), d.Rule), "level": sarifLevels[d.Severity],
		"message":          sarifMessage(d.Message),
		"locations":        []object{{"physicalLocation": r.sarifLocation(d.Span)}},
		"relatedLocations": related, "fixes": fixes,
	}
	if d.When != nil {
		result["properties"] = object{"when": d.When}
	}
	return result
}

func (r *Report) sarifFix(fix analysis.Fix) object {
	var files []source.FileID
	replacements := map[source.FileID][]object{}
	for _, edit := range fix.Edits {
		if replacements[edit.Span.File] == nil {
			files = append(files, edit.Span.File)
		}
		replacements[edit.Span.File] = append(replacements[edit.Span.File],
			object{"deletedRegion": r.sarifRegion(edit.Span), "insertedContent": object{"text": edit.Text}})
	}
	var changes []object
	for _, file := range files {
		changes = append(changes, object{"artifactLocation": r.sarifArtifact(file), "replacements": replacements[file]})
	}
	return object{"description": sarifMessage(fix.Title), "artifactChanges": changes, "properties": object{"safe": fix.Safe}}
}

func (r *Report) sarifLocation(span source.Span) object {
	return object{"artifactLocation": r.sarifArtifact(span.File), "region": r.sarifRegion(span)}
}

func (r *Report) sarifRegion(span source.Span) object {
	at := r.place(span)
	return object{"startLine": at.Line, "startColumn": at.Column, "endLine": at.EndLine, "endColumn": at.EndColumn}
}

func (r *Report) sarifArtifact(file source.FileID) object {
	path := r.Files.Path(file)
	if relative := Path(r.Dir, path); filepath.IsLocal(relative) {
		return object{"uri": (&url.URL{Path: relative}).String(), "uriBaseId": sourceRoot}
	}
	return object{"uri": fileURI(path)}
}

func fileURI(path string) string {
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	if share, ok := strings.CutPrefix(address.Path, "//"); ok {
		host, rest, _ := strings.Cut(share, "/")
		address.Host, address.Path = host, "/"+rest
	}
	return address.String()
}

// sarifMessage keeps a shader's text from being read as a link, [text](target), or as a placeholder, {0}.
func sarifMessage(text string) object {
	if strings.Contains(text, "](") {
		text = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`).Replace(text)
	}
	return object{"text": strings.ReplaceAll(strings.ReplaceAll(text, "{", "{{"), "}", "}}")}
}
