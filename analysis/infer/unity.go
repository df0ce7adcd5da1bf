package infer

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/target"
)

// Unity is the Name of that engine.
const Unity = "Unity"

// unityMacros stand in for the macros of Unity's own headers, which a checkout often lacks. The real
// ones replace them where they are found.
var unityMacros = []string{
	"CBUFFER_START(n)=cbuffer n {", "CBUFFER_END=};",
	"TEXTURE2D(t)=Texture2D t", "TEXTURE2D_ARRAY(t)=Texture2DArray t", "TEXTURE3D(t)=Texture3D t", "TEXTURECUBE(t)=TextureCube t",
	"RW_TEXTURE2D(e,t)=RWTexture2D<e> t", "SAMPLER(s)=SamplerState s", "SAMPLER_CMP(s)=SamplerComparisonState s",
	"SAMPLE_TEXTURE2D(t,s,uv)=t.Sample(s, uv)", "SAMPLE_TEXTURE2D_LOD(t,s,uv,mip)=t.SampleLevel(s, uv, mip)",
	"SAMPLE_TEXTURE3D(t,s,uv)=t.Sample(s, uv)", "SAMPLE_TEXTURE3D_LOD(t,s,uv,mip)=t.SampleLevel(s, uv, mip)",
	"SAMPLE_TEXTURECUBE(t,s,uv)=t.Sample(s, uv)", "SAMPLE_TEXTURECUBE_LOD(t,s,uv,mip)=t.SampleLevel(s, uv, mip)",
	"UNITY_DECLARE_TEX2D(t)=Texture2D t; SamplerState sampler##t",
	"UNITY_SAMPLE_TEX2D(t,uv)=t.Sample(sampler##t, uv)", "UNITY_SAMPLE_TEX2D_LOD(t,uv,mip)=t.SampleLevel(sampler##t, uv, mip)",
	"UNITY_BRANCH=[branch]", "UNITY_FLATTEN=[flatten]", "UNITY_UNROLL=[unroll]", "UNITY_LOOP=[loop]",
	"UNITY_VERTEX_INPUT_INSTANCE_ID=", "UNITY_VERTEX_OUTPUT_STEREO=", "UNITY_FOG_COORDS(n)=", "SHADOW_COORDS(n)=",
}

// unity describes the project at root, which may be "", as it is built for Direct3D 11.
func unity(root string) *Engine {
	version := ""
	if root != "" {
		_, rest, _ := strings.Cut(textOf(root, "ProjectSettings", "ProjectVersion.txt"), "m_EditorVersion:")
		version = filepath.Base(append(strings.Fields(rest), "")[0])
	}
	e := &Engine{
		Name:    Unity,
		Defines: defines(append([]string{"SHADER_API_D3D11", "SHADER_API_DESKTOP", "UNITY_VERSION=" + unityVersion(version)}, unityMacros...)...),
		StageMacros: map[target.Stage]string{
			target.Vertex: "SHADER_STAGE_VERTEX", target.Pixel: "SHADER_STAGE_FRAGMENT", target.Compute: "SHADER_STAGE_COMPUTE",
			target.Geometry: "SHADER_STAGE_GEOMETRY", target.Hull: "SHADER_STAGE_HULL", target.Domain: "SHADER_STAGE_DOMAIN",
		},
	}
	if root != "" {
		e.IncludeDirs, e.VirtualDirs = append([]string{root}, editorIncludes(version)...), unityPackages(root)
	}
	return e
}

// unityVersion turns "2022.3.10f1" into the value of UNITY_VERSION.
func unityVersion(version string) string {
	parts := strings.Split(version, ".")
	major, err := strconv.Atoi(parts[0])
	if err != nil || len(parts) < 2 {
		return "202230"
	}
	minor, _ := strconv.Atoi(parts[1])
	if major >= 6000 {
		return strconv.Itoa(major*10000 + minor*1000)
	}
	return strconv.Itoa(major*100 + minor*10)
}

// editorIncludes is the folder of UnityCG.cginc, if Unity Hub has installed the project's editor.
func editorIncludes(version string) []string {
	home, _ := os.UserHomeDir()
	for _, dir := range []string{
		filepath.Join(os.Getenv("ProgramFiles"), "Unity", "Hub", "Editor", version, "Editor", "Data", "CGIncludes"),
		filepath.Join("/Applications", "Unity", "Hub", "Editor", version, "Unity.app", "Contents", "CGIncludes"),
		filepath.Join(home, "Unity", "Hub", "Editor", version, "Editor", "Data", "CGIncludes"),
	} {
		if filepath.IsAbs(dir) && isDir(dir) {
			return []string{dir}
		}
	}
	return nil
}

// unityPackages maps Packages/name to each package's folder. An embedded package hides a local one,
// which hides the cache's.
func unityPackages(root string) map[string]string {
	packages := map[string]string{}
	cache := filepath.Join(root, "Library", "PackageCache")
	for _, folder := range slices.Sorted(maps.Keys(namesIn(cache))) {
		name, _, _ := strings.Cut(folder, "@")
		packages["Packages/"+name] = filepath.Join(cache, folder)
	}
	// A manifest that does not parse names nothing, and the missing include then says what to configure.
	var manifest struct{ Dependencies map[string]string }
	_ = json.Unmarshal([]byte(textOf(root, "Packages", "manifest.json")), &manifest)
	for name, location := range manifest.Dependencies {
		if path, local := strings.CutPrefix(location, "file:"); local {
			if path = filepath.FromSlash(path); !filepath.IsAbs(path) {
				path = filepath.Join(root, "Packages", path)
			}
			if isDir(path) {
				packages["Packages/"+name] = path
			}
		}
	}
	for folder := range namesIn(filepath.Join(root, "Packages")) {
		var described struct{ Name string }
		if json.Unmarshal([]byte(textOf(root, "Packages", folder, "package.json")), &described) == nil && described.Name != "" {
			packages["Packages/"+described.Name] = filepath.Join(root, "Packages", folder)
		}
	}
	return packages
}
