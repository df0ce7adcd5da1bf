package main

import (
	"encoding/json"
	"io"
	"slices"

	"hlsl-lsp/analysis/explain"
	"hlsl-lsp/analysis/probe"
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
	Sample    *probe.Probe      `json:"sample,omitempty"`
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
	index := map[*explain.Operation]int{}
	for i, op := range e.Operations {
		calls, index[op] = append(calls, e.operationJSON(op)), i
	}
	for _, summary := range e.Entries {
		entry := summary.Entry
		described := entryJSON{Name: entry.Name, Stage: entry.StageName(), InferredFrom: entry.Reason, Model: entry.Model.String(),
			Output: summary.Compiler.Key(), Calls: []int{}, MinModel: summary.MinModel.String(), Requires: summary.Requires}
		for _, op := range summary.Operations {
			described.Calls = append(described.Calls, index[op])
		}
		entries = append(entries, described)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(struct {
		Calls   []operationJSON `json:"calls"`
		Entries []entryJSON     `json:"entryPoints"`
	}{calls, entries})
}

func (e *explanation) operationJSON(op *explain.Operation) operationJSON {
	out := operationJSON{Place: report.PlaceOf(e.view, e.dir, op.Span), Object: op.Call.Object.Name, Method: op.Method(),
		Signature: op.Signature(), Instance: op.Instance(), Unresolved: op.Unresolved, Removed: op.Removed, NoPreview: map[string]string{}}
	if op.Overload == nil {
		return out
	}
	needs := op.Needs()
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
	for compiler, field := range map[explain.Compiler]**previewJSON{explain.DXIL: &out.DXIL, explain.SPIRV: &out.SPIRV, explain.DXBC: &out.DXBC} {
		if preview, err := op.Preview(compiler); err != nil {
			out.NoPreview[compiler.Key()] = explain.Clause(err)
		} else {
			*field = &previewJSON{preview.Ops, preview.Text, preview.Requires, append([]string{}, slices.Concat(op.Notes, preview.Notes)...)}
		}
	}
	out.Sample, _ = probe.Run(op, &e.files, probe.Overrides{}) // What the sampler cannot run has no sample.
	return out
}
