package main

import (
	"encoding/json"
	"io"
	"slices"

	"hlsl-lsp/analysis"
	"hlsl-lsp/internal/report"
)

type operationJSON struct {
	report.Place
	Object     string        `json:"object"`
	Method     string        `json:"method"`
	Signature  string        `json:"signature"`
	Instance   string        `json:"instance,omitempty"`
	Unresolved string        `json:"unresolved,omitempty"`
	Stages     []string      `json:"stages,omitempty"`
	MinModel   string        `json:"minModel,omitempty"`
	Targets    []verdictJSON `json:"targets,omitempty"`
	Removed    bool          `json:"removed,omitempty"`
	DXIL       *previewJSON  `json:"dxil,omitempty"`
	SPIRV      *previewJSON  `json:"spirv,omitempty"`
	DXBC       *previewJSON  `json:"dxbc,omitempty"`
	// NoPreview says, for each compiler that is left out, why.
	NoPreview map[string]string `json:"noPreview,omitempty"`
	Sample    json.RawMessage   `json:"sample,omitempty"`
}

type verdictJSON struct {
	Entry string   `json:"entry,omitempty"`
	Stage string   `json:"stage,omitempty"`
	Model string   `json:"model"`
	Unmet []string `json:"unmet"`
}

type previewJSON struct {
	Ops      []string `json:"ops"`
	Text     string   `json:"text"`
	Requires []string `json:"requires"`
	Notes    []string `json:"notes"`
}

type entryJSON struct {
	Name         string   `json:"name"`
	Stage        string   `json:"stage,omitempty"`
	InferredFrom string   `json:"inferredFrom,omitempty"`
	Model        string   `json:"model"`
	Output       string   `json:"output"`
	Calls        []int    `json:"calls"`
	MinModel     string   `json:"minModel"`
	Requires     []string `json:"requires"`
}

func (e *explanation) writeJSON(w io.Writer) error {
	calls, entries := []operationJSON{}, []entryJSON{}
	for _, op := range e.Operations {
		calls = append(calls, e.operationJSON(op))
	}
	for _, summary := range e.Entries {
		entry := summary.Entry
		entries = append(entries, entryJSON{
			Name: entry.Name, Stage: entry.StageName(), InferredFrom: entry.Reason, Model: entry.Model.String(),
			Output: summary.Compiler.Key(), Calls: summary.Operations, MinModel: summary.MinModel.String(), Requires: summary.Requires,
		})
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(struct {
		Calls   []operationJSON `json:"calls"`
		Entries []entryJSON     `json:"entryPoints"`
	}{calls, entries})
}

func (e *explanation) operationJSON(op *analysis.Operation) operationJSON {
	out := operationJSON{Place: report.PlaceOf(e.view, e.dir, op.Span), Object: op.Object, Method: op.Method,
		Signature: op.Signature, Instance: op.Instance, Unresolved: op.Unresolved, Removed: op.Removed, NoPreview: map[string]string{}}
	if op.Overload == nil {
		return out
	}
	needs := op.Needs
	out.MinModel = needs.MinModel.String()
	for _, stage := range needs.Stages {
		out.Stages = append(out.Stages, stage.String())
	}
	for _, verdict := range needs.Verdicts {
		described := verdictJSON{Model: verdict.Model.String(), Unmet: append([]string{}, verdict.Unmet...)}
		if verdict.Entry != nil {
			described.Entry, described.Stage = verdict.Entry.Name, verdict.Entry.StageName()
		}
		out.Targets = append(out.Targets, described)
	}
	previewFor := func(compiler analysis.Compiler) *previewJSON {
		preview := op.Previews[compiler]
		if preview.Preview == nil {
			out.NoPreview[compiler.Key()] = preview.WhyNot
			return nil
		}
		return &previewJSON{preview.Ops, preview.Text, preview.Requires, append([]string{}, slices.Concat(op.Notes, preview.Notes)...)}
	}
	out.DXIL, out.SPIRV, out.DXBC = previewFor(analysis.DXIL), previewFor(analysis.SPIRV), previewFor(analysis.DXBC)
	if op.Sample != nil {
		out.Sample = op.Sample.JSON
	}
	return out
}
