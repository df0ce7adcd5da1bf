package source

import (
	"bytes"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// repository is a git checkout. Git does not ignore a file that it tracks, whatever .gitignore says.
type repository struct {
	top string
	// tracked is sorted, with forward slashes. It is read only once something is ignored.
	tracked func() []string
}

// maxIndexBytes is room for over a million files.
const maxIndexBytes = 256 << 20

func newRepository(top string) *repository {
	return &repository{top, sync.OnceValue(func() []string {
		gitDir := filepath.Join(top, ".git")
		// In a submodule or a work tree, .git is a file that names the folder.
		if link, err := ReadFile(gitDir); err == nil {
			gitDir = filepath.FromSlash(strings.TrimSpace(strings.TrimPrefix(link.Text, "gitdir:")))
			if !filepath.IsAbs(gitDir) {
				gitDir = filepath.Join(top, gitDir)
			}
		}
		path := filepath.Join(gitDir, "index")
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxIndexBytes {
			return nil
		}
		index, _ := os.ReadFile(path) // Without it, .gitignore alone decides.
		if paths, ok := indexedPaths(index, sha1.Size); ok {
			return paths
		}
		paths, _ := indexedPaths(index, sha256.Size)
		return paths
	})}
}

// trackedAt lists the tracked files on disk that are at a path or under it. The repository may be nil.
func (r *repository) trackedAt(path string) (files []string) {
	if r == nil {
		return nil
	}
	relative, tracked := strings.TrimPrefix(filepath.ToSlash(path[len(r.top):]), "/"), r.tracked()
	var found []string
	if _, ok := slices.BinarySearch(tracked, relative); ok {
		found = append(found, relative)
	}
	i, _ := slices.BinarySearch(tracked, relative+"/")
	for ; i < len(tracked) && strings.HasPrefix(tracked[i], relative+"/"); i++ {
		found = append(found, tracked[i])
	}
	for _, name := range slices.Compact(found) {
		file := filepath.Join(r.top, name)
		if info, err := os.Stat(file); err == nil && info.Mode().IsRegular() && filepath.IsLocal(name) {
			files = append(files, file)
		}
	}
	return files
}

// indexedPaths reads git's index, in version 2, 3 or 4. The file does not say how long its hashes are.
func indexedPaths(index []byte, hashBytes int) (paths []string, ok bool) {
	const headerBytes, statBytes, extendedFlag, longestName = 12, 40, 0x4000, 0xfff
	if len(index) < headerBytes || string(index[:4]) != "DIRC" {
		return nil, false
	}
	version, count, rest := binary.BigEndian.Uint32(index[4:]), binary.BigEndian.Uint32(index[8:]), index[headerBytes:]
	previous := ""
	for range count {
		nameAt := statBytes + hashBytes + 2
		if len(rest) < nameAt+2 {
			return nil, false
		}
		flags := binary.BigEndian.Uint16(rest[nameAt-2:])
		if flags&extendedFlag != 0 {
			nameAt += 2
		}
		// Version 4 gives how much to drop from the end of the path before, and then what to add.
		kept := ""
		if version == 4 {
			dropped, size := offsetNumber(rest[nameAt:])
			kept, nameAt = previous[:max(len(previous)-dropped, 0)], nameAt+size
		}
		added, _, ended := bytes.Cut(rest[nameAt:], []byte{0})
		previous = kept + string(added)
		if !ended || len(previous) > 2*longestName || min(len(previous), longestName) != int(flags&longestName) {
			return nil, false
		}
		end := nameAt + len(added) + 1
		if version != 4 {
			end = (end + 7) / 8 * 8
		}
		paths, rest = append(paths, previous), rest[min(end, len(rest)):]
	}
	return paths, true
}

// offsetNumber reads git's number of 7 bits a byte, the highest first, in which each further byte also adds one.
func offsetNumber(data []byte) (value, size int) {
	value = -1
	for _, b := range data[:min(len(data), 3)] {
		value, size = (value+1)<<7|int(b&0x7f), size+1
		if b&0x80 == 0 {
			break
		}
	}
	return max(value, 0), size
}
