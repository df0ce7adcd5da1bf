package lint

import (
	"strings"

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

func (p *entryPass) checkGeometryEntry() {
	var first *types.Symbol
	var streams []*types.Symbol
	isKnown := true
	for _, param := range p.entry.Function.Params {
		isKnown = isKnown && param.Type.Resolved()
		if strings.HasSuffix(objectName(param.Type), "Stream") {
			streams = append(streams, param)
		}
		if !param.Qualifiers.Has(types.Topology) || !param.Type.Resolved() {
			continue
		}
		word, vertices := primitiveOf(param.Qualifiers)
		switch t := param.Type; {
		case first != nil && first.Qualifiers&types.Topology != param.Qualifiers&types.Topology:
			p.refuse(byAll, placeOf(param), "'%s' is a %s, but '%s' is another kind of primitive", param, word, first)
		case t.Kind != types.Array || t.Len > 0 && int(t.Len) != vertices:
			p.refuse(byDXIL|byFXC, placeOf(param), "'%s' is a %s, so it must be an array of %d", param, word, vertices)
		}
		if first == nil {
			first = param
		}
	}
	if len(streams) == 0 && isKnown {
		p.refuse(byValidators, p.entrySpan(), "a geometry shader needs an inout PointStream, LineStream or TriangleStream")
	}
	for _, stream := range streams {
		if len(streams) > 1 && objectName(stream.Type) != "PointStream" {
			p.refuse(byDXIL, p.entrySpan(), "a geometry shader with several streams can output only points, and '%s' is a %s",
				stream, objectName(stream.Type))
			break
		}
	}
	p.checkGeometryLimits()
}

func (p *entryPass) checkGeometryLimits() {
	const mostInstances, mostScalars = 32, 1024
	if a := p.entryAttribute("instance"); a != nil {
		if n, known := a.Integer(0); known && (n < 1 || n > mostInstances) {
			p.refuse(byDXILValidator|byFXC, attributeSpan(a), "a geometry shader has 1 to %d instances, not %d", mostInstances, n)
		}
	}
	a := p.entryAttribute("maxvertexcount")
	if a == nil {
		return
	}
	scalars := 0
	for _, e := range p.signature() {
		if e.output && e.stream == 0 {
			scalars += e.t.Leaves()
		}
	}
	if vertices, known := a.Integer(0); known && min(vertices, mostScalars+1)*scalars > mostScalars {
		p.refuse(byDXILValidator|byFXC, attributeSpan(a),
			"%d vertices of %s are more than the %d scalars that a geometry shader can output",
			vertices, count(scalars, "scalar"), mostScalars)
	}
}
