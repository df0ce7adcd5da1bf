package reflection

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// Place is a register.
type Place struct {
	// Class is 'b', 't', 'u' or 's'.
	Class           byte
	Register, Space int
}

// String writes the place as "t3 space0".
func (p Place) String() string { return fmt.Sprintf("%c%d space%d", p.Class, p.Register, p.Space) }

// Placement says how a resource came by its register.
type Placement uint8

// The placements.
const (
	// Unplaced is for a resource with no register annotation that is not used.
	Unplaced Placement = iota
	Stated
	Assigned
	// Likely is Assigned where the compiler's choice depends on the order in which its optimiser meets the resources.
	Likely
)

// ClassOf is the class of register that a cbuffer, a tbuffer, a resource or an array of resources takes, or 0.
func ClassOf(s *types.Symbol) byte {
	if s.Kind != types.BufferSymbol {
		return s.Type.RegisterClass()
	}
	for _, token := range s.Tokens {
		switch token.String() {
		case "tbuffer":
			return 't'
		case "cbuffer":
			return 'b'
		}
	}
	return 'b'
}

// StatedRegister is the annotation that gives a variable its register of a class, or nil. entry may be nil.
//
// FXC takes the one whose profile fits the entry point best. DXC ignores profiles, and gives a lone resource the
// number even of another class.
func StatedRegister(s *types.Symbol, class byte, t *target.Target, entry *flow.Entry) *types.Register {
	if entry == nil {
		entry = &flow.Entry{Stage: t.Stage, Model: t.Model}
	}
	var best *types.Register
	bestFit := 0
	for i := range s.Registers {
		r := &s.Registers[i]
		fit := 0
		switch {
		case r.Slot == nil:
		case compiledByFXC(t, entry) && r.Class == class:
			fit = profileFit(r.Profile, entry)
		case !compiledByFXC(t, entry) && (r.Class == class || ClassOf(s) == class):
			fit = 1
		}
		if fit > 0 && fit >= bestFit {
			best, bestFit = r, fit
		}
	}
	return best
}

// profileFit is 0 for a profile that is not the entry point's, and is greater the more of it a profile names.
func profileFit(profile string, entry *flow.Entry) int {
	own := fmt.Sprintf("%s_%d_%d", entry.Stage.Prefix(), entry.Model.Major(), entry.Model.Minor())
	if !strings.HasPrefix(own, profile) {
		return 0
	}
	return 1 + len(profile)
}

// placeStated takes the registers that the source gives. The resources of a struct follow one another from the
// register of their class.
func (b *Bindings) placeStated(t *target.Target, entry *flow.Entry) {
	type bank struct {
		variable *types.Symbol
		class    byte
	}
	taken := map[bank]int{}
	for _, r := range b.Resources {
		r.Space = t.AutoBindingSpace
		if r.Symbol == nil {
			continue
		}
		if stated := StatedRegister(r.Symbol, r.Class, t, entry); stated != nil {
			r.Register, r.Space, r.Placement = stated.Index+taken[bank{r.Symbol, r.Class}], stated.Space, Stated
			taken[bank{r.Symbol, r.Class}] += r.Count
		} else if i := slices.IndexFunc(r.Symbol.Registers, func(r types.Register) bool { return r.Slot == nil && r.HasSpace }); i >= 0 {
			r.Space = r.Symbol.Registers[i].Space
		}
	}
}

// placeRest gives each resource that is used, and has no register yet, the lowest one that has room for it.
func (b *Bindings) placeRest(u *unit.Unit, entry *flow.Entry) {
	t := &u.Plan.Target
	fxc := compiledByFXC(t, entry)
	// Before model 5.1 a register is a slot, which even a resource that is not used keeps to itself.
	hasSlots := fxc && entry.Model < target.Model51
	var taken []*Resource
	for _, r := range b.Resources {
		if r.Placement == Stated && (r.Used || hasSlots || t.LegacyReservation) {
			taken = append(taken, r)
		}
	}
	if hasSlots {
		taken = append(taken, &Resource{Place: Place{Class: 'u'}, Count: RenderTargets(u.Program, entry), Placement: Stated})
	}
	for _, group := range b.waitingGroups(fxc, hasSlots) {
		count := 0
		for _, r := range group {
			count += r.Count
		}
		next := firstFree(taken, group[0].Place, count)
		for _, r := range group {
			r.Register, r.Placement = next, Assigned
			next += r.Count
		}
		taken = append(taken, group...)
	}
	if !fxc {
		b.markLikely()
	}
}

// waitingGroups lists the resources that need registers, in the order in which the compiler serves them. Those of a
// group get consecutive ones.
func (b *Bindings) waitingGroups(fxc, hasSlots bool) (groups [][]*Resource) {
	for _, r := range b.Resources {
		switch {
		case r.Placement != Unplaced:
		case fxc && r.Fields != nil:
			// FXC keeps a struct whole, if it uses any resource of the class in it.
			group := slices.DeleteFunc(slices.Clone(b.bySymbol[r.Symbol]), func(part *Resource) bool { return part.Class != r.Class })
			if group[0] == r && slices.ContainsFunc(group, func(part *Resource) bool { return part.Used }) {
				groups = append(groups, group)
			}
		case r.Used:
			groups = append(groups, []*Resource{r})
		}
	}
	turn := func(r *Resource) int {
		switch {
		case r.isTextureBuffer() && hasSlots:
			return -1
		case r.isTextureBuffer():
			return maxResources + 2
		case !fxc && r.isHeld():
			return r.firstUse
		}
		return 0
	}
	slices.SortStableFunc(groups, func(x, y []*Resource) int { return cmp.Compare(turn(x[0]), turn(y[0])) })
	return groups
}

func (r *Resource) isTextureBuffer() bool {
	return r.Class == 't' && (r.Type == nil || r.Type.Kind == types.Object && r.Type.Object.Transparent)
}

// isHeld reports whether a resource is declared inside a struct or a cbuffer. DXC makes those as it lowers their uses.
func (r *Resource) isHeld() bool {
	return r.Fields != nil || r.Type != nil && types.BufferOf(r.Symbol) != nil
}

// markLikely marks the held resources that competed with one another for registers.
func (b *Bindings) markLikely() {
	rivals := map[Place][]*Resource{}
	for _, r := range b.Resources {
		if r.Placement == Assigned && r.isHeld() {
			bank := Place{Class: r.Class, Space: r.Space}
			rivals[bank] = append(rivals[bank], r)
		}
	}
	for _, group := range rivals {
		for _, r := range group {
			if len(group) > 1 {
				r.Placement = Likely
			}
		}
	}
}

// firstFree is the lowest register in the class and space of a place from which on count are free.
func firstFree(taken []*Resource, place Place, count int) int {
	place.Register = 0
	for moved := true; moved; {
		moved = false
		for _, other := range taken {
			if other.overlaps(place, count) {
				place.Register, moved = other.Register+other.Count, true
			}
		}
	}
	return place.Register
}

// overlaps reports whether a resource takes any of count registers from a place on.
func (r *Resource) overlaps(place Place, count int) bool {
	return r.Placement != Unplaced && r.Class == place.Class && r.Space == place.Space &&
		r.Register < place.Register+count && place.Register < r.Register+r.Count
}

// RenderTargets is one more than the highest target that a pixel shader writes. Below model 5.1 its UAVs start there.
func RenderTargets(program *types.Program, entry *flow.Entry) (count int) {
	for _, e := range ElementsOf(program, entry) {
		if e.Point == builtin.PixelOut && e.IsTarget() {
			count = max(count, e.Rows[len(e.Rows)-1].Index+1)
		}
	}
	return count
}

// StatedVulkanBinding is what [[vk::binding]] gives a resource or a cbuffer, or else its register with the -fvk-*-shift flags.
func StatedVulkanBinding(s *types.Symbol, t *target.Target) (set, binding int, ok bool) {
	if attribute := s.Attribute("vk::binding"); attribute != nil {
		set, _ = attribute.Integer(1)
		binding, ok = attribute.Integer(0)
		return set, binding, ok
	}
	r := StatedRegister(s, ClassOf(s), t, nil)
	if r == nil {
		return 0, 0, false
	}
	return r.Space, r.Index + t.Vulkan.ShiftOf(r.Class, r.Space), true
}
