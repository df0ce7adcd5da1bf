package recorded

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Facts is what is left of a listing without its value names and its spelling of numbers.
type Facts struct {
	// Instructions are the texture instructions in order. An operand that is not constant is "?".
	Instructions []string
	// Requires is sorted.
	Requires []string
}

// Equal reports whether two reductions agree.
func (f Facts) Equal(other Facts) bool {
	return slices.Equal(f.Instructions, other.Instructions) && slices.Equal(f.Requires, other.Requires)
}

// Reduce gives the Facts to compare with c.Emits, from the texts and requirements of all the case's previews.
func (c *Case) Reduce(texts, requires []string) Facts {
	reduce := DXILInstructions
	if c.SPIRV() {
		reduce = SPIRVInstructions
	}
	return Facts{reduce(strings.Join(texts, "\n")), slices.Compact(slices.Sorted(slices.Values(requires)))}
}

var textureOpPrefixes = []string{"sample", "texture", "calculateLOD", "getDimensions", "bufferLoad", "writeSamplerFeedback"}

// DXILInstructions reduces the texture operations of a DXIL listing to "op.suffix(operand, ...)".
func DXILInstructions(listing string) []string {
	var instructions []string
	for line := range strings.Lines(listing) {
		before, call, _ := strings.Cut(line, "@dx.op.")
		name, arguments, _ := strings.Cut(call, "(")
		isTextureOp := slices.ContainsFunc(textureOpPrefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
		if !isTextureOp || !strings.Contains(before, "call ") {
			continue
		}
		arguments, _, _ = strings.Cut(arguments, ")")
		operands := strings.Split(arguments, ",")
		for i, operand := range operands {
			switch kind, value, _ := strings.Cut(strings.TrimSpace(operand), " "); {
			case kind == "%dx.types.Handle":
				operands[i] = "handle"
			case value == "undef" || value == "true" || value == "false":
				operands[i] = value
			default:
				operands[i] = number(value)
			}
		}
		instructions = append(instructions, name+"("+strings.Join(operands, ", ")+")")
	}
	return instructions
}

var imageOp = regexp.MustCompile(`^OpImage(Sparse)?(Sample.+|Query.+|Fetch|Read|Write|(Dref)?Gather)$`)

// SPIRVInstructions reduces the image instructions of a SPIR-V listing to their name and the operands after the image.
func SPIRVInstructions(listing string) []string {
	definitions := map[string][]string{}
	var uses [][]string
	for line := range strings.Lines(listing) {
		code, _, _ := strings.Cut(line, ";")
		words := strings.Fields(code)
		skip := 1 // The image, and in an instruction with a result also its type.
		if len(words) > 2 && words[1] == "=" {
			definitions[words[0]] = words[2:]
			words, skip = words[2:], 2
		}
		if len(words) > skip && imageOp.MatchString(words[0]) {
			uses = append(uses, slices.Concat(words[:1], words[1+skip:]))
		}
	}
	var resolve func(words []string) string
	resolve = func(words []string) string {
		var parts []string
		for _, word := range words {
			switch definition := definitions[word]; {
			case word == "None":
			case word[0] != '%':
				parts = append(parts, word)
			case len(definition) > 2 && definition[0] == "OpConstant":
				parts = append(parts, number(definition[2]))
			case len(definition) > 2 && definition[0] == "OpConstantComposite":
				parts = append(parts, "("+resolve(definition[2:])+")")
			default:
				parts = append(parts, "?")
			}
		}
		return strings.Join(parts, " ")
	}
	var instructions []string
	for _, use := range uses {
		instructions = append(instructions, resolve(use))
	}
	return instructions
}

// number writes a constant with six significant digits. LLVM writes some floats as the bits of a double.
func number(text string) string {
	value, err := strconv.ParseFloat(text, 64)
	if digits, ok := strings.CutPrefix(text, "0x"); ok && len(digits) == 16 {
		var bits uint64
		bits, err = strconv.ParseUint(digits, 16, 64)
		value = math.Float64frombits(bits)
	}
	if err != nil {
		return "?"
	}
	if value == 0 {
		return "0"
	}
	return strconv.FormatFloat(value, 'g', 6, 64)
}
