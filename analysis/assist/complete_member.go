package assist

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/needs"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

func (c *completer) members(dot int) {
	receiver, place := c.receiver(dot)
	if receiver == nil {
		return
	}
	switch t := types.Contents(receiver.Type); t.Kind {
	case types.Struct:
		c.symbols(slices.DeleteFunc(place.Members(t), func(s *types.Symbol) bool { return !s.IsVariable() && s.Function == nil }), dot)
	case types.Texture:
		c.textureMembers(t, place.Function)
	case types.Object:
		for _, method := range t.Object.Methods {
			c.offerIntrinsic(method.Name, method, Method, rankBuiltin)
		}
	case types.Scalar, types.Vector, types.Matrix:
		c.swizzles(t)
	}
}

// swizzles offers the components and their leading runs, and then one more component after what is typed.
func (c *completer) swizzles(t *types.Type) {
	c.incomplete = true
	offer := func(name string, width int) {
		if strings.HasPrefix(name, c.typed) {
			c.offer(
				name,
				rankBuiltin,
				uint32(len(c.candidates)),
				func() Completion { return Completion{Kind: Field, Detail: laneType(t, width).String()} },
			)
		}
	}
	for _, lanes := range lanesOf(t) {
		typed := c.typed[:len(c.typed)-len(c.typed)%len(lanes[0])]
		width := widthIn(lanes, typed)
		if width == 0 && typed != "" {
			continue
		}
		if width > 0 {
			offer(typed, width)
		}
		for _, lane := range lanes {
			if width < 4 {
				offer(typed+lane, width+1)
			}
		}
		for n := 2; n <= len(lanes) && t.Kind == types.Vector; n++ {
			offer(strings.Join(lanes[:n], ""), n)
		}
	}
}

func (c *completer) textureMembers(t *types.Type, in *types.Function) {
	entries, element := c.entriesReaching(in), elementOf(t)
	for _, method := range t.Texture.Methods() {
		overload, why := method.Overloads[0], c.whyUnavailable(method.Overloads[0], t, entries)
		available := func(o *catalog.Overload) bool { return c.whyUnavailable(o, t, entries) == "" }
		if i := slices.IndexFunc(method.Overloads, available); i >= 0 {
			overload, why = method.Overloads[i], ""
		}
		r := rankBuiltin
		if why != "" {
			r = rankUnavailable
		}
		c.offer(method.Name, r, uint32(len(c.candidates)), func() Completion {
			item := Completion{
				Kind:        Method,
				Detail:      c.overloadSignature(overload, element).Label,
				Doc:         method.Doc,
				Unavailable: why,
				Arguments:   []string{},
			}
			for _, param := range overload.Params {
				item.Arguments = append(item.Arguments, param.Name)
			}
			return item
		})
	}
	for _, name := range []string{"mips", "sample"} {
		if overload := subscriptMember(t.Texture, name); overload != nil {
			c.offer(name, rankRare, 0, func() Completion { return Completion{Kind: Field, Detail: overload.Signature(element)} })
		}
	}
}

// entriesReaching lists the entry points that call a function. If none does, only the model is known.
func (p *program) entriesReaching(f *types.Function) []*flow.Entry {
	var entries []*flow.Entry
	for _, entry := range p.unit.Entries {
		if f != nil && (entry.Function == f || slices.ContainsFunc(flow.Reach(p.unit.Program, entry), func(r *flow.Reached) bool {
			return r.Body.Function != nil && r.Body.Function.Symbol.Name == f.Symbol.Name
		})) {
			entries = append(entries, entry)
		}
	}
	if entries == nil {
		return []*flow.Entry{{Stage: target.NoStage, Model: p.unit.Plan.Target.Model}}
	}
	return entries
}

// whyUnavailable is "" for an overload that every one of the entry points may use.
func (p *program) whyUnavailable(overload *catalog.Overload, t *types.Type, entries []*flow.Entry) string {
	if p.unit.Plan.Target.SPIRV && overload.NoSPIRV != "" {
		return "not available for SPIR-V"
	}
	for _, entry := range entries {
		site := needs.Site{Target: p.unit.Program.Target(), Entry: entry}
		needed := site.Model(overload)
		if needs.SamplesIntegers(overload, t.Elem) {
			needed = max(needed, needs.IntegerSampling)
		}
		if needed > entry.Model {
			return fmt.Sprintf("needs shader model %s, and the target is %s", needed, entry.Model)
		}
		if problem := site.WhyNotInStage(overload); problem != "" {
			return strings.TrimPrefix(problem, "it ")
		}
	}
	return ""
}
