// Package recorded gives tests the results that were recorded from DXC and from a software GPU.
// README.md describes how. The product does not import it.
package recorded

import (
	"bytes"
	"compress/gzip"
	"embed"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
)

//go:embed data
var data embed.FS

// Sets names the sets of compiler cases.
func Sets() []string {
	return []string{"overloads", "signatures", "gates", "values", "constants", "idioms", "composed", "reports", "hazards"}
}

// Case is one shader and what DXC, or in the set "fxc" FXC, made of it.
type Case struct {
	ID string
	// Args are the compiler's flags. The file to compile is main.hlsl.
	Args  []string
	Files map[string]string
	// Verdict is "accept" or "reject".
	Verdict string
	// At lists the lines on which the error, or the warning if Warns, may be reported.
	At []Place
	// Warns requires a warning, and Quiet forbids any.
	Warns, Quiet bool
	// Missed marks a rejection that hlsl-lsp does not report, or not on one of those lines.
	Missed bool
	// Emits is nil where the listing was not recorded.
	Emits *Facts
}

// Accepted reports whether DXC compiled the case.
func (c *Case) Accepted() bool { return c.Verdict == "accept" }

// SPIRV reports whether the case was compiled to SPIR-V.
func (c *Case) SPIRV() bool { return slices.Contains(c.Args, "-spirv") }

// Place is a line of one of a case's files, counted from 1.
type Place struct {
	File string
	Line int
}

// UnmarshalJSON reads a [file, line] pair.
func (p *Place) UnmarshalJSON(text []byte) error {
	return json.Unmarshal(text, &[]any{&p.File, &p.Line})
}

// Cases reads one set. It panics if there is no such set.
func Cases(set string) []Case { return decodeLines[Case](set + ".jsonl") }

// Overload is one row of the table of overloads that DXC declares.
type Overload struct{ Object, Method, Returns, Parameters string }

// Overloads reads the table. T is the element type and E its scalar type.
func Overloads() []Overload {
	var overloads []Overload
	for line := range strings.Lines(string(read("overloads.tsv"))) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		overloads = append(overloads, Overload{fields[0], fields[1], fields[2], fields[3]})
	}
	return overloads[1:]
}

// Vector is one request to the sampler and the value that the software GPU gave.
type Vector struct {
	ID string
	// Request is a line for `hlsl-lsp sample`, without its line end.
	Request   []byte
	Expect    []float64
	Tolerance float64
}

// Vectors reads the sampler's test vectors.
func Vectors() []Vector {
	var textures map[string]json.RawMessage
	must(json.Unmarshal(read("sampler-textures.json"), &textures))
	type line struct {
		ID, Method, Texture string
		Sampler, Args       json.RawMessage
		Expect              []float64
		Tolerance           float64
	}
	var vectors []Vector
	for _, l := range decodeLines[line]("sampler-vectors.jsonl") {
		fields := map[string]any{"method": l.Method, "texture": textures[l.Texture], "args": l.Args}
		if l.Sampler != nil {
			fields["sampler"] = l.Sampler
		}
		request, err := json.Marshal(fields)
		must(err)
		vectors = append(vectors, Vector{l.ID, request, l.Expect, l.Tolerance})
	}
	return vectors
}

func decodeLines[T any](name string) []T {
	var values []T
	for line := range bytes.Lines(read(name)) {
		var value T
		must(json.Unmarshal(line, &value))
		values = append(values, value)
	}
	return values
}

func read(name string) []byte {
	packed, err := data.ReadFile("data/" + name + ".gz")
	must(err)
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	must(err)
	text, err := io.ReadAll(reader)
	must(err)
	return text
}

func must(err error) {
	if err != nil {
		panic(fmt.Errorf("recorded data: %w", err))
	}
}

// Draw is a small draw, with the pixels that lavapipe gave it.
type Draw struct {
	Name, Source string
	Args         []string
	Inputs       json.RawMessage
	Pixels       [][4]float64
	Tolerance    float64
}

// Draws lists the recorded draws.
func Draws() []Draw { return decodeLines[Draw]("draws.jsonl") }
