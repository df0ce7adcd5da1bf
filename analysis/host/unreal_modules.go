package host

import (
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"

	"hlsl-lsp/internal/ctext"
	"hlsl-lsp/internal/lazy"
)

// A module of a game or a plugin names its shader folders in C++:
//
//	FString Dir = FPaths::Combine(IPluginManager::Get().FindPlugin(TEXT("Waves"))->GetBaseDir(), TEXT("Shaders"));
//	AddShaderSourceDirectoryMapping(TEXT("/WavesShaders"), Dir);

const mappingFunction = "AddShaderSourceDirectoryMapping"

var (
	mappingCall = lazy.Regexp(mappingFunction + `\s*\(([^,;]+),([^;]+)\)\s*;`)
	pluginName  = lazy.Regexp(`FindPlugin\s*\([^)]*\)`)
	textOrName  = lazy.Regexp(`"[^"]*"|[A-Za-z_]\w*`)
)

// maxModuleFiles bounds the C++ that is read of one game or plugin, the shallowest first.
const maxModuleFiles = 2000

// readModules adds the mappings and the shader classes of the game or the plugin in a folder.
func (p *Project) readModules(owner string) {
	for _, path := range moduleFiles(filepath.Join(owner, "Source")) {
		text := textOf(path)
		if !strings.Contains(text, mappingFunction) && !strings.Contains(text, "IMPLEMENT_") {
			continue
		}
		text = ctext.WithoutComments(text)
		p.readImplemented(filepath.Base(path), text)
		for _, call := range mappingCall().FindAllStringSubmatchIndex(text, -1) {
			before := text[:call[0]]
			virtual := strings.TrimRight(strings.Join(textsIn(text[call[2]:call[3]], before, 0), ""), "/")
			parts := textsIn(text[call[4]:call[5]], before, 0)
			// The path starts from the plugin's folder, the game's, or the game's Plugins.
			for _, base := range []string{owner, p.Root, filepath.Join(p.Root, "Plugins"), filepath.Dir(owner)} {
				dir := filepath.Join(base, filepath.Join(parts...))
				if strings.HasPrefix(virtual, "/") && len(parts) > 0 && isDir(dir) {
					p.VirtualDirs[virtual] = dir
					break
				}
			}
		}
	}
}

func moduleFiles(source string) (paths []string) {
	for queue := []string{source}; len(queue) > 0 && len(paths) < maxModuleFiles; queue = queue[1:] {
		_ = filepath.WalkDir(queue[0], func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil || path == queue[0]:
			case entry.IsDir():
				queue = append(queue, path)
				return fs.SkipDir
			case strings.HasSuffix(path, ".cpp"):
				paths = append(paths, path)
			}
			return nil
		})
	}
	return paths
}

// textsIn lists the string literals of an expression, and of the variables that it names, as they were last set before it.
func textsIn(expression, before string, depth int) (texts []string) {
	const maxDepth, maxWords = 3, 32
	for _, word := range textOrName().FindAllString(pluginName().ReplaceAllString(expression, ""), maxWords) {
		if word[0] == '"' {
			texts = append(texts, strings.ReplaceAll(strings.Trim(word, `"`), `\\`, "/"))
			continue
		}
		if depth == maxDepth {
			continue
		}
		settings := regexp.MustCompile(`(?:\b`+word+`\s*=|(?:FString|FName|auto)\s+`+
			word+`\s*[({])([^;]+);`).FindAllStringSubmatchIndex(before, -1)
		if len(settings) > 0 {
			last := settings[len(settings)-1]
			texts = append(texts, textsIn(before[last[2]:last[3]], before[:last[0]], depth+1)...)
		}
	}
	return texts
}
