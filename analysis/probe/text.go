package probe

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/types"
)

// Number writes a value with the digits that a float holds.
func Number(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) < 1<<53 {
		return strconv.FormatInt(int64(value), 10)
	}
	return strconv.FormatFloat(value, 'g', -1, 32)
}

func vector(values []float64, digits int) string {
	parts := make([]string, len(values))
	for i, value := range values {
		if value != math.Trunc(value) {
			value = rounded(value, digits)
		}
		parts[i] = Number(value)
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// String writes the argument as a probe comment has it.
func (a *Argument) String() string { return a.Name + "=" + vector(a.Value, 9) }

// ValueText writes the result.
func (p *Probe) ValueText() string {
	if p.Result.Raw == nil {
		return vector(p.Value, 4)
	}
	var parts []string
	for _, raw := range p.Result.Raw {
		parts = append(parts, fmt.Sprintf("%#x", raw))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// TraceText says in a phrase how the result was reached: the level of detail, the filter and the number of taps.
func (p *Probe) TraceText() string {
	var parts []string
	r := p.Result
	if lod := r.LOD; lod != nil {
		text := "LOD " + vector([]float64{lod.Clamped}, 3)
		if math.IsInf(lod.Clamped, -1) || lod.Clamped < -1e30 {
			text = "LOD -∞"
		}
		parts = append(parts, text)
		if len(r.Levels) > 0 {
			filter := r.Filter.String() + " magnification"
			if lod.Minified {
				filter = r.Filter.String() + " minification"
			}
			if lod.Anisotropy > 1 {
				filter += " at " + vector([]float64{lod.Anisotropy}, 3) + ":1"
			}
			parts = append(parts, filter)
		}
	}
	passed := 0
	for _, tap := range r.Taps {
		if tap.Passed {
			passed++
		}
	}
	switch taps := len(r.Taps); {
	case taps > 0 && r.Compared:
		parts = append(parts, fmt.Sprintf("%d of %d taps pass", passed, taps))
	case taps == 1:
		parts = append(parts, "1 tap")
	case taps > 1:
		parts = append(parts, fmt.Sprintf("%d taps", taps))
	}
	return strings.Join(parts, ", ")
}

// Input is one input in words.
type Input struct {
	// Text may hold words from the shader.
	Text string
	// Remark says where the input comes from, or for a pattern what it holds.
	Remark             string
	Assumed, IsTexture bool
}

func (i Input) String() string {
	if i.Remark == "" {
		return i.Text
	}
	return i.Text + " (" + i.Remark + ")"
}

// Inputs describes the inputs, with the arguments of one source together. What the shader itself gives is left out.
func (p *Probe) Inputs() []Input {
	var inputs []Input
	for _, from := range []Source{FromOverride, FromComment, FromDefault} {
		if text := p.argumentsText(from); text != "" {
			inputs = append(inputs, Input{Text: text, Remark: remark(from), Assumed: from.Assumed()})
		}
	}
	inputs = append(inputs, p.runInputs()...)
	if p.Stores() {
		return inputs
	}
	if s := p.Sampler; s != nil {
		state := s.State
		apart := s.CompareAssumed && !s.Source.Assumed()
		if apart || !p.op.Overload.Has(catalog.Comparison) {
			state.Compare = 0
		}
		inputs = append(inputs, Input{Text: "sampler " + state.String(), Remark: remark(s.Source), Assumed: s.Source.Assumed()})
		if apart {
			inputs = append(inputs, Input{Text: "sampler compare=" + s.State.Compare.String(), Assumed: true})
		}
	}
	if t := &p.Texture; t.Path != "" {
		return append(inputs, Input{Text: "texture " + filepath.Base(t.Path), Remark: t.String(), IsTexture: true})
	}
	return append(inputs, Input{Text: "a test pattern", Remark: p.Texture.Legend, Assumed: true, IsTexture: true})
}

func remark(from Source) string {
	switch from {
	case FromDefault:
		return ""
	case FromName:
		return "from its name"
	}
	return "from the " + string(from)
}

func (p *Probe) argumentsText(from Source) string {
	var parts []string
	for _, a := range p.Arguments {
		if a.Source == from {
			parts = append(parts, a.String())
		}
	}
	return strings.Join(parts, " ")
}

// Insertion is a comment on a line of its own, or a new value in one.
type Insertion struct {
	// Span is in the file of the call.
	Span source.Span
	Text string
}

// AssumedComments gives the comments that state the assumed arguments, values and sampler as they are now.
func (p *Probe) AssumedComments() []Insertion {
	var insertions []Insertion
	if s := p.Sampler; s != nil && s.Source.Assumed() {
		insertions = append(insertions, p.homeOf(p.samplerChain()).above("sampler "+s.State.String()))
	}
	if text := p.argumentsText(FromDefault); text != "" {
		insertions = append(insertions, p.placeOf(p.op.Span).above("probe "+text))
	}
	return append(insertions, p.KeptComments(p.assumedValues())...)
}

// TextureComment gives a comment with a path for the user to change, unless a file is named already.
func (p *Probe) TextureComment() (Insertion, bool) {
	if p.Texture.named || p.Stores() || p.Texture.Type.Multisampled {
		return Insertion{}, false
	}
	name, suffix := "image", ".png"
	if len(p.op.Texture) > 0 && !p.op.Lowered.Texture.Heap {
		name = p.op.Texture[len(p.op.Texture)-1].String()
	}
	if p.op.Call.Object.Shape > catalog.Shape2D || p.Texture.Format.IsInteger() {
		suffix = ".dds"
	}
	return p.homeOf(p.op.Texture).above(`texture "` + name + suffix + `"`), true
}

// homeOf is where a comment about a resource goes: its declaration if that is in the call's file, else the call.
// A header may be another's to edit, and a parameter's line may hold several resources.
func (p *Probe) homeOf(chain []*types.Symbol) place {
	call := p.placeOf(p.op.Span)
	for _, s := range slices.Backward(chain) {
		if at := p.declarationOf(s); at.file == call.file && s.Kind != types.ParameterSymbol && !p.sharesLines(s, at) {
			return at
		}
	}
	return call
}

// sharesLines reports whether a comment on a variable's lines would also apply to another global of its kind.
func (p *Probe) sharesLines(s *types.Symbol, at place) bool {
	return slices.ContainsFunc(p.op.Unit.Program.Variables, func(other *types.Symbol) bool {
		if other == s || other.Type.Innermost().Kind != s.Type.Innermost().Kind || other.Name == nil ||
			other.Name.Site().File != at.file.ID {
			return false
		}
		theirs := p.declarationOf(other)
		return theirs.first <= at.first && at.first <= theirs.last
	})
}

func (at place) above(comment string) Insertion {
	line, start := at.file.LineText(at.first), at.file.LineStart(at.first)
	end := "\n"
	if strings.Contains(at.file.Text, "\r\n") {
		end = "\r\n"
	}
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	return Insertion{source.Span{File: at.file.ID, Start: start, End: start}, indent + "// hlsl-lsp: " + comment + end}
}
