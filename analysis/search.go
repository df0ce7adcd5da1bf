package analysis

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"hlsl-lsp/analysis/assist"
	"hlsl-lsp/analysis/source"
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
			}
			return paths
		}),
		Units: func(ctx context.Context, path string) ([]*Unit, error) {
			return s.Units(ctx, path, Choice{Flags: scope.Flags(path)})
		},
	}
}

// Symbols lists the declarations whose names match a query, the best first.
func (scope Scope) Symbols(ctx context.Context, query string) ([]*assist.Entry, error) {
	return scope.Snapshot.workspace.symbols.Find(ctx, scope.project(), query)
}

func (d *Document) subject(ctx context.Context, offset uint32) *assist.Subject {
	return assistAt(ctx, d, offset, (*assist.Document).Subject)
}

// References lists the mentions of the name at an offset.
func (d *Document) References(ctx context.Context, offset uint32, scope Scope) ([]assist.Occurrence, error) {
	subject := d.subject(ctx, offset)
	if subject == nil {
		return nil, nil
	}
	return assist.References(ctx, subject, d.everyBranch(ctx), scope.project())
}

// Highlights is References within the file.
func (d *Document) Highlights(ctx context.Context, offset uint32) []assist.Occurrence {
	subject := d.subject(ctx, offset)
	if subject == nil {
		return nil
	}
	return assist.Highlights(subject, d.everyBranch(ctx))
}

// Callers lists what calls the function that is named at an offset.
func (d *Document) Callers(ctx context.Context, offset uint32, scope Scope) ([]assist.Calls, error) {
	references, err := d.References(ctx, offset, scope)
	return assist.Callers(references), err
}

// ErrNothingToRename is the error for a place that holds no known name.
var ErrNothingToRename = errors.New("there is no name here whose declaration is known")

// RenameSpan is the name at an offset, if it may be renamed at all.
func (d *Document) RenameSpan(ctx context.Context, offset uint32) (source.Span, error) {
	switch subject := d.subject(ctx, offset); {
	case subject == nil:
		return source.Span{}, ErrNothingToRename
	case subject.Fixed != "":
		return source.Span{}, fmt.Errorf("'%s' cannot be renamed: %s", subject.Name, subject.Fixed)
	default:
		return subject.Span, nil
	}
}

// Rename gives the name at an offset a new one everywhere. It refuses, with the reason, rather than break a shader.
func (d *Document) Rename(ctx context.Context, offset uint32, to string, scope Scope) ([]Edit, error) {
	subject := d.subject(ctx, offset)
	if subject == nil {
		return nil, ErrNothingToRename
	}
	spans, err := assist.Rename(ctx, subject, to, d.everyBranch(ctx), scope.project())
	edits := make([]Edit, len(spans))
	for i, span := range spans {
		edits[i] = Edit{Span: span, Text: to}
	}
	return edits, err
}
