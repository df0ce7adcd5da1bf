package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"time"
)

type bench struct {
	options
	scratch string
	log     io.Writer
	project *project
	peers   []peer
	// worstExit is the highest exit code of ours that counts as a finished check.
	worstExit int
}

// oneByOne gives the median usage of each command over the sampled shaders. The commands take turns, so that
// a busy moment on the machine costs them all.
func (b *bench) oneByOne(commands []func(unit) []string) ([]usage, error) {
	runs := make([][]usage, len(commands))
	for _, u := range slices.Repeat(b.project.sample(b.samples), b.repeats) {
		for i, command := range commands {
			args, worst := command(u), 0
			if args[0] == b.binary {
				worst = b.worstExit
			}
			used, err := measure(b.project.dir, worst, args)
			if err != nil {
				return nil, err
			}
			runs[i] = append(runs[i], used)
		}
	}
	medians := make([]usage, len(runs))
	for i := range runs {
		medians[i] = median(runs[i])
	}
	return medians, nil
}

func (b *bench) checkFolder(dir string) (usage, error) { return b.checkFolderWith(b.binary, dir) }

func (b *bench) checkFolderWith(binary, dir string) (usage, error) {
	runs := make([]usage, b.repeats)
	for i := range runs {
		var err error
		if runs[i], err = measure(dir, b.worstExit, []string{binary, "check", "."}); err != nil {
			return usage{}, err
		}
	}
	return median(runs), nil
}

func (b *bench) check() ([][]string, error) {
	commands := []func(unit) []string{func(u unit) []string { return slices.Concat([]string{b.binary, "check"}, u.Args, []string{u.File}) }}
	for _, p := range b.peers {
		commands = append(commands, p.compile)
	}
	cold, err := b.oneByOne(commands)
	if err != nil {
		return nil, err
	}
	whole, err := b.checkFolder(b.project.dir)
	if err != nil {
		return nil, err
	}
	coldCPU, coldPeak, each := make([]time.Duration, len(b.peers)), make([]int64, len(b.peers)), make([]time.Duration, len(b.peers))
	for i, p := range b.peers {
		coldCPU[i], coldPeak[i] = cold[i+1].CPU, cold[i+1].Peak
		fmt.Fprintf(b.log, "Compiling each shader with %s\n", p.name)
		for _, u := range b.project.units {
			used, err := measure(b.project.dir, 0, p.compile(u))
			if err != nil {
				return nil, err
			}
			each[i] += used.CPU
		}
	}
	return [][]string{
		compared("Cold `check` of one shader, CPU time", showTime, cold[0].CPU, coldCPU),
		compared("Cold `check` of one shader, peak memory", showMemory, cold[0].Peak, coldPeak),
		compared("`check .` against compiling each, CPU time", showTime, whole.CPU, each),
		{"`check .`, elapsed time", showTime(whole.Wall)},
		{"`check .`, peak memory", showMemory(whole.Peak)},
	}, nil
}

// editor compares our elapsed times with the compilers' CPU time, so a busy machine can only lower the ratios.
func (b *bench) editor() ([][]string, error) {
	s, err := edit(b.binary, b.project, b.project.sample(b.samples), b.idle)
	if err != nil {
		return nil, err
	}
	var commands []func(unit) []string
	for _, p := range b.peers {
		commands = append(commands, p.frontEnd)
	}
	medians, err := b.oneByOne(commands)
	if err != nil {
		return nil, err
	}
	var compile []time.Duration
	for _, used := range medians {
		compile = append(compile, used.CPU)
	}
	latency := func(name string, times []time.Duration) []string {
		return compared(fmt.Sprintf("%s, p95 of %d", name, len(times)), showTime, percentile(times, 95), compile)
	}
	idle := "not measured"
	if s.watched {
		idle = fmt.Sprintf("%d ms", s.idleCPU.Milliseconds())
	}
	rows := [][]string{
		latency("Keystroke to diagnostics against one compile (DXC: its front end)", s.keystroke),
		latency("Hover", s.hover),
		latency("Completion", s.completion),
		{"Keystroke to diagnostics, median", showTime(percentile(s.keystroke, 50))},
		{"Server, peak memory", showMemory(s.peak)},
		{fmt.Sprintf("Idle server, CPU time in %v, in steps of 10 ms", b.idle), idle},
	}
	if len(s.header) > 0 {
		rows = slices.Insert(rows, 1, latency("The same in the header that all else depends on", s.header))
	}
	return rows, nil
}

func (b *bench) growth() ([][]string, error) {
	base, err := b.checkFolder(b.project.dir)
	if err != nil {
		return nil, err
	}
	rows := [][]string{
		{"`check .` on", "CPU time", "Growth", "Peak memory", "Growth"},
		{"The engine", showTime(base.CPU), "", showMemory(base.Peak)},
	}
	for _, name := range []string{"headers", "shaders", "functions"} {
		larger, dir := b.shape, filepath.Join(b.scratch, name)
		*map[string]*int{"headers": &larger.headers, "shaders": &larger.shaders, "functions": &larger.functions}[name] *= 10
		if err := larger.write(dir); err != nil {
			return nil, err
		}
		used, err := b.checkFolder(dir)
		if err != nil {
			return nil, err
		}
		rows = append(rows, []string{"Ten times the " + name, showTime(used.CPU), showRatio(used.CPU, base.CPU), showMemory(used.Peak),
			showRatio(used.Peak, base.Peak)})
	}
	cost, err := b.warningsCost()
	return append(rows, cost), err
}
