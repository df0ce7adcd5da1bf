package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// Comments is what the "// hlsl-lsp:" comments of a file say. What has an error is left out.
type Comments struct {
	Targets  []TargetComment
	Ignores  []IgnoreComment
	Textures []TextureComment
	Samplers []OptionsComment
	Probes   []OptionsComment
	// Inputs is what the Settings say together.
	Inputs   Inputs
	Settings []SettingsComment
	Errors   []*Error
}

// Comment is what all kinds have in common.
type Comment struct {
	Span source.Span
	// Line is the line concerned, from 1: the comment's own or, if it stands alone, the next that is not just a // comment.
	Line int
}

// TargetComment is "target -T vs_6_6 -E mainVS".
type TargetComment struct {
	Comment
	Args []string
	// Profile is the value of -T, or zero if there is none.
	Profile source.Span
	dir     string
}

// Apply is ApplyFlags for the comment, with -I folders relative to the shader.
// It fails only if the flags contradict those that t already has.
func (c *TargetComment) Apply(t *target.Target) (Applied, error) {
	return applyFlags(t, c.Args, c.dir, refuseResponseFile)
}

func refuseResponseFile(string) (*source.File, error) {
	return nil, errors.New("a comment cannot name a response file; put it in hlsl.additionalArguments")
}

// IgnoreComment is "ignore rule, other-rule -- an optional reason".
type IgnoreComment struct {
	Comment
	Rules []RuleName
}

// RuleName is a rule named in a comment.
type RuleName struct {
	Name string
	Span source.Span
}

// TextureComment is `texture "art/brick.png"`, which may end in srgb or linear.
type TextureComment struct {
	Comment
	Path     string // Absolute.
	PathSpan source.Span
	// At most one of these is set. It overrules what the file says about its colour.
	SRGB, Linear bool
}

// OptionsComment is "sampler filter=linear" or "probe uv=(0.3, 0.7)". What the keys mean is the sampler's business.
type OptionsComment struct {
	Comment
	Options []Option
}

var commentKinds = []string{"target", "ignore", "texture", "sampler", "probe", "set", "run"}

// ParseComments reads the tool's comments among those of a file, as preprocess.Scan lists them.
// Names in ignore comments are checked against rules.
func ParseComments(file *source.File, comments []source.Span, rules []string) Comments {
	r := commentReader{file: file, rules: rules}
	for _, span := range comments {
		text, isLineComment := strings.CutPrefix(file.Slice(span), "//")
		text, ours := strings.CutPrefix(strings.TrimLeft(text, "/ \t"), "hlsl-lsp:")
		if ours && isLineComment && len(r.Errors) < maxErrors {
			r.read(Comment{span, r.lineConcerned(span)}, strings.TrimLeft(text, " \t"))
		}
	}
	return r.Comments
}

type commentReader struct {
	Comments
	file  *source.File
	rules []string
	// codeLine is the line after the latest block of comment lines.
	codeLine int
}

func (r *commentReader) lineConcerned(span source.Span) int {
	line := r.file.Line(span.Start)
	if strings.TrimSpace(r.file.Text[r.file.LineStart(line):span.Start]) != "" {
		return line
	}
	r.codeLine = max(r.codeLine, r.file.Line(span.End)+1)
	for strings.HasPrefix(strings.TrimSpace(r.file.LineText(r.codeLine)), "//") {
		r.codeLine++
	}
	return r.codeLine
}

func (r *commentReader) fail(span source.Span, message string) {
	if len(r.Errors) < maxErrors {
		r.Errors = append(r.Errors, &Error{placeIn(r.file, int(span.Start), int(span.End)), message})
	}
}

func within(outer source.Span, start, end uint32) source.Span {
	return source.Span{File: outer.File, Start: outer.Start + start, End: outer.Start + end}
}

// read takes the text from the comment's kind to its end.
func (r *commentReader) read(comment Comment, text string) {
	kind := text[:strings.IndexAny(text+" ", " \t")]
	body := source.Span{File: comment.Span.File, Start: comment.Span.End - uint32(len(text)-len(kind)), End: comment.Span.End}
	text = text[len(kind):]
	switch kind {
	case "target":
		r.readTarget(comment, text, body)
	case "ignore":
		r.readIgnore(comment, text, body)
	case "texture":
		r.readTexture(comment, text, body)
	case "set", "run":
		r.readInputs(kind, comment, text, body)
	case "sampler", "probe":
		options, at, err := parseOptions(text, body)
		switch {
		case err != nil:
			r.fail(at, err.Error())
		case kind == "sampler":
			r.Samplers = append(r.Samplers, OptionsComment{comment, options})
		default:
			r.Probes = append(r.Probes, OptionsComment{comment, options})
		}
	default:
		advice := didYouMean(kind, commentKinds)
		if advice == "" {
			advice = "; the kinds are " + strings.Join(commentKinds, ", ")
		}
		r.fail(comment.Span, fmt.Sprintf("unknown kind of hlsl-lsp comment %q%s", kind, advice))
	}
}

func (r *commentReader) readTexture(comment Comment, text string, body source.Span) {
	const usage = `texture takes one path, and then srgb or linear if you like, as in: texture "art/brick.png" srgb`
	words := splitWords(text)
	if len(words) == 0 || len(words) > 2 || words[0].text == "" || strings.Count(text, `"`)%2 != 0 {
		r.fail(comment.Span, usage)
		return
	}
	path := words[0]
	texture := TextureComment{Comment: comment, Path: resolvePath(r.file.Dir(), path.text), PathSpan: within(body, path.start, path.end)}
	if len(words) == 2 {
		switch strings.ToLower(words[1].text) {
		case "srgb", "srgb=true":
			texture.SRGB = true
		case "linear", "srgb=false":
			texture.Linear = true
		default:
			r.fail(within(body, words[1].start, words[1].end), usage)
			return
		}
	}
	r.Textures = append(r.Textures, texture)
}

func (r *commentReader) readTarget(comment Comment, text string, body source.Span) {
	words := splitWords(text)
	if len(words) == 0 {
		r.fail(comment.Span, "target takes the compiler's flags, as in: target -T ps_6_6 -E main")
		return
	}
	result := TargetComment{Comment: comment, dir: r.file.Dir()}
	for _, w := range words {
		result.Args = append(result.Args, w.text)
	}
	spanOf := func(index int) source.Span { return within(body, words[index].start, words[index].end) }
	_, err := result.Apply(new(target.Default()))
	if flagError, ok := errors.AsType[*FlagError](err); ok {
		r.fail(spanOf(flagError.Index), flagError.Message)
		return
	}
	flags, paths, _ := parseFlags(result.Args, result.dir, refuseResponseFile)
	if len(paths) > 0 {
		r.fail(spanOf(paths[0].index),
			fmt.Sprintf("%q is not a flag; target takes the compiler's flags, as in: target -T ps_6_6", paths[0].text))
		return
	}
	for _, f := range flags {
		if f.name == "T" {
			result.Profile = narrow(r.file, spanOf(f.index), f.values[0])
		}
	}
	r.Targets = append(r.Targets, result)
}

// narrow finds a value inside the span of what holds it, such as a quoted string or "-Tps_6_0".
func narrow(file *source.File, span source.Span, value string) source.Span {
	if i := strings.LastIndex(file.Slice(span), value); i >= 0 {
		return within(span, uint32(i), uint32(i+len(value)))
	}
	return source.Span{}
}

func (r *commentReader) readIgnore(comment Comment, text string, body source.Span) {
	text, _, _ = strings.Cut(text, " --")
	words := splitWords(strings.ReplaceAll(text, ",", " "))
	if len(words) == 0 {
		r.fail(comment.Span, "ignore takes the names of the rules to ignore")
	}
	result := IgnoreComment{Comment: comment}
	for _, w := range words {
		if span := within(body, w.start, w.end); slices.Contains(r.rules, w.text) {
			result.Rules = append(result.Rules, RuleName{w.text, span})
		} else if len(r.Errors) < maxErrors {
			r.fail(span, fmt.Sprintf("unknown rule %q%s", w.text, didYouMean(w.text, r.rules)))
		}
	}
	if len(result.Rules) > 0 {
		r.Ignores = append(r.Ignores, result)
	}
}
