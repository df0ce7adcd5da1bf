package emit

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// spirv collects the sections of a module that one call contributes to.
// The listing leaves out the numeric types, pointer types and variables, whose names explain them.
type spirv struct {
	lowering
	capabilities, extensions, modes []string
	decorations, declarations, body []string

	// ids maps each id in use to what a label shows for it, and "=name" to the last id defined under that name.
	ids map[string]string
	// inputs and variables are what the listing uses without defining.
	inputs    []spirvInput
	variables []spirvVariable

	imageType, loadedTexture, loadedSampler string
}

type spirvInput struct{ id, name, valueType string }

type spirvVariable struct {
	id, loadedType string
	resource       *Resource
}

func (s *spirv) listing() []string {
	var lines []string
	for _, capability := range s.capabilities {
		lines = append(lines, "OpCapability "+capability)
	}
	for _, extension := range s.extensions {
		lines = append(lines, `OpExtension "`+extension+`"`)
	}
	for _, mode := range s.modes {
		lines = append(lines, "OpExecutionMode %"+entryID(s.Target.Entry)+" "+mode)
	}
	return slices.Concat(lines, s.decorations, s.declarations, s.body)
}

func entryID(entry string) string { return strings.ReplaceAll(nameOf(entry, "main"), ".", "_") }

// require adds capabilities and extensions.
func (s *spirv) require(names ...string) {
	for _, name := range names {
		list := &s.capabilities
		if strings.HasPrefix(name, "SPV_") {
			list = &s.extensions
		}
		if !slices.Contains(*list, name) {
			*list = append(*list, name)
		}
	}
}

func (s *spirv) decorate(id, decoration string) {
	s.decorations = append(s.decorations, "OpDecorate "+id+" "+decoration)
}

// declare adds a type or constant, once.
func (s *spirv) declare(id, definition string) string {
	if _, declared := s.ids[id]; !declared {
		s.ids[id] = id
		s.declarations = append(s.declarations, id+" = "+definition)
	}
	return id
}

// newID makes an id from a name, clear of the ids in use and of those that types and constants could take.
func (s *spirv) newID(name string) string {
	name = strings.ReplaceAll(name, ".", "_")
	if first, _, _ := strings.Cut(name, "_"); isTypeName(first) {
		name = "_" + name
	}
	id := "%" + name
	for n := 0; s.ids[id] != ""; n++ {
		id = "%" + name + "_" + strconv.Itoa(n)
	}
	s.ids[id] = id
	return id
}

func isTypeName(word string) bool {
	if len(word) > 2 && word[0] == 'v' && '2' <= word[1] && word[1] <= '4' {
		word = word[2:]
	}
	return slices.Contains([]string{"float", "int", "uint", "long", "ulong", "bool", "void", "type", "offsets",
		"SparseResidencyStruct"}, word)
}

func (s *spirv) line(text string) { s.body = append(s.body, text) }

func (s *spirv) define(name, format string, args ...any) string {
	id := s.newID(name)
	s.ids["="+name] = id
	s.line(id + " = " + fmt.Sprintf(format, args...))
	return id
}

// instruction writes an image instruction. The mask, with its operands, follows the fixed ones.
func (s *spirv) instruction(result, op, resultType string, fixed []Labelled, mask string, masked ...Labelled) (id string) {
	var operands strings.Builder
	for _, operand := range fixed {
		operands.WriteString(" " + operand.Value)
	}
	if result == "" {
		s.line(op + operands.String() + mask)
	} else {
		id = s.define(result, "%s %s%s%s", op, resultType, operands.String(), mask)
	}
	labelled := slices.Concat(fixed, masked)
	for i := range labelled {
		ids := strings.Split(labelled[i].Value, ", ")
		for j := range ids {
			ids[j] = s.ids[ids[j]]
		}
		labelled[i].Value = strings.Join(ids, ", ")
	}
	s.record(op, s.body[len(s.body)-1], labelled)
	return id
}

func spirvType(scalar Scalar, width int) string {
	name := "uint"
	switch {
	case scalar.isFloat():
		name = "float"
	case scalar == Int64:
		name = "long"
	case scalar == Uint64:
		name = "ulong"
	case scalar.isSigned():
		name = "int"
	}
	if width > 1 {
		return "%v" + strconv.Itoa(width) + name
	}
	return "%" + name
}

// value gives the id of an argument. The id of a constant spells its value, so the previews of
// several calls can stand together without one's constants redefining another's.
func (s *spirv) value(v vector) string {
	valueType := spirvType(v.scalar, v.width())
	if !v.isKnown() {
		for _, input := range s.inputs {
			if input.name == v.name && input.valueType == valueType {
				return input.id
			}
		}
		id := s.newID(v.name)
		s.inputs = append(s.inputs, spirvInput{id, v.name, valueType})
		return id
	}
	scalarType := spirvType(v.scalar, 1)
	var ids, spelled, plain []string
	for _, part := range v.parts {
		text := spirvNumber(part.value, v.scalar)
		id := s.declare(scalarType+"_"+spell(text, '_'), "OpConstant "+scalarType+" "+text)
		s.ids[id] = text
		if v.scalar.isFloat() {
			s.ids[id] = strconv.FormatFloat(part.value, 'g', -1, 32)
		}
		ids, spelled, plain = append(ids, id), append(spelled, spell(text, 'p')), append(plain, s.ids[id])
	}
	if len(ids) == 1 {
		return ids[0]
	}
	id := s.declare(valueType+"_"+strings.Join(spelled, "_"), "OpConstantComposite "+valueType+" "+strings.Join(ids, " "))
	s.ids[id] = "(" + strings.Join(plain, ", ") + ")"
	return id
}

func (s *spirv) offsetArray(offsets []vector) string {
	name := "%offsets"
	var ids, plain []string
	for _, offset := range offsets {
		id := s.value(offset)
		name, ids, plain = name+strings.TrimPrefix(id, "%v2int"), append(ids, id), append(plain, s.ids[id])
	}
	arrayType := s.declare("%_arr_v2int_uint_4", "OpTypeArray %v2int "+s.value(constants(Uint32, 4)))
	s.declare(name, "OpConstantComposite "+arrayType+" "+strings.Join(ids, " "))
	s.ids[name] = strings.Join(plain, ", ")
	return name
}

// spell turns a number into part of an id.
func spell(number string, point rune) string {
	return strings.Map(func(c rune) rune {
		switch c {
		case '-':
			return 'n'
		case '.':
			return point
		case '+':
			return -1
		}
		return c
	}, number)
}

// spirvNumber writes a constant as spirv-dis does.
func spirvNumber(value float64, scalar Scalar) string {
	switch spirvType(scalar, 1) {
	case "%int":
		return strconv.Itoa(int(int32(integer(value))))
	case "%uint":
		return strconv.FormatUint(uint64(uint32(integer(value))), 10)
	case "%long":
		return strconv.FormatInt(integer(value), 10)
	case "%ulong":
		return strconv.FormatUint(uint64(integer(value)), 10)
	}
	value = float64(float32(value))
	switch {
	case math.IsNaN(value):
		return "0x1.8p+128"
	case math.IsInf(value, 1):
		return "0x1p+128"
	case math.IsInf(value, -1):
		return "-0x1p+128"
	}
	return strconv.FormatFloat(value, 'g', 9, 64)
}
