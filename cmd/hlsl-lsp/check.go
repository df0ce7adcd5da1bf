package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"hlsl-lsp/analysis"
	"hlsl-lsp/internal/baseline"
	"hlsl-lsp/internal/report"
)

// The most findings written by default. GitHub refuses a SARIF run of more than 25,000.
const (
	mostForPeople   = 1000
	mostForPrograms = 25000
)

func checkCommand() *command {
	return &command{
		name: "check", operands: "PATH...", summary: "check shaders, or folders of them", compilerFlags: true,
		details: "A PATH of - is standard input. The exit code is 0 with no errors, 1 with errors, and 2 if the check\ncould not run.",
		options: []option{
			{name: "format", choices: []string{"text", "json", "sarif", "github"}, help: "how findings are written"},
			{name: "fail-on", choices: []string{"error", "warning"}, help: "the least severity that gives exit code 1"},
			{name: "fix", help: "apply the fixes that cannot change a pixel"},
			{name: "unsafe-fixes", help: "apply all fixes, also those that can"},
			{name: "diff", help: "print the fixes as a diff, and change no file"},
			{name: "baseline", value: "FILE", help: "leave out the findings that FILE holds"},
			{name: "write-baseline", value: "FILE", help: "record the findings in FILE"},
			{name: "all-branches", help: "from a stated target too, guess the builds that read every #if branch"},
			{name: "coverage", help: "list the lines that were not checked, with the reasons"},
			{name: "hints", help: "show and fix hints too"},
			{name: "max-findings", value: "N", help: "write at most N findings, or all for 0"},
			colourOption,
			stdinOption,
		},
		run: runCheck,
	}
}

// checkRun is one run of check.
type checkRun struct {
	*invocation
	// Snapshot and Report are what is reported: the files on disk, and the findings in them.
	Snapshot *analysis.Snapshot
	Report   *analysis.Report
	most     int
	accepted *baseline.Baseline
	// baselined counts the findings that the baseline hides.
	baselined int
}

func runCheck(ctx context.Context, call *invocation) (int, error) {
	c := &checkRun{invocation: call}
	if err := c.readOptions(); err != nil {
		return 0, err
	}
	w, paths, err := call.open(call.operands)
	if err != nil {
		return 0, err
	}
	call.flags.AllBranches = call.has("all-branches")
	c.Snapshot = w.Snapshot()
	progress := call.newProgress()
	c.Report = c.Snapshot.Check(ctx, paths, call.flags, progress.update)
	progress.clear()
	c.printNotes()
	if c.fixing() {
		c.applyFixes(ctx, w, paths)
	}
	findings, err := c.newFindings()
	if err == nil && !call.has("diff") {
		err = c.write(findings)
	}
	for _, failure := range c.Report.Failures {
		call.printFailure(failure)
	}
	return c.exitCode(findings), err
}

func (c *checkRun) fixing() bool { return c.has("fix") || c.has("unsafe-fixes") || c.has("diff") }

// forPeople reports whether the format is one that is read rather than parsed.
func (c *checkRun) forPeople() bool {
	return c.value("format") == "text" || c.value("format") == "github"
}

func (c *checkRun) readOptions() (err error) {
	switch {
	case len(c.operands) == 0:
		return errors.New("check needs a file or a folder, as in 'hlsl-lsp check .'")
	case c.has("diff") && c.value("format") != "text":
		return fmt.Errorf("--diff and --format %s would both write to standard output", c.value("format"))
	case c.has("baseline") && c.has("write-baseline"):
		return errors.New("--baseline reads a baseline and --write-baseline writes one; give only one of them")
	case c.has("diff") && c.has("write-baseline"):
		return errors.New("--diff changes no file, so it cannot go with --write-baseline")
	case c.fixing() && !c.has("diff") && slices.Contains(c.operands, "-"):
		return errors.New("standard input cannot be fixed in place; --diff prints its fixes")
	case c.has(stdinOption.name) && !slices.Contains(c.operands, "-"):
		return errors.New("--stdin-filename names standard input, so give - as the path")
	}
	c.most = mostForPrograms
	if c.forPeople() {
		c.most = mostForPeople
	}
	if c.has("max-findings") {
		if c.most, err = strconv.Atoi(c.value("max-findings")); err != nil || c.most < 0 {
			return fmt.Errorf("--max-findings takes a number from 0 up, not %q", c.value("max-findings"))
		}
	}
	if c.has("baseline") {
		c.accepted, err = baseline.Read(c.absolute(c.value("baseline")))
	}
	return err
}

// printNotes names the files that were passed over.
func (c *checkRun) printNotes() {
	for _, note := range c.Report.Notes {
		place := report.Path(c.dir, note.Path)
		if note.Line > 0 {
			place += fmt.Sprintf(":%d", note.Line)
		}
		c.printFailure(fmt.Errorf("%s: note: %s", place, note.Message))
	}
}

// newFindings applies the baseline, or writes it, which leaves no finding new.
func (c *checkRun) newFindings() ([]*analysis.Diagnostic, error) {
	all := c.Report.Diagnostics
	switch {
	case c.accepted != nil:
		fresh := c.accepted.New(c.Snapshot.View, all)
		c.baselined = len(all) - len(fresh)
		return fresh, nil
	case !c.has("write-baseline"):
		return all, nil
	case len(c.Report.Failures) > 0:
		return nil, errors.New("the baseline was not written, because not everything could be checked")
	}
	c.baselined = len(all)
	return nil, baseline.Write(c.absolute(c.value("write-baseline")), c.Snapshot.View, all)
}

func (c *checkRun) write(findings []*analysis.Diagnostic) error {
	if c.forPeople() && !c.has("hints") {
		findings = slices.DeleteFunc(slices.Clone(findings), func(d *analysis.Diagnostic) bool { return d.Severity == analysis.Hint })
	}
	r := &report.Report{Files: c.Snapshot.View, Dir: c.dir, Diagnostics: findings, Coverage: c.Report.Coverage}
	for _, failure := range c.Report.Failures {
		r.Failures = append(r.Failures, c.describe(failure))
	}
	if c.most > 0 {
		r.Limit(c.most)
	}
	if c.has("coverage") && c.value("format") != "text" && c.value("format") != "json" {
		report.Unchecked(c.err, r) // These formats have no place for it.
	}
	switch c.value("format") {
	case "json":
		return report.JSON(c.out, r)
	case "sarif":
		r.Version = buildName()
		return report.SARIF(c.out, r)
	case "github":
		return report.GitHub(c.out, r)
	}
	if err := report.Text(c.out, r, c.colour()); err != nil {
		return err
	}
	if c.has("coverage") {
		report.Unchecked(c.out, r)
	}
	_, err := fmt.Fprint(c.out, summary(c.Report, findings, c.baselined, c.has("coverage")))
	return err
}

func (c *checkRun) exitCode(findings []*analysis.Diagnostic) int {
	counts := report.Count(findings)
	switch {
	case len(c.Report.Failures) > 0:
		return exitCannotRun
	case counts[analysis.Error] > 0 || counts[analysis.Warning] > 0 && c.value("fail-on") == "warning":
		return exitFindings
	}
	return exitClean
}

// withFailures is a copy of a report with more failures.
func withFailures(r *analysis.Report, failures []error) *analysis.Report {
	changed := *r
	changed.Failures = slices.Concat(r.Failures, failures)
	return &changed
}
