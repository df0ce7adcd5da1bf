package main

import (
	"bufio"
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"testing"
	"time"
)

// startServer returns once the server has answered, and leaves its input open.
func (f *folder) startServer(processID int, args ...string) *exec.Cmd {
	server := f.process(args...)
	in, _ := server.StdinPipe()
	out, _ := server.StdoutPipe()
	if err := server.Start(); err != nil {
		f.t.Fatal(err)
	}
	request := fmt.Sprintf(`{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"processId": %d}}`, processID)
	fmt.Fprintf(in, "Content-Length: %d\r\n\r\n%s", len(request), request)
	reader := bufio.NewReader(out)
	if _, err := reader.ReadString('}'); err != nil {
		f.t.Fatal(err)
	}
	go func() { _, _ = io.Copy(io.Discard, reader) }()
	return server
}

func TestProcessEndsWithItsClient(t *testing.T) {
	f := newFolder(t)
	client := f.startServer(0) // Any process can play the editor.
	id := client.Process.Pid
	servers := []*exec.Cmd{f.startServer(id), f.startServer(0, "--clientProcessId="+strconv.Itoa(id), "--stdio")}
	_, _ = client.Process.Kill(), client.Wait()
	for _, server := range servers {
		late := time.AfterFunc(time.Minute, func() { _ = server.Process.Kill() })
		_ = server.Wait()
		if !late.Stop() || server.ProcessState.ExitCode() != 1 {
			t.Errorf("%v: %v", server.Args[1:], server.ProcessState)
		}
	}
}
