package config

import (
	"fmt"
	"maps"
	"slices"

	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// merger applies layers to a target, each overriding those before it.
type merger struct {
	*builder
	read      readFunc
	profileAt Place
	// lastArguments is where a contradiction between flags is reported.
	lastArguments *layer
}

func merge(view *source.View, layers []*layer, settings *Settings) Variant {
	m := merger{builder: newBuilder(target.Default()), read: view.Read}
	for _, l := range layers {
		weaker := m.IncludeDirs
		m.IncludeDirs = slices.Clone(l.includeDirs)
		if err := m.applyArguments(l); err != nil {
			settings.addError(err)
		}
		for _, f := range l.flags {
			_ = m.apply(f.value, "") // Checked when it was read.
			m.noteProfile(f.value, l.document.file, f.span)
		}
		m.IncludeDirs = append(m.IncludeDirs, weaker...)
		m.VirtualDirs = overlay(m.VirtualDirs, l.virtualDirs)
	}
	// Only flags from hlsl.additionalArguments can contradict others.
	if err := m.finish(); err != nil {
		settings.addError(m.lastArguments.errorAt(m.lastArguments.arguments[0].span, err.Error()))
	}
	return Variant{Target: m.Target, ProfileStated: m.profileStated, ProfileAt: m.profileAt}
}

func (l *layer) errorAt(span source.Span, message string) *Error {
	return &Error{placeIn(l.document.file, int(span.Start), int(span.End)), message}
}

func (m *merger) noteProfile(f flag, file *source.File, holder source.Span) {
	if f.name != "T" {
		return
	}
	m.profileAt = Place{}
	if span := narrow(file, holder, f.values[0]); span.End > 0 {
		m.profileAt = placeIn(file, int(span.Start), int(span.End))
	}
}

func (m *merger) applyArguments(l *layer) *Error {
	if len(l.arguments) == 0 {
		return nil
	}
	args, file := make([]string, len(l.arguments)), l.document.file
	for i, argument := range l.arguments {
		args[i] = argument.value
	}
	flags, paths, failure := parseFlags(args, file.Dir(), m.read)
	if len(paths) > 0 && paths[0].file == nil {
		failure = paths[0].fail(fmt.Sprintf("%q is not a flag; give each flag and each value a string of its own", paths[0].text))
	}
	for i := 0; i < len(flags) && failure == nil; i++ {
		f, before := flags[i], *m.builder
		if err := m.apply(f, file.Dir()); err != nil {
			*m.builder, failure = before, f.fail(err.Error())
		} else if f.file != nil {
			m.noteProfile(f, f.file, source.Span{File: f.file.ID, Start: f.start, End: f.end})
		} else {
			m.noteProfile(f, file, l.arguments[f.index].span)
		}
		if f.name == "Gec" || f.name == "enable-16bit-types" {
			m.lastArguments = l
		}
	}
	if failure != nil {
		return l.errorAt(l.arguments[failure.Index].span, failure.Message)
	}
	return nil
}

// variantSet is the variants of a chain of files, in which a nearer one hides another of the same name.
type variantSet struct {
	inOrder []*layer
	byName  map[string]*layer
}

func newVariantSet(chain []*document) variantSet {
	set := variantSet{byName: map[string]*layer{}}
	for _, d := range chain {
		for _, variant := range d.variants {
			if set.byName[variant.name] == nil {
				set.inOrder, set.byName[variant.name] = append(set.inOrder, variant), variant
			}
		}
	}
	return set
}

// ancestry lists a variant after all that it inherits from, each of those once.
func (s variantSet) ancestry(variant *layer, settings *Settings) []*layer {
	var order []*layer
	finished := map[*layer]bool{}
	var visit func(*layer)
	visit = func(v *layer) {
		finished[v] = false
		for _, name := range v.inherits {
			parent := s.byName[name.value]
			switch done, started := finished[parent]; {
			case len(settings.Errors) >= maxErrors && (parent == nil || started):
			case parent == nil:
				advice := didYouMean(name.value, slices.Sorted(maps.Keys(s.byName)))
				settings.addError(v.errorAt(name.span, fmt.Sprintf("there is no variant named %q%s", name.value, advice)))
			case !started:
				visit(parent)
			case !done:
				settings.addError(v.errorAt(name.span, fmt.Sprintf("variant %q inherits from itself", name.value)))
			}
		}
		order, finished[v] = append(order, v), true
	}
	visit(variant)
	return order
}
