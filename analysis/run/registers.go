package run

import (
	"math"
	"slices"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/types"
)

// declaration is one resource or array of them, as the compiler lists it. A struct has one for each resource in it, and
// an array of structs makes each of those an array.
type declaration struct {
	name string
	// global is the variable or the cbuffer, and nil for $Globals. fields leads from it to the resource.
	global *types.Symbol
	fields []*types.Symbol
	// t is nil for a cbuffer, a tbuffer and $Globals.
	t       *types.Type
	count   int
	isArray bool
	used    bool

	class           byte
	space, register int
	placed          bool
}

// unbounded is the count of an array with no length.
const unbounded = math.MaxInt32

// maxDeclarations bounds what nested structs of resources can multiply to.
const maxDeclarations = 1 << 14

func (p *Program) declareResources() {
	p.declared = map[*types.Symbol][]*declaration{}
	p.declare(&declaration{name: "$Globals", count: 1, class: 'b'})
	for _, s := range p.unit.Program.Variables {
		if !s.IsBound() || s.Name == nil {
			continue
		}
		buffer := types.BufferOf(s)
		if buffer != nil && p.declared[buffer] == nil {
			d := &declaration{name: buffer.String(), global: buffer, count: 1, class: 'b'}
			if slices.ContainsFunc(buffer.Tokens, func(t preprocess.Token) bool { return t.String() == "tbuffer" }) {
				d.class = 't'
			}
			p.declare(d)
		}
		if inner := s.Type.Innermost(); p.used[s] && inner.Kind <= types.Struct {
			p.declared[buffer][0].used = p.declared[buffer][0].used || holdsNumbers(inner)
		}
		if s.Type.HoldsResource() {
			p.declareWithin(declaration{name: s.String(), global: s, count: 1, used: p.used[s]}, s.Type)
		}
	}
	for _, d := range p.declarations {
		if d.used && !d.placed {
			d.register, d.placed = p.firstFree(d), true
		}
	}
}

func holdsNumbers(t *types.Type) bool {
	if t = t.Innermost(); t.Kind == types.Struct && t.HoldsResource() {
		return slices.ContainsFunc(t.Record.Fields, func(field *types.Symbol) bool { return holdsNumbers(field.Type) })
	}
	return !t.IsResource()
}

func (p *Program) declareWithin(d declaration, t *types.Type) {
	switch {
	case len(p.declarations) > maxDeclarations:
	case t.Kind == types.Array:
		d.isArray, d.count = true, min(d.count*int(t.Len), unbounded)
		if t.Len <= 0 {
			d.count = unbounded
		}
		p.declareWithin(d, t.Elem)
	case t.Kind == types.Struct:
		for _, field := range t.Record.Fields {
			if field.Type.HoldsResource() {
				inner := d
				inner.name, inner.fields = d.name+"."+field.String(), append(slices.Clone(d.fields), field)
				inner.used = d.used && p.used[field]
				p.declareWithin(inner, field.Type)
			}
		}
	default:
		d.t, d.class = t, t.RegisterClass()
		p.declare(&d)
	}
}

// declare takes the register that the source states. The resources of a struct follow one another from the one of their class.
func (p *Program) declare(d *declaration) {
	var registers []types.Register
	if d.global != nil {
		registers = d.global.Registers
	}
	for _, r := range registers {
		if r.Slot == nil {
			d.space = r.Space
		} else if r.Class == d.class && (!d.placed || r.Profile == "") {
			d.space, d.register, d.placed = r.Space, r.Index, true
		}
	}
	for _, earlier := range p.declared[d.global] {
		if d.placed && earlier.class == d.class {
			d.register += earlier.count
		}
	}
	p.declarations, p.declared[d.global] = append(p.declarations, d), append(p.declared[d.global], d)
}

// firstFree is the lowest register with room for a resource. As in DXC, one that is not used takes no room.
func (p *Program) firstFree(d *declaration) int {
	for register := 0; ; {
		i := slices.IndexFunc(p.declarations, func(other *declaration) bool {
			return other.used && other.overlaps(d.class, d.space, register, d.count)
		})
		if i < 0 {
			return register
		}
		register = p.declarations[i].register + p.declarations[i].count
	}
}

func (d *declaration) overlaps(class byte, space, register, count int) bool {
	return d.placed && d.class == class && d.space == space && d.register < register+count && register < d.register+d.count
}

// atRegister prefers a resource that is used, since one that is not may share its register.
func (p *Program) atRegister(class byte, space, register int) (found *declaration) {
	for _, d := range p.declarations {
		if d.overlaps(class, space, register, 1) && (found == nil || d.used && !found.used) {
			found = d
		}
	}
	return found
}

// resourceAt finds the resource at one of a global's leaves. It is nil if the leaf is a number.
func (p *Program) resourceAt(global *types.Symbol, leaf int) (d *declaration, element int) {
	var fields []*types.Symbol
	for t := global.Type; !t.IsResource(); {
		switch {
		case t.Kind == types.Array && t.Elem.Leaves() > 0:
			size := t.Elem.Leaves()
			element, leaf, t = element*int(max(t.Len, 0))+leaf/size, leaf%size, t.Elem
		case t.Kind == types.Struct && leaf < t.Leaves():
			for _, field := range t.Record.Fields {
				if leaf < field.Type.Leaves() {
					t, fields = field.Type, append(fields, field)
					break
				}
				leaf -= field.Type.Leaves()
			}
		default:
			return nil, 0
		}
	}
	if i := slices.IndexFunc(p.declared[global], func(d *declaration) bool { return slices.Equal(d.fields, fields) }); i >= 0 {
		return p.declared[global][i], element
	}
	return nil, 0
}
