package recorded

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Bytecode is one shader and the instructions that FXC listed for it.
type Bytecode struct {
	ID string
	// Args are the compiler's flags. The file to compile is main.hlsl.
	Args           []string
	Files          map[string]string
	DXBC, Requires []string
}

// Bytecodes reads the listings of FXC.
func Bytecodes() []Bytecode { return decodeLines[Bytecode]("dxbc.jsonl") }

var (
	dxbcInstruction = regexp.MustCompile(`^((?:[^ (]|\([^)]*\))+) (.*)`)
	dxbcTextureOp   = regexp.MustCompile(`^(sample|gather|ld|texld|lod|resinfo|bufinfo|store_uav|check_access)`)
	dxbcLiteral     = regexp.MustCompile(`\([^)]*\)`)
)

// DXBCInstructions reduces each texture instruction of a listing to its whole name and its number of operands, and sorts them.
func DXBCInstructions(listing string) (reduced []string) {
	for line := range strings.Lines(listing) {
		if parts := dxbcInstruction.FindStringSubmatch(strings.TrimSpace(line)); parts != nil && dxbcTextureOp.MatchString(parts[1]) {
			reduced = append(reduced, fmt.Sprintf("%s/%d", parts[1], strings.Count(dxbcLiteral.ReplaceAllString(parts[2], ""), ",")+1))
		}
	}
	slices.Sort(reduced)
	return reduced
}
