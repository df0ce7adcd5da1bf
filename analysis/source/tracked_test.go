//go:build tools

package source

import (
	"cmp"
	"crypto/sha1"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// checkout makes a repository that ignores build/ and *.gen.hlsl, and tracks one file of each all the same.
func checkout(t testing.TB, indexVersion, hash string) string {
	root := Absolute(t.TempDir())
	for name, text := range map[string]string{
		".gitignore": "build/\n*.gen.hlsl\n", "build/kept.hlsl": "", "build/left.hlsl": "", "kept.gen.hlsl": "", "left.gen.hlsl": "",
	} {
		path := filepath.Join(root, name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	for _, args := range [][]string{
		{"init", "--object-format=" + hash},
		{"add", "--force", "build/kept.hlsl"},
		{"add", "--force", "--intent-to-add", "kept.gen.hlsl"}, // This gives an entry with the extended flags.
		{"update-index", "--index-version", indexVersion},
	} {
		if output, err := exec.Command("git", append([]string{"-C", root}, args...)...).CombinedOutput(); err != nil {
			t.Fatalf("git %v: %v\n%s", args, err, output)
		}
	}
	return root
}

func TestATrackedFileIsNotIgnored(t *testing.T) {
	for _, c := range []struct{ indexVersion, hash string }{{"3", "sha1"}, {"4", "sha1"}, {"3", "sha256"}} {
		root := checkout(t, c.indexVersion, c.hash)
		paths, err := Walk(t.Context(), root)
		paths = slices.DeleteFunc(paths, func(path string) bool { return filepath.Ext(path) != ".hlsl" })
		want := []string{filepath.Join(root, "build", "kept.hlsl"), filepath.Join(root, "kept.gen.hlsl")}
		if err != nil || !slices.Equal(paths, want) {
			t.Errorf("%+v: got %q, %v", c, paths, err)
		}
	}
}

func FuzzGitIndex(f *testing.F) {
	for _, version := range []string{"3", "4"} {
		index, err := os.ReadFile(filepath.Join(checkout(f, version, "sha1"), ".git", "index"))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(index)
	}
	f.Fuzz(func(t *testing.T, index []byte) {
		if paths, ok := indexedPaths(index, sha1.Size); !ok && paths != nil || len(paths) > len(index)/sha1.Size {
			t.Errorf("%d paths from %d bytes, ok %v", len(paths), len(index), ok)
		}
	})
}
