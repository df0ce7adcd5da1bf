package host

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/internal/lazy"
)

// yamlNode is a part of one of Unity's files. One that is absent has no Node, and no parts.
type yamlNode struct{ *yaml.Node }

func (n yamlNode) get(key string) yamlNode {
	for name, value := range n.pairs() {
		if name == key {
			return value
		}
	}
	return yamlNode{}
}

func (n yamlNode) pairs() iter.Seq2[string, yamlNode] {
	return func(yield func(string, yamlNode) bool) {
		for i := 0; n.Node != nil && n.Kind == yaml.MappingNode && i+1 < len(n.Content); i += 2 {
			if !yield(n.Content[i].Value, yamlNode{n.Content[i+1]}) {
				return
			}
		}
	}
}

func (n yamlNode) items() (items []yamlNode) {
	for i := 0; n.Node != nil && n.Kind == yaml.SequenceNode && i < len(n.Content); i++ {
		items = append(items, yamlNode{n.Content[i]})
	}
	return items
}

func (n yamlNode) text() string {
	if n.Node == nil {
		return ""
	}
	return n.Value
}

func (n yamlNode) number() float64 {
	number, _ := strconv.ParseFloat(n.text(), 64)
	return number
}

func (n yamlNode) numbers(keys ...string) (numbers []float64) {
	for _, key := range keys {
		numbers = append(numbers, n.get(key).number())
	}
	return numbers
}

// unityHeading matches what Unity writes that is not YAML: a tag that only the first document declares, and a word after it.
var unityHeading = lazy.Regexp(`(?m)^(?:(---) !u!.*|%(?:YAML|TAG) .*)$`)

// readAsset reads the documents of a file. An error names the file, and the line if there is one.
func readAsset(path string) ([]yamlNode, error) {
	file, err := source.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parseAsset(file)
}

func parseAsset(file *source.File) (documents []yamlNode, err error) {
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimRight(file.Text, "\x00\x1a"))
	if strings.ContainsRune(text, 0) {
		return nil, fmt.Errorf("%s is saved in Unity's binary form; set Asset Serialization to Force Text in the project's settings", file.Path)
	}
	decoder := yaml.NewDecoder(strings.NewReader(unityHeading().ReplaceAllString(text, "$1")))
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return documents, nil
		case err != nil:
			return nil, fmt.Errorf("%s: %s", file.Path, strings.TrimPrefix(err.Error(), "yaml: "))
		case len(document.Content) > 0:
			documents = append(documents, yamlNode{document.Content[0]})
		}
	}
}

func firstWith(documents []yamlNode, key string) yamlNode {
	for _, document := range documents {
		if found := document.get(key); found.Node != nil {
			return found
		}
	}
	return yamlNode{}
}

// unityRoot is the project that holds a folder, or else its package or its repository, or else the folder itself.
func unityRoot(folder string) string {
	nearest := ""
	for dir := folder; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if isDir(filepath.Join(dir, "Assets")) && (isDir(filepath.Join(dir, "ProjectSettings")) || isDir(filepath.Join(dir, "Packages"))) {
			return dir
		}
		if nearest == "" && (isDir(filepath.Join(dir, ".git")) || isDir(filepath.Join(dir, "Assets")) || unityPackageName(dir) != "") {
			nearest = dir
		}
	}
	return cmp.Or(nearest, folder)
}

// unityIsLinear is false for a project whose colour space is gamma.
func unityIsLinear(folder string) bool {
	return !strings.Contains(textOf(unityRoot(folder), "ProjectSettings", "ProjectSettings.asset"), "m_ActiveColorSpace: 0")
}

var guidLine = lazy.Regexp(`guid: *([0-9a-fA-F]{32})`)

// assetsByGUID finds the files of some GUIDs. It starts in a folder and goes outwards, since a material's files are usually near.
func assetsByGUID(folder string, guids []string) map[string]string {
	found, root, searched := map[string]string{}, unityRoot(folder), ""
	visit := func(path string, entry fs.DirEntry, err error) error {
		switch asset, isMeta := strings.CutSuffix(path, ".meta"); {
		case len(found) == len(guids):
			return fs.SkipAll
		case err != nil:
		case entry.IsDir() && (path == searched || entry.Name() == ".git" || filepath.Dir(path) == filepath.Join(root, "Library") && entry.Name() != "PackageCache"):
			return fs.SkipDir
		case isMeta && entry.Type().IsRegular() && !slices.Contains([]string{"", ".cs", ".prefab", ".mat", ".fbx", ".anim"}, filepath.Ext(asset)):
			if match := guidLine().FindSubmatch(startOf(path)); match != nil && slices.Contains(guids, string(match[1])) {
				found[string(match[1])] = asset
			}
		}
		return nil
	}
	for dir := folder; searched != root && searched != dir; dir, searched = filepath.Dir(dir), dir {
		_ = filepath.WalkDir(dir, visit) // What cannot be read has no GUID.
	}
	return found
}

func startOf(path string) []byte {
	start := make([]byte, 256)
	if file, err := os.Open(path); err == nil {
		_, _ = file.Read(start)
		_ = file.Close()
	}
	return bytes.ReplaceAll(start, []byte{0}, nil)
}
