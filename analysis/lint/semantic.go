package lint

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/needs"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/spelling"
)

var semantic = &Rule{
	Name:     "semantic",
	Summary:  "An input or output has a missing, misspelt or doubled semantic, or one of the wrong type or stage.",
	Severity: Error,
	Doc: `Each input and output of an entry point needs a semantic, on itself or on the struct around it. Names that start
with SV_ belong to the pipeline, and each has its stages and its type.

    float4 main(float2 uv) : COLOR  // uv needs a semantic, and a pixel shader writes SV_Target.

A compute shader takes only the thread and group ids. COLOR and DEPTH are outputs of the Direct3D 9 profiles, and of
the others with -Gec.`,
	entry: func(p *entryPass) {
		elements := p.signature()
		var sound []*element
		for i := range elements {
			if e := &elements[i]; p.checkSemantic(e) {
				p.checkSemanticType(e)
				p.checkInterpolation(e)
				if !p.hasGuessedOptions() {
					p.checkDoubled(e, sound)
				}
				sound = append(sound, e)
			}
		}
	},
}

// checkSemantic reports whether an element has a semantic that may stand there.
func (p *entryPass) checkSemantic(e *element) bool {
	system := e.system()
	switch {
	case e.point == 0:
		// The rule on entry points says that the stage has no outputs.
	case e.symbol.Attribute("vk::ext_decorate") != nil:
	case e.labelled == nil:
		if !p.lacksDeclarations() {
			p.noteRoot(p.refuse(byAll, placeOf(e.symbol), "%s is %s, so it needs a semantic", e, p.roleOf(e)), e)
		}
	case system != nil:
		return p.checkSystemValue(e, system)
	case strings.HasPrefix(strings.ToUpper(e.name()), "SV_"):
		p.unknownSystemValue(e)
	case e.point&builtin.OwnSemantics != 0 || p.target.SPIRV && e.symbol.Attribute("vk::builtin") != nil:
		return true
	case p.Stated && !p.lacksDeclarations() && !p.target.BackCompatible: // The name may be a macro that we lack.
		d := p.refuse(byDXC|byFXC, e.semanticSpan(), "%s cannot be %s; %s", e.labelled.Semantic, p.roleOf(e), systemValuesAt(e.point))
		if modern := modernSemantics[strings.ToUpper(e.name())]; e.point == builtin.PixelOut && modern != "" {
			p.fixSemantic(d, e, modern)
		}
		p.noteRoot(d, e)
	}
	return false
}

var modernSemantics = map[string]string{"COLOR": "SV_Target", "DEPTH": "SV_Depth"}

func (p *entryPass) checkSystemValue(e *element, system *builtin.Semantic) bool {
	use, by := system.Use(), byAll
	switch {
	case (use.System|use.Plain)&e.point == 0:
		if e.point == builtin.DomainPointIn || p.target.BackCompatible {
			by = byDXC // FXC takes some of the patch's own values among its points.
		}
		p.noteRoot(p.refuse(by, e.semanticSpan(), "%s cannot be %s", system.Name, p.roleOf(e)), e)
	case use.Model > p.entry.Model && p.Stated && e.point != builtin.MeshIn:
		d := p.refuse(byAll, e.semanticSpan(), "%s needs shader model %s, and the target is %s", system.Name, use.Model, p.entry.Model)
		p.fixModel(d, use.Model)
	case use.System&e.point != 0 && e.index > use.LastIndex && isPacked(e):
		p.refuse(byDXILValidator|byFXC, e.semanticSpan(), "the index of %s can be at most %d, and %s has %d",
			system.Name, use.LastIndex, e, e.index)
	default:
		return true
	}
	return false
}

// isPacked reports whether an element is part of the compiled signature, and so is seen by DXIL's validator.
func isPacked(e *element) bool {
	switch {
	case e.point&builtin.OwnSemantics == 0:
		return e.point == builtin.PixelOut || e.point == builtin.GeometryIn && e.is("SV_PrimitiveID")
	case e.point == builtin.DomainIn && e.is("SV_PrimitiveID"), e.point == builtin.PixelIn && e.is("SV_CullPrimitive"):
		return false
	}
	unpacked := []string{
		"SV_Coverage", "SV_InnerCoverage", "SV_ViewID", "SV_DomainLocation", "SV_StartVertexLocation", "SV_StartInstanceLocation",
	}
	return !slices.ContainsFunc(unpacked, e.is)
}

func (p *entryPass) unknownSystemValue(e *element) {
	var names []string
	for _, system := range builtin.Semantics() {
		if use := system.Use(); (use.System|use.Plain)&e.point != 0 {
			names = append(names, system.Name)
		}
	}
	// The prefix that all share would let any short name pass for a near one.
	for i := range names {
		names[i] = names[i][len("SV_"):]
	}
	nearest, isNear := spelling.Nearest(e.name()[len("SV_"):], names)
	switch {
	case isNear && (p.Stated || spelling.IsSlip(strings.ToLower(e.name()), strings.ToLower("SV_"+nearest))):
		d := p.refuse(byAll, e.semanticSpan(), "%s is no system value; did you mean SV_%s?", e.name(), nearest)
		p.fixSemantic(d, e, "SV_"+nearest)
	case p.Stated && !p.lacksDeclarations(): // Otherwise it may be a macro, or belong to a console's compiler.
		p.refuse(byAll, e.semanticSpan(), "%s is no system value, and other semantics cannot start with SV_", e.name())
	}
}

func (p *entryPass) fixSemantic(d *Diagnostic, e *element, name string) {
	name += e.labelled.Semantic[len(e.name()):]
	d.fix(unsafe, "Change to "+name, replaceToken(e.labelled.SemanticToken, name))
}

// systemValuesAt says what can stand where the author's own semantics cannot.
func systemValuesAt(point builtin.Points) string {
	var names []string
	for _, system := range builtin.Semantics() {
		if system.Use().System&point != 0 {
			names = append(names, system.Name)
		}
	}
	return "use " + listed(names, "or")
}

// listed joins words as a sentence does.
func listed(words []string, conjunction string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
	}
	return strings.Join(words, "")
}

// roleOf is "an input of a pixel shader".
func (p *entryPass) roleOf(e *element) string {
	role, stage := "an input", p.entry.Stage.String()
	switch {
	case e.point == builtin.MeshVertexOut:
		role = "a vertex output"
	case e.point == builtin.MeshPrimitiveOut:
		role = "a primitive output"
	case e.point&(builtin.HullPointIn|builtin.DomainPointIn|builtin.GeometryVertexIn) != 0:
		role = "a vertex input"
	case e.output:
		role = "an output"
	}
	if p.entry.PatchConstant {
		return role + " of a patch-constant function"
	}
	return fmt.Sprintf("%s of %s %s shader", role, needs.Article(stage), stage)
}

// noteRoot leads from a field to the entry point that takes or returns it.
func (p *entryPass) noteRoot(d *Diagnostic, e *element) {
	switch {
	case e.symbol == e.root:
	case e.output:
		d.note(placeOf(e.root), "%s outputs it here", p.entryName())
	default:
		d.note(placeOf(e.root), "%s takes it here", p.entryName())
	}
}

func (p *entryPass) checkSemanticType(e *element) {
	t := e.t.Innermost()
	if t.Basic.Bits() == 64 && isPacked(e) {
		if p.refuse(byDXIL|byFXC, placeOf(e.symbol), "%s is %s, but a stage's inputs and outputs cannot have 64 bits", e, e.t) != nil {
			return
		}
	}
	if !e.isSystem() || e.symbol.Attribute("vk::builtin") != nil {
		return
	}
	if wanted, by := p.semanticTypeRefused(e); by != 0 {
		p.noteRoot(p.refuse(by, placeOf(e.symbol), "%s must be %s, and %s is %s", e.system().Name, wanted, e, e.t), e)
	}
}

// semanticTypeRefused says which compilers do not take a system value's type, and what they want.
func (p *entryPass) semanticTypeRefused(e *element) (wanted string, by compilers) {
	t := e.t.Innermost()
	isFloat, isScalar := t.Basic.IsFloat(), t.Width() == 1
	every := byValidators | byAnyFXC
	if !isPacked(e) {
		every = byFXC
	}
	switch kind := e.system().Use().Type; {
	case e.is("SV_InnerCoverage") && (!isScalar || t.Basic != types.Uint):
		return "a uint", bySPIRV
	case kind == builtin.Float4 && (!isFloat || t.Width() != 4) && e.t.Kind != types.Array:
		if e.point == builtin.VertexOut {
			every |= bySPIRV
		} else {
			every &^= byFXC9 // Its VPOS has two components.
		}
		return "a float4", every
	case kind == builtin.Float3 && (!isFloat || t.Width() != 3):
		return "a float3", byDXILValidator
	case kind == builtin.Floats && !isFloat:
		return "floats", every
	case kind == builtin.OneFloat && (!isFloat || !isScalar):
		return "a float", every
	case kind == builtin.OneBool && (t.Basic != types.Bool || !isScalar):
		return "a bool", every & byDXILValidator
	case kind == builtin.UpTo3Ints && isFloat:
		return "a uint3 or a part of one", p.whenRead(e) | byFXC
	case kind == builtin.UpTo3Ints && (t.Width() > 3 || t.Basic == types.Bool):
		return "a uint3 or a part of one", byFXC
	case kind == builtin.OneFlag && (isFloat || !isScalar) && e.is("SV_GroupIndex"):
		return "a uint", p.whenRead(e) | byFXC
	case kind == builtin.OneFlag && (isFloat || !isScalar):
		return "a bool", every &^ byFXC9
	case kind != builtin.OneUint || e.is("SV_Coverage") && !e.output:
	case e.is("SV_StencilRef") && (isFloat || !isScalar || t.Basic == types.Int):
		return "a uint", byDXILValidator
	case isFloat || !isScalar:
		if e.point&(builtin.VertexIn|builtin.VertexOut|builtin.PixelIn|builtin.PixelOut) == 0 {
			every &^= bySPIRVValidator // There it may be a plain variable.
		}
		return "a uint", every
	case t.Basic == types.Int && isPacked(e):
		return "a uint", byDXILValidator | byFXC
	}
	return "", 0
}

// whenRead is DXIL's validator if the entry point reads an input, for one of which it sees only the instruction that fetches it.
func (p *entryPass) whenRead(e *element) compilers {
	if block := p.entry.Function.Body().Block; block != nil && e.symbol == e.root && firstMention(block, e.root) != nil {
		return byDXILValidator
	}
	return 0
}

func (p *entryPass) checkInterpolation(e *element) {
	isInteger := !e.t.Innermost().Basic.IsFloat()
	switch interpolated := e.qualifiers.Has(types.Interpolated); {
	case e.is("SV_Barycentrics") && e.qualifiers.Has(types.NoInterpolation):
		p.refuse(byDXILValidator|bySPIRV, placeOf(e.symbol), "SV_Barycentrics cannot be nointerpolation")
	case e.qualifiers.Has(types.NoInterpolation):
	case interpolated && e.point == builtin.MeshPrimitiveOut:
		p.noteRoot(p.refuse(byDXIL, placeOf(e.symbol), "%s belongs to a whole primitive, so it cannot be interpolated", e), e)
	case interpolated && isInteger && e.point == builtin.PixelIn && !e.isSystem():
		p.refuse(byDXILValidator|bySPIRV, placeOf(e.symbol), "%s is %s, which cannot be interpolated; make it nointerpolation", e, e.t)
	}
}

// checkDoubled looks for an element's semantic among the earlier ones.
func (p *entryPass) checkDoubled(e *element, earlier []*element) {
	for _, other := range earlier {
		if other.point != e.point || other.stream != e.stream || other.labelled == e.labelled && other.root == e.root {
			continue
		}
		var d *Diagnostic
		switch overlaps := e.index < other.index+other.rows() && other.index < e.index+e.rows(); {
		case overlaps && strings.EqualFold(e.name(), other.name()):
			d = p.refuse(doubledRefused(e, other), e.semanticSpan(), "%s and %s both have the semantic %s%d",
				other, e, e.name(), max(e.index, other.index))
		case isDepth(e) && isDepth(other):
			d = p.refuse(byDXILValidator|byFXC, e.semanticSpan(), "a pixel shader can write only one depth, and %s is one already", other)
		case e.is("SV_Coverage") && other.is("SV_InnerCoverage"), e.is("SV_InnerCoverage") && other.is("SV_Coverage"):
			d = p.refuse(byDXIL|byFXC, e.semanticSpan(), "a pixel shader can take SV_Coverage or SV_InnerCoverage, but not both")
		}
		if d != nil {
			if p.isFromStandIn(e.symbol) || p.isFromStandIn(other.symbol) {
				d.atMost(Warning) // The host's own macro declares it only for some keywords.
			}
			p.noteRoot(d.note(other.semanticSpan(), "the first is here"), e)
			return
		}
	}
}

func isDepth(e *element) bool { return e.isSystem() && strings.HasPrefix(e.system().Name, "SV_Depth") }

// doubledRefused is the compilers that do not let two elements share a semantic.
func doubledRefused(e, other *element) compilers {
	// An input that is fetched by an instruction, such as a thread's ID, takes no room that another could overlap.
	if !e.output && !isPacked(e) {
		return 0
	}
	by := byDXILValidator
	if e.isSystem() {
		by = byDXIL
	}
	switch differs := !types.Identical(e.t, other.t) && !e.isSystem(); {
	case e.index != other.index:
	case e.output && (differs || e.symbol.Kind == types.FieldSymbol):
		by |= byAnyFXC
	case differs:
		by |= byFXC
	}
	// For SPIR-V the names are compared as they are written.
	isMerged := e.is("SV_ClipDistance") || e.is("SV_CullDistance")
	hasDirection := e.point&(builtin.OwnSemantics|builtin.PixelOut)&^(builtin.PatchData|builtin.MeshPrimitiveOut) != 0
	if e.labelled.Semantic == other.labelled.Semantic && e.index == other.index && hasDirection && !isMerged {
		by |= bySPIRV
	}
	return by
}
