package config

import (
	"cmp"
	_ "embed" // For Schema.
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// FileName is the name of a configuration file.
const FileName = "shadertoolsconfig.json"

// Schema is the JSON schema of a configuration file.
//
//go:embed shadertoolsconfig.schema.json
var Schema string

// Level is how a rule's findings are reported.
type Level string

// The levels.
const (
	LevelOff     Level = "off"
	LevelHint    Level = "hint"
	LevelInfo    Level = "info"
	LevelWarning Level = "warning"
	LevelError   Level = "error"
)

var levels = []Level{LevelOff, LevelHint, LevelInfo, LevelWarning, LevelError}

// Role is what hlsl-lsp.suffixes makes of the files with a suffix.
type Role string

// The roles.
const (
	RoleShader Role = "shader"
	RoleHeader Role = "header"
)

// Settings is what the configuration files say about one shader.
type Settings struct {
	// Files lists the configuration files that apply, nearest first.
	Files []string
	// Variants is never empty, and exactly one is the default. If none is configured, it holds one without a name.
	Variants []Variant
	Rules    map[string]Level
	Excluded bool
	// Role is empty unless the file's suffix is given one. NamesSuffixes says that some suffix is.
	Role          Role
	NamesSuffixes bool
	// Textures maps a variable's name to an absolute path, and Samplers to a state.
	Textures map[string]string
	Samplers map[string]Sampler
	// Values is what shaders are run with, the nearest file's last.
	Values []InputValue
	// Errors make the configuration unfit for a check. Warnings are for keys that another server may read.
	Errors, Warnings []*Error
}

// Variant is one way to compile a shader.
type Variant struct {
	Name    string
	Default bool
	// Target is target.Default with the settings applied. Its Entry is empty unless one is stated.
	Target        target.Target
	ProfileStated bool
	// ProfileAt is the text of the profile, without quotes, for a fix to replace.
	ProfileAt Place
}

// Sampler is an entry of hlsl-lsp.samplers.
type Sampler struct {
	Text    string
	Options []Option
	Place   Place
}

// DefaultVariant is the variant that an editor starts with.
func (s *Settings) DefaultVariant() *Variant {
	return &s.Variants[slices.IndexFunc(s.Variants, func(v Variant) bool { return v.Default })]
}

// Loader parses each version of a configuration file once. It is safe for concurrent use.
// It reads through a view, so it sees a change after source.Store.Invalidate, and an open buffer at once.
type Loader struct {
	rules []string
	mu    sync.Mutex
	files map[string]*versions
}

type versions struct{ latest, lastGood *document }

// NewLoader takes the names of the rules that hlsl-lsp.rules may set.
func NewLoader(rules []string) *Loader {
	return &Loader{rules: slices.Clone(rules), files: map[string]*versions{}}
}

// For returns the settings of the shader at a path. A file with errors contributes its last good version or,
// if it never had one, as much as could be read.
func (l *Loader) For(view *source.View, shader string) *Settings {
	shader = source.Absolute(shader)
	settings := &Settings{}
	var chain []*document
	for dir := filepath.Dir(shader); ; dir = filepath.Dir(dir) {
		d := l.load(view, filepath.Join(dir, FileName), settings)
		if d != nil {
			chain = append(chain, d)
		}
		if d != nil && d.root || dir == filepath.Dir(dir) {
			break
		}
	}
	applies := func(d *document, patterns globs) bool {
		relative := filepath.ToSlash(shader[min(len(d.file.Dir()), len(shader)):])
		return patterns.match(strings.ToLower(strings.TrimPrefix(relative, "/")))
	}
	var layers []*layer // From the weakest to the strongest.
	for _, d := range slices.Backward(chain) {
		settings.Excluded = settings.Excluded || applies(d, d.exclude)
		settings.Role = cmp.Or(d.roleOf(shader), settings.Role)
		settings.NamesSuffixes = settings.NamesSuffixes || len(d.suffixes) > 0
		layers = append(layers, &d.layer)
		for _, group := range d.groups {
			if applies(d, group.files) {
				layers = append(layers, group)
			}
		}
	}
	for _, layer := range layers {
		settings.Rules = overlay(settings.Rules, layer.rules)
		settings.Textures = overlay(settings.Textures, layer.textures)
		settings.Samplers = overlay(settings.Samplers, layer.samplers)
		settings.Values = append(settings.Values, layer.values...)
	}

	variants := newVariantSet(chain)
	for _, variant := range variants.inOrder {
		ancestry := variants.ancestry(variant, settings)
		if variant.files == nil || applies(variant.document, variant.files) {
			merged := merge(view, slices.Concat(layers, ancestry), settings)
			merged.Name = variant.name
			merged.Default = variant.isDefault && !slices.ContainsFunc(settings.Variants, func(v Variant) bool { return v.Default })
			settings.Variants = append(settings.Variants, merged)
		}
	}
	if len(settings.Variants) == 0 {
		settings.Variants = []Variant{merge(view, layers, settings)}
	}
	if !slices.ContainsFunc(settings.Variants, func(v Variant) bool { return v.Default }) {
		settings.Variants[0].Default = true
	}
	return settings
}

// roleOf is the role of the longest suffix that a path has.
func (d *document) roleOf(path string) Role {
	name := strings.ToLower(filepath.Base(path))
	for start := range len(name) {
		if role, ok := d.suffixes[name[start:]]; ok {
			return role
		}
	}
	return ""
}

func overlay[V any](under, over map[string]V) map[string]V {
	if under == nil {
		return maps.Clone(over)
	}
	maps.Copy(under, over)
	return under
}

func (s *Settings) addError(err *Error) {
	if len(s.Errors) < maxErrors && !slices.ContainsFunc(s.Errors, func(other *Error) bool { return *other == *err }) {
		s.Errors = append(s.Errors, err)
	}
}

// load returns the version of a file to use, or nil, and adds the errors of its present version to the settings.
func (l *Loader) load(view *source.View, path string, settings *Settings) *document {
	file, err := view.Read(path)
	l.mu.Lock()
	defer l.mu.Unlock()
	if errors.Is(err, fs.ErrNotExist) {
		delete(l.files, path)
		return nil
	}
	settings.Files = append(settings.Files, path)
	known := l.files[path]
	if known == nil {
		known = &versions{}
		l.files[path] = known
	}
	if err != nil {
		settings.addError(&Error{Place{Path: path, Line: 1, Column: 1}, errors.Unwrap(err).Error()})
		return known.lastGood
	}
	if known.latest == nil || known.latest.file != file {
		known.latest = readDocument(file, l.rules)
		if len(known.latest.errors) == 0 {
			known.lastGood = known.latest
		}
	}
	settings.Errors = append(settings.Errors, known.latest.errors...)
	settings.Warnings = append(settings.Warnings, known.latest.warnings...)
	if known.lastGood != nil {
		return known.lastGood
	}
	return known.latest
}
