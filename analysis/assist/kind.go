package assist

import "hlsl-lsp/analysis/types"

// Kind is what a name is, for icons and colours.
type Kind uint8

// The kinds.
const (
	Variable Kind = iota
	Param
	Field
	Constant
	Enumerator
	Function
	Method
	Struct
	Enum
	Type
	TypeParameter
	Namespace
	Buffer
	Macro
	Keyword
	Semantic
	Attribute
	File
	Folder
	Technique
)

func kindOf(s *types.Symbol) Kind {
	switch s.Kind {
	case types.ParameterSymbol:
		return Param
	case types.FieldSymbol:
		return Field
	case types.ConstantSymbol:
		if s.Type.Record != nil {
			return Enumerator
		}
		return Constant
	case types.FunctionSymbol:
		if s.Function.Owner != nil {
			return Method
		}
		return Function
	case types.TemplateSymbol:
		return Struct
	case types.NamespaceSymbol:
		return Namespace
	case types.BufferSymbol:
		return Buffer
	case types.TypeSymbol:
		return kindOfType(s)
	}
	if s.Kind == types.GlobalSymbol && s.Qualifiers.Has(types.Const) && !s.IsBound() {
		return Constant
	}
	return Variable
}

func kindOfType(s *types.Symbol) Kind {
	switch record := s.Type.Record; {
	case record != nil && record.Symbol.Name == s.Name && record.Enum:
		return Enum
	case record != nil && record.Symbol.Name == s.Name:
		return Struct
	case len(s.Tokens) > 0 && (s.Tokens[0].String() == "typename" || s.Tokens[0].String() == "class"):
		return TypeParameter
	}
	return Type
}
