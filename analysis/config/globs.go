package config

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/tailscale/hujson"
)

// globs holds patterns in lower case, for paths relative to the configuration file.
type globs []string

// maxAlternatives bounds the groups such as {a,b} in a pattern, whose matching time doubles with each.
const maxAlternatives = 8

func (r *documentReader) globs(v *hujson.Value, key string) globs {
	patterns := globs{}
	r.texts(v, key, func(text string, v *hujson.Value) {
		pattern := strings.TrimSuffix(strings.ToLower(strings.ReplaceAll(text, `\`, "/")), "/")
		if !strings.Contains(pattern, "/") && pattern != "." {
			pattern = "**/" + pattern
		}
		pattern = strings.TrimPrefix(path.Clean(pattern), "/")
		switch {
		case text == "" || !doublestar.ValidatePattern(pattern) || strings.Count(pattern, "{") > maxAlternatives:
			r.fail(v, "%q is not a valid pattern", text)
		case strings.HasPrefix(pattern+"/", "../"):
			r.fail(v, "a pattern cannot leave the folder of its file, to which alone the file applies")
		default:
			patterns = append(patterns, path.Join(pattern, "**"))
		}
	})
	return patterns
}

// match takes a path in lower case with forward slashes. A pattern matches a file, or a folder above it.
func (g globs) match(relative string) bool {
	return slices.ContainsFunc(g, func(pattern string) bool {
		return doublestar.MatchUnvalidated(pattern, relative) || doublestar.MatchUnvalidated(strings.TrimSuffix(pattern, "/**"), relative)
	})
}
