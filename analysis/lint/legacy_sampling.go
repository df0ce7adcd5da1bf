package lint

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var legacySampling = &Rule{
	Name:     "legacy-sampling",
	Summary:  "sampler2D and tex2D are used with a compiler that lacks them.",
	Severity: Error,
	Doc: `DXC has no combined samplers and no tex2D family. Declare a texture and a SamplerState, and call the
texture's methods. The fix does both for a global sampler.

FXC has them, but from model 4.0 only with -Gec, which Unity gives. They are valid whenever the target is not stated.`,
	body: func(p *pass, body *types.Body) {
		faults(body, func(f *types.Fault) {
			d := p.report(spanOf(f), "%s is Direct3D 9 syntax, which DXC lacks; declare a texture and a SamplerState", f.Tokens[0])
			for _, s := range p.Program.Variables {
				if s.Type.Kind == types.Sampler && s.Tokens[0].Site() == spanOf(f) {
					d.fix(unsafe, fmt.Sprintf("Split '%s' into a texture and a sampler", s), p.modernise(s))
				}
			}
		}, types.LegacyType)
	},
	entry: func(p *entryPass) {
		if p.forFXC() {
			p.checkCompatibility()
		}
		if !p.Stated || p.forFXC() {
			return
		}
		for _, reached := range p.reached {
			for _, e := range reached.Body.Builtins {
				if !e.Builtin.Intrinsic.Traits.Has(builtin.Legacy) || len(e.Args) < 2 || strings.HasPrefix(e.Args[0].Type.Name, "sampler") {
					continue
				}
				name := e.Builtin.Intrinsic.Name
				d := p.reject(whenKept, reached, e, e.Builtin.Name.Site(),
					"%s is Direct3D 9 syntax, which DXC lacks; call a texture's method instead", name)
				if texture := p.onlyTexture(legacyObject(name)); texture != nil {
					d.fix(unsafe, fmt.Sprintf("Sample '%s' instead", texture), p.moderniseCall(e, texture.String(), e.Args[0].String()))
				}
			}
		}
	},
}

// checkCompatibility reports tex2D and its kin where FXC lacks the flag that allows them.
func (p *entryPass) checkCompatibility() {
	if !p.Stated || p.Plan.Host != nil || p.target.BackCompatible || p.entry.Model < target.Model40 {
		return
	}
	for _, call := range p.calls {
		if call.Object.Legacy {
			p.reject(whenEmitted, call.in, call.Expr, call.NameSpan(),
				"from model 4.0 FXC takes %s only with -Gec; add that flag, or call a texture's method", call.Name)
		}
	}
}

// legacyObject is the texture type for a name such as "sampler2D" or "texCUBElod".
func legacyObject(name string) *catalog.Object {
	for _, shape := range []string{"1D", "2D", "3D", "Cube"} {
		if strings.Contains(strings.ToUpper(name), strings.ToUpper(shape)) {
			return catalog.LookupObject("Texture" + shape)
		}
	}
	return nil
}

func (p *pass) onlyTexture(object *catalog.Object) (only *types.Symbol) {
	for _, s := range p.Program.Variables {
		if object != nil && s.Type.Texture == object && s.Type.Elem.Width() == 4 && s.Parent == nil {
			if only != nil {
				return nil
			}
			only = s
		}
	}
	return only
}

// modernise splits a global combined sampler and rewrites all its uses, or gives no edits if it cannot.
func (p *pass) modernise(s *types.Symbol) []Edit {
	object, state := legacyObject(s.Type.Name), s.String()+"Sampler"
	span, ok := p.written(s.Tokens)
	if !ok || object == nil || s.Name != &s.Tokens[1] ||
		slices.ContainsFunc(s.Tokens, func(t preprocess.Token) bool { return t.Name == ',' }) && !s.State.Exists() {
		return nil
	}
	edits := []Edit{{span, fmt.Sprintf("%s %s; SamplerState %s;", object.Name, s, state)}}
	if len(s.Registers) == 1 {
		edits[0].Text = fmt.Sprintf("%s %s : register(t%d); SamplerState %s : register(s%[3]d);",
			object.Name, s, s.Registers[0].Index, state)
	}
	bodies := []*types.Body{p.Program.Globals}
	for _, method := range p.Program.Methods {
		bodies = append(bodies, method.Body())
	}
	for i, decl := range p.Program.Decls() {
		if slices.ContainsFunc(decl.Tokens, func(t preprocess.Token) bool { return t.String() == state }) {
			return nil
		}
		if decl.HasBody() && slices.ContainsFunc(decl.Tokens, func(t preprocess.Token) bool { return t.Name == s.Name.Name }) &&
			p.Program.FunctionAt(i) != nil {
			bodies = append(bodies, p.Program.FunctionAt(i).Body())
		}
	}
	for _, body := range bodies {
		for _, use := range body.Resources {
			if use.Symbol != s {
				continue
			}
			at := slices.IndexFunc(body.Builtins, func(e *types.Expr) bool { return len(e.Args) > 1 && e.Args[0] == use })
			if at < 0 {
				return nil
			}
			call := p.moderniseCall(body.Builtins[at], s.String(), state)
			if call == nil {
				return nil
			}
			edits = append(edits, call...)
		}
	}
	return edits
}

// moderniseCall turns a call such as tex2Dlod(s, v) into a texture's method.
func (p *pass) moderniseCall(e *types.Expr, texture, sampler string) []Edit {
	name := e.Builtin.Intrinsic.Name
	first, ok := p.written(e.Args[0].Tokens)
	location, editable := p.written(e.Args[1].Tokens)
	if !ok || !editable || e.Builtin.Name.FromMacro() || legacyObject(name) == nil {
		return nil
	}
	method := "Sample"
	var edits []Edit
	switch suffix := strings.TrimLeft(name[len("tex"):], "123DCUBE"); {
	case len(e.Args) == 4:
		method = "SampleGrad"
	case suffix != "":
		if hasEffects(e.Args[1]) || e.Args[1].Written().Type.Width() != 4 ||
			slices.ContainsFunc(slices.Collect(e.Args[1].All()), func(part *types.Expr) bool {
				return part.Op == types.OpIntrinsic && part.Builtin.Intrinsic.Traits.Has(builtin.Legacy)
			}) {
			return nil
		}
		vector := p.text(location)
		if !isPostfix(e.Args[1]) {
			vector = "(" + vector + ")"
		}
		separator := ", "
		if method = map[string]string{"lod": "SampleLevel", "bias": "SampleBias", "proj": "Sample"}[suffix]; suffix == "proj" {
			separator = " / "
		}
		edits = []Edit{{location, vector + "." + "xyz"[:legacyObject(name).Shape.Axes()] + separator + vector + ".w"}}
	}
	return slices.Concat(replaceToken(e.Builtin.Name, texture+"."+method), []Edit{{first, sampler}}, edits)
}
