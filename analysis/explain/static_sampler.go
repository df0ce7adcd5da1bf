package explain

import (
	"slices"

	"hlsl-lsp/analysis/reflection"
)

// StaticSampler finds the operation's sampler in the root signature of an entry point, or in one of a library. It may be nil.
func (op *Operation) StaticSampler() *reflection.StaticSampler {
	r := &op.Lowered.Sampler
	if len(op.Sampler) == 0 || r.Heap || r.Index != nil && r.Index.Known == 0 {
		return nil
	}
	entries := op.Entries
	if len(entries) == 0 {
		entries = op.Unit.Entries
	}
	for _, entry := range append(slices.Clip(entries), nil) {
		statics := reflection.StaticSamplersOf(op.Unit, entry)
		place, isPlaced := reflection.Place{Class: 's', Space: r.Space, Register: r.Register}, r.HasRegister
		if !isPlaced && entry != nil && len(statics) > 0 {
			if bound := reflection.BindingsOf(op.Unit, entry).Of(op.Sampler[len(op.Sampler)-1]); len(bound) == 1 {
				place, isPlaced = bound[0].Place, bound[0].Placement != reflection.Unplaced
			}
		}
		if r.Index != nil {
			place.Register += int(r.Index.Values[0])
		}
		if static := statics.At(place); static != nil && isPlaced {
			return static
		}
	}
	return nil
}
