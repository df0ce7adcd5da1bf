package lsp

import (
	"fmt"
	"sync"

	"hlsl-lsp/analysis"

	"go.lsp.dev/protocol"
)

// progress is a task that the client shows. It stays silent until the client has accepted its token.
type progress struct {
	server *server
	token  protocol.String
	title  string

	mutex           sync.Mutex
	accepted, ended bool
	percent         int
}

// startProgress returns nil if the client shows none. The methods accept that.
func (s *server) startProgress(title string) *progress {
	if !s.client.Window.WorkDoneProgress {
		return nil
	}
	p := &progress{server: s, title: title, token: protocol.String(fmt.Sprintf("%s/%d", serverName, s.lastID.Add(1)))}
	s.call("window/workDoneProgress/create", map[string]any{"token": p.token}, func(_ []byte, err error) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.accepted = err == nil
		if p.accepted {
			p.send(map[string]any{"kind": "begin", "title": p.title, "percentage": p.percent})
			if p.ended {
				p.send(map[string]any{"kind": "end"})
			}
		}
	})
	return p
}

func (p *progress) send(value map[string]any) {
	p.server.notify("$/progress", map[string]any{"token": p.token, "value": value})
}

func (p *progress) report(done, total int) {
	if p == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if percent := 100 * done / max(total, 1); percent >= p.percent+5 {
		p.percent = percent
		if p.accepted {
			p.send(map[string]any{"kind": "report", "percentage": percent, "message": fmt.Sprintf("%d of %d files", done, total)})
		}
	}
}

func (p *progress) end() {
	if p == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.ended = true
	if p.accepted {
		p.send(map[string]any{"kind": "end"})
	}
}

// showIndexing covers the first check of a header in a folder, which reads the #include lines of the
// whole project. It returns what ends the display.
func (s *server) showIndexing(st *state, doc *document) (finished func()) {
	p, root := &s.publisher, st.folderOf(doc.path)
	if analysis.IsShader(doc.path) || p.indexed[root] {
		return func() {}
	}
	p.indexed[root] = true
	return s.startProgress("Indexing shaders").end
}
