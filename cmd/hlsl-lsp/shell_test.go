//go:build tools && unix

package main

import (
	"os/exec"
	"strings"
	"testing"
)

// shell runs a program in the folder, which also stands in for the home folder.
func (f *folder) shell(name string, args ...string) string {
	f.t.Helper()
	command := exec.Command(name, args...)
	command.Dir = f.path
	command.Env = append(command.Environ(), "HOME="+f.path, "XDG_CONFIG_HOME="+f.path, "XDG_DATA_HOME="+f.path)
	out, err := command.CombinedOutput()
	if err != nil {
		f.t.Fatalf("%s: %v\n%s", name, err, out)
	}
	return string(out)
}

// TestCompletions needs bash, zsh and fish.
func TestCompletions(t *testing.T) {
	f := newFolder(t, "water.hlsl", "")
	for _, shell := range shells {
		f.write("script."+shell, f.run(0, "completions", shell).out)
	}
	f.write("ask.bash", `. ./script.bash; read -ra COMP_WORDS <<<"$1"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
		$(complete -p hlsl-lsp | sed 's/.*-F \([^ ]*\).*/\1/')
((${#COMPREPLY[@]})) && echo "${COMPREPLY[@]}" || compgen -f -- "${COMP_WORDS[-1]}"`)
	// zsh completes only on a terminal, so one is typed into.
	f.write("ask.zsh", `zmodload zsh/zpty; zpty z zsh -f
		zpty -w z 'autoload compinit; compinit -u -D; . ./script.zsh; hlsl-lsp() { print -r -- "GOT ${@[-1]}" >got; exit }'
		zpty -w z "$1"$'\t'; zpty -r z >/dev/null; cut -d' ' -f2 got; rm got`)
	for line, want := range map[string]string{
		"hlsl-lsp che": "check", "hlsl-lsp check --uns": "--unsafe-fixes", "hlsl-lsp check . --format sa": "sarif",
		"hlsl-lsp check -T lib_6_9": "lib_6_9",
		"hlsl-lsp rules offset-r":   "offset-range", "hlsl-lsp help ini": "init", "hlsl-lsp check wat": "water.hlsl",
	} {
		wantText(t, strings.TrimSpace(f.shell("bash", "ask.bash", line)), want)
		wantText(t, strings.TrimSpace(f.shell("timeout", "60", "zsh", "-f", "ask.zsh", line)), want)
		wantText(t, strings.TrimSpace(f.shell("fish", "--no-config", "-c", "source script.fish; complete -C $argv[1]", line)), want)
	}
}

// TestDiffApplies needs git.
func TestDiffApplies(t *testing.T) {
	asSaved := func(text string) string {
		return "\xef\xbb\xbf" + strings.ReplaceAll(strings.TrimSuffix(text, "\n"), "\n", "\r\n")
	}
	f := newFolder(t, "my passes/é.hlsl", asSaved(vertexShader))
	f.write("fixes.diff", f.run(1, "check", "--diff", "--unsafe-fixes", ".").out)
	f.shell("git", "apply", "fixes.diff")
	wantText(t, f.read("my passes/é.hlsl"), asSaved(fixedVertexShader))
}
