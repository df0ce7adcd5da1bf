package stage

import (
	"strconv"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// Element is one input or output of a stage: a parameter, the result, or a field of those that is no struct.
type Element struct {
	// Symbol declares the element, and root is the parameter or function that holds it.
	Symbol, root *types.Symbol
	// Labelled is the declaration whose semantic applies, which is the outermost that has one. It is nil if none has.
	Labelled   *types.Symbol
	t          *types.Type
	qualifiers types.Qualifiers
	// Point is 0 where the stage has no such input or output.
	Point  builtin.Points
	Output bool
	stream int
	// index is that of the element's first row.
	index int
	// inArray marks a field of an array of structs.
	inArray bool
}

// maxElements bounds a signature, which nested structs could make vast. No stage takes so many.
const maxElements = 512

// name is the semantic without its index.
func (e *Element) name() string { return strings.TrimRight(e.Labelled.Semantic, "0123456789") }

// system is the system value that the element names, or nil.
func (e *Element) system() *builtin.Semantic {
	if e.Labelled == nil {
		return nil
	}
	return builtin.LookupSemantic(e.Labelled.Semantic)
}

// IsSystem reports whether the pipeline gives the element a meaning.
func (e *Element) IsSystem() bool { return e.system() != nil && e.system().Use().System&e.Point != 0 }

func (e *Element) Is(name string) bool { return e.IsSystem() && e.system().Name == name }

func (e *Element) semanticSpan() source.Span { return e.Labelled.SemanticToken.Site() }

// rows is the number of indexes that the element takes. A matrix counts the lesser of its sides, whatever its order.
func (e *Element) rows() int {
	inner := e.t.Innermost()
	rows := max(e.t.Leaves()/inner.Width(), 1)
	if inner.Kind == types.Matrix {
		rows *= int(min(inner.Rows, inner.Cols))
	}
	return rows
}

// String names the element in a sentence.
func (e *Element) String() string {
	if e.Symbol.Kind == types.FunctionSymbol {
		return "the result of " + e.Symbol.String()
	}
	return "'" + e.Symbol.String() + "'"
}

// Signature lists the entry point's inputs and outputs.
func Signature(p *lint.EntryPass) []Element {
	return lint.Shared(p, func() []Element { return signatureOf(p.Pass, p.Entry) })
}

// signatureOf is empty for a stage that has no signature.
func signatureOf(p *lint.Pass, entry *flow.Entry) []Element {
	in, out := pointsOf(entry)
	s := &flattener{elements: []Element{}}
	if in == 0 {
		return s.elements
	}
	f, streams := entry.Function, 0
	s.add(Element{root: f.Symbol, Point: out, Output: true}, f.Symbol, f.Result)
	for _, param := range f.Params {
		e, t, q := Element{root: param}, param.Type, param.Qualifiers
		switch name := lint.ObjectName(t); {
		case q.Has(types.Indices | types.Payload), q.Has(types.Uniform) && !p.Program.Only(types.DXC):
		case name == "InputPatch" || name == "OutputPatch":
			if e.Point = patchPoint(entry, name); e.Point != 0 && t.Elem != nil {
				s.add(e, param, t.Elem)
			}
		case strings.HasSuffix(name, "Stream"):
			if e.Point, e.Output, e.stream = builtin.GeometryOut, true, streams; entry.Stage == target.Geometry && t.Elem != nil {
				s.add(e, param, t.Elem)
			}
			streams++
		case q.Has(types.Topology):
			if e.Point = builtin.GeometryVertexIn; entry.Stage == target.Geometry && t.Kind == types.Array {
				s.add(e, param, t.Elem)
			}
		case q.Has(types.Vertices | types.Primitives):
			if e.Point, e.Output = builtin.MeshVertexOut, true; q.Has(types.Primitives) {
				e.Point = builtin.MeshPrimitiveOut
			}
			if entry.Stage == target.Mesh && t.Kind == types.Array {
				s.add(e, param, t.Elem)
			}
		default:
			if q.Has(types.In) || !q.Has(types.Out) {
				s.add(Element{root: param, Point: in}, param, t)
			}
			if q.Has(types.Out) {
				s.add(Element{root: param, Point: out, Output: true}, param, t)
			}
		}
	}
	return s.elements
}

// pointsOf is where an entry point's plain parameters and its result belong.
func pointsOf(entry *flow.Entry) (in, out builtin.Points) {
	switch entry.Stage {
	case target.Vertex:
		return builtin.VertexIn, builtin.VertexOut
	case target.Hull:
		if entry.PatchConstant {
			return builtin.PatchConstantIn, builtin.PatchConstantOut
		}
		return builtin.HullIn, builtin.HullPointOut
	case target.Domain:
		return builtin.DomainIn, builtin.DomainOut
	case target.Geometry:
		return builtin.GeometryIn, 0
	case target.Pixel:
		return builtin.PixelIn, builtin.PixelOut
	case target.Compute:
		return builtin.ComputeIn, 0
	case target.Mesh:
		return builtin.MeshIn, 0
	case target.Amplification:
		return builtin.AmplificationIn, 0
	}
	return 0, 0
}

// patchPoint is where a patch's control points belong. Those of a patch-constant function are the hull shader's.
func patchPoint(entry *flow.Entry, object string) builtin.Points {
	switch {
	case object == "OutputPatch" && entry.Stage == target.Domain:
		return builtin.DomainPointIn
	case object == "InputPatch" && entry.Stage == target.Geometry:
		return builtin.GeometryVertexIn
	case object == "InputPatch" && entry.Stage == target.Hull && !entry.PatchConstant:
		return builtin.HullPointIn
	}
	return 0
}

// bitsInWord is the size of the element that neighbouring bit-fields share.
const bitsInWord = 32

type flattener struct {
	elements []Element
	// next is the index that the next field gets from a semantic around it.
	next, steps int
}

func (s *flattener) add(e Element, symbol *types.Symbol, t *types.Type) {
	if s.steps++; s.steps > maxElements {
		return
	}
	e.Symbol, e.t, e.qualifiers = symbol, t, e.qualifiers|symbol.Qualifiers
	if e.Labelled == nil && symbol.Semantic != "" {
		e.Labelled = symbol
		s.next, _ = strconv.Atoi(symbol.Semantic[len(e.name()):])
	}
	switch inner := t.Innermost(); {
	case inner.Kind == types.Struct:
		e.inArray = e.inArray || t.Kind == types.Array
		free := 0 // The bits left in the word that the last bit-field is in.
		for _, field := range inner.Record.Fields {
			if field.BitWidth > 0 && field.BitWidth <= free {
				free -= field.BitWidth
				continue
			}
			free = 0
			if field.BitWidth > 0 {
				free = bitsInWord - field.BitWidth
			}
			if field.Name != nil || field.BitWidth > 0 {
				s.add(e, field, field.Type)
			}
		}
	case inner.IsNumeric():
		e.index = s.next
		s.next += e.rows()
		s.elements = append(s.elements, e)
	}
}
