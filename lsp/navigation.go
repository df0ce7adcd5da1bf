package lsp

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/assist"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/unit"
)

func (r *request) locations(snapshot *analysis.Snapshot, spans []source.Span) []protocol.Location {
	var list []protocol.Location
	for _, span := range spans {
		if location, ok := r.location(snapshot, span); ok {
			list = append(list, location)
		}
	}
	return list
}

func (r *request) definition(params *positionParams) ([]protocol.Location, error) {
	return answerAt(r, params, func(at *cursor) []protocol.Location {
		return r.locations(at.doc.reading.snapshot, at.assist().Definition(at.offset, false))
	})
}

func (r *request) declaration(params *positionParams) ([]protocol.Location, error) {
	return answerAt(r, params, func(at *cursor) []protocol.Location {
		return r.locations(at.doc.reading.snapshot, at.assist().Definition(at.offset, true))
	})
}

func (r *request) typeDefinition(params *positionParams) ([]protocol.Location, error) {
	return answerAt(r, params, func(at *cursor) []protocol.Location {
		return r.locations(at.doc.reading.snapshot, at.assist().TypeDefinition(at.offset))
	})
}

// eachUnit visits an open document in each of its units, locked in turn.
func (r *request) eachUnit(uri string, visit func(*document, *assist.Document)) error {
	doc, err := r.document(uri)
	if err != nil {
		return err
	}
	done, err := r.outcome(doc)
	if err != nil {
		return err
	}
	unit.Each(done.units, func(u *unit.Unit) { visit(doc, assist.Open(u, doc.file)) })
	return nil
}

func (r *request) documentLinks(params *documentParams) (links []protocol.DocumentLink, err error) {
	seen := map[source.Span]bool{}
	err = r.eachUnit(params.TextDocument.URI, func(doc *document, d *assist.Document) {
		for _, link := range d.Links() {
			if !seen[link.Span] {
				seen[link.Span], links = true, append(links, protocol.DocumentLink{Range: r.rangeIn(doc.file, link.Span), Target: new(r.uriOf(link.Path))})
			}
		}
	})
	return links, err
}

// project is every shader that a search may read. Call finished when the search is over.
func (r *request) project(title string) (project *assist.Project, finished func()) {
	// Most searches read a few files, and are over before a display would be of use.
	const filesWorthProgress = 24
	var shown *progress
	return &assist.Project{
		Snapshot: r.snapshot,
		Units: func(ctx context.Context, path string) ([]*analysis.Unit, error) {
			return r.snapshot.Units(ctx, path, analysis.Choice{Flags: r.flagsFor(path)})
		},
		Paths: sync.OnceValue(func() (paths []string) {
			for _, key := range slices.Sorted(maps.Keys(r.documents)) {
				if doc := r.documents[key]; doc.reading != nil {
					paths = append(paths, doc.path)
				}
			}
			for _, root := range r.projectRoots() {
				found, _ := r.snapshot.Sources(root) // What can be listed is searched.
				paths = append(paths, found...)
			}
			return paths
		}),
		Progress: func(done, total int) {
			if done == 0 && total >= filesWorthProgress {
				shown = r.server.startProgress(title)
			}
			shown.report(done, total)
		},
	}, func() { shown.end() }
}

// subject is the name at a position, or nil, with its document's units.
func (r *request) subject(params *positionParams) (*assist.Subject, []*analysis.Unit, error) {
	var units []*analysis.Unit
	subject, err := answerAt(r, params, func(at *cursor) *assist.Subject {
		units = at.doc.reading.result.Load().units
		return at.assist().Subject(at.offset)
	})
	return subject, units, err
}

type referenceParams struct {
	positionParams
	Context struct {
		IncludeDeclaration bool `json:"includeDeclaration"`
	} `json:"context"`
}

func (r *request) references(params *referenceParams) ([]protocol.Location, error) {
	subject, units, err := r.subject(&params.positionParams)
	if subject == nil {
		return nil, err
	}
	project, finished := r.project("Finding references")
	defer finished()
	found, err := assist.References(r.ctx, subject, units, project)
	var spans []source.Span
	for _, occurrence := range found {
		if params.Context.IncludeDeclaration || !occurrence.Declaration {
			spans = append(spans, occurrence.Span)
		}
	}
	return r.locations(r.snapshot, spans), err
}

func (r *request) highlights(params *positionParams) (list []protocol.DocumentHighlight, err error) {
	subject, units, err := r.subject(params)
	if subject == nil {
		return nil, err
	}
	file := r.snapshot.File(subject.Span.File)
	for _, occurrence := range assist.Highlights(subject, units) {
		kind := protocol.DocumentHighlightKindRead
		if occurrence.Written || occurrence.Declaration {
			kind = protocol.DocumentHighlightKindWrite
		}
		list = append(list, protocol.DocumentHighlight{Range: r.rangeIn(file, occurrence.Span), Kind: kind})
	}
	return list, nil
}

var errNothingToRename = errors.New("there is no name here whose declaration is known")

func (r *request) prepareRename(params *positionParams) (*protocol.Range, error) {
	subject, _, err := r.subject(params)
	switch {
	case err != nil:
		return nil, err
	case subject == nil:
		return nil, errNothingToRename
	case subject.Fixed != "":
		return nil, fmt.Errorf("'%s' cannot be renamed: %s", subject.Name, subject.Fixed)
	}
	return new(r.rangeIn(r.snapshot.File(subject.Span.File), subject.Span)), nil
}

type renameParams struct {
	positionParams
	NewName string `json:"newName"`
}

func (r *request) rename(params *renameParams) (*protocol.WorkspaceEdit, error) {
	subject, units, err := r.subject(&params.positionParams)
	if err != nil {
		return nil, err
	}
	if subject == nil {
		return nil, errNothingToRename
	}
	project, finished := r.project("Renaming")
	defer finished()
	spans, err := assist.Rename(r.ctx, subject, params.NewName, units, project)
	if err != nil {
		return nil, err
	}
	edits := make([]lint.Edit, len(spans))
	for i, span := range spans {
		edits[i] = lint.Edit{Span: span, Text: params.NewName}
	}
	return r.workspaceEdit(r.snapshot, edits), nil
}
