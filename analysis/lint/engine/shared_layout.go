package engine

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/reflection"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

var sharedLayout = &lint.Rule{
	Name:     "shared-layout",
	Summary:  "A struct that C++ shares has other offsets in a constant buffer.",
	Severity: lint.Warning,
	Doc: `A constant buffer lets no vector cross a 16-byte row, and gives each element of an array a row. C++ packs both tightly.

    struct Lamp { float range; uint flags; float3 colour; };  // colour is at 16 here, and at 8 in C++.

The rule reports the first member that moves, and offers padding. The struct must stand in a header that tests __cplusplus, or that has
a suffix of C++'s, and C++ in the project must name it. Vectors of four, matrices and nested structs are left alone, since C++
often aligns those itself. So are a struct that holds a conditional, and a project whose shared headers speak of alignment.`,
	Shader: func(p *lint.Pass) {
		if p.Plan.Options != nil || p.Target.SPIRV {
			return
		}
		var judged []*types.Record
		for _, s := range p.Program.Variables {
			in, held := reflection.StorageOf(s, false)
			if s.IsBound() && in == reflection.ConstantBuffer && held != nil && held.Kind == types.Struct && !slices.Contains(judged, held.Record) {
				judged = append(judged, held.Record)
				checkSharedStruct(p, held)
			}
		}
	},
}

func checkSharedStruct(p *lint.Pass, t *types.Type) {
	declared := t.Record.Symbol
	if declared == nil || declared.Name == nil || !isHeaderOfCPP(p.Source.File(declared.Name.Site().File)) {
		return
	}
	inBuffer := reflection.Direct3DRules(p.Target, reflection.ConstantBuffer).Of(t)
	tight := reflection.Direct3DRules(p.Target, reflection.StructuredBuffer).Of(t)
	if inBuffer == nil || tight == nil {
		return
	}
	for i, member := range inBuffer.Members {
		moved := member.Offset - tight.Members[i].Offset
		isSpread := member.Element != nil && member.Stride != tight.Members[i].Stride && member.Type.Len > 1
		if moved == 0 && !isSpread {
			continue
		}
		isLastPadding := i == len(inBuffer.Members)-1 && strings.Contains(strings.ToLower(member.Symbol.String()), "pad")
		if isPlain(member.Type) && !isLastPadding && isPlainText(p, declared) && !mayAlignVectors(p) {
			reportMoved(p, declared, member, tight.Members[i])
		}
		return
	}
}

// isHeaderOfCPP takes a file that may be nil.
func isHeaderOfCPP(file *source.File) bool {
	return file != nil && (slices.Contains([]string{".h", ".hpp"}, filepath.Ext(file.Path)) || strings.Contains(file.Text, "__cplusplus"))
}

func isPlain(t *types.Type) bool {
	inner := t.Innermost()
	return inner.IsNumeric() && inner.Kind != types.Matrix && inner.Width() < 4 && inner.Basic.Bytes() == 4
}

// mayAlignVectors reports whether a shared header may give C++ types that are aligned as HLSL's are.
func mayAlignVectors(p *lint.Pass) bool {
	for _, file := range p.Source.Files() {
		if isHeaderOfCPP(file) && strings.Contains(strings.ToLower(file.Text), "align") {
			return true
		}
	}
	return false
}

// isPlainText is false if C++ may read the struct otherwise, or have a definition of its own.
func isPlainText(p *lint.Pass, s *types.Symbol) bool {
	span := syntax.Span(s.Tokens)
	if strings.Contains(p.Text(span), "#") || slices.ContainsFunc(s.Tokens, preprocess.Token.FromMacro) {
		return false
	}
	tokens, definitions := p.Snapshot.Scan(p.Source.File(span.File)).Tokens, 0
	for i := 1; i < len(tokens); i++ {
		if tokens[i].Name == s.Name.Name && tokens[i-1].String() == "struct" {
			definitions++
		}
	}
	return definitions == 1
}

func reportMoved(p *lint.Pass, declared *types.Symbol, member, tight *types.Layout) {
	if !p.Snapshot.CanSearch(p.Main.Path) {
		return
	}
	user := fileSpelling(p, declared.String(), ".cpp", ".cc", ".cxx", ".c", ".mm")
	if user == "" {
		return
	}
	at, moved := lint.PlaceOf(member.Symbol), member.Offset-tight.Offset
	if member.Element != nil && member.Stride != tight.Stride {
		p.Report(at, "the elements of %s are %d bytes apart in a constant buffer, and %d in C++ such as %s; use vectors of four",
			member.Symbol, member.Stride, tight.Stride, filepath.Base(user))
		return
	}
	var padding []string
	for i := range moved / 4 {
		padding = append(padding, fmt.Sprintf("%sPadding%d", member.Symbol, i))
	}
	edit := lint.Edit{Span: lint.StartOf(syntax.Span(member.Symbol.Tokens)), Text: "float " + strings.Join(padding, ", ") + "; "}
	p.Report(at, "%s is at offset %d in a constant buffer, and at %d in C++ such as %s", member.Symbol, member.Offset, tight.Offset, filepath.Base(user)).
		Fix(lint.Unsafe, fmt.Sprintf("Add %d bytes of padding before it", moved), []lint.Edit{edit})
}
