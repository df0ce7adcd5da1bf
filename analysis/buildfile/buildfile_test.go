package buildfile

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"golang.org/x/tools/txtar"

	"hlsl-lsp/analysis/source"
)

// An archive in testdata holds build files and a file "want", which has a line for each command and each skipped file.
// These shaders stand beside them.
var shaders = []string{"shaders/blur.hlsl", "shaders/sky_ps.hlsl", "shaders/sky_vs.hlsl", "two words/lit.hlsl"}

var encodings = map[string]func(string) []byte{
	"plain":           func(text string) []byte { return []byte(text) },
	"mark and CRLF":   func(text string) []byte { return []byte("\uFEFF" + withCRLF(text)) },
	"UTF-16 and CRLF": func(text string) []byte { return inUTF16(withCRLF(text)) },
}

func withCRLF(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

func inUTF16(text string) (data []byte) {
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		data = binary.LittleEndian.AppendUint16(data, unit)
	}
	return data
}

func archives(t testing.TB) map[string]*txtar.Archive {
	paths, _ := filepath.Glob("testdata/*.txtar")
	all := map[string]*txtar.Archive{}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all[filepath.Base(path)] = archive
	}
	if len(all) == 0 {
		t.Fatal("no archives")
	}
	return all
}

// readProject writes files beside the shaders, and describes what is read from them.
func readProject(t *testing.T, files map[string][]byte) string {
	root := source.Absolute(t.TempDir())
	for _, name := range shaders {
		files[name] = nil
	}
	var paths []string
	for name, data := range files {
		path := filepath.Join(root, name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, data, 0o644)); err != nil {
			t.Fatal(err)
		}
		paths = append(paths, path)
	}
	slices.Sort(paths)
	commands, skipped := Read(paths, source.NewIndex(root, paths))
	var text strings.Builder
	for _, c := range commands {
		fmt.Fprintf(&text, "%s:%d: %s\n", filepath.Base(c.File), c.Line, describe(root, c))
	}
	for _, p := range skipped {
		fmt.Fprintf(&text, "%s:%d: skipped: %s\n", filepath.Base(p.Path), p.Line, p.Message)
	}
	return text.String()
}

func describe(root string, c Command) string {
	words := []string{filepath.Base(c.Shader), c.Target.Profile()}
	if c.Target.Entry != "" {
		words = append(words, c.Target.Entry)
	}
	for _, define := range c.Target.Defines {
		words = append(words, define.Name+"="+define.Value)
	}
	for _, dir := range c.Target.IncludeDirs {
		relative, _ := filepath.Rel(root, dir)
		words = append(words, "-I"+filepath.ToSlash(relative))
	}
	if c.Target.SPIRV {
		words = append(words, "-spirv")
	}
	return strings.Join(words, " ")
}

func TestArchivesInEveryEncoding(t *testing.T) {
	for name, archive := range archives(t) {
		for encoding, encode := range encodings {
			files, want := map[string][]byte{}, ""
			for _, file := range archive.Files {
				if file.Name == "want" {
					want = string(file.Data)
				} else {
					files[file.Name] = encode(string(file.Data))
				}
			}
			if got := readProject(t, files); got != want {
				t.Errorf("%s, %s: got\n%swant\n%s", name, encoding, got, want)
			}
		}
	}
}

func TestManyPermutationsUseEachValueOnce(t *testing.T) {
	line := "shaders/blur.hlsl -T cs"
	for i := range 60 {
		line += fmt.Sprintf(" -D OPTION%d={0,1}", i)
	}
	got := readProject(t, map[string][]byte{"shaders.cfg": []byte(line)})
	if strings.Count(got, "\n") != 2 || !strings.Contains(got, "OPTION59=0") || !strings.Contains(got, "OPTION59=1") {
		t.Errorf("got\n%s", got)
	}
}

func TestABugInAReaderSkipsTheFileAndSaysSo(t *testing.T) {
	path := filepath.Join(t.TempDir(), "build.bat")
	if err := os.WriteFile(path, []byte("dxc -T ps_6_0 sky.hlsl"), 0o600); err != nil {
		t.Fatal(err)
	}
	var noIndex *source.Index // The reader panics when it looks the shader up.
	_, skipped := Read([]string{path}, noIndex)
	if len(skipped) != 1 || skipped[0].Path != path || !strings.HasPrefix(skipped[0].Message, "internal error: ") {
		t.Errorf("skipped %+v", skipped)
	}
}

// FuzzBuildFiles holds each reader to naming only files of the project, with no value that it does not know.
func FuzzBuildFiles(f *testing.F) {
	names := []string{"a.vcxproj", "a.cfg", "a.bat", "a.sh", "a.ps1", "a.cmake"}
	seeds := archives(f)
	delete(seeds, "endless.txtar") // Its mutations would take all the time.
	for _, archive := range seeds {
		for _, file := range archive.Files {
			suffix := strings.Replace(filepath.Ext(file.Name), ".txt", ".cmake", 1)
			if kind := slices.Index(names, "a"+suffix); kind >= 0 {
				f.Add(uint8(kind), file.Data)
			}
		}
	}
	root := source.Absolute(f.TempDir())
	var paths []string
	for _, name := range shaders {
		paths = append(paths, filepath.Join(root, name))
	}
	index := source.NewIndex(root, paths)
	f.Fuzz(func(t *testing.T, kind uint8, data []byte) {
		file, err := source.Decode(filepath.Join(root, names[int(kind)%len(names)]), data)
		if err != nil {
			return
		}
		commands, problem := readFile(file, paths, index)
		if problem != nil && (problem.Message == "" || commands != nil) {
			t.Errorf("%+v, with %d commands", problem, len(commands))
		}
		for _, c := range commands {
			if !slices.Contains(paths, c.Shader) || isUnknown(describe(root, c)) {
				t.Errorf("%q", describe(root, c))
			}
		}
	})
}
