package lsp

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis/source"
)

// object is a JSON object.
type object = map[string]any

// fullCapabilities is a client that can do all that the server asks about.
const fullCapabilities = `{
	"window": {"workDoneProgress": true},
	"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}, "workspaceEdit": {"documentChanges": true},
		"semanticTokens": {"refreshSupport": true}, "inlayHint": {"refreshSupport": true}},
	"textDocument": {
		"publishDiagnostics": {"relatedInformation": true},
		"hover": {"contentFormat": ["markdown", "plaintext"]},
		"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
		"completion": {"completionItem": {"snippetSupport": true, "labelDetailsSupport": true, "documentationFormat": ["markdown"]}},
		"signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
		"rename": {"prepareSupport": true}}}`

// setup describes a test's workspace and client. The zero value is an empty folder and fullCapabilities.
type setup struct {
	// files are written to a new folder, unless root names one.
	files        map[string]string
	root         string
	capabilities string
	options      object
	// configuration answers workspace/configuration.
	configuration object
	// bugsExpected allows internal errors in the log, which otherwise fail the test.
	bugsExpected bool
	// manual leaves initialize to the test.
	manual bool
}

// message is any message from the server.
type message struct {
	ID     json.RawMessage `json:"id"`
	Method string          `json:"method"`
	Params json.RawMessage `json:"params"`
	Result json.RawMessage `json:"result"`
	Error  *responseError  `json:"error"`
}

type responseError struct {
	Code    int
	Message string
}

func (e *responseError) Error() string { return fmt.Sprintf("%d: %s", e.Code, e.Message) }

type testDiagnostic struct {
	Range              protocol.Range
	Severity           int
	Code, Message      string
	Source             string
	Tags               []int
	RelatedInformation []struct {
		Location testLocation
		Message  string
	}
}

type testLocation struct {
	URI   string
	Range protocol.Range
}

type published struct {
	URI         string
	Version     *int32
	Diagnostics []testDiagnostic
}

// editor is an in-process client. Files are named relative to its root, or by a URI.
type editor struct {
	t     testing.TB
	setup setup
	root  string
	in    *io.PipeWriter
	// server is the result of initialize.
	server struct{ Capabilities object }
	exited chan int

	mutex     sync.Mutex
	changed   *sync.Cond
	log       bytes.Buffer
	lastID    int
	responses map[string]*message
	received  []*message // Notifications other than diagnostics, and the server's requests.
	published map[string]*published
	buffers   map[string]*source.File
	encoding  encoding
}

const patience = 60 * time.Second

func start(t testing.TB, s setup) *editor {
	t.Helper()
	e := &editor{
		t: t, setup: s, root: s.root, exited: make(chan int, 1), encoding: utf16Units,
		responses: map[string]*message{}, published: map[string]*published{}, buffers: map[string]*source.File{},
	}
	e.changed = sync.NewCond(&e.mutex)
	if e.root == "" {
		e.root = t.TempDir()
	}
	for name, text := range s.files {
		e.write(name, text)
	}
	serverIn, in := io.Pipe()
	out, serverOut := io.Pipe()
	e.in = in
	stopped := make(chan struct{})
	go func() {
		e.exited <- Serve(context.Background(), serverIn, serverOut, e, "test")
		_, _ = serverOut.Close(), serverIn.Close()
		close(stopped)
	}()
	go e.listen(bufio.NewReaderSize(out, 64<<10))
	t.Cleanup(func() {
		_ = in.Close()
		<-stopped
		if log := e.logged(); strings.Contains(log, "internal error") != s.bugsExpected {
			t.Errorf("the server's log:\n%s", log)
		}
	})
	if s.manual {
		return e
	}
	if s.capabilities == "" {
		s.capabilities = fullCapabilities
	}
	e.call(
		"initialize",
		object{"rootUri": fileURI(e.root), "capabilities": json.RawMessage(s.capabilities), "initializationOptions": s.options},
		&e.server,
	)
	e.encoding = encoding(e.server.Capabilities["positionEncoding"].(string))
	e.notify("initialized", object{})
	return e
}

// Write takes the server's log.
func (e *editor) Write(data []byte) (int, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	defer e.changed.Broadcast()
	return e.log.Write(data)
}

func (e *editor) logged() string {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.log.String()
}

func (e *editor) listen(out *bufio.Reader) {
	for {
		frame, err := readFrame(out)
		if err != nil {
			return
		}
		m := &message{}
		if err := json.Unmarshal(frame, m); err != nil {
			e.t.Errorf("the server sent %q: %v", frame, err)
		}
		e.mutex.Lock()
		switch m.Method {
		case "":
			e.responses[string(m.ID)] = m
		case "textDocument/publishDiagnostics":
			p := &published{}
			if err := json.Unmarshal(m.Params, p); err != nil || p.Diagnostics == nil {
				e.t.Errorf("the server published %s: %v", m.Params, err)
			}
			e.published[p.URI] = p
		default:
			e.received = append(e.received, m)
		}
		var result any
		if m.Method == "workspace/configuration" {
			result = []any{e.setup.configuration}
		}
		e.changed.Broadcast()
		e.mutex.Unlock()
		if m.Method != "" && m.ID != nil {
			go e.send(object{"id": m.ID, "result": result})
		}
	}
}

// until waits for a condition, which is tested with the editor locked.
func (e *editor) until(what string, holds func() bool) {
	e.t.Helper()
	e.mutex.Lock()
	defer e.mutex.Unlock()
	late := false
	timer := time.AfterFunc(patience, func() {
		e.mutex.Lock()
		defer e.mutex.Unlock()
		late = true
		e.changed.Broadcast()
	})
	defer timer.Stop()
	for !holds() {
		if late {
			last, _ := json.Marshal(e.published)
			e.t.Fatalf("still waiting for %s\npublished: %s\nlog: %s", what, last, &e.log)
		}
		e.changed.Wait()
	}
}

func (e *editor) send(m object) {
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	if err != nil {
		e.t.Error(err)
	}
	_ = writeFrame(e.in, body) // A server that has gone shows as a missing answer.
}

func (e *editor) notify(method string, params any) {
	e.send(object{"method": method, "params": params})
}

// ask sends a request and returns its ID.
func (e *editor) ask(method string, params any) int {
	e.mutex.Lock()
	e.lastID++
	id := e.lastID
	e.mutex.Unlock()
	e.send(object{"id": id, "method": method, "params": params})
	return id
}

// response waits for the answer to an ID, which is "null" for a message that had none.
func (e *editor) response(id any) (m *message) {
	e.t.Helper()
	key := fmt.Sprint(id)
	e.until("the answer to request "+key, func() bool {
		m = e.responses[key]
		delete(e.responses, key)
		return m != nil
	})
	return m
}

// try makes a request. result may be nil.
func (e *editor) try(method string, params, result any) *responseError {
	e.t.Helper()
	m := e.response(e.ask(method, params))
	if m.Error == nil && result != nil {
		if err := json.Unmarshal(m.Result, result); err != nil {
			e.t.Fatalf("%s answered %s: %v", method, m.Result, err)
		}
	}
	return m.Error
}

// call makes a request that must succeed.
func (e *editor) call(method string, params, result any) {
	e.t.Helper()
	if err := e.try(method, params, result); err != nil {
		e.t.Fatalf("%s: %v", method, err)
	}
}

func (e *editor) command(name string, argument, result any) {
	e.t.Helper()
	e.call("workspace/executeCommand", object{"command": name, "arguments": []any{argument}}, result)
}

// expect waits for a notification or request whose parameters contain a text, and takes it from the queue.
func (e *editor) expect(method, containing string) (params json.RawMessage) {
	e.t.Helper()
	e.until(method+" with "+containing, func() bool {
		i := slices.IndexFunc(
			e.received,
			func(m *message) bool { return m.Method == method && strings.Contains(string(m.Params), containing) },
		)
		if i >= 0 {
			params = e.received[i].Params
			e.received = slices.Delete(e.received, i, i+1)
		}
		return i >= 0
	})
	return params
}

func (e *editor) path(name string) string { return filepath.Join(e.root, filepath.FromSlash(name)) }

func (e *editor) uri(name string) string {
	if strings.Contains(name, ":") {
		return name
	}
	return fileURI(e.path(name))
}

// nameOf undoes uri.
func (e *editor) nameOf(uri string) string {
	if path, ok := filePath(uri); ok {
		name, _ := filepath.Rel(e.root, path)
		return filepath.ToSlash(name)
	}
	return uri
}

func (e *editor) write(name, text string) {
	e.t.Helper()
	if err := os.MkdirAll(filepath.Dir(e.path(name)), 0o755); err != nil {
		e.t.Fatal(err)
	}
	if err := os.WriteFile(e.path(name), []byte(text), 0o644); err != nil {
		e.t.Fatal(err)
	}
}

// file is the buffer, or else what is on disk.
func (e *editor) file(name string) *source.File {
	e.t.Helper()
	if buffer := e.buffers[name]; buffer != nil {
		return buffer
	}
	file, err := source.ReadFile(e.path(name))
	if err != nil {
		e.t.Fatal(err)
	}
	return file
}

func (e *editor) document(name string) object {
	return object{"textDocument": object{"uri": e.uri(name)}}
}

// open opens a file of the workspace.
func (e *editor) open(name string) { e.openText(name, e.file(name).Text) }

func (e *editor) openText(name, text string) {
	e.mutex.Lock()
	delete(e.published, e.uri(name))
	e.mutex.Unlock()
	e.buffers[name] = &source.File{Text: text, Version: 1}
	e.notify("textDocument/didOpen", object{"textDocument": object{"uri": e.uri(name), "languageId": "hlsl", "version": 1, "text": text}})
}

func (e *editor) save(name string) {
	e.write(name, e.file(name).Text)
	e.notify("textDocument/didSave", e.document(name))
}

func (e *editor) close(name string) {
	delete(e.buffers, name)
	e.notify("textDocument/didClose", e.document(name))
}

// splice replaces a range of bytes, as an incremental change.
func (e *editor) splice(name string, start, end int, text string) {
	old := e.buffers[name]
	e.buffers[name] = &source.File{Text: old.Text[:start] + text + old.Text[end:], Version: old.Version + 1}
	e.notify("textDocument/didChange", object{
		"textDocument":   object{"uri": e.uri(name), "version": old.Version + 1},
		"contentChanges": []object{{"range": e.encoding.rangeOf(old, source.Span{Start: uint32(start), End: uint32(end)}), "text": text}},
	})
}

// replace changes the first occurrence of a text.
func (e *editor) replace(name, old, text string) {
	e.t.Helper()
	start := e.offset(name, old)
	e.splice(name, start, start+len(old), text)
}

// offset finds the first occurrence of a text. A ‸ in it marks the place, which is otherwise its start.
func (e *editor) offset(name, marked string) int {
	e.t.Helper()
	at := strings.Index(e.file(name).Text, strings.Replace(marked, "‸", "", 1))
	if at < 0 {
		e.t.Fatalf("%s has no %q", name, marked)
	}
	return at + max(strings.Index(marked, "‸"), 0)
}

// at is the parameters of a request at a marked text, as a position and as an empty range.
func (e *editor) at(name, marked string) object {
	e.t.Helper()
	return e.atOffset(name, e.offset(name, marked))
}

func (e *editor) atOffset(name string, offset int) object {
	position, params := e.encoding.position(e.file(name), uint32(offset)), e.document(name)
	params["position"], params["range"] = position, protocol.Range{Start: position, End: position}
	return params
}

func (e *editor) textOf(name string, r protocol.Range) string {
	file := e.file(name)
	return file.Slice(e.encoding.spanOf(file, r))
}

// diagnostics waits for those of a buffer's present version.
func (e *editor) diagnostics(name string) []testDiagnostic {
	e.t.Helper()
	return e.diagnosticsWhen(name, "diagnostics", func([]testDiagnostic) bool { return true })
}

func (e *editor) diagnosticsWhen(name, what string, holds func([]testDiagnostic) bool) (list []testDiagnostic) {
	e.t.Helper()
	uri, buffer := e.uri(name), e.buffers[name]
	e.until(what+" in "+name, func() bool {
		p := e.published[uri]
		if p == nil || buffer != nil && (p.Version == nil || *p.Version != buffer.Version) {
			return false
		}
		list = p.Diagnostics
		return holds(list)
	})
	return list
}

// expectCodes waits until a file's diagnostics are of exactly these rules.
func (e *editor) expectCodes(name string, codes ...string) []testDiagnostic {
	e.t.Helper()
	return e.diagnosticsWhen(name, fmt.Sprint(codes), func(list []testDiagnostic) bool {
		return slices.EqualFunc(list, codes, func(d testDiagnostic, code string) bool { return d.Code == code })
	})
}

// hover returns the text of a hover, or "".
func (e *editor) hover(name, marked string) string {
	e.t.Helper()
	var result struct{ Contents struct{ Value string } }
	e.call("textDocument/hover", e.at(name, marked), &result)
	return result.Contents.Value
}

type testTextEdit struct {
	Range   protocol.Range
	NewText string
}

type testEdit struct {
	Changes         map[string][]testTextEdit
	DocumentChanges []struct {
		TextDocument struct {
			URI     string
			Version *int32
		}
		Edits []testTextEdit
	}
}

type testAction struct {
	Title, Kind string
	IsPreferred bool
	Edit        testEdit
	Command     *struct {
		Command   string
		Arguments []any
	}
}

func (e *editor) actions(name, marked string, only ...string) (actions []testAction) {
	e.t.Helper()
	params := e.at(name, marked)
	params["context"] = object{"diagnostics": []any{}, "only": only}
	e.call("textDocument/codeAction", params, &actions)
	return actions
}

// apply makes an edit in the buffers, opening the files that it touches.
func (e *editor) apply(edit testEdit) {
	e.t.Helper()
	for uri, edits := range edit.Changes {
		e.applyTo(e.nameOf(uri), edits)
	}
	for _, change := range edit.DocumentChanges {
		name := e.nameOf(change.TextDocument.URI)
		if version := change.TextDocument.Version; (version != nil) != (e.buffers[name] != nil) ||
			version != nil && *version != e.buffers[name].Version {
			e.t.Fatalf("the edit is for another version of %s", name)
		}
		e.applyTo(name, change.Edits)
	}
}

func (e *editor) applyTo(name string, edits []testTextEdit) {
	if e.buffers[name] == nil {
		e.open(name)
	}
	before := e.buffers[name]
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b testTextEdit) int {
		return int(e.encoding.offset(before, a.Range.Start)) - int(e.encoding.offset(before, b.Range.Start))
	})
	for _, edit := range slices.Backward(edits) {
		span := e.encoding.spanOf(before, edit.Range)
		e.splice(name, int(span.Start), int(span.End), edit.NewText)
	}
}
