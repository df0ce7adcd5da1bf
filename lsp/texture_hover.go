package lsp

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis/emit"
	"hlsl-lsp/analysis/explain"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/probe"
	"hlsl-lsp/analysis/sampler/picture"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// Bounds on a hover's parts, so that one shader cannot fill the screen.
const (
	maxHoverVerdicts  = 4
	maxHoverExpansion = 300
)

// callHover writes the hover on one texture operation.
type callHover struct {
	markup
	r  *request
	at *cursor
}

func (t *textureTools) hover(r *request, at *cursor) *protocol.Hover {
	var handle source.Span
	ops := explain.Find(at.unit, source.Span{File: at.doc.file.ID, Start: at.offset, End: at.offset}, func(calls []*types.TextureCall) (chosen []*types.TextureCall) {
		for _, call := range calls {
			if span, ok := handleOf(call, at); ok {
				chosen, handle = append(chosen, call), span
			}
		}
		// Instances of a template share their tokens. A macro that holds several calls is left to the hover on macros.
		if slices.ContainsFunc(chosen, func(call *types.TextureCall) bool { return &call.Expr.Tokens[0] != &chosen[0].Expr.Tokens[0] }) {
			return nil
		}
		return chosen
	})
	if len(ops) == 0 {
		return nil
	}
	h := &callHover{markup{markdown: r.server.client.markdown()}, r, at}
	h.write(ops, t)
	return &protocol.Hover{Contents: h.content(), Range: new(r.server.client.encoding.rangeOf(at.doc.file, handle))}
}

// handleOf is the text that stands for a call, if the cursor is on it: the method's name, a subscript's
// brackets, or the name of the macro that produced either. The rest belongs to the hover on names.
func handleOf(call *types.TextureCall, at *cursor) (source.Span, bool) {
	holds := func(span source.Span) bool {
		return span.File == at.doc.file.ID && span.Start <= at.offset && at.offset < span.End
	}
	token := tokenOf(call)
	span := token.Site()
	switch {
	case token.FromArgument():
		span, _ = token.Spelled()
	case token.FromMacro():
		if open := strings.IndexAny(at.doc.file.Slice(span), "( \t\r\n"); open > 0 {
			span.End = span.Start + uint32(open)
		}
	case call.Name == nil:
		span.Start = call.Receiver.Span().End
		return span, holds(span) && !slices.ContainsFunc(call.Args, func(arg *types.Expr) bool { return holds(arg.Span()) })
	}
	return span, holds(span)
}

// tokenOf is a method's name, or the end of a subscript.
func tokenOf(call *types.TextureCall) *preprocess.Token {
	return cmp.Or(call.Name, &call.Expr.Tokens[len(call.Expr.Tokens)-1])
}

func (h *callHover) write(all []*explain.Operation, t *textureTools) {
	first := all[0]
	ops := slices.DeleteFunc(slices.Clone(all), func(op *explain.Operation) bool { return op.Call != first.Call })
	var signatures []string
	for _, op := range ops {
		signatures = append(signatures, op.Signature())
	}
	if last := ops[len(ops)-1]; last.Overload == nil {
		h.line("No preview", sentence(last.Unresolved))
		if last.Signature() != "" {
			h.text("The closest form is:")
			h.code(last.Signature())
		}
		h.expansion(first)
		return
	}
	h.code(strings.Join(signatures, "\n"))
	h.expansion(first)
	h.needs(ops)
	h.instances(all)
	sample, err := (*probe.Probe)(nil), probe.ErrNotSampled
	if h.r.settings.Hover.Sampler {
		if sample, err = probe.Run(first, &t.files, probe.Overrides{}); err == nil {
			h.sample(sample)
		} else if err != probe.ErrNotSampled {
			h.line("No result", sentence(err.Error()))
		}
	}
	h.previews(ops)
	h.parameters(ops[len(ops)-1])
	h.links(first, err == nil)
}

func sentence(clause string) string { return strings.TrimSuffix(clause, ".") + "." }

func (h *callHover) escape(text string) string {
	if text = strings.NewReplacer("\n", " ", "\r", " ").Replace(text); h.markdown {
		return escapeMarkdown(text)
	}
	return text
}

// labelled writes a label and its text for one line.
func (h *callHover) labelled(label, text string) string {
	if h.markdown {
		return strings.TrimSpace("**" + label + ":** " + h.escape(text))
	}
	return strings.TrimSpace(label + ": " + h.escape(text))
}

func (h *callHover) line(label, text string) { h.lines(h.labelled(label, text)) }

// lines adds a paragraph of lines that are already escaped.
func (h *callHover) lines(lines ...string) {
	separator := "\n"
	if h.markdown {
		separator = "  \n"
	}
	if len(lines) > 0 {
		h.blocks = append(h.blocks, strings.Join(lines, separator))
	}
}

// listing adds fixed-width text of our own making, which holds no backtick.
func (h *callHover) listing(language, text string) {
	if h.markdown {
		text = "```" + language + "\n" + text + "\n```"
	}
	h.blocks = append(h.blocks, text)
}

func (h *callHover) expansion(op *explain.Operation) {
	if token := tokenOf(op.Call); !token.FromMacro() || token.FromArgument() {
		return
	}
	text := syntax.Text(h.at.unit.Source.ExpansionAt(h.at.doc.file.ID, h.at.offset))
	if len(text) > maxHoverExpansion {
		text = strings.ToValidUTF8(text[:maxHoverExpansion], "") + "…"
	}
	if text != "" {
		h.code("// Expands to\n" + text)
	}
}

func (h *callHover) needs(ops []*explain.Operation) {
	needs := ops[0].Needs()
	for _, op := range ops[1:] {
		needs.Add(op.Needs())
	}
	var unmet, met []string
	for _, verdict := range needs.Verdicts {
		who := verdict.Profile()
		if verdict.Entry != nil {
			who = fmt.Sprintf("%s (%s)", verdict.Entry.Name, who)
		}
		if verdict.Unmet == nil {
			met = append(met, who)
		} else {
			unmet = append(unmet, h.labelled("Not available", "in "+who+", "+sentence(strings.Join(verdict.Unmet, "; "))))
		}
	}
	lines := unmet[:min(len(unmet), maxHoverVerdicts)]
	text := fmt.Sprintf("model %s, %s.", needs.MinModel, ops[0].StagesText(&needs))
	if met != nil {
		text += " Met by " + some(met) + "."
	}
	lines = append(lines, h.labelled("Needs", text))
	for _, feature := range needs.Features {
		lines = append(lines, h.labelled("Device feature", fmt.Sprintf("%s (flag bit %d; test %s of %s)", feature.Name, feature.Bit, feature.Field, feature.Query)))
	}
	if ops[0].Compiler() == explain.SPIRV && len(needs.Requires) > 0 {
		lines = append(lines, h.labelled("Capabilities", strings.Join(needs.Requires, ", ")))
	}
	if inferred := h.inferred(ops[0]); inferred != "" {
		lines = append(lines, h.labelled("Target", inferred))
	}
	h.lines(lines...)
}

func some(names []string) string {
	if len(names) > maxHoverVerdicts {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:maxHoverVerdicts], ", "), len(names)-maxHoverVerdicts)
	}
	return strings.Join(names, ", ")
}

// inferred says what nobody stated about the target, and what it was taken from.
func (h *callHover) inferred(op *explain.Operation) string {
	var clauses []string
	plan, picked := h.at.unit.Plan, h.at.doc.pick
	for _, entry := range op.Entries[:min(len(op.Entries), maxHoverVerdicts)] {
		if entry.Reason != "" && picked.Stage == "" {
			clauses = append(clauses, fmt.Sprintf("%s is taken to be a %s shader from %s", entry.Function.Name(), entry.Stage, entry.Reason))
		}
	}
	if len(op.Entries) == 0 {
		clauses = append(clauses, "no entry point reaches this, so its stage is not judged")
	}
	if !plan.Stated() && picked.Model == "" && op.Lowered.Target.Model == target.Newest {
		clauses = append(clauses, "the newest model is assumed")
	}
	if plan.Engine != "" {
		clauses = append(clauses, plan.Engine+"'s conventions are assumed")
	}
	if plan.Main != plan.Focus {
		clauses = append(clauses, "read as part of "+filepath.Base(plan.Main.Path))
	}
	if clauses == nil {
		return ""
	}
	return sentence(strings.Join(clauses, "; "))
}

func (h *callHover) instances(ops []*explain.Operation) {
	var others []string
	for _, op := range ops {
		if name := op.Instance(); name != ops[0].Instance() && !slices.Contains(others, name) {
			others = append(others, name)
		}
	}
	if others != nil {
		h.text(fmt.Sprintf("This is %s. Also instantiated as %s.", ops[0].Instance(), some(others)))
	}
}

func pngURI(data []byte) string {
	return "data:image/png;base64," + base64.StdEncoding.EncodeToString(data)
}

func (h *callHover) sample(sample *probe.Probe) {
	h.line("Result", strings.TrimSuffix(sample.ValueText()+" · "+sample.TraceText(), " · "))
	if h.markdown && h.r.server.client.Images {
		if drawn := picture.PNG(sample.Result); drawn != nil {
			h.lines("![The texels read, with their weights](" + pngURI(drawn) + ")")
		}
	} else if grid := picture.Text(sample.Result); grid != "" {
		h.listing("text", strings.TrimRight(grid, "\n"))
	}
	var lines, given, assumed []string
	for _, problem := range sample.Problems {
		lines = append(lines, h.labelled("Problem", sentence(problem)))
	}
	for _, input := range sample.Inputs() {
		if input.Assumed {
			assumed = append(assumed, input.String())
		} else {
			given = append(given, input.String())
		}
	}
	if given != nil {
		lines = append(lines, h.labelled("Given", strings.Join(given, " · ")))
	}
	if assumed != nil {
		lines = append(lines, h.labelled("Assumed", strings.Join(assumed, " · ")))
	}
	for _, note := range sample.Result.Notes {
		lines = append(lines, h.escape(note))
	}
	h.lines(lines...)
}

func (h *callHover) previews(ops []*explain.Operation) {
	own, other := ops[0].Compiler(), explain.SPIRV
	if own == explain.SPIRV {
		other = explain.DXIL
	}
	switch h.r.settings.Hover.Previews {
	case "current":
		h.preview(ops, own, true)
	case "both":
		if h.preview(ops, own, true); !ops[0].Call.Atomic {
			h.preview(ops, other, false)
		}
	}
}

// preview writes the instructions for one compiler. Only the target's own have their operands labelled, and notes.
func (h *callHover) preview(ops []*explain.Operation, compiler explain.Compiler, own bool) {
	var code, notes, requires []string
	for _, op := range ops {
		preview, err := op.Preview(compiler)
		if err != nil {
			h.line("No "+compiler.String(), sentence(err.Error()))
			return
		}
		if code, requires = append(code, preview.Brief), append(requires, preview.Requires...); !own {
			continue
		}
		code = append(code, compiler.Comment()+operandLabels(preview.Operands))
		for _, note := range slices.Concat(op.Notes, preview.Notes) {
			if note = h.escape(note); !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	remark := ""
	if slices.Sort(requires); !own && requires != nil {
		remark = "needs " + strings.Join(slices.Compact(requires), ", ")
	}
	h.line(compiler.String()+" preview", remark)
	h.listing(compiler.Key(), strings.Join(code, "\n"))
	h.lines(notes...)
}

func operandLabels(operands []emit.Labelled) string {
	var parts []string
	for _, operand := range operands {
		if operand.Label != "opcode" {
			parts = append(parts, operand.Label+": "+operand.Value)
		}
	}
	return strings.Join(parts, " | ")
}

// parameters writes the catalog's documentation, which is Markdown of our own.
func (h *callHover) parameters(op *explain.Operation) {
	text := op.Overload.Method.Doc + "\n"
	for _, param := range op.Overload.Params {
		text += "\n- `" + param.Name + "`: " + param.Doc
	}
	if !h.markdown {
		text = strings.ReplaceAll(text, "`", "")
	}
	h.lines(strings.TrimSpace(text))
}

func (h *callHover) links(op *explain.Operation, sampled bool) {
	client := &h.r.server.client
	if !h.markdown || !client.CommandLinks || op.Call.Atomic {
		return
	}
	var commands []protocol.Command
	if sampled && client.Views && client.Images {
		commands = append(commands, commandAt(h.r, h.at, "Sampler panel", samplerViewCommand, ""))
	}
	for _, compiler := range explain.Compilers() {
		if compiler != explain.DXBC || op.Compiler() == explain.DXBC {
			commands = append(commands, listingCommand(h.r, h.at, "Show "+compiler.String(), compiler.Key()))
		}
	}
	links := make([]string, len(commands))
	for i, command := range commands {
		arguments := strings.ReplaceAll(url.QueryEscape("["+string(command.Arguments[0])+"]"), "+", "%20")
		links[i] = fmt.Sprintf("[%s](command:%s?%s)", command.Title, command.Command, arguments)
	}
	h.lines(strings.Join(links, " · "))
}
