package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// unitsFile lists a project's compilations, one JSON object to a line.
const unitsFile = "units.jsonl"

// unit is one compilation: a file, and DXC's flags with each value apart from its flag.
type unit struct {
	// Folder is the project's, in a list of several.
	Folder string   `json:"folder,omitempty"`
	File   string   `json:"file"`
	Args   []string `json:"args"`
}

type project struct {
	dir   string
	units []unit
}

func readProject(dir string) (*project, error) {
	units, err := readUnits(filepath.Join(dir, unitsFile))
	if err != nil {
		return nil, err
	}
	return &project{dir, units}, nil
}

func readUnits(path string) ([]unit, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var units []unit
	for i, line := range bytes.Split(bytes.TrimRight(data, " \r\n"), []byte("\n")) {
		var u unit
		if err := json.Unmarshal(line, &u); err != nil || u.File == "" || u.flag("-T") == "" {
			return nil, fmt.Errorf(`%s:%d: expected a line such as {"file": "a.hlsl", "args": ["-T", "ps_6_6"]}`, path, i+1)
		}
		units = append(units, u)
	}
	return units, nil
}

// sample is up to n units, spread over the project.
func (p *project) sample(n int) []unit {
	n = min(n, len(p.units))
	units := make([]unit, n)
	for i := range units {
		units[i] = p.units[i*len(p.units)/n]
	}
	return units
}

func (u unit) flag(name string) string {
	if i := slices.Index(u.Args, name); i >= 0 && i+1 < len(u.Args) {
		return u.Args[i+1]
	}
	return ""
}

func (u unit) entry() string {
	if name := u.flag("-E"); name != "" {
		return name
	}
	return "main"
}

// peer is a compiler to compare with.
type peer struct {
	name    string
	compile func(unit) []string
	// frontEnd is the least work that gives an editor its errors.
	frontEnd func(unit) []string
}

func glslang(path, output string) peer {
	stages := map[string]string{"ps": "frag", "vs": "vert", "cs": "comp", "gs": "geom", "hs": "tesc", "ds": "tese", "ms": "mesh",
		"as": "task"}
	compile := func(u unit) []string {
		prefix, _, _ := strings.Cut(u.flag("-T"), "_")
		command := []string{path, "-D", "-V", "-S", stages[prefix], "-e", u.entry(), "-o", output}
		for i, arg := range u.Args {
			if (arg == "-D" || arg == "-I") && i+1 < len(u.Args) {
				command = append(command, arg+u.Args[i+1])
			} else if strings.HasPrefix(arg, "-D") || strings.HasPrefix(arg, "-I") {
				command = append(command, arg)
			}
		}
		return append(command, u.File)
	}
	return peer{"glslang", compile, compile}
}

func dxc(path, output string) peer {
	with := func(flags ...string) func(unit) []string {
		return func(u unit) []string { return slices.Concat([]string{path}, u.Args, flags, []string{u.File}) }
	}
	// Without -Fo, DXC would also spend time on a listing.
	return peer{"DXC", with("-Fo", output), with("-fcgl")}
}
