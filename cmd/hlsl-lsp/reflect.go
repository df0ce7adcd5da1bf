package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"hlsl-lsp/analysis"
	"hlsl-lsp/internal/report"
)

func reflectCommand() *command {
	return &command{
		name:          "reflect",
		operands:      "FILE",
		summary:       "list each entry point's resources, layouts and signatures",
		compilerFlags: true,
		details: "Lists the resources that an entry point uses with the registers that the compiler gives them, where values lie in\n" +
			"its buffers, its packed inputs and outputs, and its root signature. No compiler runs, and the shader is not checked.",
		options: []option{{name: "format", choices: []string{"text", "json"}, help: "how interfaces are written"}, stdinOption},
		run:     runReflect,
	}
}

func runReflect(ctx context.Context, call *invocation) (int, error) {
	if len(call.operands) != 1 {
		return 0, errors.New("reflect takes one file, as in 'hlsl-lsp reflect -T ps_6_0 water.hlsl'")
	}
	w, paths, err := call.open(call.operands)
	if err != nil {
		return 0, err
	}
	if len(paths) != 1 {
		return 0, fmt.Errorf("reflect takes one file, and %s matches %d", call.operands[0], len(paths))
	}
	r, err := w.Snapshot().Reflect(ctx, paths[0], call.flags)
	if err != nil {
		return 0, err
	}
	if len(r.Entries) == 0 {
		return 0, fmt.Errorf("found no entry point in %s; name one with -T and -E, as in -T ps_6_0 -E main", paths[0])
	}
	if r.Incomplete {
		call.printFailure(fmt.Errorf("%s could not be read in full, so parts may be missing; 'hlsl-lsp check' says why", paths[0]))
	}
	if call.value("format") == "json" {
		encoder := json.NewEncoder(call.out)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return exitClean, encoder.Encode(map[string]any{"entries": r.Entries})
	}
	var texts []string
	for _, entry := range r.Entries {
		texts = append(texts, interfaceText(entry))
	}
	_, err = io.WriteString(call.out, strings.Join(texts, "\n"))
	return exitClean, err
}

func interfaceText(entry *analysis.EntryInterface) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s", report.Harmless(entry.Name), cmp.Or(entry.Stage, "exported"))
	if t := entry.Threads; t != nil {
		fmt.Fprintf(&text, ", %d x %d x %d threads", t[0], t[1], t[2])
	}
	text.WriteString("\n")
	writeTable(&text, "Resources", resourceRows(entry.Resources))
	for _, r := range entry.Resources {
		if r.Members != nil {
			writeTable(&text, "Layout of "+r.Name, append([][]string{{"offset", "size", "member"}}, memberRows(r.Members, "")...))
		}
	}
	writeTable(&text, "Inputs", parameterRows(entry.Inputs))
	writeTable(&text, "Outputs", parameterRows(entry.Outputs))
	writeTable(&text, "Patch constants", parameterRows(entry.PatchConstants))
	writeTable(&text, "Primitives", parameterRows(entry.Primitives))
	writeTable(&text, "Root signature", rootRows(entry.RootSignature))
	for _, note := range entry.Notes {
		fmt.Fprintf(&text, "  Note: %s\n", report.Harmless(note))
	}
	return text.String()
}

func writeTable(text *strings.Builder, title string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	var aligned strings.Builder
	table := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	_ = table.Flush() // A Builder does not fail.
	fmt.Fprintf(text, "  %s\n", report.Harmless(title))
	for line := range strings.Lines(aligned.String()) {
		fmt.Fprintf(text, "    %s\n", report.Harmless(strings.TrimRight(line, " \n")))
	}
}

// registersText writes "t3-t5 space1". A count of 0 has no end.
func registersText[N int | int64](class string, first, count, space N) string {
	text := fmt.Sprintf("%s%d", class, first)
	if count == 0 {
		text += "-"
	} else if count > 1 {
		text += fmt.Sprintf("-%s%d", class, first+count-1)
	}
	if space != 0 {
		text += fmt.Sprintf(" space%d", space)
	}
	return text
}

func resourceRows(resources []analysis.ResourceBinding) (rows [][]string) {
	for _, r := range resources {
		place := r.Class + "?"
		if r.Register != nil {
			place = registersText(r.Class, *r.Register, r.Count, r.Space)
		}
		var details []string
		if r.Size != nil {
			details = append(details, fmt.Sprintf("%d bytes", *r.Size))
		}
		if r.Stride > 0 {
			details = append(details, fmt.Sprintf("stride %d", r.Stride))
		}
		if r.Binding != nil {
			details = append(details, fmt.Sprintf("set %d, binding %d", *r.Set, *r.Binding))
		}
		if r.Assigned {
			details = append(details, "register assigned")
		}
		rows = append(rows, []string{place, r.Name, r.Type, strings.Join(details, ", ")})
	}
	return rows
}

func memberRows(members []analysis.BufferMember, indent string) (rows [][]string) {
	for _, m := range members {
		declaration := indent + strings.TrimSpace(m.Order+" "+m.Type) + " " + m.Name
		if m.Stride > 0 {
			declaration += fmt.Sprintf(", stride %d", m.Stride)
		}
		if m.Bits != nil {
			declaration += fmt.Sprintf(", bits %d to %d", m.Bits[0], m.Bits[0]+m.Bits[1]-1)
		}
		rows = append(rows, []string{fmt.Sprintf("%6d", m.Offset), fmt.Sprintf("%4d", m.Size), declaration})
		rows = append(rows, memberRows(m.Members, indent+"  ")...)
	}
	return rows
}

func parameterRows(parameters []analysis.SignatureParameter) (rows [][]string) {
	for _, p := range parameters {
		place, stream := "-", ""
		if p.Register != nil {
			place = fmt.Sprintf("%d.%s", *p.Register, p.Mask)
		}
		if p.Stream > 0 {
			stream = fmt.Sprintf(", stream %d", p.Stream)
		}
		rows = append(rows, []string{place, fmt.Sprintf("%s%d", cmp.Or(p.Semantic, "?"), p.Index), strings.TrimSpace(p.Type+" "+p.Name) + stream})
	}
	return rows
}

func rootRows(ranges []analysis.RootRange) (rows [][]string) {
	for _, r := range ranges {
		var settings []string
		for _, name := range slices.Sorted(maps.Keys(r.State)) {
			settings = append(settings, name+"="+r.State[name])
		}
		rows = append(rows, []string{registersText(r.Class, r.Register, r.Count, r.Space), r.Kind, r.Visibility, strings.Join(settings, " ")})
	}
	return rows
}
