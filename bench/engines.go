package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"time"
)

// measureEngines prints a row for each real project that a list names.
func (b *bench) measureEngines(out io.Writer) error {
	projects, err := readEngines(b.engines)
	if err != nil {
		return err
	}
	b.worstExit = 1
	rows := [][]string{{
		"Engine", "One shader", "Over the earlier build", "DXC over ours", "`check .`", "Over the earlier build", "Peak memory",
		"Keystroke, median", "p95", "First symbol search",
	}}
	var failures []error
	for _, b.project = range projects {
		fmt.Fprintf(b.log, "Measuring: %s\n", b.project.dir)
		row, err := b.engineRow()
		rows, failures = append(rows, row), append(failures, err)
	}
	writeTable(out, rows)
	return errors.Join(failures...)
}

// readEngines groups a list's compilations by their folders, which are relative to the list.
func readEngines(list string) ([]*project, error) {
	units, err := readUnits(list)
	if err != nil {
		return nil, err
	}
	var projects []*project
	for _, u := range units {
		dir := u.Folder
		if !filepath.IsAbs(dir) {
			if dir, err = filepath.Abs(filepath.Join(filepath.Dir(list), dir)); err != nil {
				return nil, err
			}
		}
		i := slices.IndexFunc(projects, func(p *project) bool { return p.dir == dir })
		if i < 0 {
			i, projects = len(projects), append(projects, &project{dir: dir})
		}
		projects[i].units = append(projects[i].units, u)
	}
	return projects, nil
}

func (b *bench) engineRow() ([]string, error) {
	row := []string{filepath.Base(b.project.dir)}
	cold, err := b.coldColumns()
	if err != nil {
		return row, err
	}
	whole, err := b.checkFolder(b.project.dir)
	if err != nil {
		return row, err
	}
	var earlier usage
	if b.before != "" {
		if earlier, err = b.checkFolderWith(b.before, b.project.dir); err != nil {
			return row, err
		}
	}
	row = slices.Concat(row, cold, []string{showTime(whole.CPU), showRatio(whole.CPU, earlier.CPU), showMemory(whole.Peak)})
	s, err := edit(b.binary, b.project, b.project.sample(b.samples), 0)
	if err != nil {
		return row, err
	}
	search, err := firstSearch(b.binary, b.project)
	return append(row, showTime(percentile(s.keystroke, 50)), showTime(percentile(s.keystroke, 95)), showTime(search)), err
}

// coldColumns gives our median CPU time for one shader, and the medians of each shader's two ratios. The programs take
// turns. A shader that this DXC cannot compile is left out of its ratio.
func (b *bench) coldColumns() ([]string, error) {
	var ours []time.Duration
	var toEarlier, ofDXC []float64
	for _, u := range slices.Repeat(b.project.sample(b.samples), b.repeats) {
		check := func(binary string) (usage, error) {
			return measure(b.project.dir, b.worstExit, slices.Concat([]string{binary, "check"}, u.Args, []string{u.File}))
		}
		used, err := check(b.binary)
		if err != nil {
			return nil, err
		}
		ours = append(ours, used.CPU)
		if b.before != "" {
			earlier, err := check(b.before)
			if err != nil {
				return nil, err
			}
			toEarlier = append(toEarlier, used.CPU.Seconds()/earlier.CPU.Seconds())
		}
		if b.dxc == "" {
			continue
		}
		if compiled, err := measure(b.project.dir, 0, dxc(b.dxc, filepath.Join(b.scratch, "out.dxil")).compile(u)); err == nil {
			ofDXC = append(ofDXC, compiled.CPU.Seconds()/used.CPU.Seconds())
		}
	}
	return []string{showTime(percentile(ours, 50)), showMedianRatio(toEarlier), showMedianRatio(ofDXC)}, nil
}

func showMedianRatio(ratios []float64) string {
	if len(ratios) == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f×", percentile(ratios, 50))
}
