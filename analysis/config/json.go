package config

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tailscale/hujson"

	"hlsl-lsp/analysis/source"
)

// maxBrackets bounds the depth to which the JSON parser recurses.
const maxBrackets = 100_000

// jsonReader reads values of the expected types, and collects an error for each that is something else.
type jsonReader struct {
	file   *source.File
	errors []*Error
}

func (r *jsonReader) parse() (*hujson.Value, bool) {
	text := r.file.Text
	if strings.Count(text, "[")+strings.Count(text, "{") > maxBrackets {
		r.errors = append(r.errors,
			&Error{placeIn(r.file, 0, 0), fmt.Sprintf("the file passes the limit of %d lists and objects", maxBrackets)})
		return nil, false
	}
	// The parser ends a // comment only at a line feed, and tells where it failed only in its message.
	data := []byte(text + "\n")
	for i := range len(text) {
		if data[i] == '\r' && data[i+1] != '\n' {
			data[i] = '\n'
		}
	}
	root, err := hujson.Parse(data)
	if err == nil {
		return &root, true
	}
	line, column := 1, 1
	_, _ = fmt.Sscanf(err.Error(), "hujson: line %d, column %d:", &line, &column)
	offset, message := int(r.file.LineStart(line))+column-1, fmt.Sprint(errors.Unwrap(err))
	switch {
	case strings.TrimSpace(text) == "":
		message = "the file is empty; write {} for no settings"
	case errors.Is(err, io.ErrUnexpectedEOF):
		message = "the file ends too early; a bracket, a quote or a comment is not closed"
	case strings.HasPrefix(message, "invalid literal"):
		message = `this is not a JSON value; write text in double quotes, on one line, with each backslash as \\`
	}
	r.errors = append(r.errors, &Error{placeIn(r.file, offset, offset+1), message})
	return nil, false
}

func (r *jsonReader) span(v *hujson.Value) source.Span {
	return source.Span{File: r.file.ID, Start: uint32(v.StartOffset), End: uint32(v.EndOffset)}
}

func (r *jsonReader) fail(v *hujson.Value, format string, args ...any) {
	if len(r.errors) < maxErrors {
		r.errors = append(r.errors, &Error{placeIn(r.file, v.StartOffset, v.EndOffset), fmt.Sprintf(format, args...)})
	}
}

func (r *jsonReader) members(v *hujson.Value, what string, visit func(key string, name, value *hujson.Value)) {
	object, ok := v.Value.(*hujson.Object)
	if !ok {
		r.fail(v, "%s must be an object: { ... }", what)
		return
	}
	for i := 0; i < len(object.Members) && len(r.errors) < maxErrors; i++ {
		member := &object.Members[i]
		key, _ := r.text(&member.Name, "a key")
		visit(key, &member.Name, &member.Value)
	}
}

func (r *jsonReader) elements(v *hujson.Value, what string, visit func(*hujson.Value)) {
	array, ok := v.Value.(*hujson.Array)
	if !ok {
		r.fail(v, "%s must be a list: [ ... ]", what)
		return
	}
	for i := range array.Elements {
		visit(&array.Elements[i])
	}
}

func (r *jsonReader) text(v *hujson.Value, what string) (string, bool) {
	if v.Value.Kind() != '"' {
		r.fail(v, "%s must be a string", what)
		return "", false
	}
	return v.Value.(hujson.Literal).String(), true
}

func (r *jsonReader) texts(v *hujson.Value, what string, visit func(text string, v *hujson.Value)) {
	r.elements(v, what, func(element *hujson.Value) {
		if text, ok := r.text(element, "each entry of "+what); ok {
			visit(text, element)
		}
	})
}

// textOrNumber returns a number as it is written.
func (r *jsonReader) textOrNumber(v *hujson.Value, what string) (string, bool) {
	if kind := v.Value.Kind(); kind != '"' && kind != '0' {
		r.fail(v, "%s must be a string or a number", what)
		return "", false
	}
	return v.Value.(hujson.Literal).String(), true
}

func (r *jsonReader) boolean(v *hujson.Value, what string) bool {
	if kind := v.Value.Kind(); kind != 't' && kind != 'f' {
		r.fail(v, "%s must be true or false", what)
	}
	return v.Value.Kind() == 't'
}
