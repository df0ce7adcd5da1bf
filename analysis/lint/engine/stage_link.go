package engine

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/reflection"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
	"hlsl-lsp/internal/spelling"
)

var stageLink = &lint.Rule{
	Name:     "stage-link",
	Summary:  "A pixel shader reads an input that the stage before does not give it.",
	Severity: lint.Warning,
	Doc: `Each shader compiles, and the draw then fails or reads rubbish.

    void VS(out float4 at : SV_Position, out float2 uv : TEXCOORD0);
    float4 PS(float4 at : SV_Position, float2 uv : TEXCOORD1) : SV_Target;  // Nothing writes TEXCOORD1.

The rule also reports a read of more components than are written. From model 4 on, Direct3D links by register, so it reports an
input that lands in another register than its output.

The stages are paired by a technique's pass, or by Unity's pragmas. Otherwise the pair is a guess: the vertex shader of the same
program that fits best. Then only a missing input is reported, and only if its semantic just misses an output's, or if the file has
one vertex shader and one pixel shader, which agree on another input.`,
	Shader: func(p *lint.Pass) {
		for _, pair := range reflection.PairsOf(p.Unit) {
			l := link{p, pair, reflection.ElementsOf(p.Program, pair.Before), reflection.ElementsOf(p.Program, pair.Pixel)}
			if l.isUnderstood() && l.checkInputs() && !pair.IsGuess {
				l.checkRegisters()
			}
		}
	},
}

type link struct {
	*lint.Pass
	reflection.Pair
	before, inputs []*reflection.Element
}

// isUnderstood is false if a macro or a type that we lack could hold more outputs.
func (l link) isUnderstood() bool {
	return !l.LacksDeclarations() && !slices.ContainsFunc(slices.Concat(l.before, l.inputs), func(e *reflection.Element) bool {
		return !e.Type.Resolved() || e.Semantic() == "" || l.IsFromStandIn(e.Symbol)
	})
}

func semanticOf(e *reflection.Element) string { return fmt.Sprint(e.Semantic(), e.Index()) }

// checkInputs reports whether every input has its output.
func (l link) checkInputs() (allFed bool) {
	allFed = true
	for _, input := range l.inputs {
		switch output := reflection.SourceOf(input, l.before); {
		case !input.IsLinked():
		case output == nil:
			allFed = false
			l.reportUnfed(input)
		case output.Columns < input.Columns && !l.IsGuess && l.readsBeyond(input, output.Columns):
			l.Report(input.SemanticSpan(), "%s is read as %s, but %s writes only %s to %s",
				input.Name, input.Type, l.Before.Function.Name(), output.Type, semanticOf(input)).Note(output.SemanticSpan(), "written here")
		}
	}
	return allFed
}

func (l link) reportUnfed(input *reflection.Element) {
	meant := l.meantBy(input)
	if l.IsGuess && meant == nil && !l.isLikelyPair() || !l.reads(func(e *types.Expr) bool { return names(e, input) }) {
		return
	}
	d := l.Report(input.SemanticSpan(), "the %s shader %s writes no %s", l.Before.Stage, l.Before.Function.Name(), semanticOf(input)).
		Note(lint.PlaceOf(l.Before.Function.Symbol), "the stage before")
	if meant != nil {
		d.Fix(lint.Unsafe, "Change it to "+meant.Labelled.Semantic, lint.ReplaceToken(input.Labelled.SemanticToken, meant.Labelled.Semantic))
	}
}

// meantBy is the output whose semantic an input's is a slip for, or nil.
func (l link) meantBy(input *reflection.Element) *reflection.Element {
	for _, e := range l.before {
		isSlip := spelling.Compare(strings.ToLower(input.Semantic()), strings.ToLower(e.Semantic())) == spelling.Mistyped
		if e.Output && isSlip && e.Index() == input.Index() {
			return e
		}
	}
	return nil
}

func (l link) isLikelyPair() bool {
	isFed := func(e *reflection.Element) bool { return e.IsLinked() && reflection.SourceOf(e, l.before) != nil }
	return len(l.Entries) == 2 && l.Before.Function.Symbol.Name.Site().File == l.Main.ID && slices.ContainsFunc(l.inputs, isFed)
}

func names(e *types.Expr, input *reflection.Element) bool {
	return (e.Op == types.OpVariable || e.Op == types.OpField) && e.Symbol == input.Symbol
}

func (l link) reads(holds func(*types.Expr) bool) bool {
	return slices.ContainsFunc(usedBodies(l.Pass, l.Pixel), func(body *types.Body) bool { return lint.AnyExpr(body.Block, holds) })
}

func (l link) readsBeyond(input *reflection.Element, columns int) bool {
	return l.reads(func(e *types.Expr) bool {
		return e.Op == types.OpSwizzle && names(e.Args[0], input) && int(slices.Max(e.Lanes[:e.Type.Width()])) >= columns
	})
}

// checkRegisters reports the first input that has moved, since those after it follow.
func (l link) checkRegisters() {
	if l.Target.SPIRV || l.Pixel.Model < target.Model40 || l.Plan.Host != nil && l.Plan.Host.Wraps {
		return
	}
	outputs := reflection.SignatureOf(l.Unit, l.Before).Outputs
	for _, input := range reflection.SignatureOf(l.Unit, l.Pixel).Inputs {
		output := reflection.SourceOf(input, outputs)
		if !input.IsLinked() || output == nil || input.Register == output.Register && input.Column == output.Column {
			continue
		}
		if l.reads(func(e *types.Expr) bool { return names(e, input) }) {
			l.Report(input.SemanticSpan(), "%s is read from register %d.%s, but %s writes it to %d.%s; declare the inputs as the outputs are",
				semanticOf(input), input.Register, input.Mask(), l.Before.Function.Name(), output.Register, output.Mask()).
				Note(output.SemanticSpan(), "written here")
			return
		}
	}
}
