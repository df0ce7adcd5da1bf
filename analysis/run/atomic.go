package run

import (
	"strings"

	"hlsl-lsp/analysis/types"
)

var atomicOperators = map[string]types.Operator{"Add": types.Add, "And": types.BitAnd, "Or": types.BitOr, "Xor": types.BitXor}

func (in *invocation) atomicIntrinsic() value {
	in.atomic(in.places[0], in.params[0].Basic)
	return nil
}

// atomic updates a scalar for each lane in turn. The arguments after the first are the operands and then perhaps the output.
func (in *invocation) atomic(destination place, b types.Basic) {
	kind := strings.NewReplacer("Interlocked", "", "64", "", "Float", "", "Bitwise", "").Replace(in.name)
	operands := value{in.convert(in.args[1][0], in.params[1].Basic, b)}
	if strings.HasPrefix(kind, "Compare") {
		operands = append(operands, in.convert(in.args[2][0], in.params[2].Basic, b))
	}
	if destination.count != 1 {
		return
	}
	shared, isShared := destination.memory.(*sharedMemory)
	if isShared {
		shared.atomic = true
	}
	active := in.active
	originals := in.perLane(func(lane int) cell {
		original := in.load(&destination, lane, 0)
		updated := in.updated(kind, b, original, operands, lane)
		in.active = lanes{lane}
		in.write(destination, value{{updated}})
		in.active = active
		return original
	})
	if isShared {
		shared.atomic = false
	}
	if last := len(operands) + 1; last < len(in.args) {
		in.output(last, value{in.convert(originals, b, in.params[last].Basic)})
	}
}

func (m *machine) updated(kind string, b types.Basic, original cell, operands value, lane int) cell {
	operand := operands[0].at(lane)
	switch kind {
	case "Exchange":
		return operand
	case "CompareStore", "CompareExchange":
		if original.bits == operand.bits {
			return operands[1].at(lane)
		}
		return original
	case "Min", "Max":
		return m.compute(strings.ToLower(kind), b, b, column{original}, column{operand})[0]
	}
	return m.operate(atomicOperators[kind], b, column{original}, column{operand})[0]
}
