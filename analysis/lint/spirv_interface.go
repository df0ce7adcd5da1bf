package lint

import (
	"slices"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// checkInterface checks the vk:: attributes on an entry point's inputs and outputs.
func (p *entryPass) checkInterface() {
	if p.entry.PatchConstant {
		return // Its outputs share their locations with the hull shader's.
	}
	elements := p.signature()
	for _, entry := range p.Entries {
		if entry.PatchConstant && entry.Function.Symbol.String() == p.entryAttribute("patchconstantfunc").Text() {
			elements = slices.Concat(elements, p.signatureOf(entry))
			break
		}
	}
	var inputs, outputs []*element
	for i := range elements {
		e := &elements[i]
		p.checkExtension(e)
		switch {
		case e.labelled == nil || e.point == 0:
			return // The rule on semantics has it.
		case e.symbol.Attribute("vk::builtin") != nil:
			p.checkBuiltIn(e, e.symbol.Attribute("vk::builtin"))
		case !needsLocation(e):
		case e.output:
			outputs = append(outputs, e)
		default:
			inputs = append(inputs, e)
		}
	}
	if !p.hasGuessedOptions() {
		p.checkLocations(inputs, "inputs")
		p.checkLocations(outputs, "outputs")
	}
}

// semanticExtensions gives the extension without which a system value cannot be compiled.
var semanticExtensions = map[string]string{
	"SV_StencilRef":    "SPV_EXT_shader_stencil_export",
	"SV_InnerCoverage": "SPV_EXT_fragment_fully_covered",
	"SV_ShadingRate":   "SPV_KHR_fragment_shading_rate",
	"SV_Barycentrics":  "SPV_KHR_fragment_shader_barycentric",
}

func (p *entryPass) checkExtension(e *element) {
	if !e.isSystem() {
		return
	}
	if extension := semanticExtensions[e.system().Name]; extension != "" && p.lacksExtension(extension) {
		p.refuse(bySPIRV, e.semanticSpan(), "%s needs -fspv-extension=%s", e.system().Name, extension)
	}
}

// needsLocation reports whether an element surely becomes a plain variable, and no built-in.
func needsLocation(e *element) bool {
	if e.symbol.Attribute("vk::ext_decorate") != nil {
		return false
	}
	if e.system() == nil {
		return e.point&builtin.OwnSemantics != 0
	}
	return e.is("SV_Target") || e.system().Use().Plain&e.point&builtin.VertexIn != 0
}

// locationCount is the least number of locations that an element takes.
func locationCount(e *element) int {
	if inner := e.t.Innermost(); inner.Kind == types.Vector && inner.Basic.Bits() == 64 && inner.Width() > 2 {
		return 2 * e.rows()
	}
	return e.rows()
}

func (p *entryPass) checkLocations(elements []*element, side string) {
	located := slices.IndexFunc(elements, func(e *element) bool { return e.symbol.Attribute("vk::location") != nil })
	type slot struct{ location, index int }
	taken := map[slot]*element{}
	for _, e := range elements {
		a, index := e.symbol.Attribute("vk::location"), p.blendIndex(e)
		if a == nil {
			if located >= 0 && !p.lacksDeclarations() {
				d := p.refuse(bySPIRV, placeOf(e.symbol), "%s needs a vk::location, since other %s have one", e, side)
				d.note(attributeSpan(elements[located].symbol.Attribute("vk::location")), "%s has one", elements[located])
				return
			}
			continue
		}
		first, known := a.Integer(0)
		if !known || first < 0 || !a.Args[0].Type.Basic.IsInteger() {
			continue
		}
		for location := first; location < first+min(locationCount(e), maxElements); location++ {
			if other := taken[slot{location, index}]; other != nil {
				p.refuse(bySPIRV, attributeSpan(a), "%s and %s both take location %d", other, e, location).
					note(attributeSpan(other.symbol.Attribute("vk::location")), "%s takes %s from here",
						other, count(locationCount(other), "location"))
				break
			}
			taken[slot{location, index}] = e
		}
	}
}

// blendIndex checks an element's vk::index, and returns it.
func (p *entryPass) blendIndex(e *element) int {
	a, location := e.symbol.Attribute("vk::index"), e.symbol.Attribute("vk::location")
	if a == nil {
		return 0
	}
	index, _ := a.Integer(0)
	switch {
	case p.entry.Stage != target.Pixel:
		p.refuse(bySPIRV, attributeSpan(a), "vk::index is for the outputs of a pixel shader")
	case location == nil:
		p.refuse(bySPIRV, attributeSpan(a), "vk::index needs [[vk::location(0)]] beside it")
	case index < 0 || index > 1:
		p.refuse(bySPIRV, attributeSpan(a), "dual-source blending has the indexes 0 and 1, not %d", index)
	default:
		if n, _ := location.Integer(0); n != 0 {
			p.refuse(bySPIRV, attributeSpan(location), "dual-source blending is only for location 0")
		}
	}
	return index
}

const stageOutputs = builtin.VertexOut | builtin.HullPointOut | builtin.PatchConstantOut | builtin.DomainOut | builtin.GeometryOut |
	builtin.PixelOut | builtin.MeshVertexOut | builtin.MeshPrimitiveOut

// vulkanBuiltIns gives the places and the kind of scalar of what vk::builtin can name.
var vulkanBuiltIns = map[string]struct {
	points builtin.Points
	basic  types.Basic
}{
	"PointSize":        {builtin.OwnSemantics &^ (builtin.VertexIn | builtin.PatchData | builtin.MeshPrimitiveOut), types.Float},
	"HelperInvocation": {builtin.PixelIn, types.Bool},
	"BaseVertex":       {builtin.VertexIn, types.Int},
	"BaseInstance":     {builtin.VertexIn, types.Int},
	"DrawIndex":        {builtin.VertexIn | builtin.MeshIn | builtin.AmplificationIn, types.Int},
	"DeviceIndex":      {^stageOutputs, types.Int},
	"ViewportMaskNV":   {builtin.MeshPrimitiveOut, types.Int},
}

func (p *entryPass) checkBuiltIn(e *element, a *types.Attribute) {
	name := a.Text()
	row, known := vulkanBuiltIns[name]
	t := e.t.Innermost()
	sameKind := t.Basic.IsFloat() == row.basic.IsFloat() && t.Basic.IsInteger() == row.basic.IsInteger()
	switch {
	case !known:
	case e.symbol.Attribute("vk::location") != nil:
		p.refuse(bySPIRV, attributeSpan(a), "a built-in has no location")
	case row.points&e.point == 0:
		p.refuse(bySPIRV, attributeSpan(a), "%s cannot be %s", name, p.roleOf(e))
	case !sameKind || t.Kind != types.Scalar:
		p.refuse(bySPIRV, attributeSpan(a), "%s must be declared as %s, and %s is %s", name, row.basic, e, e.t)
	}
}
