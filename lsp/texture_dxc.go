package lsp

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"go.lsp.dev/protocol"

	"hlsl-lsp/analysis/dxc"
	"hlsl-lsp/analysis/explain"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/unit"
)

// dxcTimeout is a variable so that a test need not wait for a compiler that hangs.
var dxcTimeout = dxc.DefaultTimeout

// mayHaveDXC reports whether the user has DXC, or has said where it should be.
func mayHaveDXC(r *request) bool {
	_, err := r.server.executable(r.settings.DXC.Path, "dxc")
	return err == nil || r.server.client.trusted && r.settings.DXC.Path != ""
}

// dxcJob is one run of the compiler. It holds nothing of a unit, whose lock is not kept while DXC runs.
type dxcJob struct {
	dxc.Input
	// anyModel says that the model was assumed, so an older DXC may use the newest that it has.
	anyModel bool
}

// dxcJobs makes a job for each entry point, or one for a library. The caller holds the unit's lock.
func dxcJobs(doc *document, unit *unit.Unit, entries []*flow.Entry) []dxcJob {
	files := map[string]string{}
	for _, file := range unit.Source.Files() {
		files[file.Path] = file.Text
	}
	var jobs []dxcJob
	for _, entry := range entries {
		t := unit.Plan.Target
		t.Stage, t.Model, t.Entry = entry.Stage, entry.Model, entry.Function.Symbol.String()
		switch {
		case unit.Plan.Target.Stage == target.Library || entry.Stage == target.NoStage || entry.Stage.Prefix() == "lib":
			t.Stage, t.Entry = target.Library, ""
		case entry.PatchConstant:
			if hull := slices.IndexFunc(unit.Entries, func(e *flow.Entry) bool { return e.Stage == target.Hull && !e.PatchConstant }); hull >= 0 {
				t.Entry = unit.Entries[hull].Function.Symbol.String()
			}
		}
		if !slices.ContainsFunc(jobs, func(j dxcJob) bool { return j.Target.Entry == t.Entry && j.Target.Profile() == t.Profile() }) {
			assumed := !unit.Plan.Stated() && doc.pick.Model == "" && t.Model == target.Newest
			jobs = append(jobs, dxcJob{dxc.Input{Path: unit.Main.Path, Files: files, Target: &t}, assumed})
		}
	}
	return jobs
}

// tryOlderModel lowers an assumed model if DXC says that it has no such profile.
func (j dxcJob) tryOlderModel(message string) bool {
	message = strings.ToLower(message)
	unknown := strings.Contains(message, "invalid profile") || strings.Contains(message, "invalid shader mod")
	if !unknown || !j.anyModel || j.Target.Model <= target.Model60 {
		return false
	}
	j.Target.Model--
	return true
}

func compilerOf(r *request) dxc.Compiler {
	return dxc.Compiler{Path: r.settings.DXC.Path, Timeout: dxcTimeout}
}

func listWithDXC(r *request, params *listingParams) (*listing, error) {
	if !r.server.client.trusted {
		return nil, errors.New("DXC is not run in a workspace that is not trusted")
	}
	var jobs []dxcJob
	var place *cursor
	var span source.Span
	err := r.at(params.TextDocument.URI, params.Position, func(at *cursor) error {
		file, entries := at.doc.file, at.unit.Entries
		start := file.LineStart(file.Line(at.offset))
		place, span = at, source.Span{File: file.ID, Start: start, End: start + uint32(len(file.LineText(file.Line(at.offset))))}
		if ops := operationsNear(at); len(ops) > 0 && len(ops[0].Entries) > 0 {
			entries = ops[0].Entries
		}
		jobs = dxcJobs(at.doc, at.unit, entries)
		return nil
	})
	if err != nil || place == nil {
		return nil, err
	}
	if len(jobs) == 0 {
		return nil, fmt.Errorf("DXC needs an entry point, and none is known in %s: state one in a comment such as // hlsl-lsp: target -T ps_6_6 -E main",
			filepath.Base(place.unit.Main.Path))
	}
	compiler := explain.CompilerOf(jobs[0].Target)
	result := &listing{Title: "DXC's own listing of " + lineName(place), Language: compiler.Key(), Range: r.server.client.encoding.rangeOf(place.doc.file, span)}
	result.Text = commentLine(compiler, result.Title+".")
	for _, job := range jobs {
		list := func() (string, error) {
			return compilerOf(r).Listing(r.ctx, job.Input, place.doc.path, place.doc.file.Line(place.offset))
		}
		text, err := list()
		for err != nil && job.tryOlderModel(err.Error()) {
			text, err = list()
		}
		if err != nil {
			return nil, err
		}
		if text == "" {
			text = compiler.Comment() + "DXC puts no instruction down to this line."
		}
		result.Text += "\n" + commentLine(compiler, strings.TrimSpace(job.Target.Profile()+" "+job.Target.Entry)) + text + "\n"
	}
	return result, nil
}

// checkWithDXC finds the errors that DXC has for a saved document and we do not.
func (t *textureTools) checkWithDXC(r *request, doc *document) ([]protocol.Diagnostic, error) {
	if !r.settings.DXC.CheckOnSave || !r.server.client.trusted {
		return nil, nil
	}
	ctx, cancel := t.replaceCheck(r.ctx, doc)
	defer cancel()
	done, err := r.outcome(doc)
	if err != nil {
		return nil, err
	}
	var found []dxc.Diagnostic
	for _, job := range jobsOnSave(doc, done) {
		list, err := compilerOf(r).Check(ctx, job.Input)
		for err != nil && job.tryOlderModel(err.Error()) || len(list) > 0 && job.tryOlderModel(list[0].Message) {
			list, err = compilerOf(r).Check(ctx, job.Input)
		}
		if ctx.Err() != nil {
			return nil, nil
		}
		if t.reportOnce(r.server, err); err != nil {
			break
		}
		for _, d := range list {
			repeat := slices.ContainsFunc(found, func(e dxc.Diagnostic) bool { return e.File == d.File && e.Line == d.Line && e.Message == d.Message })
			if d.Severity == "error" && !repeat && !isOurs(d, done) {
				found = append(found, d)
			}
		}
	}
	var diagnostics []protocol.Diagnostic
	for _, d := range found {
		diagnostics = append(diagnostics, dxcDiagnostic(r, doc, done, d))
	}
	return diagnostics, nil
}

// jobsOnSave leaves out what DXC would reject only because it cannot be given the shader as its build gives it.
func jobsOnSave(doc *document, done *outcome) []dxcJob {
	var jobs []dxcJob
	add := func(u *unit.Unit) {
		jobs = append(jobs, dxcJobs(doc, u, slices.DeleteFunc(slices.Clone(u.Entries), func(e *flow.Entry) bool { return e.Guessed }))...)
	}
	for _, unit := range done.units {
		if unit.Plan.Partial || unit.Source.Incomplete || len(unit.Plan.Target.VirtualDirs) > 0 || unit.Plan.Engine != "" && !unit.Plan.Stated() {
			continue
		}
		unit.Use(add)
	}
	return slices.DeleteFunc(jobs, func(j dxcJob) bool { return j.Target.FXC() })
}

// replaceCheck stops the check of an earlier save.
func (t *textureTools) replaceCheck(ctx context.Context, doc *document) (context.Context, context.CancelFunc) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if stop := t.compiling[pathKey(doc.path)]; stop != nil {
		stop()
	}
	ctx, cancel := context.WithCancel(ctx)
	t.compiling[pathKey(doc.path)] = cancel
	return ctx, cancel
}

// reportOnce tells of a failure unless the last run failed in the same way. err may be nil.
func (t *textureTools) reportOnce(s *server, err error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	failure := ""
	if err != nil {
		// A crash's last words may differ each time.
		failure, _, _ = strings.Cut(err.Error(), " ended with ")
	}
	if failure != "" && failure != t.lastFailure {
		s.showMessage(protocol.MessageTypeWarning, "%s", withoutLinks(err.Error()))
	}
	t.lastFailure = failure
}

// isOurs reports whether an error of ours stands on the same line. One of DXC's with no place may be any of ours.
func isOurs(d dxc.Diagnostic, done *outcome) bool {
	return slices.ContainsFunc(done.findings, func(ours *lint.Diagnostic) bool {
		if ours.Severity != lint.Error {
			return false
		}
		file := done.files[ours.Span.File]
		return d.Line == 0 || file != nil && pathKey(file.Path) == pathKey(d.File) && file.Line(ours.Span.Start) <= d.Line && d.Line <= file.Line(ours.Span.End)
	})
}

// dxcDiagnostic places an error of another file at the #include that leads there, or else at the document's start.
func dxcDiagnostic(r *request, doc *document, done *outcome, d dxc.Diagnostic) protocol.Diagnostic {
	var span source.Span
	message := "DXC: " + d.Message
	switch {
	case d.Line == 0:
	case pathKey(d.File) == pathKey(doc.path):
		line, start := doc.file.LineText(d.Line), doc.file.LineStart(d.Line)
		column := min(max(d.Column-1, 0), len(line))
		length := strings.IndexFunc(line[column:]+" ", func(c rune) bool { return c != '_' && !unicode.IsLetter(c) && !unicode.IsDigit(c) })
		span = source.Span{Start: start + uint32(column), End: start + uint32(min(column+max(length, 1), len(line)))}
	default:
		message = fmt.Sprintf("DXC: in %s:%d: %s", filepath.Base(d.File), d.Line, d.Message)
		if file, err := doc.reading.snapshot.Read(d.File); err == nil {
			span = includeLines(doc.file.ID, done.units)[file.ID]
		}
	}
	for _, note := range d.Notes {
		message += "\n" + note.Message
	}
	return protocol.Diagnostic{
		Range: r.server.client.encoding.rangeOf(doc.file, span), Severity: protocol.DiagnosticSeverityError,
		Source: protocol.NewOptional("dxc"), Message: protocol.String(message),
	}
}
