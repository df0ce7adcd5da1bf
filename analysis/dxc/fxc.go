package dxc

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/lazy"
)

// fxcFlags joins values to their flags as targetFlags does. With no output file, fxc.exe prints its listing.
func fxcFlags(t *target.Target) ([]string, error) {
	switch {
	case t == nil || t.Stage == target.NoStage:
		return nil, errors.New("FXC needs a shader stage: state the target with -T")
	case !t.FXC():
		return nil, fmt.Errorf("FXC compiles only to DXBC, for models below 6.0, and the target is %s", t.Profile())
	}
	flags := []string{"-nologo", "-T" + cmp.Or(t.Variant, t.Profile())}
	add := func(wanted bool, flag string) {
		if wanted {
			flags = append(flags, flag)
		}
	}
	add(t.Entry != "" && t.Stage != target.Library, "-E"+t.Entry)
	add(t.Unoptimized, "-Od")
	add(t.SkipValidation, "-Vd")
	add(t.BackCompatible, "-Gec")
	add(t.RowMajor, "-Zpr")
	// A target does not keep this flag, which only allows more.
	add(t.Model == target.Model51, "-enable_unbounded_descriptor_tables")
	for _, define := range t.Defines {
		add(true, "-D"+define.Name+"="+define.Value)
	}
	return flags, nil
}

var fxcMessagePattern = lazy.Regexp(`^(?:(\S.*?)\((\d+)(?:,(\d+))?[\d,-]*\): )??(?:internal )?(error|warning):? (.*)$`)

func parseFXCDiagnostics(messages string, original func(string) string) []Diagnostic {
	var diagnostics []Diagnostic
	for line := range strings.Lines(messages) {
		match := fxcMessagePattern().FindStringSubmatch(strings.TrimRight(line, "\r\n"))
		if match == nil {
			continue
		}
		d := Diagnostic{Severity: match[4], Message: strings.TrimSpace(match[5])}
		if match[1] != "" {
			d.File = original(match[1])
			d.Line, _ = strconv.Atoi(match[2])
			d.Column, _ = strconv.Atoi(match[3])
		}
		if last := len(diagnostics) - 1; last >= 0 && d.continues(diagnostics[last]) {
			_, text, _ := strings.Cut(d.Message, ": ")
			d.Severity, d.Message = "note", strings.TrimSpace(text)
			diagnostics[last].Notes = append(diagnostics[last].Notes, d)
		} else {
			diagnostics = append(diagnostics, d)
		}
	}
	return diagnostics
}

// continues reports whether d is one more line of a message. FXC repeats the place and the code on each.
func (d Diagnostic) continues(first Diagnostic) bool {
	code, _, hasCode := strings.Cut(first.Message, ": ")
	return hasCode && strings.HasPrefix(d.Message, code+": ") && d.File == first.File && d.Line == first.Line && d.Column == first.Column
}

// originalOfFXC maps a path that FXC printed back to the user's file. It is a Windows path even where Wine runs the
// compiler, and its letter case cannot be relied on.
func (m *mirror) originalOfFXC(printed string, files map[string]string) string {
	path := strings.ReplaceAll(printed, `\`, "/")
	// The temporary folder's own name is sought, since Windows and Wine each have other names for the folders above it.
	if _, inside, ok := strings.Cut(path, "/"+filepath.Base(m.folder)+"/"); ok {
		path = strings.TrimLeft(inside, "/")
	} else if runtime.GOOS != "windows" && strings.HasPrefix(strings.ToUpper(path), "Z:/") {
		path = path[len("Z:"):] // Wine's drive for the root.
	}
	path = m.original(filepath.FromSlash(path))
	if _, given := files[path]; given {
		return path
	}
	// A header may also be named as its #include spells it.
	matches := slices.DeleteFunc(slices.Collect(maps.Keys(files)), func(file string) bool {
		tail := strings.ToLower(string(filepath.Separator) + path)
		return !strings.EqualFold(file, path) && (filepath.IsAbs(path) || !strings.HasSuffix(strings.ToLower(file), tail))
	})
	if len(matches) == 1 {
		return matches[0]
	}
	return path
}

var fxcHeadingPattern = lazy.Regexp(`^(?:[vphdgc]s_|lib_|dcl|def[ib]? |//)`)

// dxbcInstructions selects the instructions under a #line that is wanted. What is inlined stands under its own lines, not the call's.
func dxbcInstructions(listing string, wanted func(file string, line int) bool) []string {
	var instructions []string
	file, selected := "", false
	for line := range strings.Lines(listing) {
		line = strings.TrimSpace(line)
		if place, ok := strings.CutPrefix(line, "#line "); ok {
			number, name, _ := strings.Cut(place, " ")
			at, _ := strconv.Atoi(number)
			file = cmp.Or(strings.Trim(name, `"`), file)
			selected = wanted(file, at)
		} else if selected && line != "" && !fxcHeadingPattern().MatchString(line) {
			// The comment says which variables the registers hold.
			instruction, _, _ := strings.Cut(line, "  //")
			instructions = append(instructions, strings.TrimSpace(instruction))
		}
	}
	return instructions
}
