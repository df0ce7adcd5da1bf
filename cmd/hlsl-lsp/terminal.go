package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

var colourOption = option{name: "color", choices: []string{"auto", "always", "never"}, help: "when text is coloured"}

// colour reports whether standard output is to be coloured.
func (call *invocation) colour() bool {
	choice := call.value(colourOption.name)
	if choice == "never" || choice == "auto" && (call.getenv("NO_COLOR") != "" || call.getenv("TERM") == "dumb") {
		return false
	}
	return isTerminal(call.out) && enableEscapes(call.out) || choice == "always"
}

// A progress line appears only in a run that is long enough to wonder about.
const (
	progressDelay    = 500 * time.Millisecond
	progressInterval = 100 * time.Millisecond
)

// progress is a line that rewrites itself. It uses no escape sequence, so it works on any terminal.
type progress struct {
	out io.Writer
	// format, if set, takes what is done and the total.
	format string

	mutex  sync.Mutex
	due    time.Time
	length int
}

func (c console) newProgress() *progress {
	if !isTerminal(c.err) {
		return &progress{out: io.Discard}
	}
	return &progress{out: c.err, due: time.Now().Add(progressDelay)}
}

func (p *progress) update(done, total int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if now := time.Now(); !now.Before(p.due) {
		line := fmt.Sprintf(cmp.Or(p.format, "Checked %d of %d shaders"), done, total)
		p.due, p.length = now.Add(progressInterval), max(p.length, len(line))
		fmt.Fprint(p.out, "\r", line)
	}
}

func (p *progress) clear() {
	if p.length > 0 {
		fmt.Fprint(p.out, "\r", strings.Repeat(" ", p.length), "\r")
	}
}
