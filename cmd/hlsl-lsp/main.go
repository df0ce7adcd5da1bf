// Command hlsl-lsp is a language server and checker for HLSL.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/dap"
	"hlsl-lsp/internal/report"
	"hlsl-lsp/internal/spelling"
)

// The exit codes.
const (
	exitClean     = 0
	exitFindings  = 1
	exitCannotRun = 2
)

// command is one row of the table from which parsing, help and shell completions are all made.
type command struct {
	name string
	// operands is what follows the flags in the usage line. It is empty if the command takes none.
	operands string
	// operandWords, if set, lists what shells offer as the operand in place of paths.
	operandWords func() []string
	summary      string
	// details is further paragraphs for the command's own help.
	details string
	options []option
	// compilerFlags says that the command also takes DXC's flags.
	compilerFlags bool
	// run returns the exit code. An error is printed, and makes the code 2.
	run func(context.Context, *invocation) (int, error)
}

func commands() []*command {
	return []*command{
		checkCommand(),
		explainCommand(),
		runCommand(),
		renderCommand(),
		testCommand(),
		evalCommand(),
		debugCommand(),
		reflectCommand(),
		initCommand(),
		rulesCommand(),
		sampleCommand(),
		serveCommand(),
		completionsCommand(),
	}
}

// console is what a command takes from its process, so that a test can stand in for that.
type console struct {
	in       io.Reader
	out, err io.Writer
	// dir is the working directory.
	dir    string
	getenv func(string) string
}

func main() {
	dir, err := os.Getwd()
	if err != nil {
		fmt.Fprintln(os.Stderr, "hlsl-lsp: cannot find the working directory:", err)
		os.Exit(exitCannotRun)
	}
	name := ""
	if len(os.Args) > 1 {
		name = os.Args[1]
	}
	tuneRuntime(name)
	os.Exit(run(context.Background(), os.Args[1:], console{os.Stdin, os.Stdout, os.Stderr, dir, os.Getenv}))
}

func run(ctx context.Context, args []string, c console) int {
	code, err := dispatch(ctx, args, c)
	if err != nil {
		c.printFailure(err)
		return exitCannotRun
	}
	return code
}

func dispatch(ctx context.Context, args []string, c console) (_ int, err error) {
	defer analysis.Contain("the command line", &err)
	if len(args) == 0 && isTerminal(c.in) {
		args = []string{"--help"}
	}
	switch {
	case len(args) == 0 || args[0] == "--stdio" || strings.HasPrefix(args[0], "--clientProcessId"):
		args = append([]string{"serve"}, args...)
	case args[0] == "--version":
		fmt.Fprintln(c.out, "hlsl-lsp", version())
		return exitClean, nil
	case args[0] == "help" && len(args) > 1:
		args = []string{args[1], "--help"}
	case args[0] == "help" || isHelp(args[0]):
		writeOverview(c.out)
		return exitClean, nil
	}
	var names []string
	for _, command := range commands() {
		names = append(names, command.name)
		if command.name != args[0] {
			continue
		}
		call, err := parseArguments(command, args[1:], c)
		if err != nil {
			return 0, fmt.Errorf("%w (see 'hlsl-lsp help %s')", err, command.name)
		}
		if call.wantsHelp {
			writeHelp(c.out, command)
			return exitClean, nil
		}
		return command.run(ctx, call)
	}
	if _, err := os.Stat(c.absolute(args[0])); err == nil {
		return 0, fmt.Errorf("%q is not a command; to check it, run 'hlsl-lsp check %s'", args[0], args[0])
	}
	if nearest, ok := spelling.Nearest(args[0], append(names, "--version", "--help")); ok {
		return 0, fmt.Errorf("unknown command %q; did you mean %s?", args[0], nearest)
	}
	return 0, fmt.Errorf("unknown command %q; the commands are %s", args[0], strings.Join(names, ", "))
}

// printFailure says on standard error why something could not be done.
func (c console) printFailure(err error) {
	fmt.Fprintln(c.err, "hlsl-lsp:", report.Harmless(c.describe(err)))
	if bug, ok := errors.AsType[*analysis.Bug](err); ok {
		fmt.Fprintf(c.err, "%s\n", bug.Stack)
	}
}

// describe is an error's text, with the paths in it written from the working directory.
func (c console) describe(err error) string {
	prefix := c.dir + string(os.PathSeparator)
	return strings.ReplaceAll(strings.TrimPrefix(err.Error(), prefix), " "+prefix, " ")
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func sampleCommand() *command {
	return &command{
		name:    "sample",
		summary: "run the reference sampler",
		details: "Reads a JSON request from each line of standard input, and writes a JSON answer on a line for each.",
		run: func(_ context.Context, call *invocation) (int, error) {
			return exitClean, sampler.Serve(call.in, call.out)
		},
	}
}

func debugCommand() *command {
	return &command{
		name:    "debug",
		summary: "run the debug adapter",
		details: "Speaks the Debug Adapter Protocol on standard input and output, for one pixel, vertex, thread or test.",
		run: func(ctx context.Context, call *invocation) (int, error) {
			return exitClean, dap.Serve(ctx, call.in, call.out, call.dir)
		},
	}
}
