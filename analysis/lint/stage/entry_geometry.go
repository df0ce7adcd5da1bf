package stage

import (
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

// primitiveOf is the word and the number of vertices of a geometry shader's input.
func primitiveOf(q types.Qualifiers) (word string, vertices int) {
	switch {
	case q.Has(types.Point):
		return "point", 1
	case q.Has(types.Line):
		return "line", 2
	case q.Has(types.Triangle):
		return "triangle", 3
	case q.Has(types.LineAdjacent):
		return "lineadj", 4
	}
	return "triangleadj", 6
}

func checkGeometryEntry(p *lint.EntryPass) {
	var first *types.Symbol
	var streams []*types.Symbol
	isKnown := true
	for _, param := range p.Entry.Function.Params {
		isKnown = isKnown && param.Type.Resolved()
		if strings.HasSuffix(lint.ObjectName(param.Type), "Stream") {
			streams = append(streams, param)
		}
		if !param.Qualifiers.Has(types.Topology) || !param.Type.Resolved() {
			continue
		}
		word, vertices := primitiveOf(param.Qualifiers)
		switch t := param.Type; {
		case first != nil && first.Qualifiers&types.Topology != param.Qualifiers&types.Topology:
			p.Refuse(lint.ByAll, lint.PlaceOf(param), "'%s' is a %s, but '%s' is another kind of primitive", param, word, first)
		case t.Kind != types.Array || t.Len > 0 && int(t.Len) != vertices:
			p.Refuse(lint.ByDXIL|lint.ByFXC, lint.PlaceOf(param), "'%s' is a %s, so it must be an array of %d", param, word, vertices)
		}
		if first == nil {
			first = param
		}
	}
	if len(streams) == 0 && isKnown {
		p.Refuse(lint.ByValidators, p.EntrySpan(), "a geometry shader needs an inout PointStream, LineStream or TriangleStream")
	}
	for _, stream := range streams {
		if len(streams) > 1 && lint.ObjectName(stream.Type) != "PointStream" {
			p.Refuse(lint.ByDXIL, p.EntrySpan(), "a geometry shader with several streams can output only points, and '%s' is a %s",
				stream, lint.ObjectName(stream.Type))
			break
		}
	}
	checkGeometryLimits(p)
}

func checkGeometryLimits(p *lint.EntryPass) {
	const mostInstances, mostScalars = 32, 1024
	if a := p.EntryAttribute("instance"); a != nil {
		if n, known := a.Integer(0); known && (n < 1 || n > mostInstances) {
			p.Refuse(lint.ByDXILValidator|lint.ByFXC, lint.AttributeSpan(a), "a geometry shader has 1 to %d instances, not %d", mostInstances, n)
		}
	}
	a := p.EntryAttribute("maxvertexcount")
	if a == nil {
		return
	}
	scalars := 0
	for _, e := range Signature(p) {
		if e.Output && e.Stream == 0 {
			scalars += e.Type.Leaves()
		}
	}
	if vertices, known := a.Integer(0); known && min(vertices, mostScalars+1)*scalars > mostScalars {
		p.Refuse(lint.ByDXILValidator|lint.ByFXC, lint.AttributeSpan(a),
			"%d vertices of %s are more than the %d scalars that a geometry shader can output",
			vertices, lint.Count(scalars, "scalar"), mostScalars)
	}
}
