package initconfig

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"hlsl-lsp/internal/report"
)

// text writes the draft as JSON with comments, laid out for editing by hand.
func (d *draft) text() string {
	members := []string{`// Macros that your build defines, as -D does.` + "\n  " + `"hlsl.preprocessorDefinitions": {}`}
	if d.root {
		members = slices.Insert(members, 0, `"root": true`)
	}
	var dirs, mappings []string
	for _, dir := range d.includes.dirs {
		dirs = append(dirs, quote(report.Path(d.folder, dir)))
	}
	members = append(members, `"hlsl.additionalIncludeDirectories": `+block("[", dirs, "]", 1))
	for _, prefix := range slices.Sorted(maps.Keys(d.includes.virtual)) {
		mappings = append(mappings, quote(prefix)+": "+quote(report.Path(d.folder, d.includes.virtual[prefix])))
	}
	if mappings != nil {
		members = append(members, `"hlsl.virtualDirectoryMappings": `+block("{", mappings, "}", 1))
	}
	if groups := d.groups(); groups != nil {
		members = append(members,
			"// These are inferred. A shader does not say which model it is built for: lower them to the one that you ship.\n"+
				"  // The targets of shaders in no group are still read from build files, or inferred.\n"+`  "hlsl.fileGroups": `+
				block("[", groups, "]", 1))
	}
	return block("{", members, "}", 0) + "\n"
}

func (d *draft) groups() (groups []string) {
	patterns := d.patterns()
	for _, c := range slices.SortedFunc(maps.Keys(patterns), func(a, b compilation) int {
		return cmp.Or(cmp.Compare(a.profile, b.profile), cmp.Compare(a.entry, b.entry))
	}) {
		members := []string{`"hlsl.targetProfile": ` + quote(c.profile)}
		if c.entry != "" {
			members = append(members, `"hlsl.entryPoint": `+quote(c.entry))
		}
		groups = append(groups, block("{", append(members, `"files": `+block("[", patterns[c], "]", 3)), "}", 2))
	}
	return groups
}

// patterns names the shaders of each compilation, by the widest patterns that take in no other file.
func (d *draft) patterns() map[compilation][]string {
	matches := map[string][]string{}
	for _, file := range d.sources {
		for _, pattern := range patternsOf(report.Path(d.folder, file)) {
			key := strings.ToLower(pattern)
			matches[key] = append(matches[key], file)
		}
	}
	patterns, written := map[compilation][]string{}, map[string]bool{}
	for _, shader := range slices.Sorted(maps.Keys(d.targets)) {
		c, choices := d.targets[shader], patternsOf(report.Path(d.folder, shader))
		for i, pattern := range choices {
			key := strings.ToLower(pattern)
			needlesslyWide := i < len(choices)-1 && len(matches[key]) < 2
			if needlesslyWide || slices.ContainsFunc(matches[key], func(file string) bool { return d.targets[file] != c }) {
				continue
			}
			if !written[key] {
				written[key], patterns[c] = true, append(patterns[c], quote(pattern))
			}
			break
		}
	}
	return patterns
}

// patternsOf lists patterns that match a relative path, from the widest to the path itself. They rest on
// the parts of a name that can tell a stage, as in sky.vert and BlurCS.hlsl, so they suit files added later.
func patternsOf(relative string) []string {
	dir, name := path.Split(relative)
	dir, suffix := literal(cmp.Or(dir, "./")), path.Ext(name)
	stem := strings.ToLower(strings.TrimSuffix(name, suffix))
	var patterns []string
	if slices.Contains([]string{".vert", ".frag", ".comp", ".geom", ".tesc", ".tese", ".mesh", ".task"}, strings.ToLower(suffix)) {
		patterns = []string{"*" + suffix, dir + "*" + suffix}
	} else if len(stem) >= 2 && slices.Contains([]string{"vs", "ps", "cs", "gs", "hs", "ds", "ms", "as"}, stem[len(stem)-2:]) {
		ending := "*" + literal(name[len(name)-len(suffix)-2:])
		patterns = []string{ending, dir + ending}
	}
	return append(patterns, dir+literal(name))
}

// literal escapes with brackets, since a backslash in a pattern is a path separator.
func literal(text string) string {
	return strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]", "{", "[{]", "}", "[}]").Replace(text)
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // A string always has a JSON form.
	return string(quoted)
}

// block writes items one to a line, unless there is at most one and that fits on a line.
func block(open string, items []string, end string, depth int) string {
	if len(items) == 0 || len(items) == 1 && !strings.Contains(items[0], "\n") {
		return open + strings.Join(items, "") + end
	}
	indent := "\n" + strings.Repeat("  ", depth)
	return fmt.Sprint(open, indent, "  ", strings.Join(items, ","+indent+"  "), indent, end)
}
