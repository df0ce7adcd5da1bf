// Package dxc runs the user's own DXC or FXC on the text in the editor, for its diagnostics or its listing of one line.
//
// The compiler runs as a child process with a deadline and no shell. The caller must take its path only from
// the user's own settings, never from a file in the workspace.
package dxc

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"hlsl-lsp/analysis/target"
)

// DefaultTimeout is how long a compilation may take unless Compiler.Timeout says otherwise.
const DefaultTimeout = 20 * time.Second

// The ways in which the compiler itself can fail. The errors returned wrap them and name the executable.
// Each follows the compiler's name.
var (
	ErrNotFound = errors.New("was not found")
	ErrTimeout  = errors.New("did not finish")
	ErrCrashed  = errors.New("failed")
)

// Compiler is a dxc or fxc executable.
type Compiler struct {
	// Path is absolute, or a name to find on PATH. If empty it is "dxc" or "fxc".
	Path    string
	Timeout time.Duration
	FXC     bool
}

// Name is "DXC" or "FXC".
func (c Compiler) Name() string {
	if c.FXC {
		return "FXC"
	}
	return "DXC"
}

// Input is one compilation.
type Input struct {
	// Path is the absolute path of the shader.
	Path string
	// Files holds the current text of the shader and of any of its includes, by absolute path.
	// Others are read from disk, and so is whatever those include from their own folder:
	// for an unsaved header to count everywhere, give the files that include it too.
	Files map[string]string
	// Target must have a stage. DXC has no counterpart of its VirtualDirs.
	Target *target.Target
	// AnyModel says that the model was assumed. If DXC has no such profile, Target is lowered to the newest that it has.
	// For FXC it is lowered to 5.0.
	AnyModel bool
}

// Check compiles the input and returns what the compiler reports. A shader that it rejects is not an error.
func (c Compiler) Check(ctx context.Context, input Input) ([]Diagnostic, error) {
	output, err := c.compile(ctx, input)
	return output.diagnostics, err
}

// Listing is the compiler's own instructions for a line, counted from 1, of the shader or one of its includes.
// It is empty if the line compiles to nothing. If the shader is rejected, the error is a *RejectedError.
func (c Compiler) Listing(ctx context.Context, input Input, path string, line int) (string, error) {
	flags, instructionsAt := []string{"-Zi", "-Qembed_debug"}, dxilInstructions
	if c.FXC {
		flags, instructionsAt = []string{"-Zi"}, dxbcInstructions
	} else if input.Target != nil && input.Target.SPIRV {
		flags, instructionsAt = []string{"-fspv-debug=line"}, spirvInstructions
	}
	output, err := c.compile(ctx, input, flags...)
	if err != nil {
		return "", err
	}
	if first := slices.IndexFunc(output.diagnostics, Diagnostic.isError); first >= 0 {
		return "", &RejectedError{c.Name(), output.diagnostics[first]}
	}
	path = filepath.Clean(path)
	wanted := func(file string, at int) bool { return at == line && samePath(output.original(file), path) }
	return strings.Join(instructionsAt(output.listing, wanted), "\n"), nil
}

// RejectedError says that there is no listing because the shader does not compile.
type RejectedError struct {
	Compiler string
	First    Diagnostic
}

func (e *RejectedError) Error() string {
	if e.First.Line == 0 {
		return e.Compiler + " rejects the shader: " + e.First.Message
	}
	return fmt.Sprintf("%s rejects the shader: %s:%d: %s", e.Compiler, e.First.File, e.First.Line, e.First.Message)
}

type output struct {
	listing     string
	diagnostics []Diagnostic
	// original maps a path in the listing to the user's file.
	original func(string) string
}

func (c Compiler) compile(ctx context.Context, input Input, extra ...string) (output, error) {
	if c.FXC && input.AnyModel {
		// What is not stated is read as leniently as the checker reads it.
		input.Target.Model, input.Target.BackCompatible = target.Model50, true
	}
	for {
		result, err := c.compileOnce(ctx, input, extra)
		if !input.AnyModel || input.Target.Model <= target.Model60 || !lacksProfile(result, err) {
			return result, err
		}
		input.Target.Model--
	}
}

func lacksProfile(result output, err error) bool {
	message := ""
	if err != nil {
		message = err.Error()
	} else if len(result.diagnostics) > 0 {
		message = result.diagnostics[0].Message
	}
	message = strings.ToLower(message)
	return strings.Contains(message, "invalid profile") || strings.Contains(message, "invalid shader mod")
}

func (c Compiler) compileOnce(ctx context.Context, input Input, extra []string) (output, error) {
	executable, err := c.find()
	if err != nil {
		return output{}, err
	}
	flagsOf, parse := targetFlags, parseDiagnostics
	if c.FXC {
		flagsOf, parse = fxcFlags, parseFXCDiagnostics
	}
	flags, err := flagsOf(input.Target)
	if err != nil {
		return output{}, err
	}
	copies, err := newMirror(input)
	if err != nil {
		return output{}, fmt.Errorf("cannot copy %s for %s: %w", input.Path, c.Name(), err)
	}
	defer copies.remove()
	original := copies.original
	if c.FXC {
		original = func(printed string) string { return copies.originalOfFXC(printed, input.Files) }
	}

	timeout := cmp.Or(c.Timeout, DefaultTimeout)
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	listing, messages := &cappedBuffer{room: 64 << 20, full: cancel}, &cappedBuffer{room: 4 << 20, full: cancel}
	command := exec.CommandContext(limited, executable, slices.Concat(flags, extra, copies.arguments(input))...)
	command.Dir, command.Stdout, command.Stderr = copies.folder, listing, messages
	// If the executable is a wrapper, a process that it started could keep the pipes open.
	command.WaitDelay = time.Second
	err = command.Run()

	diagnostics := parse(messages.text.String(), original)
	var exit *exec.ExitError
	switch {
	case ctx.Err() != nil:
		return output{}, ctx.Err()
	case listing.room < 0 || messages.room < 0:
		return output{}, fmt.Errorf("%s %w: %s wrote more output than can be read", c.Name(), ErrCrashed, executable)
	case err == nil:
	case limited.Err() != nil:
		return output{}, fmt.Errorf("%s %w: %s was stopped after %s", c.Name(), ErrTimeout, executable, timeout)
	case !errors.As(err, &exit):
		return output{}, fmt.Errorf("%s %w: %s could not be run: %w", c.Name(), ErrCrashed, executable, err)
	case !exit.Exited() || !slices.ContainsFunc(diagnostics, Diagnostic.isError):
		return output{}, fmt.Errorf("%s %w: %s ended with %s%s", c.Name(), ErrCrashed, executable, exit, lastWords(messages.text.String()))
	}
	return output{listing.text.String(), diagnostics, original}, nil
}

// find never looks in the current folder, where a checked-out project could have put a program of its own.
func (c Compiler) find() (string, error) {
	name := cmp.Or(c.Path, strings.ToLower(c.Name()))
	candidates, advice := []string{name}, "there is no executable at "+name
	if !filepath.IsAbs(name) {
		if filepath.Base(name) != name {
			return "", fmt.Errorf("%s %w: the path %s must be absolute", c.Name(), ErrNotFound, name)
		}
		candidates, advice = nil, "put "+name+" on PATH, or give its absolute path in your settings"
		for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
			if filepath.IsAbs(folder) {
				candidates = append(candidates, filepath.Join(folder, name))
			}
		}
	}
	for _, candidate := range candidates {
		path, err := exec.LookPath(candidate)
		// Windows runs a batch file through its shell, which would interpret the arguments.
		if suffix := strings.ToLower(filepath.Ext(path)); suffix == ".bat" || suffix == ".cmd" {
			advice = path + " is a batch file: give the path of " + strings.ToLower(c.Name()) + ".exe itself"
		} else if err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s %w: %s", c.Name(), ErrNotFound, advice)
}

func lastWords(messages string) string {
	messages = strings.TrimSpace(messages)
	if messages == "" {
		return ""
	}
	return fmt.Sprintf(": %.300s", messages[strings.LastIndexByte(messages, '\n')+1:])
}

// cappedBuffer calls full, and keeps no more, once its room is used up.
type cappedBuffer struct {
	text bytes.Buffer
	room int
	full func()
}

func (b *cappedBuffer) Write(p []byte) (int, error) {
	b.room -= len(p)
	if b.room < 0 {
		b.room = -1
		b.full()
		return len(p), nil
	}
	return b.text.Write(p)
}
