package released

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/internal/lspclient"
)

type object = lspclient.Object

// editor has loose/editing.hlsl open.
type editor struct {
	*project
	client *lspclient.Client
	uri    string
}

func newEditor(t *testing.T, commandLine string, options object) *editor {
	e := &editor{project: newProject(t)}
	e.uri = lspclient.URI(filepath.Join(e.dir, "loose", "editing.hlsl"))
	var err error
	if e.client, err = lspclient.StartWith(e.command(commandLine), lspclient.URI(e.dir), options); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(e.client.Kill)
	e.must(e.client.Open(e.uri, e.read("loose/editing.hlsl")))
	return e
}

func (e *editor) must(err error) {
	e.t.Helper()
	if err != nil {
		e.t.Fatal(err)
	}
}

func (e *editor) call(method string, params object) string {
	e.t.Helper()
	answer, err := e.client.Call(method, params)
	e.must(err)
	return string(answer.Result)
}

// await waits for the notifications, in any order, each of which must hold the text that it is mapped to.
func (e *editor) await(wanted map[string]string) map[string]string {
	e.t.Helper()
	arrived := map[string]string{}
	_, err := e.client.Await("notifications", func(m lspclient.Message) bool {
		if text, ok := wanted[m.Method]; ok && strings.Contains(string(m.Params), text) {
			arrived[m.Method] = string(m.Params)
		}
		return len(arrived) == len(wanted)
	})
	e.must(err)
	return arrived
}

// at has what any request needs about the first place where a text stands, with more members as pairs.
func (e *editor) at(text string, more ...any) object {
	before, _, _ := strings.Cut(e.read("loose/editing.hlsl"), text)
	line, column := strings.Count(before, "\n"), len(before)-strings.LastIndex(before, "\n")-1
	params := lspclient.At(e.uri, line, column)
	params["range"] = object{"start": params["position"], "end": object{"line": line, "character": column + len(text)}}
	for pair := range slices.Chunk(more, 2) {
		params[pair[0].(string)] = pair[1]
	}
	return params
}

const sampleCall = "Sample(smooth, uv)"

func TestStandardRequests(t *testing.T) {
	// Formatting is offered only where a formatter is installed. It is not run here, so any program will do.
	e := newEditor(t, "", object{"clangFormat": object{"path": binary}})
	wantFields(t, "initialize", string(e.client.Initialized))
	for _, c := range []struct {
		method string
		params object
		want   string
	}{
		{"hover", e.at(sampleCall), "Texture2D"},
		{"codeAction", e.at(sampleCall, "context", object{"diagnostics": []any{}}), "SampleLevel"},
		{"completion", e.at(sampleCall), "GatherRed"},
		{"signatureHelp", e.at("smooth, uv"), "SamplerState"},
		{"definition", e.at("paper"), "header.hlsli"},
		{"declaration", e.at("paper"), "header.hlsli"},
		{"references", e.at("paper", "context", object{"includeDeclaration": true}), "header.hlsli"},
		{"documentHighlight", e.at("paper"), `"line":6`},
		{"prepareRename", e.at("tap"), `"line":1`},
		{"rename", e.at("tap", "newName", "fetch"), `"newText":"fetch"`},
		{"documentSymbol", e.at(""), `"tap"`},
		{"documentLink", e.at(""), "header.hlsli"},
		{"semanticTokens/full", e.at(""), `"data"`},
		{"semanticTokens/range", e.at("tap"), `"data"`},
		{"inlayHint", e.at("SampleLevel(smooth, at, 0)"), `"label"`},
		{"foldingRange", e.at(""), `"startLine"`},
		{"selectionRange", e.at("", "positions", []any{e.at("tap")["position"]}), `"parent"`},
	} {
		wantText(t, c.method+" "+e.call("textDocument/"+c.method, c.params), c.want)
	}
	wantText(t, e.call("workspace/symbol", object{"query": "Look"}), "header.hlsli")

	var items []json.RawMessage
	decode(t, e.call("textDocument/prepareCallHierarchy", e.at("tap")), &items)
	wantText(t, e.call("callHierarchy/incomingCalls", object{"item": items[0]}), `"main"`)
	decode(t, e.call("textDocument/prepareCallHierarchy", e.at("main")), &items)
	wantText(t, e.call("callHierarchy/outgoingCalls", object{"item": items[0]}), `"tap"`)

	e.must(e.client.Replace(e.uri, 2, 6, 9, 16, "look.tint"))
	wantText(t, e.call("textDocument/typeDefinition", lspclient.At(e.uri, 6, 10)), "header.hlsli")
	e.must(e.client.Stop())
}

func TestNotifications(t *testing.T) {
	e := newEditor(t, "serve --stdio", object{"client": object{"inactiveRegions": true}})
	const diagnostics = "textDocument/publishDiagnostics"
	for method, params := range e.await(map[string]string{
		diagnostics: "derivatives-unavailable", "hlsl-lsp/targetChanged": "", "hlsl-lsp/inactiveRegions": "",
	}) {
		wantFields(t, method, params)
	}

	e.write("loose/header.hlsli", "Texture3D paper; SamplerState smooth;")
	change := object{"uri": strings.Replace(e.uri, "editing.hlsl", "header.hlsli", 1), "type": 2}
	e.must(e.client.Notify("workspace/didChangeWatchedFiles", object{"changes": []any{change}}))
	e.await(map[string]string{diagnostics: "no-matching-overload"})

	e.must(cmp.Or(
		e.client.Notify("$/cancelRequest", object{"id": 1}),
		e.client.Notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": []any{}, "removed": []any{}}}),
		e.client.Notify("textDocument/didSave", e.at("")),
		e.client.Notify("textDocument/didClose", e.at(""))))
	e.await(map[string]string{diagnostics: `"diagnostics":[]`})
}

func TestTargets(t *testing.T) {
	e := newEditor(t, "serve", nil)
	inferred := e.call("hlsl-lsp/target", e.at(""))
	wantText(t, inferred, `"origin":"inferred"`, `"stage":"vertex"`, `"backend":"dxil"`)
	pick := object{"uri": e.uri, "stage": "pixel", "model": "6.6", "backend": "spirv", "variant": "", "includer": ""}
	e.call("workspace/executeCommand", object{"command": "hlsl-lsp.setTarget", "arguments": []any{pick}})
	picked := e.call("hlsl-lsp/target", e.at(""))
	wantText(t, picked, `"profile":"ps_6_6"`, `"backend":"spirv"`)

	answers := []string{inferred, picked}
	for name, want := range map[string]string{
		"shaders/blurCS.hlsl": `"origin":"configuration"`, "shaders/varied.hlsl": `"origin":"comment"`,
		"loose/header.hlsli": "editing.hlsl",
	} {
		uri := lspclient.URI(filepath.Join(e.dir, name))
		e.must(e.client.Open(uri, e.read(name)))
		answers = append(answers, e.call("hlsl-lsp/target", lspclient.At(uri, 0, 0)))
		wantText(t, answers[len(answers)-1], want)
	}
	wantFields(t, "hlsl-lsp/target", answers...)
}

func TestViews(t *testing.T) {
	e := newEditor(t, "serve", object{"trusted": false, "client": object{"images": true, "commandLinks": true, "views": true}})
	wantText(t, e.call("textDocument/hover", e.at("SampleLevel")),
		"data:image/png", "command:hlsl-lsp.view.listing", "command:hlsl-lsp.view.sampler")
	var listings []string
	for kind, want := range map[string]string{"": "dx.op", "dxil": "dx.op", "spirv": "OpImage", "dxbc": "sample", "fixes": "sampleLevel"} {
		listings = append(listings, e.call("hlsl-lsp/listing", e.at(sampleCall, "kind", kind)))
		wantText(t, listings[len(listings)-1], want)
	}
	wantFields(t, "hlsl-lsp/listing", listings...)
	if _, err := e.client.Call("hlsl-lsp/listing", e.at(sampleCall, "kind", "dxc")); err == nil || !strings.Contains(err.Error(), "trust") {
		t.Errorf("DXC's listing in a workspace that is not trusted gives %v", err)
	}

	thumbnails := object{"side": 8, "mips": []int{0}, "layer": 0, "face": 0, "z": 0, "sample": 0}
	sampled := e.call("hlsl-lsp/sample", e.at("SampleLevel",
		"arguments", object{"location": []float64{0.5, 0.25}}, "sampler", object{"min": "point"}, "picture", true, "thumbnails",
		thumbnails))
	wantText(t, sampled, `"source":"override"`)
	wantFields(t, "hlsl-lsp/sample", sampled)

	e.must(e.client.Request("workspace/executeCommand", object{"command": "hlsl-lsp.showListing", "arguments": []any{e.at("SampleLevel")}}))
	e.await(map[string]string{"window/showMessage": "dx.op"})
}

func TestSettings(t *testing.T) {
	e := newEditor(t, "serve", object{"hlsl-lsp": object{"flags": []string{"-T", "ps_6_1"}}})
	wantText(t, e.call("hlsl-lsp/target", e.at("")), `"profile":"ps_6_1"`, `"origin":"flags"`)
	set := func(settings object) {
		e.must(e.client.Notify("workspace/didChangeConfiguration", object{"settings": object{"hlsl-lsp": settings}}))
	}
	hover := func() string { return e.call("textDocument/hover", e.at("SampleLevel")) }

	set(object{"hover": object{"previews": "both", "sampler": true}})
	wantText(t, hover(), "dx.op", "OpImage", "```text")
	set(object{"hover": object{"previews": "current"}})
	wantNoText(t, hover(), "OpImage")
	set(object{"hover": object{"previews": "none", "sampler": false}, "inlayHints": false})
	wantNoText(t, hover(), "dx.op", "```text")
	wantNoText(t, e.call("textDocument/inlayHint", e.at("SampleLevel(smooth, at, 0)")), `"label"`)

	set(object{"dxc": object{"path": "absent-compiler", "checkOnSave": true}, "clangFormat": object{"path": "absent-formatter"}})
	e.must(e.client.Notify("textDocument/didSave", e.at("")))
	e.await(map[string]string{"window/showMessage": "absent-compiler"})
	for _, method := range []string{"textDocument/formatting", "textDocument/rangeFormatting"} {
		_, err := e.client.Call(method, e.at("tap", "options", object{"tabSize": 2, "insertSpaces": true}))
		if err == nil || !strings.Contains(err.Error(), "absent-formatter") {
			t.Errorf("%s with no such formatter gives %v", method, err)
		}
	}
}
