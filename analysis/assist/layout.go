package assist

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/reflection"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// maxLayoutRows is more than other lists get, since a layout is read beside its twin in C++.
const maxLayoutRows = 64

// placed is a layout with the places in which it holds, such as "a constant buffer (Direct3D)".
type placed struct {
	*types.Layout
	where string
}

// layoutsOf lays out a cbuffer, or a struct in each kind of buffer that it may be in.
func (p *program) layoutsOf(s *types.Symbol) (list []placed) {
	prog := p.unit.Program
	inside := func(e *syntax.Error) bool {
		at := cmp.Or(e.Token, e.After)
		return at != nil && syntax.Span(s.Tokens).Covers(at.Site().File, at.Site().Start)
	}
	if slices.ContainsFunc(prog.Globals.Errors, inside) {
		return nil // A member may be left out.
	}
	for _, in := range p.storagesOf(s) {
		rules, name := reflection.RulesFor(&p.unit.Plan.Target, in)
		if rules == nil {
			return nil
		}
		var l *types.Layout
		if s.Kind == types.BufferSymbol {
			l = rules.OfMembers(prog.BufferMembers(s))
		} else {
			l = rules.Of(s.Type)
		}
		if l == nil || l.Size == 0 || reflection.IsIrregular(l, &p.unit.Plan.Target, in) {
			continue
		}
		where := fmt.Sprintf("%s (%s)", in, name)
		if i := slices.IndexFunc(list, func(other placed) bool { return layoutTable(other.Layout) == layoutTable(l) }); i >= 0 {
			list[i].where += " or " + where
		} else {
			list = append(list, placed{l, where})
		}
	}
	return list
}

// storagesOf lists the kinds of buffer that hold a cbuffer's members or a struct. A struct that no global holds may still
// come from a descriptor heap, or be meant for another shader, unless it has semantics.
func (p *program) storagesOf(s *types.Symbol) (list []reflection.Storage) {
	if s.Kind == types.BufferSymbol {
		in, _ := reflection.StorageOf(s, false)
		return []reflection.Storage{in}
	}
	for _, v := range p.unit.Program.Variables {
		if !v.IsBound() {
			continue
		}
		in, held := reflection.StorageOf(v, p.unit.Plan.Target.SPIRV)
		if held != nil && !slices.Contains(list, in) && holds(held, s.Type.Record, map[*types.Record]bool{}) {
			list = append(list, in)
		}
	}
	if list == nil && !slices.ContainsFunc(s.Type.Record.Fields, func(field *types.Symbol) bool { return field.Semantic != "" }) {
		return []reflection.Storage{reflection.ConstantBuffer, reflection.StructuredBuffer}
	}
	return list
}

// holds reports whether a type is a struct, derives from it, or has it among its parts.
func holds(t *types.Type, record *types.Record, seen map[*types.Record]bool) bool {
	t = t.Innermost()
	if t.Kind != types.Struct || seen[t.Record] {
		return false
	}
	seen[t.Record] = true
	return t.Record == record ||
		slices.ContainsFunc(t.Record.Bases, func(base *types.Record) bool { return holds(base.Symbol.Type, record, seen) }) ||
		slices.ContainsFunc(t.Record.Fields, func(field *types.Symbol) bool { return holds(field.Type, record, seen) })
}

func hasLayout(s *types.Symbol) bool {
	return s != nil && (s.Kind == types.BufferSymbol || s.Kind == types.TypeSymbol && s.Type.Kind == types.Struct)
}

// hoverLayout describes a cbuffer or a struct, and reports whether it could. Its tables list the members.
func (d *Document) hoverLayout(h *Hover, s *types.Symbol) bool {
	if !hasLayout(s) {
		return false
	}
	layouts := d.layoutsOf(s)
	for _, l := range layouts {
		padding := 0
		for _, member := range l.Members {
			padding += reflection.PaddingAfter(l.Layout, member)
		}
		text := fmt.Sprintf("%d bytes in %s", l.Size, l.where)
		if padding > 0 {
			text += fmt.Sprintf(", of which %d are padding", padding)
		}
		if rest := l.Size % types.RowSize; rest > 0 && s.Kind == types.BufferSymbol && !d.unit.Plan.Target.SPIRV {
			text += fmt.Sprintf(". In whole registers it takes %d", l.Size-rest+types.RowSize)
		}
		h.text(text + ".").code(layoutTable(l.Layout))
	}
	return layouts != nil
}

// placeFacts says where a field or a cbuffer's member lies.
func (p *program) placeFacts(s *types.Symbol) (facts []string) {
	if !s.IsVariable() || !hasLayout(s.Parent) {
		return nil
	}
	for _, l := range p.layoutsOf(s.Parent) {
		i := slices.IndexFunc(l.Members, func(member *types.Layout) bool { return member.Symbol == s })
		if i < 0 {
			continue
		}
		parts := append([]string{fmt.Sprintf("Offset %d, size %d", l.Members[i].Offset, l.Members[i].Size)}, detailsOf(l.Members[i])...)
		if padding := reflection.PaddingAfter(l.Layout, l.Members[i]); padding > 0 {
			parts = append(parts, fmt.Sprintf("then %d bytes of padding", padding))
		}
		facts = append(facts, strings.Join(parts, ", ")+", in "+l.where+".")
	}
	return facts
}

func detailsOf(member *types.Layout) (details []string) {
	if width := member.Symbol.BitWidth; width > 0 {
		details = append(details, fmt.Sprintf("bits %d to %d", member.FirstBit, member.FirstBit+width-1))
	}
	switch {
	case member.Element != nil:
		details = append(details, fmt.Sprintf("stride %d", member.Stride))
	case member.Stride > 0 && member.RowMajor:
		details = append(details, fmt.Sprintf("row stride %d", member.Stride))
	case member.Stride > 0:
		details = append(details, fmt.Sprintf("column stride %d", member.Stride))
	}
	return details
}

func layoutTable(l *types.Layout) string {
	members := slices.SortedStableFunc(slices.Values(l.Members), func(a, b *types.Layout) int { return cmp.Compare(a.Offset, b.Offset) })
	rows := []string{"// offset  size"}
	for _, member := range members[:min(len(members), maxLayoutRows)] {
		s := member.Symbol
		row := fmt.Sprintf("%9d %5d  %s %s%s", member.Offset, member.Size, typeText(s), s, s.Type.Dimensions())
		if details := detailsOf(member); details != nil {
			row += " // " + strings.Join(details, ", ")
		}
		rows = append(rows, row)
		if padding := reflection.PaddingAfter(l, member); padding > 0 {
			rows = append(rows, fmt.Sprintf("%9d %5d  // padding", member.Offset+member.Size, padding))
		}
	}
	if more := len(members) - maxLayoutRows; more > 0 {
		rows = append(rows, fmt.Sprintf("// and %d more", more))
	}
	return strings.Join(rows, "\n")
}
