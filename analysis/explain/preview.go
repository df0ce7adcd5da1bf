package explain

import (
	"errors"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/emit"
	"hlsl-lsp/analysis/target"
)

// Compiler is a kind of compiler output.
type Compiler uint8

// The outputs.
const (
	DXIL Compiler = iota
	SPIRV
	DXBC
	compilers
)

func (c Compiler) String() string { return [...]string{"DXIL", "SPIR-V", "DXBC"}[c] }

// Key is the compiler's name in JSON and in settings.
func (c Compiler) Key() string { return [...]string{"dxil", "spirv", "dxbc"}[c] }

// Comment starts a comment in the compiler's listing.
func (c Compiler) Comment() string { return [...]string{"; ", "; ", "// "}[c] }

// Compilers lists the outputs.
func Compilers() []Compiler { return []Compiler{DXIL, SPIRV, DXBC} }

// CompilerOf is the output that a target asks for.
func CompilerOf(t *target.Target) Compiler {
	switch {
	case t.SPIRV:
		return SPIRV
	case t.FXC():
		return DXBC
	}
	return DXIL
}

// Compiler is the output of the operation's own target.
func (op *Operation) Compiler() Compiler {
	if op.Overload == nil {
		return CompilerOf(op.Unit.Program.Target())
	}
	if op.Overload.Object.Legacy {
		return DXBC
	}
	return CompilerOf(op.Lowered.Target)
}

// OnlyDXBC reports whether the operation has no preview for DXC, whatever the target.
func (op *Operation) OnlyDXBC() bool { return op.Call.Object.Legacy || op.isStructuredRead() }

type lowered struct {
	preview *emit.Preview
	err     error
}

// Preview lowers the operation. The error says why there is no preview.
func (op *Operation) Preview(c Compiler) (*emit.Preview, error) {
	if op.previews[c] == nil {
		preview, err := (*emit.Preview)(nil), errors.New("DXC has no tex2D family")
		if c == DXBC || !op.Call.Object.Legacy {
			preview, err = op.lower(c)
		}
		op.previews[c] = &lowered{preview, err}
	}
	return op.previews[c].preview, op.previews[c].err
}

// lowerable says why no target has a preview, if the cause lies with us or with the call.
func (op *Operation) lowerable() error {
	switch element := op.Call.Receiver.Type.Elem; {
	case op.Overload == nil:
		return errors.New(op.Unresolved)
	case op.Call.Atomic:
		return errors.New("the subscript names the texel of an atomic operation, and those are not previewed")
	case element != nil && op.Call.Object.Shape <= catalog.ShapeSubpass && !op.Call.Object.Feedback && !isShort(element):
		return errors.New("the element type is not known to be a scalar or a vector")
	}
	return nil
}

// Clause writes why there is no preview so that it can end a sentence.
func Clause(err error) string { return strings.TrimSuffix(err.Error(), ".") }

func (op *Operation) lower(c Compiler) (*emit.Preview, error) {
	if err := op.lowerable(); err != nil {
		return nil, err
	}
	if op.isStructuredRead() && c != DXBC {
		return nil, errors.New("a structured buffer's subscript is previewed only as DXBC")
	}
	preview, err := [...]func(*emit.Call) (*emit.Preview, error){emit.DXIL, emit.SPIRV, emit.DXBC}[c](&op.Lowered)
	if err == nil && op.Removed {
		preview.Removed, preview.Requires, preview.Features = true, []string{}, nil
	}
	return preview, err
}
