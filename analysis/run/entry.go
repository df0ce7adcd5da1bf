package run

import (
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// part is a piece of an entry point's signature that has one semantic.
type part struct {
	name string
	// semantic is in upper case, without its index.
	semantic string
	index    int
	t        *types.Type
	// first is its first leaf in the parameter or the result.
	first int
}

// partsOf opens the structs of a parameter or a result.
func partsOf(name, semantic string, t *types.Type, first int) (parts []part) {
	if t.Kind != types.Struct {
		word := strings.TrimRight(semantic, "0123456789")
		index, _ := strconv.Atoi(semantic[len(word):])
		return []part{{name, strings.ToUpper(word), index, t, first}}
	}
	for _, field := range t.Record.Fields {
		if offset, known := t.LeafOffset(field); known {
			inherited := field.Semantic
			if inherited == "" {
				inherited = semantic
			}
			parts = append(parts, partsOf(name+"."+field.String(), inherited, field.Type, first+offset)...)
		}
	}
	return parts
}

// signature is what an entry point takes and gives.
type signature struct {
	// inputs has the parts of each parameter.
	inputs [][]part
	// uv names the input that runs from 0 to 1 across the pass.
	uv string
	// target is the first render target, and targetParam the parameter that holds it, or -1 for the result.
	target      *part
	targetParam int
}

func (j *job) readSignature() {
	s := &j.signature
	consider := func(param int, parts []part) {
		for _, p := range parts {
			isTarget := (p.semantic == "SV_TARGET" || p.semantic == "COLOR") && p.t.Innermost().IsNumeric() && p.t.Leaves() > 0
			if isTarget && j.stage == target.Pixel && (s.target == nil || p.index < s.target.index) {
				p.t = p.t.Innermost()
				s.target, s.targetParam = &p, param
			}
		}
	}
	if j.entry.Result.Leaves() <= maxLeaves {
		consider(-1, partsOf("", j.entry.Symbol.Semantic, j.entry.Result, 0))
	}
	for i, param := range j.entry.Params {
		var parts []part
		if param.Type.Leaves() <= maxLeaves {
			parts = partsOf(param.String(), param.Semantic, param.Type, 0)
		}
		s.inputs = append(s.inputs, parts)
		if param.Qualifiers.Has(types.Out) {
			consider(i, parts)
		}
		for _, p := range parts {
			if s.uv == "" && isInput(param) && p.isCoordinate() {
				s.uv = p.name
			}
		}
	}
}

func isInput(param *types.Symbol) bool {
	return param.Qualifiers.Has(types.In) || !param.Qualifiers.Has(types.Out)
}

func (p *part) isCoordinate() bool {
	return (p.semantic == "TEXCOORD" || p.semantic == "UV") && p.t.Kind == types.Vector && p.t.Width() >= 2 && p.t.Basic.IsFloat()
}

// runBatch runs the entry point for the lanes that begin was given.
func (m *machine) runBatch() {
	body := m.bodies[m.entry]
	if body == nil || body.Block == nil {
		return
	}
	params := body.Function.Params
	args := make([]value, len(params))
	for i, param := range params {
		args[i] = m.unset(param)
		for _, p := range m.signature.inputs[i] {
			if isInput(param) && p.t.Leaves() > 0 && p.first < len(args[i]) {
				copy(args[i][p.first:], m.input(&p, param))
			}
		}
	}
	callee := &frame{function: body.Function}
	result := m.enter(callee, body, args)
	if m.stage != target.Pixel {
		return
	}
	m.matters(result)
	for i, param := range params {
		if param.Qualifiers.Has(types.Out) {
			m.matters(callee.local(param).columns)
		}
		if i == m.signature.targetParam && m.signature.target != nil {
			result = callee.local(param).columns
		}
	}
	m.shade(result)
}

// shade writes the lanes' pixels.
func (m *machine) shade(output value) {
	p := m.signature.target
	if p == nil || len(output) < p.first+p.t.Width() {
		return
	}
	output = output[p.first:][:p.t.Width()]
	for _, lane := range m.active {
		t := &m.threads[lane]
		if lane == m.traced && !t.helper {
			m.trace.result, m.trace.hasResult, m.trace.texel, m.trace.size = output[0].at(lane), true, [2]int(t.id[:2]), m.size
		}
		if m.pixels != nil && !t.helper {
			m.pixels.set(t.id[0], t.id[1], p.t.Basic, output, lane)
		}
	}
}

// input is one input of the entry point, for all lanes.
func (m *machine) input(p *part, param *types.Symbol) value {
	isSet := slices.ContainsFunc(m.values, func(v config.InputValue) bool { return strings.HasPrefix(p.name+".", v.Name+".") })
	varying, assumed := m.varying(p)
	if varying == nil || isSet || !p.t.IsNumeric() || param.Qualifiers.Has(types.Uniform) {
		if m.inputs[param] == nil {
			m.inputs[param] = m.supply(param.String(), param.Type, nil, param.Init)
		}
		if len(m.inputs[param]) == 0 {
			return nil
		}
		return uniformValue(m.inputs[param][p.first:][:p.t.Leaves()])
	}
	var from origin
	if assumed {
		from = m.assume(m.assumedVarying(p, varying))
	}
	v := make(value, p.t.Width())
	for i := range v {
		v[i] = m.perLane(func(lane int) cell {
			return cell{bits: types.FromFloat(p.t.Basic, varying(&m.threads[lane])[i%4]).Bits, origin: from}
		})
	}
	return v
}

// assumedVarying gives the value at the traced pixel, or else at the first.
func (m *machine) assumedVarying(p *part, varying func(*thread) [4]float64) *Assumption {
	at := &thread{}
	if m.traced >= 0 {
		at = &m.threads[m.traced]
	}
	numbers := varying(at)
	return &Assumption{Name: p.name, Value: numbers[:min(p.t.Width(), 4)], Varies: true}
}

func floats(id [3]int) [4]float64 { return [4]float64{float64(id[0]), float64(id[1]), float64(id[2])} }

func same(numbers ...float64) func(*thread) [4]float64 {
	return func(*thread) (all [4]float64) {
		copy(all[:], numbers)
		return all
	}
}

// varying gives an input's value for each lane. It is nil for one that is guessed as a uniform is.
func (m *machine) varying(p *part) (of func(*thread) [4]float64, assumed bool) {
	if m.stage == target.Compute {
		return m.systemValue(p.semantic), false
	}
	uv := func(t *thread) [4]float64 {
		return [4]float64{(float64(t.id[0]) + 0.5) / float64(m.size[0]), (float64(t.id[1]) + 0.5) / float64(m.size[1]), 0, 1}
	}
	w := append(wordsOf(p.name[strings.LastIndexByte(p.name, '.')+1:]), strings.ToLower(p.semantic))
	switch {
	case p.semantic == "SV_POSITION" || p.semantic == "VPOS":
		return func(t *thread) [4]float64 { return [4]float64{float64(t.id[0]) + 0.5, float64(t.id[1]) + 0.5, 0, 1} }, false
	case p.name == m.signature.uv:
		return uv, false
	case p.semantic == "SV_ISFRONTFACE" || p.semantic == "VFACE" || p.semantic == "SV_COVERAGE":
		return same(1), false
	case p.semantic == "SV_BARYCENTRICS":
		return same(1.0/3, 1.0/3, 1.0/3), true
	case strings.HasPrefix(p.semantic, "SV_"):
		return same(0), false
	case !p.t.Basic.IsFloat() || p.t.Kind != types.Vector || w.has("color colour col tint"):
		return nil, true
	case w.has("bitangent binormal"):
		return same(0, 1, 0, 1), true
	case w.has("tangent"):
		return same(1, 0, 0, 1), true
	case w.has("normal nor nrm"):
		return same(0, 0, -1, 0), true
	case p.t.Width() == 2 || w.has("uv tex coord") && !w.has("pos position"):
		return uv, true
	}
	// A position or a direction lies on a plane that fills the view.
	return func(t *thread) [4]float64 {
		at := uv(t)
		return [4]float64{2*at[0] - 1, 1 - 2*at[1], 0.5, 1}
	}, true
}

func (m *machine) systemValue(semantic string) func(*thread) [4]float64 {
	switch semantic {
	case "SV_DISPATCHTHREADID":
		return func(t *thread) [4]float64 { return floats(t.id) }
	case "SV_GROUPID":
		return func(t *thread) [4]float64 { return floats(m.batchOf(t.id)) }
	case "SV_GROUPTHREADID":
		return func(t *thread) [4]float64 { return floats(placeIn(m.groupSize, t.index)) }
	case "SV_GROUPINDEX":
		return func(t *thread) [4]float64 { return [4]float64{float64(t.index)} }
	}
	return nil
}
