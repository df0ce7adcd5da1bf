package analysis

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"hlsl-lsp/analysis/explain"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// Call is the texture call under a cursor.
type Call struct {
	// Handle is the text that stands for the call: the method's name, a subscript's brackets, or a macro's name.
	Handle source.Span
	Plan   *Plan
	// Operations has two for a compound assignment. Only the first is sampled.
	Operations []*Operation
	// Needs and Stages cover all the operations.
	Needs  Needs
	Stages string
	// Expansion is the text of the macro use that produced the call, if one did.
	Expansion string
	// OtherInstances names the other template instances that hold the call.
	OtherInstances []string
}

// CallAt is the call whose handle holds an offset, or nil. sampling may be nil.
func (d *Document) CallAt(ctx context.Context, offset uint32, sampling *Sampling) *Call {
	return sampleAt(ctx, d, offset, sampling, func(u *unit.Unit, queue *sampleQueue) *Call {
		handle, all := operationsWithHandle(u, d.File, offset)
		if len(all) == 0 {
			return nil
		}
		first := all[0]
		ops := slices.DeleteFunc(slices.Clone(all), func(op *explain.Operation) bool { return op.Call != first.Call })
		call := &Call{Handle: handle, Plan: u.Plan}
		call.Operations = append(queue.describe(ops[:1]), describeOperations(ops[1:])...)
		if token := tokenOf(first.Call); token.FromMacro() && !token.FromArgument() {
			call.Expansion = syntax.Text(u.Source.ExpansionAt(d.File.ID, offset))
		}
		for _, op := range all {
			if name := op.Instance(); name != first.Instance() && !slices.Contains(call.OtherInstances, name) {
				call.OtherInstances = append(call.OtherInstances, name)
			}
		}
		if ops[len(ops)-1].Overload != nil {
			call.Needs = first.Needs()
			for _, op := range call.Operations[1:] {
				call.Needs.Add(op.Needs)
			}
			call.Stages = first.StagesText(&call.Needs)
		}
		return call
	})
}

func operationsWithHandle(u *unit.Unit, file *source.File, offset uint32) (handle source.Span, ops []*explain.Operation) {
	choose := func(calls []*types.TextureCall) (chosen []*types.TextureCall) {
		for _, call := range calls {
			if span, ok := handleOf(call, file, offset); ok {
				chosen, handle = append(chosen, call), span
			}
		}
		// Instances of a template share their tokens. A macro that holds several calls is left to the hover on macros.
		if slices.ContainsFunc(chosen, func(call *types.TextureCall) bool { return &call.Expr.Tokens[0] != &chosen[0].Expr.Tokens[0] }) {
			return nil
		}
		return chosen
	}
	ops = explain.Find(u, source.Span{File: file.ID, Start: offset, End: offset}, choose)
	return handle, ops
}

// handleOf is a call's handle, if an offset is on it. The rest of the call belongs to the hover on names.
func handleOf(call *types.TextureCall, file *source.File, offset uint32) (source.Span, bool) {
	holds := func(span source.Span) bool { return span.File == file.ID && span.Start <= offset && offset < span.End }
	token := tokenOf(call)
	span := token.Site()
	switch {
	case token.FromArgument():
		span, _ = token.Spelled()
	case token.FromMacro():
		if open := strings.IndexAny(file.Slice(span), "( \t\r\n"); open > 0 {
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
