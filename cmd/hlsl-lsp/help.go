package main

import (
	"fmt"
	"io"
	"strings"
)

func writeOverview(w io.Writer) {
	fmt.Fprint(w, "hlsl-lsp is a language server and checker for HLSL.\n\n",
		"Usage: hlsl-lsp COMMAND [flags] [arguments]\n\nCommands:\n")
	for _, c := range commands() {
		fmt.Fprintf(w, "  %-13s %s\n", c.name, c.summary)
	}
	fmt.Fprint(w, "\nRun 'hlsl-lsp help COMMAND' for its flags, and 'hlsl-lsp --version' for the build.\n")
}

const compilerFlagsHelp = `Compiler flags, as DXC spells them:
  -T PROFILE  -E ENTRY  -D NAME[=VALUE]  -I FOLDER  -HV YEAR  -enable-16bit-types  -Od  @RESPONSE-FILE
  -spirv  -fspv-target-env=ENV  -fspv-extension=NAME  -fvk-{b,t,s,u}-shift N SPACE
  -Zpr  -Gec  -Vd  -Wno-WARNING  -no-warnings
DXC's and FXC's other flags are accepted; most of them, like -WX, change nothing. With -T the verdicts are the
compiler's. Without it the target comes from comments, shadertoolsconfig.json or build files, or is inferred.
`

func writeHelp(w io.Writer, c *command) {
	usage := "hlsl-lsp " + c.name
	if c.options != nil || c.compilerFlags {
		usage += " [flags]"
	}
	fmt.Fprintf(w, "Usage: %s\n\n%s%s.\n", strings.TrimSpace(usage+" "+c.operands), strings.ToUpper(c.summary[:1]), c.summary[1:])
	if c.details != "" {
		fmt.Fprintf(w, "\n%s\n", c.details)
	}
	if c.options != nil {
		fmt.Fprint(w, "\nFlags:\n")
	}
	for _, o := range c.options {
		fmt.Fprintf(w, "  %-33s %s\n", o.usage(), o.help)
	}
	if c.compilerFlags {
		fmt.Fprint(w, "\n", compilerFlagsHelp)
	}
}

func (o option) usage() string {
	return strings.Trim(o.short+", --"+o.name+" "+o.value+strings.Join(o.choices, "|"), ", ")
}
