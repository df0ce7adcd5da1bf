package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"hlsl-lsp/analysis/config"
)

var shells = []string{"bash", "zsh", "fish", "powershell"}

func completionsCommand() *command {
	return &command{
		name: "completions", operands: strings.Join(shells, "|"), summary: "print a shell's completion script",
		operandWords: func() []string { return shells },
		run:          runCompletions,
	}
}

func runCompletions(_ context.Context, call *invocation) (int, error) {
	if len(call.operands) == 0 {
		return 0, fmt.Errorf("completions needs a shell: %s", strings.Join(shells, ", "))
	}
	writers := map[string]func(io.Writer, []completion){
		"bash": writeBash, "zsh": writeZsh, "fish": writeFish, "powershell": writePowerShell,
	}
	write := writers[call.operands[0]]
	if write == nil {
		return 0, fmt.Errorf("there are no completions for %q, only for %s", call.operands[0], strings.Join(shells, ", "))
	}
	write(call.out, completions())
	return exitClean, nil
}

// completion is a case in which words are offered. The first case that fits counts, and if none does the
// shell offers paths. No word needs quoting in any shell.
type completion struct {
	// pattern matches "COMMAND,PREVIOUS-WORD,CURRENT-WORD", where * is any text. In the first word's own
	// place, the first two parts are empty.
	pattern string
	words   []string
}

func completions() []completion {
	var names []string
	var cases []completion
	for _, c := range commands() {
		names = append(names, c.name)
		flags := []string{"--help"}
		for _, o := range c.options {
			flags = append(flags, "--"+o.name)
			if o.choices != nil {
				cases = append(cases, completion{c.name + ",--" + o.name + ",*", o.choices})
			}
		}
		if c.compilerFlags {
			flags = append(flags, "-T", "-E", "-D", "-I", "-HV", "-Od", "-spirv", "-enable-16bit-types")
			cases = append(
				cases,
				completion{c.name + ",-T,*", config.Profiles()},
				completion{c.name + ",-HV,*", []string{"2016", "2017", "2018", "2021"}},
			)
		}
		cases = append(cases, completion{c.name + ",*,-*", flags})
		if c.operandWords != nil {
			cases = append(cases, completion{c.name + ",*", c.operandWords()})
		}
	}
	return append(cases, completion{"help,*", names}, completion{",,*", append([]string{"help", "--version"}, names...)})
}

func writeBash(w io.Writer, cases []completion) {
	fmt.Fprint(w, `_hlsl_lsp() {
  local current=${COMP_WORDS[COMP_CWORD]} before=, offered
  if ((COMP_CWORD > 1)); then before=${COMP_WORDS[1]},${COMP_WORDS[COMP_CWORD - 1]}; fi
  case $before,$current in
`)
	for _, c := range cases {
		fmt.Fprintf(w, "    %s) offered='%s' ;;\n", c.pattern, strings.Join(c.words, " "))
	}
	fmt.Fprint(w, `  esac
  COMPREPLY=($(compgen -W "${offered-}" -- "$current"))
}
complete -o default -F _hlsl_lsp hlsl-lsp
`)
}

func writeZsh(w io.Writer, cases []completion) {
	fmt.Fprint(w, `#compdef hlsl-lsp
_hlsl-lsp() {
  local before=,
  if ((CURRENT > 2)); then before=${words[2]},${words[CURRENT-1]}; fi
  case $before,${words[CURRENT]} in
`)
	for _, c := range cases {
		fmt.Fprintf(w, "    %s) compadd -- %s ;;\n", c.pattern, strings.Join(c.words, " "))
	}
	fmt.Fprint(w, `    *) _files ;;
  esac
}
# The script works both from a folder of fpath and sourced.
if [[ ${funcstack[1]} = _hlsl-lsp ]]; then _hlsl-lsp "$@"; else compdef _hlsl-lsp hlsl-lsp; fi
`)
}

func writeFish(w io.Writer, cases []completion) {
	fmt.Fprint(w, `function __hlsl_lsp_words
  set -l words (commandline -opc)
  set -l current (commandline -ct)
  set -l before ,
  if set -q words[2]; set before "$words[2],$words[-1]"; end
  switch "$before,$current"
`)
	for _, c := range cases {
		fmt.Fprintf(w, "    case '%s'\n      printf '%%s\\n' %s\n", c.pattern, strings.Join(c.words, " "))
	}
	fmt.Fprint(w, `    case '*'
      return 1
  end
end
complete -c hlsl-lsp -f -n '__hlsl_lsp_words >/dev/null' -a '(__hlsl_lsp_words)'
`)
}

func writePowerShell(w io.Writer, cases []completion) {
	fmt.Fprint(w, `Register-ArgumentCompleter -Native -CommandName hlsl-lsp, hlsl-lsp.exe -ScriptBlock {
  param($current, $line, $cursor)
  $words = @($line.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
  $before = if ($words.Count -gt 1) { $words[1] + ',' + $words[-1] } else { ',' }
  $offered = switch -Wildcard -CaseSensitive ($before + ',' + $current) {
`)
	for _, c := range cases {
		fmt.Fprintf(w, "    '%s' { '%s' -split ' '; break }\n", c.pattern, strings.Join(c.words, " "))
	}
	fmt.Fprint(w, `  }
  $offered | Where-Object { $_ -and $_.StartsWith($current) } | ForEach-Object {
    [System.Management.Automation.CompletionResult]::new($_)
  }
}
`)
}
