//go:build unix

package source

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestPipesNeverBlock(t *testing.T) {
	dir := t.TempDir()
	pipe := filepath.Join(dir, "pipe")
	must(t, syscall.Mkfifo(pipe, 0o600))
	view := NewStore().View()
	if _, err := view.Read(pipe); !errors.Is(err, ErrNotRegular) {
		t.Errorf("reading: %v", err)
	}
	if _, found := view.Find(pipe, "a.h"); found {
		t.Error("found a file inside a pipe")
	}
	if _, err := Walk(t.Context(), pipe); err == nil {
		t.Error("walked a pipe")
	}
	expectWalk(t, dir)
}

func TestSymbolicLinks(t *testing.T) {
	dir := writeFiles(t, "root/real/a", "old", "outside/b", "", "neighbour", "")
	for link, to := range map[string]string{"root/alias": "real", "root/real/up": "..", "root/above": "..", "root/self": "self",
		"root/out": "../outside", "outside/again": ".", "root/file": "real/a"} {
		must(t, os.Symlink(to, filepath.Join(dir, link)))
	}
	expectWalk(t, filepath.Join(dir, "root"), "file", "out/b", "real/a")
	must(t, WriteAtomic(filepath.Join(dir, "root/file"), []byte("new")))
	if data, _ := os.ReadFile(filepath.Join(dir, "root/real/a")); string(data) != "new" {
		t.Errorf("the link's target holds %q", data)
	}
}
