package dxc

import (
	"slices"
	"strconv"
	"strings"
)

// dxilInstructions selects the instructions whose debug location is wanted, or that were inlined from a call there.
func dxilInstructions(listing string, wanted func(file string, line int) bool) []string {
	nodes := metadata{}
	for line := range strings.Lines(listing) {
		if id, node, ok := strings.Cut(line, " = "); ok && line[0] == '!' && strings.Contains(node[:min(len(node), 12)], "!DI") {
			nodes[id] = node
		}
	}
	var instructions []string
	for line := range strings.Lines(listing) {
		instruction, rest, located := strings.Cut(line, ", !dbg ")
		if !located || !strings.HasPrefix(line, "  ") || strings.Contains(instruction, "@llvm.dbg.") {
			continue
		}
		location := rest[:strings.IndexAny(rest+" ", ", \r\n")]
		// The bound keeps a malformed listing from looping.
		for range len(nodes) {
			if location == "" {
				break
			}
			at, _ := strconv.Atoi(nodes.field(location, "line"))
			if wanted(nodes.filename(nodes.field(nodes.field(location, "scope"), "file")), at) {
				instructions = append(instructions, strings.TrimSpace(instruction)+operandNames(rest))
				break
			}
			location = nodes.field(location, "inlinedAt")
		}
	}
	return instructions
}

// operandNames keeps the comment in which DXC names a dx.op's operands, and drops the one that gives the line.
func operandNames(tail string) string {
	if _, comment, ok := strings.Cut(tail, "  ; "); ok && !strings.HasPrefix(comment, "line:") {
		return "  ; " + strings.TrimSpace(comment)
	}
	return ""
}

// metadata holds LLVM's debug nodes by id, as in "!7": "!DILocation(line: 3, column: 10, scope: !4)".
type metadata map[string]string

func (m metadata) field(id, name string) string {
	for _, before := range []string{"(", " "} {
		if _, rest, ok := strings.Cut(m[id], before+name+": "); ok {
			return rest[:strings.IndexAny(rest+")", ",)")]
		}
	}
	return ""
}

// filename undoes LLVM's escapes, which write a byte such as a backslash as \5C.
func (m metadata) filename(id string) string {
	_, rest, _ := strings.Cut(m[id], `filename: "`)
	rest, _, _ = strings.Cut(rest, `"`)
	var name []byte
	for i := 0; i < len(rest); i++ {
		c := rest[i]
		if c == '\\' && i+2 < len(rest) {
			if code, err := strconv.ParseUint(rest[i+1:i+3], 16, 8); err == nil {
				c, i = byte(code), i+2
			}
		}
		name = append(name, c)
	}
	return string(name)
}

// spirvInstructions selects the instructions under an OpLine that is wanted, after the composite constants that they use.
// The disassembler names a scalar constant by its value, but only numbers a composite.
func spirvInstructions(listing string, wanted func(file string, line int) bool) []string {
	files, composites := map[string]string{}, map[string]string{}
	var constants, instructions []string
	var addConstants func(operands []string)
	addConstants = func(operands []string) {
		for _, id := range operands {
			if definition, ok := composites[id]; ok {
				delete(composites, id)
				addConstants(strings.Fields(definition))
				constants = append(constants, definition)
			}
		}
	}
	selected, inFunction := false, false
	for line := range strings.Lines(listing) {
		line = strings.TrimSpace(line)
		words := strings.Fields(line)
		result := ""
		if len(words) > 2 && words[1] == "=" {
			result, words = words[0], words[2:]
		}
		if len(words) == 0 {
			continue
		}
		switch op := words[0]; {
		case op == "OpString":
			_, quoted, _ := strings.Cut(line, `"`)
			files[result] = strings.NewReplacer(`\\`, `\`, `\"`, `"`).Replace(strings.TrimSuffix(quoted, `"`))
		case op == "OpConstantComposite":
			composites[result] = line
		case op == "OpLine" && len(words) > 2:
			at, _ := strconv.Atoi(words[2])
			selected = wanted(files[words[1]], at)
		case op == "OpFunction":
			inFunction = true
		case op == "OpNoLine" || op == "OpLabel" || op == "OpFunctionEnd":
			selected = false
		case selected && inFunction:
			addConstants(words[1:])
			instructions = append(instructions, line)
		}
	}
	return slices.Concat(constants, instructions)
}
