package stage

import (
	"path/filepath"
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var spirvDeclaration = &lint.Rule{
	Name:     "spirv-declaration",
	Summary:  "A variable, an input or an output is declared in a way that DXC cannot compile to SPIR-V.",
	Severity: lint.Error,
	Doc: `With -spirv:

| Declaration | Needs |
|---|---|
| vk::location | To be on all of a stage's inputs or on none, and likewise outputs; no location twice |
| vk::index | A pixel shader's location 0, and the index 0 or 1 |
| vk::builtin | The built-in's own type and stage, and no location |
| vk::push_constant | One struct in the shader, with no binding |
| vk::constant_id | A bool, int, uint or float that is not static, with a constant for its default |
| vk::binding | A resource or a buffer |
| vk::image_format | A writable texture or a typed buffer, with components of the format's kind |
| A library | A function with [shader], unless the environment is universal1.5 |
| A global struct | Resources only and no buffer among them, or no resource |
| A matrix of integers in a buffer | row_major |`,
	Shader: func(p *lint.Pass) {
		if !p.Target.SPIRV {
			return
		}
		checkHasEntryPoint(p)
		var pushed *types.Attribute
		builtIns := map[int]string{}
		for _, s := range p.Program.Declared {
			if s.Kind != types.GlobalSymbol && s.Kind != types.BufferSymbol {
				continue
			}
			if a := s.Attribute("vk::push_constant"); a != nil && s.Type.Kind >= types.Struct && len(a.Args) == 0 {
				if pushed != nil {
					p.Report(lint.AttributeSpan(a), "a shader has one block of push constants").Note(lint.AttributeSpan(pushed), "the first is here")
				}
				pushed = a
			}
			for i := range s.Attributes {
				if s.Kind == types.BufferSymbol || s.Type.Innermost().Resolved() {
					checkVulkanAttribute(p, s, &s.Attributes[i], builtIns)
				}
			}
			if s.IsBound() {
				checkBoundForSPIRV(p, s)
			} else {
				checkBoolBits(p, s)
			}
		}
	},
	Body: func(p *lint.Pass, body *types.Body) {
		if p.Target.SPIRV {
			for _, local := range body.Locals {
				checkBoolBits(p, local)
			}
		}
	},
	Entry: func(p *lint.EntryPass) {
		if p.Target.SPIRV {
			checkInterface(p)
		}
	},
}

func checkVulkanAttribute(p *lint.Pass, s *types.Symbol, a *types.Attribute, builtIns map[int]string) {
	span, t, inner := lint.AttributeSpan(a), s.Type, s.Type.Innermost()
	switch a.Name {
	case "vk::binding":
		isLoose := s.IsBound() && types.BufferOf(s) == nil && (inner.IsNumeric() || inner.Kind == types.Struct && holdsOnlyNumbers(inner))
		if isLoose && !slices.ContainsFunc(s.Attributes, func(a types.Attribute) bool { return movesOutOfGlobals(a.Name) }) {
			p.Report(span, "'%s' is no resource, so it goes in the $Globals buffer and cannot have a binding; put it in a cbuffer", s)
		}
	case "vk::counter_binding":
		if !slices.Contains([]string{"RWStructuredBuffer", "AppendStructuredBuffer", "ConsumeStructuredBuffer"}, lint.ObjectName(inner)) {
			p.Report(span, "%s has no counter to bind", t)
		}
	case "vk::push_constant", "vk::shader_record_ext", "vk::shader_record_nv":
		isRecord := a.Name != "vk::push_constant"
		switch {
		case s.Kind == types.BufferSymbol && !isRecord:
		case isRecord && s.Kind != types.BufferSymbol && lint.ObjectName(t) != "ConstantBuffer":
			p.Report(span, "[[%s]] is for a cbuffer or a ConstantBuffer, not %s", a.Name, t)
		case !isRecord && (t.Kind < types.Struct || lint.ObjectName(t) == "vk::BufferPointer"):
			p.Report(span, "push constants must be a struct, not %s", t)
		case s.Attribute("vk::binding") != nil:
			p.Report(span, "with [[%s]], '%s' is in no descriptor set, so it cannot have a binding", a.Name, s)
		}
	case "vk::constant_id":
		checkSpecialization(p, s, a)
	case "vk::image_format":
		checkImageFormat(p, s, a)
	case "vk::input_attachment_index":
		if t.Kind != types.Texture || t.Texture.Shape != catalog.ShapeSubpass {
			p.Report(span, "[[%s]] is for a SubpassInput, not %s", a.Name, t)
		}
	case "vk::ext_builtin_input", "vk::ext_builtin_output":
		id, known := a.Integer(0)
		switch {
		case !s.Qualifiers.Has(types.Static):
			p.Report(lint.PlaceOf(s), "with [[%s]], '%s' must be static", a.Name, s)
		case a.Name == "vk::ext_builtin_input" && !s.Qualifiers.Has(types.Const):
			p.Report(lint.PlaceOf(s), "with [[%s]], '%s' must be const", a.Name, s)
		case known && builtIns[id] != "" && builtIns[id] != a.Name:
			p.Report(span, "the built-in %d cannot be both an input and an output", id)
		case known:
			builtIns[id] = a.Name
		}
	}
}

func movesOutOfGlobals(attribute string) bool {
	return slices.Contains([]string{
		"vk::push_constant", "vk::constant_id", "vk::shader_record_ext", "vk::shader_record_nv", "vk::ext_storage_class",
	}, attribute)
}

func holdsOnlyNumbers(t *types.Type) bool {
	return t.Leaves() > 0 && !lint.HoldsType(t, func(part *types.Type) bool { return !part.IsNumeric() })
}

func checkSpecialization(p *lint.Pass, s *types.Symbol, a *types.Attribute) {
	switch t := s.Type; {
	case t.Kind != types.Scalar:
		p.Report(lint.AttributeSpan(a), "a specialization constant must be a scalar, not %s", t)
	case s.Qualifiers.Has(types.Static):
		p.Report(lint.PlaceOf(s), "the application sets a specialization constant, so '%s' cannot be static", s)
	case t.Basic.Bits() != 32:
		p.Report(lint.PlaceOf(s), "a specialization constant must be a bool, an int, a uint or a float, not %s", t)
	case s.Init == nil:
		p.Report(lint.PlaceOf(s), "the specialization constant '%s' needs a default value", s)
	default:
		for part := range s.Init.All() {
			if part.Op == types.OpCall || part.Op == types.OpVariable && part.Symbol.IsBound() {
				p.Report(s.Init.Span(), "the default of a specialization constant must be known when compiling, and %s is not", lint.Quote(part))
				return
			}
		}
	}
}

func checkImageFormat(p *lint.Pass, s *types.Symbol, a *types.Attribute) {
	t, format := s.Type.Innermost(), a.Text()
	if t.Kind != types.Texture || !t.Texture.Writable && t.Texture.Name != "Buffer" {
		p.Report(lint.AttributeSpan(a), "[[%s]] is for a writable texture or a typed buffer, not %s", a.Name, s.Type)
		return
	}
	// DXC does not check an array.
	if s.Type.Kind == types.Array || t.Elem == nil || !t.Elem.IsNumeric() || !strings.HasPrefix(format, "r") || t.Elem.Basic.Bits() < 32 ||
		t.Elem.Name != "" {
		return
	}
	wanted := types.Float
	switch is64Bit := strings.HasPrefix(format, "r64"); {
	case strings.HasSuffix(format, "ui") && is64Bit:
		wanted = types.Uint64
	case strings.HasSuffix(format, "ui"):
		wanted = types.Uint
	case is64Bit:
		wanted = types.Int64
	case strings.HasSuffix(format, "i"):
		wanted = types.Int
	}
	if !t.Elem.Basic.SameEncoding(wanted) {
		p.Report(lint.PlaceOf(s), "the format %s holds %s, but the element of '%s' is %s", format, wanted, s, t.Elem)
	}
}

// checkBoundForSPIRV checks the type of a global that the application supplies.
func checkBoundForSPIRV(p *lint.Pass, s *types.Symbol) {
	t := s.Type.Innermost()
	if t.Kind == types.Struct && t.HoldsResource() && types.BufferOf(s) == nil && len(s.Attributes) <= 1 {
		if lint.HoldsType(t, (*types.Type).IsNumeric) {
			p.Report(lint.PlaceOf(s), "for SPIR-V, a global struct cannot mix resources with numbers, as %s does", t)
		} else if lint.HoldsType(t, func(part *types.Type) bool { return strings.HasSuffix(lint.ObjectName(part), "Buffer") }) {
			p.Report(lint.PlaceOf(s), "for SPIR-V, a global struct cannot hold a structured, byte-address or constant buffer, as %s does", t)
		}
		return
	}
	if t.Kind == types.Object && t.Object.Method("IncrementCounter") != nil && s.Type.Kind == types.Array &&
		s.Type.Elem.Kind == types.Array {
		p.Report(lint.PlaceOf(s), "for SPIR-V, an array of %s can have only one dimension", t.Object.Name)
	}
	if strings.HasSuffix(lint.ObjectName(s.Type), "StructuredBuffer") && t.Elem != nil && t.Elem.Kind == types.Struct {
		t = t.Elem
	}
	if lint.HoldsType(t, func(t *types.Type) bool { return isColumnsOfIntegers(p, t) }) {
		p.Report(lint.PlaceOf(s), "for SPIR-V, a matrix of integers or bools in a buffer must be row_major, and '%s' has one that is not", s)
	}
}

func isColumnsOfIntegers(p *lint.Pass, t *types.Type) bool {
	isRowMajor := t.Order == types.RowMajor || t.Order == 0 && p.Target.RowMajor
	return t.Kind == types.Matrix && t.Rows > 1 && t.Cols > 1 && !t.Basic.IsFloat() && !isRowMajor && !p.HasPragma("pack_matrix")
}

func checkBoolBits(p *lint.Pass, s *types.Symbol) {
	t := s.Type.Innermost()
	if t.Kind != types.Struct {
		return
	}
	for _, field := range t.Record.Fields {
		if field.BitWidth > 0 && field.Type.Basic == types.Bool && field.Type.IsNumeric() {
			p.Report(lint.PlaceOf(s), "for SPIR-V, %s can only be in a buffer, since its bit-field '%s' is a bool; make that a uint", t, field)
			return
		}
	}
}

func checkHasEntryPoint(p *lint.Pass) {
	hasStage := slices.ContainsFunc(p.Entries, func(e *flow.Entry) bool { return e.Stage != target.NoStage })
	if !p.Stated || p.Target.Stage != target.Library || hasStage || p.Target.Vulkan.Environment == "universal1.5" ||
		p.LacksDeclarations() || p.Focus != p.Main.ID || !isShaderFile(p) {
		return
	}
	p.Refuse(lint.BySPIRVValidator, source.Span{}, "for Vulkan a library needs an entry point, and no function here has a [shader] attribute")
}

// isShaderFile reports whether the main file defines a function, and is not named as a header is.
func isShaderFile(p *lint.Pass) bool {
	extension := strings.ToLower(filepath.Ext(p.Main.Path))
	if extension == ".hlsli" || extension == ".inc" || strings.HasSuffix(extension, "h") {
		return false
	}
	return slices.ContainsFunc(p.Program.Decls(), func(decl *syntax.Decl) bool { return decl.File == p.Main.ID && decl.HasBody() })
}
