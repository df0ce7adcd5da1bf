package dxc

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// A mirror is a temporary folder that holds the given texts under their whole original paths.
// A relative include, even one with "..", then finds another copy if there is one and nothing else.
// Failing that, DXC goes on to the original folders, which are on its include path.
type mirror struct {
	folder string
	// volumes are the drives or shares of Windows, or one empty name. Each is copied under its index.
	volumes []string
}

func newMirror(input Input) (*mirror, error) {
	if _, ok := input.Files[input.Path]; !ok {
		return nil, errors.New("its text was not given")
	}
	folder, err := os.MkdirTemp("", "hlsl-lsp-dxc-")
	if err != nil {
		return nil, err
	}
	m := &mirror{folder: folder}
	for path, text := range input.Files {
		if err := m.write(path, text); err != nil {
			m.remove()
			return nil, err
		}
	}
	return m, nil
}

func (m *mirror) write(path, text string) error {
	if !filepath.IsAbs(path) {
		return fmt.Errorf("the path %s is not absolute", path)
	}
	copied := filepath.Join(m.folder, m.copyOf(path))
	if err := os.MkdirAll(filepath.Dir(copied), 0o700); err != nil {
		return err
	}
	return os.WriteFile(copied, []byte(text), 0o600)
}

func (m *mirror) remove() { _ = os.RemoveAll(m.folder) }

// copyOf is relative to the mirror's folder, because DXC can mistake an argument that starts with a slash for a flag.
func (m *mirror) copyOf(path string) string {
	path = filepath.Clean(path)
	volume := filepath.VolumeName(path)
	index := slices.IndexFunc(m.volumes, func(known string) bool { return samePath(known, volume) })
	if index < 0 {
		index, m.volumes = len(m.volumes), append(m.volumes, volume)
	}
	return "./" + strconv.Itoa(index) + filepath.ToSlash(path[len(volume):])
}

// arguments are the include path and the file to compile.
func (m *mirror) arguments(input Input) []string {
	arguments := []string{"-I" + filepath.Dir(input.Path)}
	for _, folder := range input.Target.IncludeDirs {
		arguments = append(arguments, "-I"+m.copyOf(folder), "-I"+folder)
	}
	// These come last, so that they serve the copied headers without hiding a file on the real include path.
	var beside []string
	for path := range input.Files {
		if flag := "-I" + filepath.Dir(path); !slices.Contains(arguments, flag) && !slices.Contains(beside, flag) {
			beside = append(beside, flag)
		}
	}
	slices.Sort(beside)
	return slices.Concat(arguments, beside, []string{m.copyOf(input.Path)})
}

// original maps a path that DXC printed back to the user's file. A name set by #line is left as it is.
func (m *mirror) original(printed string) string {
	path := filepath.Clean(printed)
	if inside, ok := strings.CutPrefix(path, m.folder+string(filepath.Separator)); ok {
		path = inside
	}
	first, rest, _ := strings.Cut(path, string(filepath.Separator))
	if index, err := strconv.Atoi(first); err == nil && rest != "" && 0 <= index && index < len(m.volumes) {
		return m.volumes[index] + string(filepath.Separator) + rest
	}
	return path
}

func samePath(a, b string) bool {
	return a == b || runtime.GOOS == "windows" && strings.EqualFold(a, b)
}
