package infer

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// Reader gives access to the files that an #include_with_pragmas names.
type Reader interface {
	Scan(*source.File) preprocess.Scan
	// Included is the file that an include means, or nil.
	Included(from *source.File, name string) *source.File
}

// UnityBuilds lists what Unity compiles a file to: each program of a .shader or each kernel of a
// .compute, with its keywords. A .shader with no HLSL has none.
func UnityBuilds(file *source.File, reader Reader) []Build {
	scan := reader.Scan(file)
	if KindOf(file.Path) != ShaderLab {
		program := readPragmas(file, nil, reader)
		program.dxc = program.dxc || strings.EqualFold(filepath.Ext(file.Path), ".raytrace")
		return program.builds(Build{Partial: true}, "5.0")
	}
	blocks := findBlocks(scan.Tokens, file)
	var builds []Build
	for _, own := range blocks {
		if own.shared && slices.ContainsFunc(blocks, func(b block) bool { return !b.shared }) {
			continue
		}
		base := Build{Name: fmt.Sprintf("program at line %d", file.Line(own.span.Start)), Partial: own.cg}
		for _, other := range blocks {
			if other.shared && other.span != own.span && len(other.scope) <= len(own.scope) && slices.Equal(other.scope, own.scope[:len(other.scope)]) {
				base.Ranges = append(base.Ranges, other.span)
			}
		}
		base.Ranges = append(base.Ranges, own.span)
		builds = append(builds, readPragmas(file, base.Ranges, reader).builds(base, "2.5")...)
	}
	return builds
}

// block is HLSL inside ShaderLab.
type block struct {
	span source.Span
	// scope holds the opening braces around the block. An INCLUDE block is shared with all inside its own.
	scope      []int
	shared, cg bool
}

func findBlocks(tokens []preprocess.Token, file *source.File) []block {
	var blocks []block
	var scope []int
	for i := 0; i < len(tokens); i++ {
		switch word := tokens[i].String(); word {
		case "{":
			scope = append(slices.Clip(scope), i)
		case "}":
			scope = scope[:max(len(scope)-1, 0)]
		case "CGPROGRAM", "CGINCLUDE", "HLSLPROGRAM", "HLSLINCLUDE":
			span := source.Span{File: file.ID, Start: tokens[i].Site().End, End: uint32(len(file.Text))}
			for i++; i < len(tokens); i++ {
				if end := tokens[i].String(); end == "ENDCG" || end == "ENDHLSL" {
					span.End = tokens[i].Site().Start
					break
				}
			}
			blocks = append(blocks, block{span: span, scope: scope, shared: strings.HasSuffix(word, "INCLUDE"), cg: word[0] == 'C'})
		}
	}
	return blocks
}

// pragmas is what the #pragma lines of one program say.
type pragmas struct {
	entries []Named
	kernels [][]string // Each a name, then its defines.
	// keywords holds the choices of each multi_compile and shader_feature. "" is none.
	keywords [][]string
	level    string
	dxc      bool
	surface  bool
}

// readPragmas reads them whatever the conditions around them, as Unity does. Nil ranges are the whole file.
func readPragmas(file *source.File, ranges []source.Span, reader Reader) *pragmas {
	p, seen := &pragmas{}, map[*source.File]bool{}
	var read func(*source.File, []source.Span)
	read = func(file *source.File, ranges []source.Span) {
		seen[file] = true
		inside := func(at source.Span) bool {
			return ranges == nil || slices.ContainsFunc(ranges, func(r source.Span) bool { return r.Covers(at.File, at.Start) })
		}
		scan := reader.Scan(file)
		for _, pragma := range scan.Pragmas {
			if words := pragma.Words(); inside(pragma.Span) && len(words) > 0 {
				p.add(words[0], words[1:])
			}
		}
		for _, include := range scan.Includes {
			if inside(include.Span) && strings.Contains(file.Slice(include.Span), "include_with_pragmas") {
				if included := reader.Included(file, include.Name); included != nil && !seen[included] {
					read(included, nil)
				}
			}
		}
	}
	read(file, ranges)
	return p
}

func (p *pragmas) add(word string, args []string) {
	stage, isStage := map[string]target.Stage{
		"vertex": target.Vertex, "fragment": target.Pixel, "geometry": target.Geometry, "hull": target.Hull, "domain": target.Domain,
	}[word]
	switch {
	case word == "use_dxc":
		p.dxc = true
	case len(args) == 0:
	case isStage:
		p.entries = slices.DeleteFunc(p.entries, func(n Named) bool { return n.Stage == stage })
		p.entries = append(p.entries, Named{Function: args[0], Stage: stage, Reason: "#pragma " + word})
	case word == "kernel":
		p.kernels = append(p.kernels, args)
	case word == "surface":
		p.surface = true
		for _, option := range args {
			if name, ok := strings.CutPrefix(option, "vertex:"); ok {
				p.entries = append(p.entries, Named{Function: name, Stage: target.Vertex, Reason: "#pragma surface"})
			}
		}
	case word == "target" && len(args) == 1:
		p.level = args[0]
	case declaresKeywords(word):
		choices := slices.Clone(args)
		for i, choice := range choices {
			if strings.Trim(choice, "_") == "" {
				choices[i] = ""
			}
		}
		if len(choices) == 1 && strings.HasPrefix(word, "shader_feature") {
			choices = []string{"", choices[0]}
		}
		p.keywords = append(p.keywords, choices)
	}
}

// declaresKeywords tells multi_compile_local_fragment from shortcuts such as multi_compile_fog.
func declaresKeywords(word string) bool {
	for _, suffix := range []string{"_vertex", "_fragment", "_geometry", "_hull", "_domain", "_raytracing", "_local"} {
		word = strings.TrimSuffix(word, suffix)
	}
	return word == "multi_compile" || word == "shader_feature"
}

// Bounds on the builds of one program. A shader's variants can number millions.
const maxKeywordBuilds, maxKernelBuilds = 3, 8

// builds lists the default variant first. Variant k then takes the k-th choice of every keyword set that has one.
func (p *pragmas) builds(base Build, defaultLevel string) []Build {
	level := strings.ReplaceAll(defaultLevel, ".", "")
	if digits := strings.ReplaceAll(p.level, ".", ""); digits != "" && strings.Trim(digits, "0123456789") == "" {
		level = digits
	}
	base.Defines, base.Entries, base.Partial = defines("SHADER_TARGET="+level), p.entries, base.Partial || p.surface
	// Unity raises a program's target by itself where a stage or a feature needs that, so none is held against it.
	if base.Model = target.Model50; p.dxc {
		base.Model, base.Defines = target.Newest, append(base.Defines, defines("UNITY_COMPILER_DXC")...)
	}
	var builds []Build
	for i, kernel := range p.kernelBuilds(base) {
		for k := range maxKeywordBuilds {
			var chosen []string
			for _, choices := range p.keywords {
				choice := choices[0]
				if k < len(choices) {
					choice = choices[k]
				}
				if choice != "" {
					chosen = append(chosen, choice)
				}
			}
			if k > 0 && (i > 0 || !slices.ContainsFunc(p.keywords, func(choices []string) bool { return k < len(choices) })) {
				break
			}
			build := kernel
			if k > 0 {
				build.Name = strings.TrimSpace(fmt.Sprintf("%s keyword set %d", kernel.Name, k+1))
			}
			build.Defines = slices.Concat(kernel.Defines, defines(chosen...))
			builds = append(builds, build)
		}
	}
	return builds
}

// kernelBuilds gives the kernels that share their defines one build.
func (p *pragmas) kernelBuilds(base Build) []Build {
	if len(p.kernels) == 0 {
		return []Build{base}
	}
	var builds []Build
	for _, kernel := range p.kernels {
		own := slices.Concat(base.Defines, defines(kernel[1:]...))
		i := slices.IndexFunc(builds, func(b Build) bool { return slices.Equal(b.Defines, own) })
		if i < 0 && len(builds) < maxKernelBuilds {
			i, builds = len(builds), append(builds, base)
			builds[i].Name, builds[i].Defines, builds[i].Entries = "kernel "+kernel[0], own, nil
		}
		if i >= 0 {
			builds[i].Entries = append(builds[i].Entries, Named{Function: kernel[0], Stage: target.Compute, Reason: "#pragma kernel"})
		}
	}
	return builds
}
