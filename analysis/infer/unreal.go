package infer

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"

	"hlsl-lsp/analysis/target"
)

// unreal describes the project, plugin or engine tree at root, which may be "".
func unreal(root string) *Engine {
	e := &Engine{
		Name: "Unreal", VirtualDirs: map[string]string{},
		Defines:     defines("COMPILER_HLSL", "COMPILER_DXC", "SM6_PROFILE"),
		StageMacros: map[target.Stage]string{target.Vertex: "VERTEXSHADER", target.Pixel: "PIXELSHADER", target.Compute: "COMPUTESHADER"},
		Generated: func(include string) bool {
			include = strings.ToLower(include)
			return strings.Contains(include, "/generated/") || strings.Contains(include, ".generated.") || strings.Contains(include, "/shaderautogen/")
		},
	}
	if root == "" {
		return e
	}
	version := ""
	if project := withSuffix(namesIn(root), ".uproject"); project != "" {
		var described struct{ EngineAssociation string }
		_ = json.Unmarshal([]byte(textOf(root, project)), &described) // Without a version the engine is just not found.
		version, e.VirtualDirs["/Project"] = filepath.Base(described.EngineAssociation), filepath.Join(root, "Shaders")
	}
	if engine := unrealEngine(root, version); engine != "" {
		e.VirtualDirs["/Engine"] = filepath.Join(engine, "Shaders")
		findPlugins(filepath.Join(engine, "Plugins"), maxPluginDepth, e.VirtualDirs)
	}
	findPlugins(root, 0, e.VirtualDirs)
	findPlugins(filepath.Join(root, "Plugins"), maxPluginDepth, e.VirtualDirs)
	return e
}

// unrealEngine finds the Engine folder: around the project, or where the launcher installs its version.
func unrealEngine(root, version string) string {
	for dir := root; filepath.Dir(dir) != dir; dir = filepath.Dir(dir) {
		if isDir(dir, "Engine", "Shaders") {
			return filepath.Join(dir, "Engine")
		}
	}
	for _, installs := range []string{filepath.Join(os.Getenv("ProgramFiles"), "Epic Games"), "/Users/Shared/Epic Games"} {
		if engine := filepath.Join(installs, "UE_"+version, "Engine"); filepath.IsAbs(engine) && isDir(engine, "Shaders") {
			return engine
		}
	}
	return ""
}

const maxPluginDepth = 3

// findPlugins maps /Plugin/Name to the Shaders folder of each plugin at or below a folder.
func findPlugins(dir string, depth int, mappings map[string]string) {
	names := namesIn(dir)
	if plugin := withSuffix(names, ".uplugin"); plugin != "" {
		if names["Shaders"] {
			mappings["/Plugin/"+strings.TrimSuffix(plugin, ".uplugin")] = filepath.Join(dir, "Shaders")
		}
		return
	}
	for name := range names {
		if depth > 0 && isDir(dir, name) {
			findPlugins(filepath.Join(dir, name), depth-1, mappings)
		}
	}
}
