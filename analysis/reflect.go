package analysis

import (
	"context"
	"fmt"
	"slices"

	"hlsl-lsp/analysis/project"
	"hlsl-lsp/analysis/reflection"
	"hlsl-lsp/analysis/unit"
)

// The parts of a Reflection.
type (
	EntryInterface     = reflection.Interface
	ResourceBinding    = reflection.Binding
	BufferMember       = reflection.Member
	SignatureParameter = reflection.Parameter
	RootRange          = reflection.RootRange
)

// Reflection is the interfaces of a file's entry points.
type Reflection struct {
	Entries []*EntryInterface
	// Incomplete says that the shader could not be read in full, so that parts may be missing.
	Incomplete bool
}

// Reflect describes the entry points of a file's default build, and then those that only its other builds have.
func (s *Snapshot) Reflect(ctx context.Context, path string, flags *Flags) (_ *Reflection, err error) {
	defer project.Contain(path, &err)
	units, err := s.Units(ctx, path, Choice{Flags: flags})
	if err != nil {
		return nil, err
	}
	if len(units) == 0 {
		return nil, fmt.Errorf("%s: %w", path, ErrNoShader)
	}
	chosen := max(0, slices.IndexFunc(units, func(u *Unit) bool { return u.Plan.Default }))
	if mistakes := units[chosen].Plan.Settings.Errors; len(mistakes) > 0 {
		return nil, mistakes[0]
	}
	r := &Reflection{}
	unit.Each(slices.Concat(units[chosen:chosen+1], units[:chosen], units[chosen+1:]), func(u *unit.Unit) {
		for _, entry := range reflection.Describe(u) {
			isListed := slices.ContainsFunc(r.Entries, func(other *EntryInterface) bool {
				return other.Name == entry.Name && other.Stage == entry.Stage
			})
			if !isListed {
				r.Entries, r.Incomplete = append(r.Entries, entry), r.Incomplete || u.Program.Incomplete()
			}
		}
	})
	return r, nil
}
