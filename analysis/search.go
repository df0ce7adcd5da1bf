package analysis

import (
	"context"
	"slices"
	"sync"

	"hlsl-lsp/analysis/assist"
	"hlsl-lsp/analysis/project"
)

// Scope is the files that a search may read.
type Scope struct {
	// Snapshot is the files as they are now, which a Document's own may no longer be.
	Snapshot *Snapshot
	// Open lists the files that an editor holds, and Folders those in which every shader and header counts.
	Open, Folders []string
	// Flags may return nil.
	Flags func(path string) *Flags
	// Progress may be nil.
	Progress func(done, total int)
}

func (scope Scope) project() *assist.Project {
	s := scope.Snapshot
	return &assist.Project{
		Snapshot: s,
		Progress: scope.Progress,
		Paths: sync.OnceValue(func() []string {
			paths := append([]string(nil), scope.Open...)
			for _, folder := range scope.Folders {
				found, _ := s.Sources(folder) // What can be listed is searched.
				paths = append(paths, found...)
				// A header may have any suffix. Those of an engine's installation are not the project's to search.
				paths = append(paths, s.IncludedUnder(folder)...)
			}
			return paths
		}),
		Units: func(ctx context.Context, path string) (units []*Unit, err error) {
			defer project.Contain(path, &err)
			units, err = s.Units(ctx, path, Choice{Flags: scope.Flags(path)})
			return s.withEveryBranch(ctx, units), err
		},
	}
}

// Symbols lists the declarations whose names match a query, the best first.
func (scope Scope) Symbols(ctx context.Context, query string) ([]*assist.Entry, error) {
	s, files := scope.Snapshot, scope.project()
	files.Units = func(ctx context.Context, path string) (units []*Unit, err error) {
		defer project.Contain(path, &err)
		units, err = s.DeclaringUnits(ctx, path, scope.Flags(path))
		return s.withEveryBranch(ctx, units), err
	}
	return s.workspace.symbols.Find(ctx, files, query)
}

func (d *Document) subject(ctx context.Context, offset uint32) *assist.Subject {
	return assistAt(ctx, d, offset, (*assist.Document).Subject)
}

// unitsFor is everyBranch with the unit in which the name at an offset was looked up.
func (d *Document) unitsFor(ctx context.Context, offset uint32) []*Unit {
	units := d.everyBranch(ctx)
	if own := d.unitAt(ctx, offset); own != nil && !slices.Contains(units, own) {
		return append(slices.Clip(units), own)
	}
	return units
}

// References lists the mentions of the name at an offset.
func (d *Document) References(ctx context.Context, offset uint32, scope Scope) ([]assist.Occurrence, error) {
	subject := d.subject(ctx, offset)
	if subject == nil {
		return nil, nil
	}
	return assist.References(ctx, subject, d.unitsFor(ctx, offset), scope.project())
}

// Highlights is References within the file.
func (d *Document) Highlights(ctx context.Context, offset uint32) []assist.Occurrence {
	subject := d.subject(ctx, offset)
	if subject == nil {
		return nil
	}
	return assist.Highlights(subject, d.unitsFor(ctx, offset))
}

// Callers lists what calls the function that is named at an offset.
func (d *Document) Callers(ctx context.Context, offset uint32, scope Scope) ([]assist.Calls, error) {
	references, err := d.References(ctx, offset, scope)
	return assist.Callers(references), err
}
