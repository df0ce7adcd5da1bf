package stage

import (
	"slices"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/types"
)

var meshParameters = []struct {
	qualifier types.Qualifiers
	word      string
}{{types.Vertices, "vertices"}, {types.Indices, "indices"}, {types.Primitives, "primitives"}, {types.Payload, "payload"}}

// mostPayloadBytes is what an amplification shader can hand to a mesh shader.
const mostPayloadBytes = 16384

func checkMeshEntry(p *lint.EntryPass) {
	found := map[string]*types.Symbol{}
	for _, param := range p.Entry.Function.Params {
		for _, kind := range meshParameters {
			switch {
			case !param.Qualifiers.Has(kind.qualifier):
			case found[kind.word] != nil:
				p.Refuse(lint.ByAll, lint.PlaceOf(param), "a mesh shader has one parameter for its %s, and that is '%s'", kind.word, found[kind.word])
			default:
				found[kind.word] = param
				checkMeshParameter(p, param, kind.word)
			}
		}
	}
	for _, word := range []string{"vertices", "indices"} {
		if found[word] == nil && p.EntryAttribute("outputtopology") != nil {
			p.Refuse(lint.BySPIRV, p.EntrySpan(), "for SPIR-V, a mesh shader needs an 'out %s' parameter", word)
		}
	}
	indices, primitives := found["indices"], found["primitives"]
	if indices != nil && primitives != nil && indices.Type.Len > 0 && primitives.Type.Len > 0 && indices.Type.Len != primitives.Type.Len {
		p.Refuse(lint.ByAll, lint.PlaceOf(primitives), "'%s' holds %d primitives, but '%s' holds %d",
			primitives, primitives.Type.Len, indices, indices.Type.Len)
	}
	if a := p.EntryAttribute("outputtopology"); a.Text() == "triangle_cw" || a.Text() == "triangle_ccw" {
		p.Refuse(lint.BySPIRV, lint.AttributeSpan(a), "a mesh shader outputs the topology line or triangle")
	}
	if indices != nil {
		checkIndexWrites(p, indices)
	}
}

func checkMeshParameter(p *lint.EntryPass, param *types.Symbol, word string) {
	const most = 256
	t := param.Type
	corners := map[string]int{"point": 1, "line": 2, "triangle": 3}[p.EntryAttribute("outputtopology").Text()]
	switch {
	case !t.Innermost().Resolved():
	case word == "payload" && t.Kind != types.Struct:
		p.Refuse(lint.BySPIRV, lint.PlaceOf(param), "for SPIR-V, a payload must be a struct")
	case word == "payload":
		checkPayloadSize(p, t, param)
	case t.Kind != types.Array || t.IsUnsized():
		p.Refuse(lint.ByAll, lint.PlaceOf(param), "'%s' must be an array with a size, which is the most %s that a group outputs", param, word)
	case t.Len > most:
		p.Refuse(lint.ByDXIL, lint.PlaceOf(param), "a mesh shader outputs at most %d %s, not %d", most, word, t.Len)
	case word != "indices":
		if t.Elem.Kind != types.Struct {
			p.Refuse(lint.BySPIRV, lint.PlaceOf(param), "for SPIR-V, %s must be an array of structs", word)
		}
	case corners > 1 && (t.Elem.Kind != types.Vector || t.Elem.Width() != corners || t.Elem.Basic != types.Uint):
		p.Refuse(lint.ByAll, lint.PlaceOf(param), "the indices of a %s are a uint%d, not %s",
			p.EntryAttribute("outputtopology").Text(), corners, t.Elem)
	}
}

func checkPayloadSize(p *lint.EntryPass, t *types.Type, variable *types.Symbol) {
	if size := leastBytes(t); size > mostPayloadBytes {
		p.Refuse(lint.ByDXILValidator, lint.PlaceOf(variable), "a payload has at most %d bytes, and '%s' has %d", mostPayloadBytes, variable, size)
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
func checkIndexWrites(p *lint.EntryPass, indices *types.Symbol) {
	for _, written := range p.Entry.Function.Body().Writes {
		isPart := written.Op == types.OpSwizzle || written.Op == types.OpIndex
		if isPart && written.Root().Symbol == indices && written.Args[0].Type.Kind == types.Vector && written.Type.Width() == 1 {
			p.Refuse(lint.ByDXIL, written.Span(), "a primitive's indices must be written together, as one %s", written.Args[0].Type)
		}
	}
}

func checkAmplificationEntry(p *lint.EntryPass) {
	var calls []*types.Expr
	for _, reached := range p.Reached {
		for _, e := range reached.Body.Builtins {
			if e.IsIntrinsic("DispatchMesh") {
				calls = append(calls, e)
			}
		}
	}
	mayHideCall := p.LacksDeclarations() || p.AnyBody(func(b *types.Body) bool { return b.Vague || b.Partial || len(b.Faults) > 0 })
	if len(calls) == 0 && !mayHideCall {
		p.Refuse(lint.ByDXILValidator, p.EntrySpan(), "an amplification shader must call DispatchMesh")
	}
	for _, call := range slices.DeleteFunc(calls, func(e *types.Expr) bool { return len(e.Args) != 4 }) {
		if payload := call.Args[3].Written(); payload.Op == types.OpVariable {
			checkPayloadSize(p, payload.Type, payload.Symbol)
		}
	}
}
