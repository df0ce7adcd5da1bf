package run

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/spelling"
)

// uniformMemory is a global that the application sets.
type uniformMemory []cell

func (uniformMemory) uniform() bool                       { return true }
func (uniformMemory) store(*machine, int, int, cell)      {}
func (u uniformMemory) load(_ *machine, _, leaf int) cell { return u[leaf] }

func (m *machine) uniformsOf(s *types.Symbol) memory {
	if m.uniforms[s] != nil {
		return m.uniforms[s]
	}
	var cells []cell
	if holdsNumbers(s.Type) {
		cells = m.supply(s.String(), s.Type, m.storedMember(s), s.Init)
	}
	if m.uniforms[s] = uniformMemory(cells); s.Type.HoldsResource() {
		m.uniforms[s] = &resourceMemory{global: s, numbers: cells}
	}
	return m.uniforms[s]
}

// storedMember decodes a global from the bytes of its constant buffer. It is nil if those are not given.
func (m *machine) storedMember(s *types.Symbol) []cell {
	buffer := types.BufferOf(s)
	if m.declared[buffer] == nil || m.leavesOf(s.Type) == 0 {
		return nil
	}
	r := m.share(m.declared[buffer][0].resource(0, ""))
	if !r.given {
		return nil
	}
	layout := types.LayoutRules{Constant: true, RowMajor: m.rowMajor}.OfMembers(m.unit.Program.BufferMembers(buffer))
	if layout == nil {
		return nil
	}
	if i := slices.IndexFunc(layout.Members, func(member *types.Layout) bool { return member.Symbol == s }); i >= 0 {
		return decodeAll(r.data, layout.Members[i].Slots())
	}
	return nil
}

func decodeAll(data []byte, slots []types.Slot) []cell {
	cells := make([]cell, len(slots))
	for i, slot := range slots {
		cells[i].bits = decode(data, 0, slot)
	}
	return cells
}

// constantMemory is the contents of a ConstantBuffer<T>.
type constantMemory struct {
	buffers column
	t       *types.Type
}

func (c *constantMemory) uniform() bool                { return len(c.buffers) == 1 }
func (*constantMemory) store(*machine, int, int, cell) {}

func (c *constantMemory) load(m *machine, lane, leaf int) cell {
	h := m.handleAt(c.buffers, lane, nil)
	if h == nil {
		return cell{origin: c.buffers.at(lane).origin}
	}
	if h.elements[c.t] == nil {
		var stored []cell
		if h.given {
			stored = decodeAll(h.data, m.slotsOf(c.t, true).slots)
		}
		h.elements[c.t] = m.supply(h.name, c.t, stored, nil)
	}
	return h.elements[c.t][leaf]
}

// supply gives the scalars of an input: those that values set, over those that are stored, over assumed ones.
// stored and initial may be nil.
func (m *machine) supply(name string, t *types.Type, stored []cell, initial *types.Expr) []cell {
	cells := stored
	if cells == nil {
		cells = m.assumeInput(name, t, initial)
	}
	m.applyValues(name, t, func(leaf int, v types.Value) { cells[leaf] = cell{bits: v.Bits} })
	return cells
}

func (j *job) applyValues(name string, t *types.Type, set func(leaf int, v types.Value)) {
	for _, value := range j.values {
		if path, found := strings.CutPrefix(value.Name, name); found {
			_ = setPart(t, path, value.Numbers, set) // What can be checked was, before the run.
		}
	}
}

// setPart follows a path such as ".lights[2].colour" into a type, and gives the scalars there their numbers.
// Empty brackets stand for every element.
func setPart(t *types.Type, path string, numbers []string, set func(leaf int, v types.Value)) error {
	within := func(offset int) func(int, types.Value) {
		return func(leaf int, v types.Value) { set(offset+leaf, v) }
	}
	switch {
	case t.Leaves() == 0 || t.Leaves() > maxLeaves:
		return errors.New("its type is not known, or is too large")
	case path == "":
		return setScalars(t, numbers, set)
	case path[0] == '[' && t.Kind == types.Array:
		subscript, rest, _ := strings.Cut(path[1:], "]")
		first, err := strconv.Atoi(subscript)
		last := first
		if subscript == "" {
			last, err = int(t.Len)-1, nil
		}
		if err != nil || first < 0 || last >= int(t.Len) {
			return fmt.Errorf("the subscript of a %s must be from 0 to %d, or empty for every element", t, t.Len-1)
		}
		for i := first; i <= last && err == nil; i++ {
			err = setPart(t.Elem, rest, numbers, within(i*t.Elem.Leaves()))
		}
		return err
	case path[0] == '.' && t.Kind == types.Struct:
		name := firstName(path[1:])
		var names []string
		for _, field := range t.Record.Fields {
			if offset, known := t.LeafOffset(field); known && field.String() == name {
				return setPart(field.Type, path[1+len(name):], numbers, within(offset))
			}
			names = append(names, field.String())
		}
		return fmt.Errorf("%s has no field %q%s", t, name, suggestion(name, names))
	}
	return fmt.Errorf("a %s has no part %q", t, path)
}

func firstName(path string) string { return path[:strings.IndexAny(path+".", ".[")] }

func suggestion(name string, names []string) string {
	if nearest, ok := spelling.Nearest(name, names); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

func setScalars(t *types.Type, numbers []string, set func(leaf int, v types.Value)) error {
	switch leaves := t.Leaves(); {
	case t.HoldsResource():
		return fmt.Errorf(`a %s is given under "resources", or by a comment`, t)
	case len(numbers) != leaves && leaves == 1:
		return fmt.Errorf("a %s takes 1 number, not %d", t, len(numbers))
	case len(numbers) != leaves:
		return fmt.Errorf("a %s takes %d numbers, not %d", t, leaves, len(numbers))
	}
	values := make([]types.Value, len(numbers))
	for i, basic := range t.AppendBasics(nil) {
		var err error
		if values[i], err = parseScalar(numbers[i], basic); err != nil {
			return err
		}
	}
	for i, v := range values {
		set(i, v)
	}
	return nil
}

func parseScalar(text string, b types.Basic) (types.Value, error) {
	if text == "true" || text == "false" {
		return types.FromInt(b, types.BoolValue(text == "true").Int()), nil
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		number, err = strconv.ParseFloat(strings.TrimSuffix(text, "f"), 64)
	}
	if !b.IsInteger() {
		if err != nil {
			return types.Value{}, fmt.Errorf("%.40q is not a number", text)
		}
		return types.FromFloat(b, number), nil
	}
	// An integer is read exactly, since a float64 does not hold all those of 64 bits.
	if whole, err := strconv.ParseUint(text, 0, 64); err == nil && b.IsUnsigned() && types.FromBits(b, whole).Bits == whole {
		return types.FromBits(b, whole), nil
	}
	if whole, err := strconv.ParseInt(text, 0, 64); err == nil && !b.IsUnsigned() && types.FromInt(b, whole).Int() == whole {
		return types.FromInt(b, whole), nil
	}
	if v := types.FromFloat(b, number); err == nil && number == math.Trunc(number) && v.Float() == number {
		return v, nil
	}
	return types.Value{}, fmt.Errorf("%.40q is not a whole number that a %s holds", text, b)
}

// errNoInput is wrapped by the error for a value whose variable the shader lacks.
var errNoInput = errors.New("the shader has no uniform or input of that name")

// checkValue returns a value with the name that the run knows it by, which leaves out that of a cbuffer.
func (p *Program) checkValue(value config.InputValue) (config.InputValue, error) {
	root := firstName(value.Name)
	var names []string
	for _, s := range slices.Concat(p.entry.Params, p.unit.Program.Variables) {
		if s.Name == nil || s.Kind == types.GlobalSymbol && !s.IsBound() {
			continue
		}
		if s.String() == root {
			return value, checkPart(s.Type, value.Name[len(root):], value.Numbers)
		}
		names = append(names, s.String())
	}
	isBuffer := func(d *declaration) bool { return d.t == nil && d.name == root }
	switch rest, isInside := strings.CutPrefix(value.Name, root+"."); {
	case isInside && slices.ContainsFunc(p.declarations, isBuffer):
		value.Name = rest
		return p.checkValue(value)
	case strings.HasSuffix(root, "DescriptorHeap"):
		return value, nil
	}
	return value, fmt.Errorf("%w%s", errNoInput, suggestion(root, names))
}

func checkPart(t *types.Type, path string, numbers []string) error {
	ignore := func(int, types.Value) {}
	rest, isElement := strings.CutPrefix(path, "[]")
	switch {
	case types.Contents(t) != t:
		return setPart(t.Elem, path, numbers, ignore)
	case t.IsResource() && t.Elem != nil && isElement:
		return setPart(t.Elem, rest, numbers, ignore)
	case t.RegisterClass() != 0 && path != "":
		return nil // Only the run learns what is read from a byte-address buffer, or from an array of buffers.
	}
	return setPart(t, path, numbers, ignore)
}
