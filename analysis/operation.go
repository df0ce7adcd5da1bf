package analysis

import (
	"context"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/emit"
	"hlsl-lsp/analysis/explain"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/unit"
)

// Compiler is a kind of compiler output.
type Compiler = explain.Compiler

// The outputs.
const (
	DXIL  = explain.DXIL
	SPIRV = explain.SPIRV
	DXBC  = explain.DXBC
)

// Compilers lists the outputs.
func Compilers() []Compiler { return explain.Compilers() }

// CompilerOf is the output that a target asks for.
func CompilerOf(t *target.Target) Compiler { return explain.CompilerOf(t) }

// Needs is what an operation asks of its own target's compiler and device.
type Needs = explain.Needs

// Operation is one method call, subscript or store on a texture. A compound assignment is two operations.
type Operation struct {
	// Span covers the whole expression, or the outermost macro use that produced it.
	Span           source.Span
	Object, Method string
	// Signature declares the overload or, for a call that does not resolve, the closest. It may be empty.
	Signature string
	// Instance names the template instance that holds the operation, or is empty.
	Instance string
	// Atomic marks a subscript that names the texel of an atomic operation.
	Atomic bool
	// Compiler is the output of the operation's own target.
	Compiler Compiler
	// OnlyDXBC marks what has no other preview, such as tex2D.
	OnlyDXBC bool
	// Previews is indexed by Compiler.
	Previews []Preview

	// Overload is nil if the call does not resolve. Unresolved then says why, and the rest is unset.
	Overload   *catalog.Overload
	Unresolved string

	// Entries lists the entry points that reach the operation, and Model is that of the first.
	Entries []EntryPoint
	Model   target.Model
	Needs   Needs
	// Stages names the stages of Needs in words.
	Stages string
	// Removed says that the compiler surely drops the operation.
	Removed bool
	// Notes are sentences that hold for every target.
	Notes []string

	// Sample is set if it was asked for and the sampler has rules for the operation, unless SampleError is.
	Sample      *Sample
	SampleError error
}

// Offers reports whether an editor should offer the preview for a compiler.
func (op *Operation) Offers(c Compiler) bool {
	if c == DXBC {
		return op.Compiler == DXBC
	}
	return !op.OnlyDXBC
}

// Preview is the instructions of an operation for one compiler.
type Preview struct {
	// Preview is nil if there are none, and WhyNot is then a clause.
	*emit.Preview
	WhyNot string
	// Listing is the instructions with requirements and notes as comments, or a comment on why there are none.
	Listing string
}

// describeOperations copies operations out of their unit.
func describeOperations(ops []*explain.Operation) []*Operation {
	described := make([]*Operation, len(ops))
	for i, op := range ops {
		described[i] = describeOperation(op)
	}
	return described
}

func describeOperation(op *explain.Operation) *Operation {
	out := &Operation{
		Span: op.Span, Object: op.Call.Object.Name, Method: op.Method(), Signature: op.Signature(), Instance: op.Instance(),
		Atomic: op.Call.Atomic, Compiler: op.Compiler(), Overload: op.Overload, Unresolved: op.Unresolved,
		Removed: op.Removed, Notes: op.Notes, OnlyDXBC: op.OnlyDXBC(),
	}
	for _, compiler := range Compilers() {
		preview := Preview{Listing: op.Listing(compiler)}
		if lowered, err := op.Preview(compiler); err != nil {
			preview.WhyNot = explain.Clause(err)
		} else {
			preview.Preview = lowered
		}
		out.Previews = append(out.Previews, preview)
	}
	if op.Overload == nil {
		return out
	}
	for _, entry := range op.Entries {
		out.Entries = append(out.Entries, unit.Describe(entry))
	}
	out.Model, out.Needs = op.Lowered.Target.Model, op.Needs()
	out.Stages = op.StagesText(&out.Needs)
	return out
}

// Operations is the innermost operation at an offset or, if there is none, those of its line. sampling may be nil.
func (d *Document) Operations(ctx context.Context, offset uint32, sampling *Sampling) []*Operation {
	return sampleAt(ctx, d, offset, sampling, func(u *unit.Unit, queue *sampleQueue) []*Operation {
		return queue.describe(operationsNear(u, d.File, offset))
	})
}

// sampleAt is askAt for an answer with operations in it, which it then samples.
func sampleAt[T any](ctx context.Context, d *Document, offset uint32, sampling *Sampling, ask func(*unit.Unit, *sampleQueue) T) (answer T) {
	queue := &sampleQueue{snapshot: d.Snapshot, unit: d.unitAt(ctx, offset), sampling: sampling}
	if queue.unit == nil {
		return answer
	}
	queue.unit.Use(func(u *unit.Unit) { answer = ask(u, queue) })
	ctx, cancel := patiently(ctx, sampling)
	defer cancel()
	queue.finish(ctx, nil)
	return answer
}

func operationsNear(u *unit.Unit, file *source.File, offset uint32) []*explain.Operation {
	if ops := explain.At(u, file.ID, offset); ops != nil {
		return ops
	}
	return explain.Find(u, file.LineAround(offset), nil)
}
