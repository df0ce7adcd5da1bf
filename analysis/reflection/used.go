package reflection

import (
	"cmp"
	"slices"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// markUsed marks what is left of an entry point's reads after optimisation.
func (b *Bindings) markUsed(u *unit.Unit, entry *flow.Entry) {
	result := u.Flow(entry, true)
	reads := result.KeptReads()
	for _, reached := range flow.Reach(u.Program, entry)[1:] {
		if f := reached.Body.Function; !reached.Excluded && !result.Followed(f) {
			reads = append(reads, namedIn(f, u.Program)...)
		}
	}
	uses := len(b.usedInOrder())
	use := func(r *Resource) {
		if r != nil && !r.Used {
			uses++
			r.Used, r.firstUse = true, uses
		}
	}
	for _, read := range reads {
		if read.Leaf == flow.AnyLeaf {
			for _, r := range b.bySymbol[read.Symbol] {
				use(r)
			}
			use(b.buffers[read.Symbol])
		} else if descriptor, isResource := b.AtLeaf(read.Symbol, read.Leaf); isResource {
			use(descriptor.Resource)
		} else {
			use(b.buffers[read.Symbol])
		}
	}
}

// namedIn stands in for the reads of a function that was too large to follow.
func namedIn(f *types.Function, program *types.Program) (reads []flow.BoundRead) {
	names := map[preprocess.Name]bool{}
	for _, token := range f.Symbol.Tokens {
		names[token.Name] = true
	}
	for _, s := range program.Variables {
		if s.IsBound() && s.Name != nil && names[s.Name.Name] {
			reads = append(reads, flow.BoundRead{Symbol: s, Leaf: flow.AnyLeaf})
		}
	}
	return reads
}

// usedInOrder lists the resources that are used, in the order in which the code comes to them.
func (b *Bindings) usedInOrder() []*Resource {
	used := slices.DeleteFunc(slices.Clone(b.Resources), func(r *Resource) bool { return !r.Used })
	slices.SortStableFunc(used, func(x, y *Resource) int { return cmp.Compare(x.firstUse, y.firstUse) })
	return used
}
