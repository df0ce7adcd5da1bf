// Package lspclient drives a language server's process as an editor would, for tests and benchmarks.
// It shares no code with the server, so the two cannot agree on a mistake.
package lspclient

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"net/url"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// patience is how long an answer may take, with room for an emulator on a busy machine.
const patience = time.Minute

// Object is a JSON object.
type Object = map[string]any

// Message is what the server sent.
type Message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *struct{ Message string }
	// Arrived is when the last byte was read, before any decoding.
	Arrived time.Time `json:"-"`
}

// Client is a running server. It is not safe for concurrent use.
type Client struct {
	// Initialized is the result of the initialize request.
	Initialized json.RawMessage

	command  *exec.Cmd
	input    io.WriteCloser
	messages chan Message
	// failure is why messages was closed.
	failure error
	lastID  int
}

// Start runs a server and initializes it with one workspace folder.
func Start(command *exec.Cmd, folderURI string) (*Client, error) {
	return StartWith(command, folderURI, nil)
}

// StartWith is Start with initializationOptions.
func StartWith(command *exec.Cmd, folderURI string, options Object) (*Client, error) {
	input, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := command.Start(); err != nil {
		return nil, err
	}
	c := &Client{command: command, input: input, messages: make(chan Message, 1024)}
	go func() {
		c.failure = c.read(bufio.NewReaderSize(output, 64<<10))
		close(c.messages)
	}()
	answer, err := c.Call("initialize", Object{
		"initializationOptions": options,
		"processId":             nil, "rootUri": folderURI, "workspaceFolders": []Object{{"uri": folderURI, "name": "project"}},
		"capabilities": Object{"textDocument": Object{
			"publishDiagnostics": Object{"versionSupport": true, "relatedInformation": true},
			"hover":              Object{"contentFormat": []string{"markdown"}},
			"completion":         Object{"completionItem": Object{"snippetSupport": true}},
		}},
	})
	if err = errors.Join(err, c.Notify("initialized", Object{})); err != nil {
		c.Kill()
		return nil, err
	}
	c.Initialized = answer.Result
	return c, nil
}

func (c *Client) read(output *bufio.Reader) error {
	for {
		header, err := textproto.NewReader(output).ReadMIMEHeader()
		if err != nil {
			return err
		}
		length, err := strconv.ParseUint(header.Get("Content-Length"), 10, 30)
		if err != nil {
			return err
		}
		body := make([]byte, length)
		if _, err := io.ReadFull(output, body); err != nil {
			return err
		}
		message := Message{Arrived: time.Now()}
		if err := json.Unmarshal(body, &message); err != nil {
			return err
		}
		c.messages <- message
	}
}

func (c *Client) send(message Object) error {
	message["jsonrpc"] = "2.0"
	if message["params"] == nil {
		delete(message, "params")
	}
	body, err := json.Marshal(message)
	if err == nil {
		_, err = fmt.Fprintf(c.input, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	return err
}

// Notify sends a notification.
func (c *Client) Notify(method string, params any) error {
	return c.send(Object{"method": method, "params": params})
}

// Request sends a request and does not wait for its answer.
func (c *Client) Request(method string, params any) error {
	c.lastID++
	return c.send(Object{"id": c.lastID, "method": method, "params": params})
}

// Call sends a request and waits for its answer. Notifications that arrive meanwhile are dropped.
func (c *Client) Call(method string, params any) (Message, error) {
	if err := c.Request(method, params); err != nil {
		return Message{}, err
	}
	answer, err := c.Await(method, func(m Message) bool { return m.Method == "" && string(m.ID) == strconv.Itoa(c.lastID) })
	if err == nil && answer.Error != nil {
		err = fmt.Errorf("%s: %s", method, answer.Error.Message)
	}
	return answer, err
}

// Diagnostics is what the server says about a version of a document.
type Diagnostics struct {
	URI         string
	Version     int
	Diagnostics []struct {
		Code               any
		Severity           int
		RelatedInformation []struct{ Location struct{ URI string } }
	}
	Arrived time.Time `json:"-"`
}

// AwaitDiagnostics waits for a version's diagnostics, under exactly this spelling of the URI.
func (c *Client) AwaitDiagnostics(uri string, version int) (Diagnostics, error) {
	var found Diagnostics
	_, err := c.Await("the diagnostics of "+uri, func(m Message) bool {
		found = Diagnostics{Arrived: m.Arrived}
		if m.Method != "textDocument/publishDiagnostics" || json.Unmarshal(m.Params, &found) != nil {
			return false
		}
		return found.URI == uri && found.Version == version
	})
	return found, err
}

// Await drops messages until the wanted one.
func (c *Client) Await(what string, wanted func(Message) bool) (Message, error) {
	deadline := time.After(patience)
	for {
		select {
		case message, open := <-c.messages:
			if !open {
				return Message{}, fmt.Errorf("waiting for %s: %w", what, c.failure)
			}
			if wanted(message) {
				return message, nil
			}
		case <-deadline:
			return Message{}, fmt.Errorf("waited %v for %s", patience, what)
		}
	}
}

// Open opens a document as version 1.
func (c *Client) Open(uri, text string) error {
	document := Object{"uri": uri, "languageId": "hlsl", "version": 1, "text": text}
	return c.Notify("textDocument/didOpen", Object{"textDocument": document})
}

// Replace replaces the columns from start to end of a line. All three count from 0.
func (c *Client) Replace(uri string, version, line, start, end int, text string) error {
	columns := Object{"start": Object{"line": line, "character": start}, "end": Object{"line": line, "character": end}}
	return c.Notify("textDocument/didChange", Object{
		"textDocument":   Object{"uri": uri, "version": version},
		"contentChanges": []Object{{"range": columns, "text": text}},
	})
}

// At is the parameters of a request about a position.
func At(uri string, line, column int) Object {
	return Object{"textDocument": Object{"uri": uri}, "position": Object{"line": line, "character": column}}
}

// Stop ends the session as the protocol says, and returns an error unless the server exits with 0.
func (c *Client) Stop() error {
	defer time.AfterFunc(patience, func() { _ = c.command.Process.Kill() }).Stop()
	_, err := c.Call("shutdown", nil)
	return errors.Join(err, c.Notify("exit", nil), c.command.Wait())
}

// Kill ends the server if it still runs.
func (c *Client) Kill() {
	_ = c.command.Process.Kill() // Both calls fail if it has ended, which is as good.
	_ = c.command.Wait()
}

// URI is the address of an absolute path.
func URI(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}
