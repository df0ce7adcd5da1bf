package lint

import (
	"slices"

	"hlsl-lsp/analysis/types"
)

var meshParameters = []struct {
	qualifier types.Qualifiers
	word      string
}{{types.Vertices, "vertices"}, {types.Indices, "indices"}, {types.Primitives, "primitives"}, {types.Payload, "payload"}}

// mostPayloadBytes is what an amplification shader can hand to a mesh shader.
const mostPayloadBytes = 16384

func (p *entryPass) checkMeshEntry() {
	found := map[string]*types.Symbol{}
	for _, param := range p.entry.Function.Params {
		for _, kind := range meshParameters {
			switch {
			case !param.Qualifiers.Has(kind.qualifier):
			case found[kind.word] != nil:
				p.refuse(byAll, placeOf(param), "a mesh shader has one parameter for its %s, and that is '%s'", kind.word, found[kind.word])
			default:
				found[kind.word] = param
				p.checkMeshParameter(param, kind.word)
			}
		}
	}
	for _, word := range []string{"vertices", "indices"} {
		if found[word] == nil && p.entryAttribute("outputtopology") != nil {
			p.refuse(bySPIRV, p.entrySpan(), "for SPIR-V, a mesh shader needs an 'out %s' parameter", word)
		}
	}
	indices, primitives := found["indices"], found["primitives"]
	if indices != nil && primitives != nil && indices.Type.Len > 0 && primitives.Type.Len > 0 && indices.Type.Len != primitives.Type.Len {
		p.refuse(byAll, placeOf(primitives), "'%s' holds %d primitives, but '%s' holds %d",
			primitives, primitives.Type.Len, indices, indices.Type.Len)
	}
	if a := p.entryAttribute("outputtopology"); a.Text() == "triangle_cw" || a.Text() == "triangle_ccw" {
		p.refuse(bySPIRV, attributeSpan(a), "a mesh shader outputs the topology line or triangle")
	}
	if indices != nil {
		p.checkIndexWrites(indices)
	}
}

func (p *entryPass) checkMeshParameter(param *types.Symbol, word string) {
	const most = 256
	t := param.Type
	corners := map[string]int{"point": 1, "line": 2, "triangle": 3}[p.entryAttribute("outputtopology").Text()]
	switch {
	case !t.Innermost().Resolved():
	case word == "payload" && t.Kind != types.Struct:
		p.refuse(bySPIRV, placeOf(param), "for SPIR-V, a payload must be a struct")
	case word == "payload":
		p.checkPayloadSize(t, param)
	case t.Kind != types.Array || t.IsUnsized():
		p.refuse(byAll, placeOf(param), "'%s' must be an array with a size, which is the most %s that a group outputs", param, word)
	case t.Len > most:
		p.refuse(byDXIL, placeOf(param), "a mesh shader outputs at most %d %s, not %d", most, word, t.Len)
	case word != "indices":
		if t.Elem.Kind != types.Struct {
			p.refuse(bySPIRV, placeOf(param), "for SPIR-V, %s must be an array of structs", word)
		}
	case corners > 1 && (t.Elem.Kind != types.Vector || t.Elem.Width() != corners || t.Elem.Basic != types.Uint):
		p.refuse(byAll, placeOf(param), "the indices of a %s are a uint%d, not %s",
			p.entryAttribute("outputtopology").Text(), corners, t.Elem)
	}
}

func (p *entryPass) checkPayloadSize(t *types.Type, variable *types.Symbol) {
	if size := leastBytes(t); size > mostPayloadBytes {
		p.refuse(byDXILValidator, placeOf(variable), "a payload has at most %d bytes, and '%s' has %d", mostPayloadBytes, variable, size)
	}
}

// leastBytes is the size of a type's scalars without padding, or 0 if that is not known.
func leastBytes(t *types.Type) int {
	size := 0
	switch {
	case t.Leaves() == 0:
	case t.IsNumeric():
		size = t.Width() * max(t.Basic.Bits()/8, 2)
	case t.Kind == types.Array:
		size = int(t.Len) * leastBytes(t.Elem)
	case t.Kind == types.Struct:
		for _, field := range t.Record.Fields {
			if field.BitWidth == 0 {
				size += leastBytes(field.Type)
			}
		}
	}
	return size
}

// checkIndexWrites finds a write to some of a primitive's indices.
func (p *entryPass) checkIndexWrites(indices *types.Symbol) {
	for _, written := range p.entry.Function.Body().Writes {
		isPart := written.Op == types.OpSwizzle || written.Op == types.OpIndex
		if isPart && written.Root().Symbol == indices && written.Args[0].Type.Kind == types.Vector && written.Type.Width() == 1 {
			p.refuse(byDXIL, written.Span(), "a primitive's indices must be written together, as one %s", written.Args[0].Type)
		}
	}
}

func (p *entryPass) checkAmplificationEntry() {
	var calls []*types.Expr
	for _, reached := range p.reached {
		for _, e := range reached.Body.Builtins {
			if e.IsIntrinsic("DispatchMesh") {
				calls = append(calls, e)
			}
		}
	}
	mayHideCall := p.lacksDeclarations() || p.anyBody(func(b *types.Body) bool { return b.Vague || b.Partial || len(b.Faults) > 0 })
	if len(calls) == 0 && !mayHideCall {
		p.refuse(byDXILValidator, p.entrySpan(), "an amplification shader must call DispatchMesh")
	}
	for _, call := range slices.DeleteFunc(calls, func(e *types.Expr) bool { return len(e.Args) != 4 }) {
		if payload := call.Args[3].Written(); payload.Op == types.OpVariable {
			p.checkPayloadSize(payload.Type, payload.Symbol)
		}
	}
}
