package run

import (
	"math"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/types"
)

const cannotRun = "it cannot be run on the CPU"

// invocation is a call of a built-in with its arguments worked out.
type invocation struct {
	*machine
	e      *types.Expr
	name   string
	params []*types.Type
	// args is nil for an output, which has a place instead.
	args    []value
	written []*types.Expr
	places  []place
}

// invoke works out the arguments of a call whose Params are known.
func (m *machine) invoke(e *types.Expr, args []*types.Expr) *invocation {
	call := e.Builtin
	in := &invocation{machine: m, e: e, name: call.Intrinsic.Name, params: call.Params, args: make([]value, len(args)), written: args}
	for i, arg := range args {
		if i >= len(call.Form.Params) || !call.Form.Params[i].Out {
			in.args[i] = m.evalAs(arg, call.Params[i])
			continue
		}
		if in.places == nil {
			in.places = make([]place, len(args))
		}
		in.places[i] = m.locate(arg)
	}
	return in
}

// output gives an output parameter its value.
func (in *invocation) output(i int, v value) {
	in.assign(in.places[i], in.cast(v, in.params[i], in.written[i].Type, in.written[i]))
}

func (m *machine) intrinsic(e *types.Expr) value {
	call := e.Builtin
	if call.Form == nil || call.Params == nil && len(e.Args) > 0 {
		return m.notUnderstood(e)
	}
	run := m.implementationOf(call.Intrinsic, len(e.Args))
	if run == nil {
		return m.notRun(e, cannotRun)
	}
	return run(m.invoke(e, e.Args))
}

type implementation func(*invocation) value

func (m *machine) implementationOf(intrinsic *builtin.Intrinsic, args int) implementation {
	switch name := intrinsic.Name; {
	case name == "select":
		return (*invocation).selectEach
	case name == "asuint" && args == 3:
		return (*invocation).splitDouble
	case m.componentFunction(name) != nil:
		return (*invocation).eachComponent
	case intrinsic.Traits.Has(builtin.Derivative):
		return (*invocation).derivative
	case intrinsic.Traits.Has(builtin.Atomic):
		return (*invocation).atomicIntrinsic
	case strings.HasPrefix(name, "Wave") || strings.HasPrefix(name, "GetGroupWave"):
		return (*invocation).wave
	case strings.HasPrefix(name, "Quad"):
		return (*invocation).quad
	case strings.Contains(name, "Barrier"):
		return (*invocation).barrier
	case strings.HasPrefix(name, "pack_"):
		return (*invocation).pack
	case strings.HasPrefix(name, "unpack_"):
		return (*invocation).unpack
	}
	if run := vectorFunctions[intrinsic.Name]; run != nil {
		return run
	}
	return otherFunctions[intrinsic.Name]
}

var otherFunctions = map[string]implementation{
	"sincos":                        (*invocation).sineAndCosine,
	"modf":                          (*invocation).splitFraction,
	"frexp":                         (*invocation).splitExponent,
	"AddUint64":                     (*invocation).addWords,
	"msad4":                         (*invocation).maskedDifferences,
	"dot4add_i8packed":              (*invocation).dotOfBytes,
	"dot4add_u8packed":              (*invocation).dotOfBytes,
	"clip":                          (*invocation).clip,
	"IsHelperLane":                  (*invocation).isHelperLane,
	"NonUniformResourceIndex":       (*invocation).firstArgument,
	"EvaluateAttributeAtSample":     (*invocation).firstArgument,
	"EvaluateAttributeCentroid":     (*invocation).firstArgument,
	"EvaluateAttributeSnapped":      (*invocation).snappedAttribute,
	"CheckAccessFullyMapped":        func(in *invocation) value { return value{in.convert(in.args[0][0], types.Uint, types.Bool)} },
	"GetRenderTargetSampleCount":    func(*invocation) value { return value{constant(types.Uint, 1)} },
	"GetRenderTargetSamplePosition": func(*invocation) value { return repeated(constant(types.Float, 0), 2) },
	"printf":                        func(*invocation) value { return nil },
}

func (in *invocation) firstArgument() value { return in.args[0] }

func (in *invocation) eachComponent() value {
	out, row := make(value, len(in.args[0])), make([]column, len(in.args))
	for i := range out {
		for j, arg := range in.args {
			if len(arg) != len(out) {
				return nil
			}
			row[j] = arg[i]
		}
		out[i] = in.compute(in.name, in.e.Type.Basic, in.params[0].Basic, row...)
	}
	return out
}

func (in *invocation) selectEach() value {
	out := make(value, len(in.args[0]))
	for i := range out {
		out[i] = in.choose(in.args[0][i], in.args[1][i], in.args[2][i])
	}
	return out
}

// each applies a component function of one argument.
func (m *machine) each(name string, b types.Basic, x value) value {
	out := make(value, len(x))
	for i, c := range x {
		out[i] = m.compute(name, b, b, c)
	}
	return out
}

func (in *invocation) sineAndCosine() value {
	in.output(1, in.each("sin", in.params[0].Basic, in.args[0]))
	in.output(2, in.each("cos", in.params[0].Basic, in.args[0]))
	return nil
}

func (in *invocation) splitFraction() value {
	b := in.params[0].Basic
	whole := in.each("trunc", b, in.args[0])
	in.output(1, whole)
	return in.operateOn(types.Subtract, b, in.args[0], whole)
}

// rearrange makes count scalars from the bits of all the scalars of a value.
func (m *machine) rearrange(v value, count int, of func(bits []uint64, i int) uint64) value {
	out, bits := make(value, count), make([]uint64, len(v))
	for i := range out {
		var lanes lanes
		out[i], lanes = m.columnFor(v...)
		m.spend(len(lanes) * len(v))
		for _, lane := range lanes {
			for j, c := range v {
				bits[j] = c.at(lane).bits
			}
			out[i][lane] = cell{bits: of(bits, i), origin: m.originOf(v, lane)}
		}
	}
	return out
}

// splitExponent follows DXC, whose mantissa has no sign.
func (in *invocation) splitExponent() value {
	x := in.args[0]
	parts := in.rearrange(x, 2*len(x), func(bits []uint64, i int) uint64 {
		mantissa, exponent := math.Frexp(math.Abs(types.FromBits(types.Float, bits[i%len(x)]).Float()))
		if i < len(x) {
			return types.FromFloat(types.Float, mantissa).Bits
		}
		return types.FromInt(types.Float, int64(exponent)).Bits
	})
	in.output(1, parts[len(x):])
	return parts[:len(x)]
}

func (in *invocation) splitDouble() value {
	x := in.args[0]
	for half := range 2 {
		in.output(1+half, in.rearrange(x, len(x), func(bits []uint64, i int) uint64 { return bits[i] >> (32 * half) & math.MaxUint32 }))
	}
	return nil
}

func (in *invocation) all() (v value) {
	for _, arg := range in.args {
		v = append(v, arg...)
	}
	return v
}

func (in *invocation) addWords() value {
	n := len(in.args[0])
	if n%2 != 0 {
		return nil
	}
	return in.rearrange(in.all(), n, func(bits []uint64, i int) uint64 {
		low := i &^ 1
		sum := (bits[low+1]<<32 | bits[low]) + (bits[n+low+1]<<32 | bits[n+low])
		return sum >> (32 * (i & 1)) & math.MaxUint32
	})
}

// byteOf is one of the four bytes of a word, extended to 64 bits.
func byteOf(word uint64, i int, signed bool) uint64 {
	if signed {
		return uint64(int64(int8(word >> (8 * i))))
	}
	return word >> (8 * i) & 0xff
}

func (in *invocation) maskedDifferences() value {
	return in.rearrange(in.all(), 4, func(bits []uint64, i int) uint64 {
		window, sum := (bits[2]<<32|bits[1])>>(8*i), bits[3+i]
		for j := range 4 {
			if reference, source := byteOf(bits[0], j, false), byteOf(window, j, false); reference != 0 {
				sum += max(reference, source) - min(reference, source)
			}
		}
		return sum & math.MaxUint32
	})
}

func (in *invocation) dotOfBytes() value {
	result := in.e.Type.Basic
	return in.rearrange(in.all(), 1, func(bits []uint64, _ int) uint64 {
		sum := bits[2]
		for j := range 4 {
			sum += byteOf(bits[0], j, !result.IsUnsigned()) * byteOf(bits[1], j, !result.IsUnsigned())
		}
		return types.FromBits(result, sum).Bits
	})
}

func (in *invocation) pack() value {
	lowest, highest := int64(math.MinInt64), int64(math.MaxInt64)
	switch in.name {
	case "pack_clamp_s8":
		lowest, highest = math.MinInt8, math.MaxInt8
	case "pack_clamp_u8":
		lowest, highest = 0, math.MaxUint8
	}
	return in.rearrange(in.args[0], 1, func(bits []uint64, _ int) (word uint64) {
		for j, component := range bits {
			word |= uint64(min(max(int64(component), lowest), highest)) & 0xff << (8 * j)
		}
		return word
	})
}

func (in *invocation) unpack() value {
	signed := !in.e.Type.Basic.IsUnsigned()
	return in.rearrange(in.args[0], 4, func(bits []uint64, i int) uint64 { return byteOf(bits[0], i, signed) })
}

func (in *invocation) barrier() value {
	const groupSyncFlag = 1
	waits := strings.HasSuffix(in.name, "WithGroupSync")
	if in.name == "Barrier" && len(in.active) > 0 {
		waits = in.args[1][0].at(in.active[0]).bits&groupSyncFlag != 0
	}
	// The lanes run in step, so a barrier has only to tell the search for races.
	if waits {
		in.barriers++
	}
	in.fences++
	return nil
}
