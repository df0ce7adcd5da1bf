// Command bench builds hlsl-lsp, measures it beside shader compilers, and prints Markdown tables.
//
//	go run ./bench -engines LIST [-before PATH] [-dxc PATH]
//	go run ./bench [-dxc PATH] [-project FOLDER] [-only check,editor,growth]
//
// The first form gives a row for each real engine. The second needs glslangValidator, and without -project it
// makes up an engine, which -write saves instead.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

type options struct {
	shape
	binary, glslang, dxc, project, write, only string
	engines, before                            string
	samples, repeats                           int
	idle                                       time.Duration
}

var parts = []string{"check", "editor", "growth"}

func main() {
	var err error
	if os.Getenv(launchVariable) != "" {
		err = launch(os.Args[1:])
	} else {
		err = run(os.Args[1:], os.Stdout, os.Stderr)
	}
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func readOptions(args []string) (o options, err error) {
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.Uint64Var(&o.seed, "seed", 1, "the seed of the made-up engine")
	flags.IntVar(&o.headers, "headers", 30, "its headers")
	flags.IntVar(&o.functions, "functions", 20, "its functions in each header")
	flags.IntVar(&o.shaders, "shaders", 120, "its shaders")
	flags.StringVar(&o.write, "write", "", "write the engine to this `folder`, and measure nothing")
	flags.StringVar(&o.project, "project", "", "measure this `folder`, whose "+unitsFile+" lists its compilations, instead")
	flags.StringVar(&o.engines, "engines", "", "measure the real engines whose compilations this `file` lists, instead")
	flags.StringVar(&o.before, "before", "", "with -engines, an earlier hlsl-lsp to compare with")
	flags.StringVar(&o.binary, "binary", "", "the hlsl-lsp to measure, instead of building one")
	flags.StringVar(&o.glslang, "glslang", "glslangValidator", "glslang's `command`, or empty for a project that it cannot compile")
	flags.StringVar(&o.dxc, "dxc", "", "DXC's `command`, to compare with it too")
	flags.StringVar(&o.only, "only", strings.Join(parts, ","), "the parts to run")
	flags.IntVar(&o.samples, "samples", 11, "the shaders that are timed one by one")
	flags.IntVar(&o.repeats, "repeats", 3, "the runs of which the median is taken")
	flags.DurationVar(&o.idle, "idle", 5*time.Second, "how long the idle server is watched")
	switch err := flags.Parse(args); {
	case err != nil:
		return o, err
	case flags.NArg() > 0:
		return o, fmt.Errorf("unexpected argument %q", flags.Arg(0))
	case min(o.headers, o.functions, o.shaders, o.samples, o.repeats) < 1:
		return o, errors.New("every count must be at least 1")
	case slices.ContainsFunc(strings.Split(o.only, ","), func(part string) bool { return !slices.Contains(parts, part) }):
		return o, fmt.Errorf("-only takes some of %s, not %q", strings.Join(parts, ","), o.only)
	}
	return o, nil
}

func run(args []string, out, log io.Writer) error {
	o, err := readOptions(args)
	if err != nil {
		return err
	}
	if o.write != "" {
		return o.shape.write(o.write)
	}
	scratch, err := os.MkdirTemp("", "hlsl-lsp-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	b := &bench{options: o, scratch: scratch, log: log}
	if err := b.findPrograms(); err != nil {
		return err
	}
	if o.engines != "" {
		return b.measureEngines(out)
	}
	if err := b.prepareProject(); err != nil {
		return err
	}
	subject := fmt.Sprintf("A made-up engine (seed %d) with %d headers of %d functions", o.seed, o.headers, o.functions)
	if o.project != "" {
		subject = "The project " + filepath.Base(b.project.dir)
	}
	fmt.Fprintf(out, "%s and %d compilations, on %s/%s with %d cores. A ratio is the compiler's figure over ours.\n\n",
		subject, len(b.project.units), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())

	rows := [][]string{{"Work", "hlsl-lsp"}}
	for _, p := range b.peers {
		rows[0] = append(rows[0], p.name, "Ratio")
	}
	// A part that fails does not cost the figures of the others.
	var failures []error
	part := func(name string, measure func() ([][]string, error)) [][]string {
		if !strings.Contains(o.only, name) {
			return nil
		}
		fmt.Fprintf(log, "Measuring: %s\n", name)
		rows, err := measure()
		failures = append(failures, err)
		return rows
	}
	rows = slices.Concat(rows, part("check", b.check), part("editor", b.editor))
	if len(rows) > 1 {
		writeTable(out, rows)
	}
	if o.project == "" {
		if rows := part("growth", b.growth); rows != nil {
			writeTable(out, rows)
		}
	}
	return errors.Join(failures...)
}

// findPrograms finds or builds the programs.
func (b *bench) findPrograms() (err error) {
	if b.engines != "" {
		b.glslang = "" // It compiles few real shaders.
	}
	if b.binary == "" {
		b.binary = filepath.Join(b.scratch, "hlsl-lsp")
		if out, err := exec.Command("go", "build", "-o", b.scratch, "hlsl-lsp/cmd/hlsl-lsp").CombinedOutput(); err != nil {
			return fmt.Errorf("building hlsl-lsp: %w\n%s", err, out)
		}
	}
	// The programs run in the project's folder, so their paths must be absolute.
	for _, program := range []*string{&b.binary, &b.before, &b.glslang, &b.dxc} {
		if *program == "" {
			continue
		}
		if *program, err = exec.LookPath(*program); err != nil {
			return err
		}
		if *program, err = filepath.Abs(*program); err != nil {
			return err
		}
	}
	for name, program := range map[string]*string{"ours": &b.binary, "earlier": &b.before} {
		if *program == "" {
			continue
		}
		if *program, err = install(*program, filepath.Join(b.scratch, name)); err != nil {
			return err
		}
	}
	if b.glslang != "" {
		b.peers = append(b.peers, glslang(b.glslang, filepath.Join(b.scratch, "out.spv")))
	}
	if b.dxc != "" {
		b.peers = append(b.peers, dxc(b.dxc, filepath.Join(b.scratch, "out.dxil")))
	}
	return nil
}

// prepareProject reads the project, or makes one up.
func (b *bench) prepareProject() (err error) {
	dir := b.options.project
	if dir == "" {
		dir = filepath.Join(b.scratch, "engine")
		err = b.shape.write(dir)
	} else {
		// A real project may well have errors. The made-up one has none, so there one is a bug.
		b.worstExit = 1
		dir, err = filepath.Abs(dir)
	}
	if err == nil {
		b.project, err = readProject(dir)
	}
	return err
}

// install copies a program into a new folder. How its file was written changes a short run's time by a tenth, through the
// page cache, so the builds that are compared are written alike.
func install(program, dir string) (string, error) {
	content, err := os.ReadFile(program)
	if err != nil {
		return "", err
	}
	if err := os.Mkdir(dir, 0o700); err != nil {
		return "", err
	}
	installed := filepath.Join(dir, filepath.Base(program))
	return installed, os.WriteFile(installed, content, 0o700)
}
