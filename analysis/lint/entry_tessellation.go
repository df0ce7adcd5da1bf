package lint

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

func (p *entryPass) checkHullEntry() {
	p.checkPatches()
	f := p.entry.Function
	if a := p.entryAttribute("patchconstantfunc"); a.Text() != "" && len(p.Program.Functions(a.Text())) == 0 && !p.lacksDeclarations() {
		p.refuse(byAll, attributeSpan(a), "the patch-constant function '%s' is not defined", a.Text())
	}
	if a := p.entryAttribute("partitioning"); a.Text() == "pow2" {
		p.refuse(bySPIRV, attributeSpan(a), "Vulkan has no pow2 partitioning")
	}
	if a := p.entryAttribute("maxtessfactor"); a != nil && len(a.Args) == 1 {
		if v := a.Args[0].Value; v.Known && (v.Float() < 1 || v.Float() > 64) {
			p.refuse(byDXILValidator, attributeSpan(a), "the largest tessellation factor must be from 1 to 64, not %s", v)
		}
	}
	a, domain := p.entryAttribute("outputtopology"), p.entryAttribute("domain").Text()
	switch topology := a.Text(); {
	case topology == "triangle":
		p.refuse(byDXILValidator|bySPIRV|byFXC, attributeSpan(a), "a hull shader's triangles need a winding: triangle_cw or triangle_ccw")
	case domain == "isoline" && strings.HasPrefix(topology, "triangle"), (domain == "tri" || domain == "quad") && topology == "line":
		p.refuse(byDXILValidator|byFXC, attributeSpan(a), "the domain %s cannot be cut into the topology %s", domain, topology)
	}
	hasID := slices.ContainsFunc(p.signature(), func(e element) bool {
		return e.is("SV_OutputControlPointID") || !e.output && e.system() == nil && e.root == e.symbol
	})
	if !hasID && !p.lacksDeclarations() && p.entryAttribute("patchconstantfunc") != nil {
		p.refuse(bySPIRV, p.entrySpan(), "for SPIR-V, %s needs an SV_OutputControlPointID input", f.Name())
	}
}

// checkPatches checks the InputPatch and OutputPatch parameters of an entry point.
func (p *entryPass) checkPatches() {
	const mostPoints = 32
	f := p.entry.Function
	for _, param := range f.Params {
		switch name := objectName(param.Type); {
		case name != "InputPatch" && name != "OutputPatch":
		case param.Qualifiers.Has(types.Out):
			p.refuse(byDXIL|byFXC, placeOf(param), "an %s is only read, so '%s' cannot be an output", name, param)
		case patchOf(f, name) != param:
			p.refuse(byDXIL, placeOf(param), "%s can take only one %s", f.Name(), name)
		case param.Type.Len > mostPoints:
			p.refuse(byDXILValidator|byFXC, placeOf(param), "a patch has at most %d control points, not %d", mostPoints, param.Type.Len)
		}
	}
}

// patchOf is a function's first parameter of a kind of patch, or nil.
func patchOf(f *types.Function, object string) *types.Symbol {
	for _, param := range f.Params {
		if objectName(param.Type) == object {
			return param
		}
	}
	return nil
}

// hullOf is the hull shader whose patch-constant function is being checked.
func (p *entryPass) hullOf() *flow.Entry {
	// Each hull shader adds one such entry, in their order.
	var hulls, functions []*flow.Entry
	for _, entry := range p.Entries {
		if entry.PatchConstant && entry.Function == p.entry.Function {
			functions = append(functions, entry)
		} else if entry.Function.Symbol.Attribute("patchconstantfunc").Text() == p.entry.Function.Symbol.String() {
			hulls = append(hulls, entry)
		}
	}
	if i := slices.Index(functions, p.entry); i >= 0 && i < len(hulls) {
		return hulls[i]
	}
	return nil
}

func (p *entryPass) checkPatchConstantFunction() {
	f, hull := p.entry.Function, p.hullOf()
	// Of several overloads, the compiler takes one that suits.
	if hull == nil || len(p.Program.Functions(f.Symbol.String())) > 1 {
		return
	}
	p.checkPatches()
	start := syntax.Span(f.Symbol.Tokens[:1])
	own, other := patchOf(f, "InputPatch"), patchOf(hull.Function, "InputPatch")
	if own != nil && other != nil && own.Type.Len > 0 && other.Type.Len > 0 && own.Type.Len != other.Type.Len {
		p.refuse(byAll, start, "%s takes an InputPatch of %d points, but %s takes one of %d",
			f.Name(), own.Type.Len, hull.Function.Name(), other.Type.Len).note(placeOf(other), "the hull shader's patch is here")
	}
	if own, a := patchOf(f, "OutputPatch"), hull.Function.Symbol.Attribute("outputcontrolpoints"); own != nil && a != nil {
		if points, known := a.Integer(0); known && own.Type.Len > 0 && int(own.Type.Len) != points {
			p.refuse(byAll, start, "%s takes an OutputPatch of %d points, but %s outputs %d",
				f.Name(), own.Type.Len, hull.Function.Name(), points).note(attributeSpan(a), "the number is given here")
		}
	}
	for _, param := range f.Params {
		if param.Qualifiers&(types.In|types.Out) == types.In|types.Out {
			p.refuse(byDXIL, placeOf(param), "a patch-constant function cannot have an inout parameter")
		}
	}
	p.checkTessellationFactors(hull.Function)
}

// tessellationFactors is how many of each a domain has.
var tessellationFactors = map[string]map[string]int{
	"tri":     {"SV_TessFactor": 3, "SV_InsideTessFactor": 1},
	"quad":    {"SV_TessFactor": 4, "SV_InsideTessFactor": 2},
	"isoline": {"SV_TessFactor": 2, "SV_InsideTessFactor": 0},
}

// checkTessellationFactors compares the entry point's factors with the domain that a function states.
func (p *entryPass) checkTessellationFactors(stating *types.Function) {
	domain := stating.Symbol.Attribute("domain").Text()
	if tessellationFactors[domain] == nil || p.lacksDeclarations() {
		return
	}
	for _, name := range []string{"SV_TessFactor", "SV_InsideTessFactor"} {
		wanted, found, span := tessellationFactors[domain][name], 0, p.entrySpan()
		for _, e := range p.signature() {
			switch {
			case e.labelled == nil || e.inArray || e.is(name) && e.t.Leaves() == 0:
				return
			case e.is(name):
				found, span = found+e.t.Leaves(), placeOf(e.symbol)
			case strings.HasPrefix(strings.ToUpper(e.name()), "SV_") && !e.isSystem():
				return // It may be this factor, misspelt.
			}
		}
		if found != wanted && (found > 0 || p.entry.PatchConstant) {
			p.refuse(byDXILValidator|byFXC, span, "the domain %s has %d of %s, and %s has %d",
				domain, wanted, name, p.entry.Function.Name(), found)
		}
	}
}
