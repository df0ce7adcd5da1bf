package lint

import (
	"cmp"
	"slices"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/types"
)

// nodeInputs gives the launch that takes each kind of input.
var nodeInputs = map[string]string{
	"DispatchNodeInputRecord": "broadcasting", "RWDispatchNodeInputRecord": "broadcasting",
	"GroupNodeInputRecords": "coalescing", "RWGroupNodeInputRecords": "coalescing", "EmptyNodeInput": "coalescing",
	"ThreadNodeInputRecord": "thread", "RWThreadNodeInputRecord": "thread",
}

func isNodeOutput(t *types.Type) bool {
	return strings.HasSuffix(strings.TrimSuffix(objectName(t), "Array"), "NodeOutput")
}

func (p *entryPass) checkNodeEntry() {
	launch := cmp.Or(p.entryAttribute("NodeLaunch").Text(), "broadcasting")
	if !slices.Contains(builtin.LookupAttribute("NodeLaunch").Use().Values, launch) {
		return // The rule on attributes has it.
	}
	a, size, known := p.entry.Threads()
	switch {
	case launch == "thread" && known && size != [3]int{1, 1, 1}:
		p.refuse(byAll, attributeSpan(a), "a thread node has one thread, so its group can only be 1 by 1 by 1")
	case launch != "thread" && a == nil:
		p.refuse(byAll, p.entrySpan(), "a %s node needs [numthreads]", launch)
	}
	p.checkNodeGrid(launch)
	var input *types.Symbol
	for _, param := range p.entry.Function.Params {
		t := param.Type
		switch suits := nodeInputs[objectName(t.Innermost())]; {
		case t.Kind == types.Array && (suits != "" || isNodeOutput(t.Innermost())):
			p.refuse(byAll, placeOf(param), "'%s' cannot be an array; for several outputs, use a NodeOutputArray", param)
		case suits == "":
			p.checkNodeSemantic(param, launch)
		case suits != launch:
			p.refuse(byAll, placeOf(param), "%s is the input of a %s node, and this is a %s one", t.Object.Name, suits, launch)
		case input != nil:
			p.refuse(byAll, placeOf(param), "a node has one input, and that is '%s'", input)
		case tracksSharing(t) && t.Object.Name != "RWDispatchNodeInputRecord":
			p.refuse(byAll, placeOf(param), "a record with [NodeTrackRWInputSharing] must come as an RWDispatchNodeInputRecord")
		default:
			input = param
		}
		if t.Resolved() {
			p.checkNodeAttributes(param, launch)
		}
	}
	p.checkRecordSharing()
}

func tracksSharing(t *types.Type) bool {
	return t.Elem != nil && t.Elem.Kind == types.Struct && t.Elem.Record.Symbol.Attribute("NodeTrackRWInputSharing") != nil
}

func (p *entryPass) checkRecordSharing() {
	for _, reached := range p.reached {
		for _, e := range reached.Body.Builtins {
			if e.Op != types.OpMethod || e.Builtin.Intrinsic.Name != "FinishedCrossGroupSharing" {
				continue
			}
			if record := e.Args[0].Type; record.Elem != nil && record.Elem.Kind == types.Struct && !tracksSharing(record) {
				p.refuse(byAll, e.Builtin.Name.Site(), "FinishedCrossGroupSharing needs [NodeTrackRWInputSharing] on the struct %s",
					record.Elem)
			}
		}
	}
}

func (p *entryPass) checkNodeGrid(launch string) {
	fixed, most := p.entryAttribute("NodeDispatchGrid"), p.entryAttribute("NodeMaxDispatchGrid")
	if launch != "broadcasting" {
		for _, a := range []*types.Attribute{fixed, most} {
			if a != nil {
				p.refuse(byAll, attributeSpan(a), "[%s] is for a broadcasting node, and this is a %s one", a.Name, launch)
			}
		}
		return
	}
	hasGrid := false
	for _, param := range p.entry.Function.Params {
		t := param.Type.Innermost()
		if !t.Resolved() || t.Elem != nil && t.Elem.Kind != types.Struct {
			hasGrid = true
		} else if t.Elem != nil && (nodeInputs[objectName(t)] != "" || isNodeOutput(t)) {
			hasGrid = p.checkGridFields(t.Elem, nil, 0) != nil && !isNodeOutput(t) || hasGrid
		}
	}
	switch {
	case fixed == nil && most == nil:
		p.refuse(byAll, p.entrySpan(), "a broadcasting node needs [NodeDispatchGrid] or [NodeMaxDispatchGrid]")
	case fixed != nil && most != nil:
		p.refuse(byAll, attributeSpan(most), "a node has either a fixed grid or a largest one, not both")
	case most != nil && !hasGrid:
		p.refuse(byAll, p.entrySpan(), "with [NodeMaxDispatchGrid], the input record needs a field with the semantic SV_DispatchGrid")
	}
}

// checkGridFields returns the first field of a record that gives the size of a grid. found is that of the fields before.
func (p *entryPass) checkGridFields(t *types.Type, found *types.Symbol, depth int) *types.Symbol {
	const maxDepth = 8
	for _, field := range t.Record.Fields {
		switch inner := field.Type.Innermost(); {
		case field.Type.Kind == types.Struct && depth < maxDepth:
			found = p.checkGridFields(field.Type, found, depth+1)
		case field.Semantic != "SV_DispatchGrid":
		case found != nil:
			p.refuse(byAll, field.SemanticToken.Site(), "a record has one SV_DispatchGrid, and that is '%s'", found)
		default:
			if found = field; inner.Resolved() && (field.Type.Leaves() > 3 || inner.Basic != types.Uint && inner.Basic != types.Uint16) {
				p.refuse(byAll, field.SemanticToken.Site(), "SV_DispatchGrid must be 1 to 3 of uint or uint16_t, not %s", field.Type)
			}
		}
	}
	return found
}

func (p *entryPass) checkNodeSemantic(param *types.Symbol, launch string) {
	system := builtin.LookupSemantic(param.Semantic)
	if system == nil || launch == "broadcasting" {
		return
	}
	if launch == "thread" || system.Name != "SV_GroupIndex" && system.Name != "SV_GroupThreadID" {
		p.refuse(byAll, placeOf(param), "%s cannot be an input of a %s node", system.Name, launch)
	}
}

func (p *entryPass) checkNodeAttributes(param *types.Symbol, launch string) {
	isOutput, isInput := isNodeOutput(param.Type), nodeInputs[objectName(param.Type)] != ""
	for i := range param.Attributes {
		a := &param.Attributes[i]
		name, span := strings.ToLower(a.Name), attributeSpan(a)
		forArrays := name == "nodearraysize" || name == "unboundedsparsenodes"
		switch {
		case param.Type.Kind == types.Array:
		case name == "maxrecords" && !isOutput && (!isInput || launch != "coalescing"):
			p.refuse(byAll, span, "[%s] is for a node's outputs, and for the input of a coalescing node", a.Name)
		case !isOutput && (forArrays || name == "maxrecordssharedwith" || name == "allowsparsenodes"):
			p.refuse(byAll, span, "[%s] is for a node's outputs", a.Name)
		case forArrays && !strings.HasSuffix(objectName(param.Type), "Array"):
			p.refuse(byAll, span, "[%s] is for a NodeOutputArray or an EmptyNodeOutputArray", a.Name)
		case name == "nodearraysize" && param.Attribute("UnboundedSparseNodes") != nil:
			if size, known := a.Integer(0); known && int32(size) != -1 {
				p.refuse(byAll, span, "an array with [UnboundedSparseNodes] has no size")
			}
		case name == "maxrecordssharedwith" && param.Attribute("MaxRecords") != nil:
			p.refuse(byAll, span, "an output has its own [MaxRecords] or shares another's, not both")
		case name == "maxrecordssharedwith" && len(a.Args) == 1:
			if !slices.ContainsFunc(p.entry.Function.Params, func(other *types.Symbol) bool {
				return other != param && other.String() == a.Args[0].String() && (isNodeOutput(other.Type) || !other.Type.Resolved())
			}) {
				p.refuse(byAll, span, "%s is not another output of this node", quote(a.Args[0]))
			}
		}
	}
}
