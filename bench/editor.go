package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf16"

	"hlsl-lsp/internal/lspclient"
)

// session is what was measured over one server process.
type session struct {
	keystroke, header, hover, completion []time.Duration
	// peak and idleCPU are set only if watched is.
	watched bool
	peak    int64
	idleCPU time.Duration
}

// typist retypes a statement in each shader, so that the server sees half-typed code that it has not seen before.
type typist struct {
	session
	client *lspclient.Client
	// complaints counts the keystrokes that left a diagnostic. Without any, nothing was being checked.
	complaints int
}

func edit(binary string, p *project, units []unit, idle time.Duration) (*session, error) {
	server := exec.Command(binary, "serve")
	server.Stderr = os.Stderr
	client, err := lspclient.Start(server, lspclient.URI(p.dir))
	if err != nil {
		return nil, err
	}
	defer client.Kill()
	t, typed := &typist{client: client}, map[string]bool{}
	for _, u := range units {
		if typed[u.File] {
			continue
		}
		typed[u.File] = true
		if err := t.retype(filepath.Join(p.dir, u.File), u.entry()); err != nil {
			return nil, fmt.Errorf("%s: %w", u.File, err)
		}
	}
	if header := firstHeader(filepath.Join(p.dir, units[0].File)); header != "" {
		if err := t.extend(header); err != nil {
			return nil, fmt.Errorf("%s: %w", header, err)
		}
	}
	if t.complaints == 0 || len(t.hover) == 0 || len(t.completion) == 0 {
		return nil, fmt.Errorf("in %d keystrokes the server gave %d lists of diagnostics, %d hovers and %d completions that were not empty",
			len(t.keystroke), t.complaints, len(t.hover), len(t.completion))
	}
	time.Sleep(idle / 5) // Work that the last keystroke started is not idling.
	if before, err := liveUsage(server.Process.Pid); err == nil {
		time.Sleep(idle)
		after, err := liveUsage(server.Process.Pid)
		t.watched, t.peak, t.idleCPU = err == nil, after.Peak, after.CPU-before.CPU
	}
	return &t.session, client.Stop()
}

// statementIn finds the longest line that is a statement in an entry point's body. It returns -1 if the
// entry point is not written in the file.
func statementIn(lines []string, entry string) int {
	head := regexp.MustCompile(`\w\s+` + regexp.QuoteMeta(entry) + `\s*\(`)
	best, inside := -1, false
	for i, line := range lines {
		text := strings.TrimSpace(line)
		switch {
		case !inside:
			inside = head.MatchString(line)
		case strings.HasPrefix(line, "}"):
			return best
		case strings.HasSuffix(text, ";") && !strings.Contains(text, "//") && (best < 0 || len(text) > len(strings.TrimSpace(lines[best]))):
			best = i
		}
	}
	return best
}

func (t *typist) retype(path, entry string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	lines := strings.Split(strings.TrimPrefix(strings.ReplaceAll(string(data), "\r\n", "\n"), "\ufeff"), "\n")
	line := statementIn(lines, entry)
	if line < 0 {
		return nil
	}
	uri, statement := lspclient.URI(path), strings.TrimSpace(lines[line])
	lines[line] = ""
	if err := t.client.Open(uri, strings.Join(lines, "\n")); err != nil {
		return err
	}
	if _, err := t.client.AwaitDiagnostics(uri, 1); err != nil {
		return err
	}
	version, column := 1, 0
	for _, key := range statement {
		version++
		start := time.Now()
		sent := t.client.Replace(uri, version, line, column, column, string(key))
		found, err := t.client.AwaitDiagnostics(uri, version)
		if err = cmp.Or(sent, err); err != nil {
			return err
		}
		t.keystroke = append(t.keystroke, found.Arrived.Sub(start))
		t.complaints += min(len(found.Diagnostics), 1)
		column += utf16.RuneLen(key)
		if err := t.ask("textDocument/completion", lspclient.At(uri, line, column), `"label"`, &t.completion); err != nil {
			return err
		}
	}
	for at := range column {
		if err := t.ask("textDocument/hover", lspclient.At(uri, line, at), `"contents"`, &t.hover); err != nil {
			return err
		}
	}
	return nil
}

var includeLine = regexp.MustCompile(`(?m)^\s*#\s*include\s+"([^"]+)"`)

// firstHeader follows each file's first include as far as it leads, to the header on which all else depends.
func firstHeader(path string) (header string) {
	for range 16 {
		data, err := os.ReadFile(path)
		match := includeLine.FindSubmatch(data)
		if err != nil || match == nil {
			break
		}
		path = filepath.Join(filepath.Dir(path), string(match[1]))
		if _, err := os.Stat(path); err == nil {
			header = path
		}
	}
	return header
}

// extend types a declaration at the end of a header, inside its include guard.
func (t *typist) extend(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	lines := strings.Split(strings.TrimSpace(strings.TrimPrefix(string(data), "\ufeff")), "\n")
	line := len(lines)
	if strings.HasPrefix(lines[line-1], "#endif") {
		line--
	}
	uri := lspclient.URI(path)
	if err := t.client.Open(uri, strings.Join(slices.Insert(lines, line, ""), "\n")); err != nil {
		return err
	}
	if _, err := t.client.AwaitDiagnostics(uri, 1); err != nil {
		return err
	}
	for column, key := range "static const float2 newlyTyped = float2(1.0, 2.0) * 0.5;" {
		start := time.Now()
		sent := t.client.Replace(uri, column+2, line, column, column, string(key))
		found, err := t.client.AwaitDiagnostics(uri, column+2)
		if err = cmp.Or(sent, err); err != nil {
			return err
		}
		t.header = append(t.header, found.Arrived.Sub(start))
	}
	return nil
}

// ask times a request. An empty answer is quick for no credit of ours, so only one that holds the proof counts.
func (t *typist) ask(method string, params any, proof string, times *[]time.Duration) error {
	start := time.Now()
	answer, err := t.client.Call(method, params)
	if strings.Contains(string(answer.Result), proof) {
		*times = append(*times, answer.Arrived.Sub(start))
	}
	return err
}

// firstSearch is how long a new server takes to answer a search for symbols, which has it read the whole project.
func firstSearch(binary string, p *project) (time.Duration, error) {
	client, err := lspclient.Start(exec.Command(binary, "serve"), lspclient.URI(p.dir))
	if err != nil {
		return 0, err
	}
	defer client.Kill()
	var times []time.Duration
	if err := (&typist{client: client}).ask("workspace/symbol", map[string]string{"query": "e"}, `"name"`, &times); err != nil {
		return 0, err
	}
	if len(times) == 0 {
		return 0, errors.New("a search for symbols found none")
	}
	return times[0], client.Stop()
}
