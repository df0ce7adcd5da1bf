package buildfile

import (
	"errors"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/lazy"
)

// compilerName matches dxc.exe, FXC_PATH and Vulkan_dxc_EXECUTABLE, and not a folder on the way to another program.
var compilerName = lazy.Regexp(`(?i)(dxc|fxc)[^/\\]*$`)

// runProgram takes the words of a line that a script runs.
func (r *reader) runProgram(words []string, line int) {
	// The compiler may follow a launcher, such as wine.
	for i, word := range words[:min(len(words), 3)] {
		if slices.Contains([]string{"echo", "rem", "printf", "write-host"}, strings.ToLower(word)) {
			return
		}
		// A console's compiler has a language of its own.
		if strings.Contains(strings.ToLower(word), "xbox") {
			return
		}
		if _, stem, _ := fileParts(word); strings.EqualFold(stem, "shadercross") {
			r.shadercross(words[i+1:], line)
			return
		}
		if name := compilerName().FindStringSubmatch(word); name != nil {
			r.compile(words[i+1:], strings.EqualFold(name[1], "dxc"), line)
			return
		}
	}
}

// compile records a command, if the shader, its stage and its entry point can be told.
func (r *reader) compile(args []string, isDXC bool, line int) {
	if r.selective || len(args) > maxArguments || !r.spend(strings.Join(args, "")) {
		return
	}
	args, partial, ok := knownArguments(args)
	t, applied, err := r.applyKnownFlags(args)
	if !ok || err != nil || !applied.ProfileStated {
		return
	}
	if isDXC {
		t.Model = max(t.Model, target.Model60)
	}
	// An unknown flag may be -spirv, for which a model sets few limits.
	if isDXC && partial && r.mentionsSPIRV && !t.SPIRV {
		t.Model = target.Newest
	}
	for _, name := range applied.Paths {
		if shader, found := r.locate(name); found {
			r.commands = append(r.commands, Command{shader, t, r.file.Path, line})
			return
		}
	}
}

// applyKnownFlags passes over the flags that DXC lacks. FXC has some, and none that changes a verdict.
func (r *reader) applyKnownFlags(args []string) (target.Target, config.Applied, error) {
	for {
		t := target.Default()
		applied, err := config.ApplyFlags(&t, args, r.dir)
		mistake, ok := errors.AsType[*config.FlagError](err)
		if !ok || mistake.Unknown == "" || !r.spend(strings.Join(args, "")) {
			return t, applied, err
		}
		args = slices.Delete(args, mistake.Index, mistake.Index+1)
	}
}

const maxArguments = 1000

var (
	// flagWithValue matches the flags that matter and that take a value, which may be joined.
	flagWithValue = lazy.Regexp(`(?s)^[-/](T|E|D|I|HV|fspv-target-env=|fspv-extension=)(.*)$`)
	stageAndModel = lazy.Regexp(`^(vs|ps|cs|gs|hs|ds|ms|as|lib)_`)
)

// knownArguments leaves out the flags with unknown values. partial says that a whole flag may be unknown.
func knownArguments(args []string) (known []string, partial, ok bool) {
	for i := 0; i < len(args); i++ {
		match := flagWithValue().FindStringSubmatch(args[i])
		if match == nil || args[i][0] == '/' && strings.Contains(match[2], "/") && match[1] != "I" {
			isValue := i > 0 && len(args[i-1]) == len("-Fo") && args[i-1][1] == 'F'
			partial = partial || !isValue && strings.HasPrefix(args[i], unknownMark) && strings.HasSuffix(args[i], unknownMark)
			known = append(known, args[i])
			continue
		}
		flag, value := match[1], match[2]
		if value == "" && i+1 < len(args) {
			i++
			value = args[i]
		}
		switch {
		case flag == "T" && strings.HasPrefix(value, "rootsig"):
			return nil, false, false
		case !isUnknown(value):
			known = append(known, "-"+flag+value)
		case flag == "T" && stageAndModel().MatchString(value):
			known = append(known, "-T"+stageAndModel().FindString(value)+newestVersion)
		case flag == "T" || flag == "E":
			return nil, false, false
		}
	}
	return known, partial, true
}

var newestVersion = strings.ReplaceAll(target.Newest.String(), ".", "_")

// locate finds a file of the project: from the working folder or, if that is not known, by the end of its path.
func (r *reader) locate(name string) (string, bool) {
	name = strings.ReplaceAll(name, `\`, "/")
	if cut := strings.LastIndex(name, unknownMark); cut >= 0 {
		return r.index.Only(name[cut+1:])
	}
	if found, ok := r.index.Exactly(r.absolute(name)); ok {
		return found, true
	}
	return r.index.Only(name)
}

func (r *reader) absolute(name string) string {
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(r.dir, name)
}

// changeFolder leaves the folder as it is if the new one is unknown, since locate can do without.
func (r *reader) changeFolder(name string) {
	if !isUnknown(name) {
		r.dir = r.absolute(name)
	}
}

func (r *reader) pushFolder(name string) {
	r.folders = append(r.folders, r.dir)
	r.changeFolder(name)
}

func (r *reader) popFolder() {
	if last := len(r.folders) - 1; last >= 0 {
		r.dir, r.folders = r.folders[last], r.folders[:last]
	}
}

// glob lists the project's files that a pattern matches, in any letter case. A name with no wildcard stands for itself.
func (r *reader) glob(pattern string) (names []string) {
	if !strings.ContainsAny(pattern, "*?") || isUnknown(pattern) || strings.Contains(pattern, "{") {
		return []string{pattern}
	}
	base, rest := doublestar.SplitPattern(strings.ReplaceAll(pattern, `\`, "/"))
	dir := r.absolute(base) + string(filepath.Separator)
	first, _ := slices.BinarySearch(r.paths, dir)
	for _, file := range r.paths[first:] {
		relative, inside := strings.CutPrefix(file, dir)
		if !inside || !r.spend("") {
			break
		}
		if matches, _ := doublestar.Match(strings.ToLower(rest), strings.ToLower(filepath.ToSlash(relative))); matches {
			names = append(names, path.Join(base, filepath.ToSlash(relative)))
		}
	}
	return names
}

// splitWords splits at spaces outside quotes, and drops the quotes.
func splitWords(line, quotes string) (words []string) {
	var word strings.Builder
	var open rune
	for _, c := range line + " " {
		switch {
		case open == 0 && strings.ContainsRune(quotes, c):
			open = c
		case c == open && open != 0:
			open = 0
		case open != 0 || c != ' ' && c != '\t' && c != '\n':
			word.WriteRune(c)
		case word.Len() > 0:
			words = append(words, word.String())
			word.Reset()
		}
	}
	return words
}

// fileParts cuts a path into its folder with the last slash, its name without the suffix, and that suffix.
func fileParts(name string) (dir, stem, suffix string) {
	dir, base := path.Split(strings.ReplaceAll(name, `\`, "/"))
	suffix = path.Ext(base)
	return dir, strings.TrimSuffix(base, suffix), suffix
}
