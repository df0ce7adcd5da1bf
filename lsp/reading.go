package lsp

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync/atomic"

	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/unit"
)

// reading is the analysis of one document, made by whoever needs it first and then shared. It lasts
// until a file that it read changes.
type reading struct {
	snapshot *analysis.Snapshot
	file     *source.File
	flags    *analysis.Flags
	pick     pick
	// ctx ends when a newer reading replaces this one.
	ctx       context.Context
	supersede context.CancelFunc

	turn   chan struct{}
	result atomic.Pointer[outcome]
	// earlierFiles is what the reading before this one read.
	earlierFiles map[source.FileID]*source.File
}

// outcome is a finished reading.
type outcome struct {
	// units has one for each plan that diagnostics cover, the main one first. It may be empty.
	units []*analysis.Unit
	// plans is every way to compile the shader, picked or not.
	plans    []*analysis.Plan
	findings []*lint.Diagnostic
	files    map[source.FileID]*source.File
	// failure says why there are no units, or why the findings are not all.
	failure error
}

func newReading(ctx context.Context, st *state, doc *document) *reading {
	r := &reading{
		snapshot: st.snapshot, file: doc.file, flags: st.flagsFor(doc.path), pick: doc.pick,
		turn: make(chan struct{}, 1), earlierFiles: doc.reading.lastFiles(),
	}
	r.ctx, r.supersede = context.WithCancel(ctx)
	return r
}

// lastFiles is the files that the document was last seen to read. The reading may be nil.
func (r *reading) lastFiles() map[source.FileID]*source.File {
	if r == nil {
		return nil
	}
	if done := r.result.Load(); done != nil {
		return done.files
	}
	return r.earlierFiles
}

// lastRoute is nil unless the document is known to be read through another. The reading may be nil.
func (r *reading) lastRoute() *route {
	if r == nil {
		return nil
	}
	done := r.result.Load()
	switch {
	case done == nil:
		return r.pick.route
	case len(done.units) == 0 || done.units[0].Main == r.file:
		return nil
	}
	return &route{done.units[0].Main.Path, done.plans}
}

// mayRead reports whether a change to a file can change the reading. A new file may be a missing include.
func (r *reading) mayRead(file source.FileID, isNew bool) bool {
	done := r.result.Load()
	return done == nil || done.failure != nil || done.files[file] != nil ||
		isNew && slices.ContainsFunc(done.units, func(u *analysis.Unit) bool { return u.Source.Incomplete })
}

// wantsContext reports whether the document is no shader of its own, and so depends on who includes it.
func (r *reading) wantsContext() bool {
	done := r.result.Load()
	return done == nil || len(done.units) == 0 || done.units[0].Main != r.file || len(done.units[0].EntryPoints) == 0
}

// read returns the outcome, or the context's error. The rules always run before any other question
// is asked of a unit, so that findings never depend on what the user hovered over.
func (s *server) read(ctx context.Context, r *reading) (*outcome, error) {
	select {
	case r.turn <- struct{}{}:
		defer func() { <-r.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if done := r.result.Load(); done != nil {
		return done, nil
	}
	done := &outcome{files: map[source.FileID]*source.File{}}
	done.failure = s.contain(r.file.Path, func() (err error) {
		if done.units, done.plans, err = r.pick.units(ctx, r.snapshot, r.file, r.flags); err != nil {
			return err
		}
		findings := r.snapshot.NewFindings()
		for _, unit := range done.units {
			if len(done.files) == 0 {
				done.files = unit.Source.Files()
			} else {
				maps.Copy(done.files, unit.Source.Files())
			}
			err = errors.Join(err, findings.Add(ctx, unit))
		}
		done.findings = findings.List()
		return err
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	r.result.Store(done)
	return done, nil
}

// outcome analyses a document, unless that is done. It is empty for what is no shader.
func (r *request) outcome(doc *document) (*outcome, error) {
	if doc.reading == nil {
		return &outcome{}, nil
	}
	return r.server.read(r.ctx, doc.reading)
}

// cursor is a place in a document, with the unit in which that place is compiled.
type cursor struct {
	doc    *document
	handle *analysis.Unit
	unit   *unit.Unit
	offset uint32
}

// at locks the unit for a position and calls use with it. It does not call use if the document has no unit.
func (r *request) at(uri string, position protocol.Position, use func(*cursor) error) error {
	doc, err := r.document(uri)
	if err != nil {
		return err
	}
	done, err := r.outcome(doc)
	if err != nil || len(done.units) == 0 {
		return err
	}
	at := &cursor{doc: doc, offset: r.server.client.encoding.offset(doc.file, position)}
	at.handle = done.unitAt(doc.file.ID, at.offset)
	return unit.Ask(at.handle, func(u *unit.Unit) error {
		at.unit = u
		return use(at)
	})
}

// unitAt prefers the first unit that compiles a place.
func (o *outcome) unitAt(file source.FileID, offset uint32) *analysis.Unit {
	if len(o.units) == 1 {
		return o.units[0]
	}
	var active []*analysis.Unit
	for _, unit := range o.units {
		if slices.ContainsFunc(unit.Source.Inactive(file), func(span source.Span) bool { return span.Start <= offset && offset < span.End }) {
			continue
		}
		if declares(unit, file, offset) {
			return unit
		}
		active = append(active, unit)
	}
	return append(active, o.units[0])[0]
}

// inactive is the text of a file that every unit skips.
func (o *outcome) inactive(file source.FileID) []source.Span {
	var common []source.Span
	for i, unit := range o.units {
		skipped := unit.Source.Inactive(file)
		if i == 0 {
			common = skipped
			continue
		}
		var both []source.Span
		for _, a := range common {
			for _, b := range skipped {
				if start, end := max(a.Start, b.Start), min(a.End, b.End); start < end {
					both = append(both, source.Span{File: file, Start: start, End: end})
				}
			}
		}
		common = both
	}
	return common
}

func declares(h *analysis.Unit, file source.FileID, offset uint32) (inside bool) {
	h.Use(func(u *unit.Unit) { _, inside = u.Program.DeclAt(file, offset) })
	return inside
}
