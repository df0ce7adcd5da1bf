package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/internal/spelling"
)

// option is a flag of our own. It is written --name, --name VALUE or --name=VALUE.
type option struct {
	name string
	// short, if set, is another spelling, such as "-o".
	short string
	help  string
	// value names a free value in help, such as FILE.
	value string
	// choices lists the allowed values instead. The first is the default.
	choices []string
}

func (o option) takesValue() bool { return o.value != "" || o.choices != nil }

// invocation is a command with its arguments read.
type invocation struct {
	console
	// operands holds the arguments that are not flags, as written.
	operands []string
	// flags holds DXC's flags, if the command takes them.
	flags     *analysis.Flags
	wantsHelp bool

	command *command
	given   map[string]string
	// repeated has every value of each option, where given has the last.
	repeated map[string][]string
}

// has reports whether an option was given.
func (call *invocation) has(name string) bool {
	_, given := call.given[name]
	return given
}

// value is an option's value: as given, or else its first choice, or else "".
func (call *invocation) value(name string) string {
	if o, _ := call.command.option(name); !call.has(name) && o.choices != nil {
		return o.choices[0]
	}
	return call.given[name]
}

func (c *command) option(name string) (option, bool) {
	if i := slices.IndexFunc(c.options, func(o option) bool { return o.name == name }); i >= 0 {
		return c.options[i], true
	}
	return option{}, false
}

func (c *command) spelledOut(arg string) string {
	if i := slices.IndexFunc(c.options, func(o option) bool { return o.short == arg }); i >= 0 && arg != "" {
		return "--" + c.options[i].name
	}
	return arg
}

func isHelp(arg string) bool {
	return arg == "--help" || arg == "-help" || arg == "-h" || arg == "-?" || arg == "/?"
}

// parseArguments takes out our own options, and leaves the rest to DXC's rules. Package flag cannot do
// that: it stops at the first operand and knows nothing of -DNAME or /T.
func parseArguments(c *command, args []string, process console) (*invocation, error) {
	call := &invocation{console: process, command: c, given: map[string]string{}, repeated: map[string][]string{}}
	var rest []string
	for i := 0; i < len(args); i++ {
		if args[i] == "--" {
			rest = append(rest, args[i:]...)
			break
		}
		if isHelp(args[i]) {
			call.wantsHelp = true
			return call, nil
		}
		body, long := strings.CutPrefix(c.spelledOut(args[i]), "--")
		name, value, joined := strings.Cut(body, "=")
		o, known := c.option(name)
		if !long || !known {
			rest = append(rest, args[i])
			continue
		}
		if o.takesValue() && !joined && i+1 < len(args) && !strings.HasPrefix(args[i+1], "--") {
			i++
			value = args[i]
		}
		if err := o.accept(value, joined); err != nil {
			return nil, err
		}
		call.given[name], call.repeated[name] = value, append(call.repeated[name], value)
	}
	if c.compilerFlags {
		return call, call.readCompilerFlags(rest)
	}
	return call, call.readOperands(rest)
}

func (o option) accept(value string, joined bool) error {
	switch {
	case !o.takesValue() && joined:
		return fmt.Errorf("--%s takes no value", o.name)
	case o.choices != nil && value == "":
		return fmt.Errorf("--%s needs one of %s after it", o.name, strings.Join(o.choices, ", "))
	case o.choices != nil && !slices.Contains(o.choices, value):
		return fmt.Errorf("--%s takes one of %s, not %q", o.name, strings.Join(o.choices, ", "), value)
	case o.value != "" && value == "":
		return fmt.Errorf("--%s needs %s after it", o.name, o.value)
	}
	return nil
}

func (call *invocation) readCompilerFlags(args []string) error {
	call.flags = &analysis.Flags{Args: args, Base: call.dir}
	applied, err := call.flags.Parse()
	if mistake, ok := errors.AsType[*config.FlagError](err); ok && slices.Contains(args, mistake.Unknown) {
		if nearest, ok := call.command.nearestOption(mistake.Unknown); ok {
			return fmt.Errorf("unknown flag %q; did you mean --%s?", mistake.Unknown, nearest)
		}
	}
	call.operands = applied.Paths
	return err
}

func (call *invocation) readOperands(args []string) error {
	for i, arg := range args {
		if arg == "--" {
			call.operands = append(call.operands, args[i+1:]...)
			break
		}
		if strings.HasPrefix(arg, "-") {
			if nearest, ok := call.command.nearestOption(arg); ok {
				return fmt.Errorf("unknown flag %q; did you mean --%s?", arg, nearest)
			}
			return fmt.Errorf("unknown flag %q", arg)
		}
		call.operands = append(call.operands, arg)
	}
	most := 1
	if call.command.operands == "" {
		most = 0
	}
	if len(call.operands) > most {
		return fmt.Errorf("unexpected argument %q", call.operands[most])
	}
	return nil
}

func (c *command) nearestOption(arg string) (string, bool) {
	names := []string{"help"}
	for _, o := range c.options {
		names = append(names, o.name)
	}
	name, _, _ := strings.Cut(strings.TrimLeft(arg, "-"), "=")
	return spelling.Nearest(name, names)
}
