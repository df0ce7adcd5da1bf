package lsp

import (
	"time"

	"go.lsp.dev/jsonrpc2"
)

// document finds an open document, or else reads the file for this request alone.
func (r *request) document(uri string) (*document, error) {
	doc, err := r.state.document(uri)
	path, isFile := filePath(uri)
	if err == nil || !isFile {
		return doc, err
	}
	if r.unopened != nil && r.unopened.uri == uri {
		return r.unopened, nil
	}
	file, err := r.snapshot.Read(path)
	if err != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
	}
	r.unopened = &document{uri: uri, path: path, text: file.Text, file: file}
	if !isConfiguration(path) {
		r.unopened.reading = newReading(r.ctx, r.state, r.unopened)
	}
	return r.unopened, nil
}

// rereadIfUnopened comes before a request. A file that is not open may have changed without a word from the client.
func (s *server) rereadIfUnopened(data []byte) {
	var params documentParams
	_ = decode(data, &params) // The handler reports it.
	st := s.state.Load()
	path, isFile := filePath(params.TextDocument.URI)
	if isFile && st.documents[pathKey(path)] == nil && differsOnDisk(st, path, time.Time{}) {
		s.reread([]string{path})
	}
}
