package code

import (
	"fmt"

	"hlsl-lsp/analysis/source"
)

// Assumption is something that a run needed and nothing stated.
type Assumption struct {
	// Name is an input's, as --set takes it, unless there is a Reason.
	Name string
	// Value is nil for a resource.
	Value []float64
	// Reason says what stands in for a resource, or why an expression or an input has no value to be set.
	Reason string
	// Varies marks an input of a pixel shader, whose Value is that of one pixel.
	Varies bool
	// Resource marks a buffer, a texture or a sampler.
	Resource bool
	// NotUnderstood marks code that could not be read. What is made from it says nothing about the shader.
	NotUnderstood bool
	// Declared marks the initial value in a uniform's declaration, which the compiler ignores.
	Declared bool
	// Fits marks a guess that follows from the rest of the scene, such as a texture's own texel size. A fault that rests
	// only on such guesses is the shader's.
	Fits bool
}

// Settable reports whether a value can be given in the assumption's place.
func (a *Assumption) Settable() bool { return a.Reason == "" }

// The limits that compiling a program and running it share. docs/limits.md lists them.
const (
	// MaxLeaves bounds the scalars of one value, and MaxCells those in the variables of all a batch's lanes.
	MaxLeaves = 1 << 20
	MaxCells  = 1 << 23
)

// Limit is the error of a run that was stopped at one of its limits.
type Limit struct {
	Span    source.Span
	Message string
}

func (l *Limit) Error() string { return l.Message }

// halt is the panic that unwinds a compiler or a machine.
type halt struct{ err error }

// Halt ends the work with an error, which Catch returns.
func Halt(err error) { panic(halt{err}) }

// Stop halts at a limit.
func Stop(span source.Span, format string, args ...any) {
	Halt(&Limit{span, fmt.Sprintf(format, args...)})
}

// Catch is deferred by what may Halt. Any other panic goes on.
func Catch(err *error) {
	switch caught := recover().(type) {
	case nil:
	case halt:
		*err = caught.err
	default:
		panic(caught)
	}
}
