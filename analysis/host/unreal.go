package host

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

var unreal = &Host{
	Name: "Unreal",
	Never: strings.Fields(`COMPILER_PSSL COMPILER_GLSL COMPILER_GLSL_ES2 COMPILER_GLSL_ES3_1 COMPILER_METAL COMPILER_SWITCH
		COMPILER_XBOXONE PS4_PROFILE PS5_PROFILE XBOXONE_PROFILE SWITCH_PROFILE`),
	StageMacros: map[target.Stage]string{target.Vertex: "VERTEXSHADER", target.Pixel: "PIXELSHADER", target.Compute: "COMPUTESHADER"},
	Generated: func(include string) bool {
		include = strings.ToLower(include)
		return strings.Contains(include, "/generated/") || strings.Contains(include, ".generated.") ||
			strings.Contains(include, "/shaderautogen/")
	},

	claims:    func(file *source.File) bool { return hasSuffix(file, ".usf", ".ush") },
	projectAt: unrealProject,
	suffixes:  []string{".usf", ".ush"},
	describes: []string{".uproject", ".uplugin", "Module.cpp"},

	macros: []string{"COMPILER_HLSL", "COMPILER_DXC", "SM6_PROFILE"},
	standIns: []standIn{
		{"unreal-platform-sketch.hlsli", []string{"Engine/Public/Platform.ush"}},
		{"unreal-common-sketch.hlsli", []string{"Engine/Private/Common.ush"}},
	},
	roots: []root{
		{"/Engine", "the folder Engine/Shaders of your Unreal installation"},
		{"/Plugin/*", "that plugin's folder Shaders"},
	},
}

// unrealProject takes the folder of a game, of the engine's own tree, or of a plugin that is in neither.
func unrealProject(f folder, outer *Project) *Project {
	game := f.withSuffix(".uproject")
	isEngine := f.has("Engine") && isDir(f.path, "Engine", "Shaders", "Private")
	if game == "" && !isEngine && (outer != nil || f.withSuffix(".uplugin") == "") {
		return nil
	}
	project := &Project{Root: f.path, VirtualDirs: map[string]string{}}
	var described struct{ EngineAssociation string }
	if game != "" {
		_ = json.Unmarshal([]byte(textOf(f.path, game)), &described) // Without a version the engine is just not found.
		project.VirtualDirs["/Project"] = filepath.Join(f.path, "Shaders")
		project.readModules(f.path)
	}
	if engine := unrealEngine(f.path, filepath.Base(described.EngineAssociation)); engine != "" {
		project.VirtualDirs["/Engine"] = filepath.Join(engine, "Shaders")
		eachPlugin(readFolder(engine, "Plugins"), maxPluginDepth, project.mapPlugin)
	}
	mapOwn := func(plugin folder) {
		project.mapPlugin(plugin)
		project.readModules(plugin.path)
	}
	eachPlugin(f, 0, mapOwn)
	eachPlugin(readFolder(f.path, "Plugins"), maxPluginDepth, mapOwn)
	return project
}

// unrealEngine finds the Engine folder: around the project, or where the launcher installs its version.
func unrealEngine(root, version string) string {
	for dir := root; filepath.Dir(dir) != dir; dir = filepath.Dir(dir) {
		if isDir(dir, "Engine", "Shaders") {
			return filepath.Join(dir, "Engine")
		}
	}
	inside := filepath.Join("Epic Games", "UE_"+version, "Engine")
	return firstInstalled(filepath.Join(os.Getenv("ProgramFiles"), inside), filepath.Join("/Users/Shared", inside))
}

const maxPluginDepth = 3

func eachPlugin(f folder, depth int, visit func(folder)) {
	if f.withSuffix(".uplugin") != "" {
		visit(f)
		return
	}
	for i := 0; i < len(f.names) && depth > 0; i++ {
		eachPlugin(readFolder(f.path, f.names[i]), depth-1, visit)
	}
}

// mapPlugin assumes the mapping that most plugins make.
func (p *Project) mapPlugin(plugin folder) {
	if plugin.has("Shaders") {
		p.VirtualDirs["/Plugin/"+strings.TrimSuffix(plugin.withSuffix(".uplugin"), ".uplugin")] = filepath.Join(plugin.path, "Shaders")
	}
}
