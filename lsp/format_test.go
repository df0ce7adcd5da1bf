//go:build tools

package lsp

import (
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

func (e *editor) format(name string, lines *protocol.Range) string {
	e.t.Helper()
	method, params := "textDocument/formatting", e.document(name)
	if params["options"] = (object{"tabSize": 3, "insertSpaces": true}); lines != nil {
		method, params["range"] = "textDocument/rangeFormatting", lines
	}
	var edits []testTextEdit
	e.call(method, params, &edits)
	e.applyTo(name, edits)
	return e.file(name).Text
}

func TestFormattingWithClangFormat(t *testing.T) {
	const messy = "#include \"b.h\"\n#include \"a.h\"\n/* é */ float  a=1;\nfloat f(){if(a>0)a=2;\nreturn   a;}\n"
	e := start(t, setup{files: map[string]string{"styled/.clang-format": "BasedOnStyle: LLVM\nIndentWidth: 8\n"}})
	if e.server.Capabilities["documentFormattingProvider"] != true {
		t.Fatal("clang-format is not on PATH")
	}
	e.openText("styled/a.hlsl", messy)
	want := "#include \"b.h\"\n#include \"a.h\"\n/* é */ float a = 1;\nfloat f() {\n        if (a > 0)\n                a = 2;\n" +
		"        return a;\n}\n"
	if got := e.format("styled/a.hlsl", nil); got != want {
		t.Errorf("got:\n%s", got)
	}
	e.openText("a.hlsl", strings.ReplaceAll(messy, "\n", "\r\n"))
	line := &protocol.Range{Start: protocol.Position{Line: 2}, End: protocol.Position{Line: 3}}
	if got := e.format("a.hlsl", line); !strings.Contains(got, "float a = 1;\r\nfloat f(){") {
		t.Errorf("one line formatted gives %q", got)
	}
	if got := e.format("a.hlsl", nil); !strings.Contains(got, "\r\n   return a;\r\n") {
		t.Errorf("with the editor's indentation, got %q", got)
	}
}

func TestFormattingIsRegisteredAsTheSettingChanges(t *testing.T) {
	e := start(t, setup{capabilities: `{"textDocument": {"formatting": {"dynamicRegistration": true}}}`})
	e.expect("client/registerCapability", "textDocument/formatting")
	e.notify("workspace/didChangeConfiguration", object{"settings": object{"clangFormat": object{"path": e.path("absent")}}})
	e.expect("client/unregisterCapability", "textDocument/formatting")
}

func TestBadStyleFileIsNamed(t *testing.T) {
	e := start(t, setup{files: map[string]string{".clang-format": "IndentWidth: wide\n"}})
	e.openText("a.hlsl", "float  a;")
	if err := e.try("textDocument/formatting", e.document("a.hlsl"), nil); err == nil || !strings.Contains(err.Message, ".clang-format") {
		t.Errorf("got %v", err)
	}
}
