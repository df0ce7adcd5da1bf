package lint

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var misplacedType = &Rule{
	Name:     "misplaced-type",
	Summary:  "A vector, a dx::HitObject or a resource is kept where it cannot be.",
	Severity: Error,
	Doc: `| Type | Cannot be in |
|---|---|
| A vector of more than 4 | A constant buffer, a stage's inputs or outputs, a ray's payload or attributes, a node's record |
| Any vector | For DXIL before model 6.9, the result of a [noinline] function, outside a library |
| A texture | For DXIL, a static local |
| dx::HitObject | Any of those, any other buffer, or a global |
| A resource | The struct of an array of ConstantBuffer; for DXIL, a bound struct or a cbuffer, if a run-time index leads to it |`,
	shader: func(p *pass) {
		for _, s := range p.Program.Variables {
			t := s.Type.Innermost()
			switch {
			case t.Kind == types.Object && s.Type.Kind == types.Array && t.Object.Transparent && t.Elem != nil && t.Elem.HoldsResource():
				p.refuse(byDXIL, placeOf(s), "an array of %s cannot hold resources, as %s does", t.Object.Name, t.Elem)
			case t.Kind == types.Object && t.Elem != nil:
				p.checkElement(s)
			case s.IsBound():
				p.checkPlain(t, placeOf(s), "a constant buffer", true)
			default:
				p.checkPlain(t, placeOf(s), "a global", false)
			}
		}
	},
	body: func(p *pass, body *types.Body) {
		for _, local := range body.Locals {
			if t := local.Type.Innermost(); t.Kind == types.Object && t.Elem != nil {
				p.checkElement(local)
			}
		}
		if f := body.Function; f != nil && f.Symbol.Attribute("shader") != nil {
			p.checkPlainSignature(f)
		}
		for _, e := range body.Builtins {
			p.checkHandedOver(e)
		}
	},
	entry: func(p *entryPass) {
		if p.entry.Stage != target.NoStage {
			p.checkPlainSignature(p.entry.Function)
		}
		if p.compilers() == byDXIL && p.target.Stage != target.Library {
			for _, call := range p.calls {
				p.checkResourceInStructs(call)
				p.checkStaticTexture(call)
			}
			p.checkVectorResults()
			p.checkArraysInBuffers()
		}
	},
}

func (p *entryPass) checkStaticTexture(call reachedCall) {
	if s := call.Receiver.Root().Symbol; s != nil && s.Kind == types.LocalSymbol && s.Type.Kind == types.Texture &&
		s.Qualifiers.Has(types.Static) {
		p.reject(whenKept, call.in, call.Expr, placeOf(s), "DXC cannot keep a texture in a static local; make %s a plain local or a global", s)
	}
}

func (p *entryPass) checkVectorResults() {
	for _, reached := range p.reached {
		for _, call := range reached.Body.Calls {
			f := call.Symbol.Function.Definition()
			if f == nil || !flow.ReturnsVectorFromCall(p.Program, f) || !p.Flow(p.entry, true).Followed(f) {
				continue
			}
			if uses := p.liveCopies(call, true); len(uses) > 0 && uses[0].Argument(-1).Runtime {
				p.rejectCopy(whenValidated, uses[0].Liveness(), uses[0].Calls(), placeOf(f.Symbol),
					"before shader model 6.9 a [noinline] function cannot return a vector, as "+f.Name()+" does; remove the attribute")
			}
		}
	}
}

// checkArraysInBuffers reports a run-time index into an array of resources that is declared inside a cbuffer.
func (p *entryPass) checkArraysInBuffers() {
	for _, reached := range p.reached {
		for _, e := range reached.Body.Selections {
			array := e.Root()
			if array.Op != types.OpVariable || types.BufferOf(array.Symbol) == nil || types.IsConstant(e.Args[1]) {
				continue
			}
			uses := p.liveCopies(e, true)
			if i := slices.IndexFunc(uses, (*flow.Use).HasRuntimeIndex); i >= 0 {
				d := p.rejectCopy(whenKept, uses[i].Liveness(), uses[i].Calls(), e.Args[1].Span(),
					quote(array)+" is declared inside a cbuffer, so its index must be a constant; declare it outside")
				noteDeclaration(d, array)
			}
		}
	}
}

// checkPlain reports a hit object in a type and, with short, a long vector.
func (p *pass) checkPlain(t *types.Type, span source.Span, place string, short bool) {
	if p.target.Model < target.Model69 || t.Kind < types.Vector {
		return // Neither exists there.
	}
	var found *types.Type
	if holdsType(t, func(part *types.Type) bool {
		found = part
		return short && part.Kind == types.Vector && part.Width() > 4 || objectName(part) == "dx::HitObject"
	}) {
		p.report(span, "%s cannot be in %s", found, place)
	}
}

// checkElement checks what a variable of a built-in template holds.
func (p *pass) checkElement(s *types.Symbol) {
	switch t := s.Type.Innermost(); {
	case isVulkanObject(t):
	case strings.Contains(t.Object.Name, "Node"):
		p.checkPlain(t.Elem, placeOf(s), "a node's record", true)
	default:
		p.checkPlain(t.Elem, placeOf(s), t.Object.Name, !strings.HasSuffix(t.Object.Name, "StructuredBuffer"))
	}
}

func (p *pass) checkPlainSignature(f *types.Function) {
	p.checkPlain(f.Result, placeOf(f.Symbol), "an entry point's result", true)
	for _, param := range f.Params {
		p.checkPlain(param.Type, placeOf(param), "an entry point's parameter", true)
	}
}

// checkHandedOver checks a value that a call gives to another shader, or moves to or from a buffer.
func (p *pass) checkHandedOver(e *types.Expr) {
	if e.Builtin.Form == nil || len(e.Args) == 0 {
		return
	}
	switch name, last := e.Builtin.Intrinsic.Name, e.Args[len(e.Args)-1]; name {
	case "TraceRay", "CallShader", "ReportHit", "DispatchMesh", "Invoke", "GetAttributes":
		if last.Type.Kind == types.Struct {
			p.checkPlain(last.Type, last.Span(), "what "+name+" passes on", true)
		}
	case "Load", "Store":
		if strings.HasSuffix(objectName(e.Args[0].Type), "ByteAddressBuffer") {
			p.checkPlain(e.Type, e.Span(), "a buffer", false)
			p.checkPlain(last.Type, e.Span(), "a buffer", false)
		}
	}
}

// checkResourceInStructs finds a resource in a bound struct that a run-time index leads to.
func (p *entryPass) checkResourceInStructs(call reachedCall) {
	for _, arg := range call.Expr.Args {
		if root := arg.Root(); !arg.Type.IsResource() || root.Op != types.OpVariable || !root.Symbol.IsBound() ||
			root.Type.Innermost().Kind != types.Struct {
			continue
		}
		for e := arg; e.Op != types.OpVariable; e = e.Args[0] {
			if e.Op != types.OpIndex || e.Args[0].Type.Kind != types.Array {
				continue
			}
			if _, constant := types.Constant(e.Args[1]); constant {
				continue
			}
			use, liveness := p.Flow(p.entry, true).Survivor(e, call.Function)
			if use != nil && liveness == flow.Live && use.HasRuntimeIndex() {
				p.rejectCopy(whenKept, liveness, use.Calls(), e.Args[1].Span(),
					"resources inside a struct cannot be picked at run time; make "+quote(arg)+" an element of an array of its own")
			}
		}
	}
}
