package binding

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/lint/stage"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/rootsig"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var rootSignature = &lint.Rule{
	Name:     "root-signature",
	Summary:  "The entry point's root signature is malformed, or does not bind a resource that is used.",
	Severity: lint.Error,
	Doc: `One range of the [RootSignature] must hold all the registers of each resource that survives optimisation, and the
stage must see it. A root descriptor can bind a constant, structured or byte-address buffer, but no texture or typed buffer.

    [RootSignature("CBV(b0), SRV(t0)")]  // For a Texture2D at t0, write DescriptorTable(SRV(t0)).

SPIR-V ignores root signatures, so without a stated target this is a warning.`,
	Entry: func(p *lint.EntryPass) {
		stating := p.Entry
		if p.Entry.PatchConstant {
			stating = cmp.Or(stage.HullOf(p), p.Entry)
		}
		var a *types.Attribute
		for i, other := range stating.Function.Symbol.Attributes {
			if strings.EqualFold(other.Name, "RootSignature") {
				a = &stating.Function.Symbol.Attributes[i] // The last one counts.
			}
		}
		if a == nil || len(a.Args) != 1 || !isPlainString(a.Args[0]) || p.Target.SPIRV || p.Entry.Model < target.Model50 ||
			p.Entry.Stage.Prefix() == "lib" || p.Target.OtherRootSignature {
			return
		}
		signature, err := rootsig.Parse(a.Text())
		if err != nil {
			rootSignatureSeverity(p, p.Report(lint.AttributeSpan(a), "in this root signature, %v", err), false)
		} else if p.Target.Stage != target.Library && !p.HasGuessedOptions() {
			checkBindings(p, signature, a)
		}
	},
}

// isPlainString reports whether an expression is strings alone, with no macro that we lack among them.
func isPlainString(e *types.Expr) bool {
	return !slices.ContainsFunc(e.Tokens, func(t preprocess.Token) bool { return t.Kind != preprocess.String })
}

func rootSignatureSeverity(p *lint.EntryPass, d *lint.Diagnostic, byValidator bool) {
	if !p.Stated || p.Entry.Guessed || byValidator && p.Target.SkipValidation {
		d.AtMost(lint.Warning)
	}
}

const asRootDescriptor = "is a root descriptor"

func checkBindings(p *lint.EntryPass, signature *rootsig.Signature, a *types.Attribute) {
	var kept map[*types.Symbol]flow.Liveness
	for _, s := range namedBindings(p) {
		problem := bindingProblem(signature, s, p.Entry.Stage)
		if problem == "" {
			continue
		}
		if kept == nil {
			kept = p.Flow(p.Entry, true).LiveBindings()
		}
		if kept[s] != flow.Dead {
			// A resource that is bound as the wrong kind is blamed itself, since it is so for every entry point.
			at := p.EntrySpan()
			if strings.Contains(problem, asRootDescriptor) {
				at = lint.PlaceOf(s)
			}
			d := p.Report(at, "%s uses %s, but %s", p.Entry.Function.Name(), s, problem)
			d.Note(lint.PlaceOf(s), "%s is declared here", s).Note(lint.AttributeSpan(a), "the root signature is here")
			if rootSignatureSeverity(p, d, true); kept[s] != flow.Live {
				d.AtMost(lint.Warning)
			}
		}
	}
}

// namedBindings lists the resources that the entry point's functions name, and the cbuffers whose members they may name.
func namedBindings(p *lint.EntryPass) []*types.Symbol {
	var found []*types.Symbol
	for _, reached := range p.Reached {
		for _, e := range reached.Body.Resources {
			if s := e.Symbol; s.IsBound() && s.Type.RegisterClass() != 0 && !slices.Contains(found, s) {
				found = append(found, s)
			}
		}
	}
	for _, s := range p.NamedGlobals(func(s *types.Symbol) bool { return s.IsBound() && types.BufferOf(s) != nil }) {
		if !slices.Contains(found, s.Parent) {
			found = append(found, s.Parent)
		}
	}
	return found
}

// bindingProblem is a clause on why a root signature does not suit a resource or a cbuffer, or "".
func bindingProblem(signature *rootsig.Signature, s *types.Symbol, stage target.Stage) string {
	if flag := signature.Denial(stage); flag != "" {
		return "the root signature has " + flag
	}
	wanted := rootsig.Range{Class: s.Type.RegisterClass()}
	if s.Kind == types.BufferSymbol {
		if wanted.Class = 'b'; slices.ContainsFunc(s.Tokens, func(t preprocess.Token) bool { return t.String() == "tbuffer" }) {
			return ""
		}
	}
	if len(s.Registers) == 0 && !slices.ContainsFunc(signature.Ranges, func(r rootsig.Range) bool { return r.Class == wanted.Class }) {
		return fmt.Sprintf("the root signature binds no '%c' register", wanted.Class)
	}
	if len(s.Registers) != 1 || s.Registers[0].Slot == nil || s.Registers[0].Profile != "" || s.Registers[0].Class != wanted.Class {
		return "" // The compiler chooses its register.
	}
	wanted.Space, wanted.First = int64(s.Registers[0].Space), int64(s.Registers[0].Index)
	wanted.Last = wanted.First + int64(max(s.Type.Leaves(), 1)) - 1
	if binding := signature.Binding(wanted, stage); binding != nil {
		if binding.Kind == rootsig.RootDescriptor && s.Type.Innermost().Kind == types.Texture {
			return fmt.Sprintf("%s %s, which cannot be a %s; put it in a DescriptorTable",
				wanted, asRootDescriptor, s.Type.Innermost().Texture.Name)
		}
		return ""
	}
	for _, r := range signature.Ranges {
		if r.Meets(wanted) && r.VisibleTo(stage) {
			return fmt.Sprintf("it takes %s, and the root signature's range is %s", wanted, r)
		}
	}
	if i := slices.IndexFunc(signature.Ranges, wanted.Meets); i >= 0 {
		return fmt.Sprintf("the root signature shows %s only to %s shaders", wanted, signature.Ranges[i].Visibility)
	}
	return fmt.Sprintf("the root signature does not bind %s", wanted)
}
