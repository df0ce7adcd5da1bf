package infer

import (
	"os"
	"path/filepath"
	"strings"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// Engine is what an engine's build adds to every shader.
type Engine struct {
	Name        string
	IncludeDirs []string
	VirtualDirs map[string]string
	Defines     []target.Define
	// StageMacros names the macro that the engine defines when it compiles a stage.
	StageMacros map[target.Stage]string
	// Generated, if set, reports whether an include is written at build time. Shaders are then never whole.
	Generated func(include string) bool
}

// Build is one compilation that a file asks its engine for.
type Build struct {
	Name string
	// Ranges, unless nil, are the parts of the file that are HLSL.
	Ranges  []source.Span
	Defines []target.Define
	Entries []Named
	Model   target.Model
	// Partial says that the engine adds declarations which are not on disk.
	Partial bool
}

// EngineOf finds the Unity or Unreal project that holds a folder, or returns nil. outer gives the answer
// for the folder above, so that the caller can remember it.
func EngineOf(folder string, outer func(folder string) *Engine) *Engine {
	names := namesIn(folder)
	switch {
	case names["Assets"] && (names["ProjectSettings"] || names["Packages"]):
		return unity(folder)
	case withSuffix(names, ".uproject") != "", names["Engine"] && isDir(folder, "Engine", "Shaders", "Private"):
		return unreal(folder)
	}
	var engine *Engine
	if above := filepath.Dir(folder); above != folder {
		engine = outer(above)
	}
	if engine == nil && withSuffix(names, ".uplugin") != "" {
		return unreal(folder)
	}
	return engine
}

// EngineOfSuffix is the engine that a file's suffix belongs to, for one outside any project. It may be nil.
func EngineOfSuffix(path string) *Engine {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".shader", ".compute", ".cginc", ".raytrace":
		return unity("")
	case ".usf", ".ush":
		return unreal("")
	}
	return nil
}

func namesIn(dir string) map[string]bool {
	folder, err := os.Open(dir)
	if err != nil {
		return nil
	}
	defer func() { _ = folder.Close() }()
	// A project's own folder is small, and a folder above it may be huge.
	list, _ := folder.Readdirnames(4096)
	names := make(map[string]bool, len(list))
	for _, name := range list {
		names[name] = true
	}
	return names
}

func withSuffix(names map[string]bool, suffix string) (first string) {
	for name := range names {
		if strings.HasSuffix(name, suffix) && (first == "" || name < first) {
			first = name
		}
	}
	return first
}

func isDir(parts ...string) bool {
	info, err := os.Stat(filepath.Join(parts...))
	return err == nil && info.IsDir()
}

func textOf(parts ...string) string {
	file, err := source.ReadFile(filepath.Join(parts...))
	if err != nil {
		return ""
	}
	return file.Text
}

// defines reads "NAME=value" and bare names.
func defines(list ...string) []target.Define {
	result := make([]target.Define, len(list))
	for i, text := range list {
		name, value, valued := strings.Cut(text, "=")
		if !valued {
			value = "1"
		}
		result[i] = target.Define{Name: name, Value: value}
	}
	return result
}
