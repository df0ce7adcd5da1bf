package host

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/infer"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/lazy"
)

// magpie's effects are cut into sections by comments such as //!TEXTURE and //!PASS 1. Each pass is a compute shader
// of its own, in which the textures that it writes are declared as writable.
var magpie = &Host{
	Name:  "Magpie",
	Model: target.Model50,
	Wraps: true,

	makesNoMips: true,
	effect:      magpieEffect,

	claims: func(file *source.File) bool { return hasSuffix(file, ".hlsl") && mentions(file, "//!MAGPIE EFFECT") },

	prelude: []string{"magpie.hlsli"},
	builds:  magpieBuilds,
}

// magpieSection is the text from one heading to the next, with its settings, such as IN and FORMAT.
type magpieSection struct {
	kind     string
	span     source.Span
	settings map[string]string
}

var magpieHeadings = []string{"PARAMETER", "TEXTURE", "SAMPLER", "COMMON", "PASS"}

// magpieSections leaves out the header, whose #include only serves editors.
func magpieSections(file *source.File, comments []source.Span) (sections []magpieSection) {
	for _, comment := range comments {
		text, isDirective := strings.CutPrefix(file.Slice(comment), "//!")
		words := strings.Fields(text)
		if !isDirective || len(words) == 0 {
			continue
		}
		key := strings.ToUpper(words[0])
		if slices.Contains(magpieHeadings, key) {
			if len(sections) > 0 {
				sections[len(sections)-1].span.End = comment.Start
			}
			rest := source.Span{File: file.ID, Start: comment.Start, End: uint32(len(file.Text))}
			sections = append(sections, magpieSection{key, rest, map[string]string{}})
		}
		if len(sections) > 0 {
			sections[len(sections)-1].settings[key] = strings.Join(words[1:], "")
		}
	}
	return sections
}

// list is a setting's items, followed by the defaults for those that it leaves out.
func (s magpieSection) list(key string, defaults ...string) []string {
	items := strings.FieldsFunc(s.settings[key], func(r rune) bool { return r == ',' })
	return append(items, defaults[min(len(items), len(defaults)):]...)
}

var magpieUsesMulAdd = lazy.Regexp(`//!USE\b.*\b(?i:MulAdd)`)

func magpieBuilds(file *source.File, reader Reader) (builds []Build) {
	sections := magpieSections(file, reader.Scan(file).Comments)
	var declarations, common []source.Span
	for _, s := range sections {
		if s.kind == "COMMON" {
			common = append(common, s.span)
		} else if s.kind != "PASS" {
			declarations = append(declarations, s.span)
		}
	}
	var prelude []string
	if magpieUsesMulAdd().MatchString(file.Text) {
		prelude = []string{"magpie-muladd.hlsli"}
	}
	for _, pass := range sections {
		if pass.kind != "PASS" {
			continue
		}
		name := "Pass" + pass.settings["PASS"]
		builds = append(builds, Build{
			Name: name, Ranges: slices.Concat(declarations, common, []source.Span{pass.span}), Defines: pass.macros(),
			Entries: []infer.Named{{Function: name, Stage: target.Compute, Reason: "//!PASS", Wrapped: true}},
			Rewrite: magpieTextures(sections, pass.list("OUT")), Prelude: prelude,
		})
	}
	if builds == nil {
		return []Build{{Partial: true}}
	}
	return builds
}

func (s magpieSection) macros() []target.Define {
	width, threads := s.list("BLOCK_SIZE", "16")[0], s.list("NUM_THREADS", "64", "1", "1")
	macros := defines("MP_BLOCK_WIDTH="+width, "MP_BLOCK_HEIGHT="+s.list("BLOCK_SIZE", width, width)[1],
		"MP_NUM_THREADS_X="+threads[0], "MP_NUM_THREADS_Y="+threads[1], "MP_NUM_THREADS_Z="+threads[2])
	if strings.EqualFold(s.settings["STYLE"], "PS") {
		macros = append(macros, target.Define{Name: "MP_PS_STYLE"})
	}
	return macros
}

var formatChannel = lazy.Regexp(`[RGBA]\d+`)

// magpieTextures gives each declared texture the element of its format, and makes the outputs of a pass writable.
func magpieTextures(sections []magpieSection, outputs []string) preprocess.Rewriter {
	declared := preprocess.Intern("Texture2D")
	return func(tokens []preprocess.Token, index int) (int, string) {
		rest := tokens[index:]
		if rest[0].Name != declared || len(rest) < 2 {
			return 0, ""
		}
		at := rest[0].Site()
		i := slices.IndexFunc(sections, func(s magpieSection) bool { return s.kind == "TEXTURE" && s.span.Covers(at.File, at.Start) })
		if i < 0 {
			return 0, ""
		}
		object := "Texture2D"
		if slices.Contains(outputs, rest[1].String()) {
			object = "RWTexture2D"
		}
		channels := cmp.Or(len(formatChannel().FindAllString(sections[i].settings["FORMAT"], 4)), 4)
		return 1, strings.Replace(fmt.Sprintf("%s<float%d>", object, channels), "float1", "float", 1)
	}
}
