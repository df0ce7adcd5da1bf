// Package pipeline runs a shader over a whole dispatch, a full-screen pass or a draw.
//
// A pass is cut into parts, which the processors take in turn, and a part into batches for package run. Every batch runs
// plain. Where one raises a flag, its quad or group is reviewed: run again under an observer, to learn where the trouble
// began. A trace observes one pixel, vertex or thread in the same way.
//
// Only Prepare needs the unit's lock, and takes it itself.
package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/inputs"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/run/code"
	"hlsl-lsp/analysis/run/compile"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/analysis/unit"
)

// The limits, which docs/limits.md lists.
const (
	maxThreads   = 1 << 24
	maxGroupSize = 1024
	// MaxSide bounds the width and the height of a pass.
	MaxSide = 16384
)

const defaultWaveSize = 32

// Shader is a compiled entry point with its inputs.
type Shader struct {
	unit.Text
	Program *code.Program
	Chain   *inputs.Chain
	Stage   target.Stage
	// GroupSize is a compute shader's. WaveSize is the one that it asks for, or 0.
	GroupSize [3]int
	WaveSize  int
	// Incomplete says that the shader could not be read in full.
	Incomplete bool

	// span is the place to blame for a size.
	span source.Span
}

// Setup says how an entry point is made ready.
type Setup struct {
	inputs.Options
	// GroupSize, if set, takes the place of [numthreads].
	GroupSize [3]int
	// Values and Watch are as for package compile.
	Values bool
	Watch  source.Span
	// Show may be nil.
	Show *Show
	// Call, if set, is the tokens of a call of the entry point's function, which is run in place of the stage.
	Call []preprocess.Token
}

// CanRun reports whether an entry point is a pixel shader, or a compute shader with a known group size.
func CanRun(entry *flow.Entry) bool {
	_, _, sized := entry.Threads()
	return entry.Stage == target.Pixel || entry.Stage == target.Compute && sized
}

// programKey names a program among those that a unit keeps.
type programKey struct {
	function *types.Function
	stage    target.Stage
	options  compile.Options
}

// Prepare compiles an entry point, and reads its inputs. The error is the context's, a *code.Limit, or a mistake in the inputs.
func Prepare(ctx context.Context, h *unit.Handle, entry *flow.Entry, setup Setup) (s *Shader, err error) {
	h.Use(func(u *unit.Unit) {
		if s, err = newShader(u, entry, setup); err != nil {
			return
		}
		options := compile.Options{Lanes: s.lanes(), Batch: s.batchName(), Values: setup.Values, Watch: setup.Watch}
		if setup.Show != nil {
			if options.Show, err = setup.Show.resolve(u); err != nil {
				return
			}
		}
		build := func() (*code.Program, error) { return compile.Entry(ctx, u, entry, options) }
		if setup.Call != nil {
			s.Program, err = compileCall(ctx, u, entry.Function, setup.Call, options)
		} else if options.Show != nil || options.Watch.End != 0 {
			s.Program, err = build()
		} else {
			s.Program, err = unit.Keep(h, programKey{entry.Function, entry.Stage, options}, build)
		}
	})
	return s, err
}

func compileCall(ctx context.Context, u *unit.Unit, f *types.Function, tokens []preprocess.Token, options compile.Options) (*code.Program, error) {
	end := syntax.Span(f.Symbol.Tokens)
	call, err := check(u, u.Program.PlaceAt(end.File, end.End), tokens)
	if err != nil {
		return nil, err
	}
	if call.Op != types.OpCall {
		return nil, fmt.Errorf("%s is not understood", code.Brief(tokens))
	}
	return compile.Call(ctx, u, call.Symbol.Function, call.Args, options)
}

func newShader(u *unit.Unit, entry *flow.Entry, setup Setup) (_ *Shader, err error) {
	defer code.Catch(&err)
	symbol := entry.Function.Symbol
	s := &Shader{Text: u.Text, Stage: entry.Stage, GroupSize: setup.GroupSize, Incomplete: u.Program.Incomplete(), span: syntax.Span(symbol.Tokens)}
	if symbol.Name != nil {
		s.span = symbol.Name.Site()
	}
	if attribute, size, _ := entry.Threads(); attribute != nil {
		s.span, s.GroupSize = syntax.Span(attribute.Tokens), cmp.Or(s.GroupSize, size)
	}
	if size := s.GroupSize; s.Stage == target.Compute && (slices.Min(size[:]) < 1 || slices.Max(size[:]) > maxGroupSize || volume(size) > maxGroupSize) {
		code.Stop(s.span, "a group has from 1 to %d threads, and this one has %d by %d by %d", maxGroupSize, size[0], size[1], size[2])
	}
	if attribute := symbol.Attribute("WaveSize"); attribute != nil {
		s.WaveSize = min(max(preferredWaveSize(attribute), 0), 128)
	}
	s.Chain, err = inputs.New(u, entry, setup.Options)
	return s, err
}

// preferredWaveSize reads [WaveSize(size)] or [WaveSize(least, most, preferred)].
func preferredWaveSize(attribute *types.Attribute) int {
	least, _ := attribute.Integer(0)
	if preferred, stated := attribute.Integer(2); stated {
		return preferred
	}
	if most, stated := attribute.Integer(1); stated {
		return min(max(defaultWaveSize, least), most)
	}
	return least
}

// lanes is the size of a batch.
func (s *Shader) lanes() int {
	if s.Stage == target.Compute {
		return volume(s.GroupSize)
	}
	return tileWidth * tileHeight
}

func (s *Shader) batchName() string {
	switch s.Stage {
	case target.Pixel:
		return "tile of pixels"
	case target.Vertex:
		return "batch of vertices"
	}
	return "thread group"
}

// Who is what a lane of the shader is called.
func (s *Shader) Who() string { return WhoOf(s.Stage) }

// WhoOf is what a lane of a stage is called.
func WhoOf(stage target.Stage) string {
	switch stage {
	case target.Pixel:
		return "pixel"
	case target.Vertex:
		return "vertex"
	}
	return "thread"
}

// LineText says where a place is, as "line 4", or with its file if that is another than the shader's.
func (s *Shader) LineText(span source.Span) string {
	file := s.Source.File(span.File)
	switch {
	case file == nil:
		return "an unknown place"
	case file.ID == s.Main.ID:
		return fmt.Sprint("line ", file.Line(span.Start))
	}
	return fmt.Sprintf("%s:%d", filepath.Base(file.Path), file.Line(span.Start))
}

func (s *Shader) lineOf(span source.Span) int {
	if file := s.Source.File(span.File); file != nil {
		return file.Line(span.Start)
	}
	return 0
}

// Makes reports whether the program has a texture call that passes a test.
func (s *Shader) Makes(isWanted func(*types.TextureCall) bool) bool {
	return slices.ContainsFunc(s.Program.Hosts, func(h code.Host) bool {
		texture, isCall := h.Action.(*code.Texture)
		return isCall && isWanted(texture.Call)
	})
}
