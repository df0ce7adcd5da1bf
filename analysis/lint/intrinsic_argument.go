package lint

import (
	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

var intrinsicArgument = &Rule{
	Name:     "intrinsic-argument",
	Summary:  "An intrinsic's argument has the right type, but is not what the intrinsic works on.",
	Severity: Error,
	Doc: `| Intrinsic | Needs |
|---|---|
| The Interlocked family | Groupshared memory, a writable resource or a node's record; no bit-field |
| Barrier | Flags that exist, and that the stage and the memory have |
| GetAttributeAtVertex | A nointerpolation input |
| ddx and its kin, for DXIL | More than a literal |
| AddUint64 | A uint2 or a uint4 |
| A parameter with vk::ext_reference | A variable |`,
	body: func(p *pass, body *types.Body) {
		for _, e := range body.Builtins {
			switch {
			case e.Builtin.Form == nil || e.Op != types.OpIntrinsic:
			case e.Builtin.Intrinsic.Traits.Has(builtin.Atomic):
				if field := e.Args[0]; field.Op == types.OpField && field.Symbol.BitWidth > 0 {
					p.refuse(byAll, field.Span(), "%s cannot change the bit-field %s", e.Builtin.Intrinsic.Name, quote(field))
				}
			case e.IsIntrinsic("Barrier"):
				p.checkBarrierFlags(e)
			case e.IsIntrinsic("GetAttributeAtVertex") && !mayBeFlat(e.Args[0]):
				p.refuse(bySPIRV, e.Args[0].Span(), "GetAttributeAtVertex needs %s to be nointerpolation", quote(e.Args[0]))
			}
		}
		if p.target.SPIRV {
			for _, call := range body.Calls {
				p.checkSPIRVArguments(call)
			}
		}
	},
	entry: func(p *entryPass) {
		for _, reached := range p.reached {
			for _, e := range reached.Body.Builtins {
				if e.Builtin.Form != nil && e.Op == types.OpIntrinsic {
					p.checkIntrinsic(reached, e)
				}
			}
		}
	},
}

func (p *entryPass) checkIntrinsic(in *flow.Reached, e *types.Expr) {
	switch name := e.Builtin.Intrinsic.Name; {
	case e.Builtin.Intrinsic.Traits.Has(builtin.Atomic):
		p.checkAtomic(in, e)
	case name == "Barrier" && p.entry.Stage != target.NoStage && p.entry.Model >= target.Model68:
		p.checkBarrierScope(e)
	case e.Builtin.Intrinsic.Traits.Has(builtin.Derivative) && e.Args[0].Written().Type.Basic == types.LiteralFloat &&
		p.compilers() == byDXIL:
		p.reject(whenValidated, in, e, e.Args[0].Span(), "%s of a literal is 0, and DXC cannot compile it", name)
	case name == "AddUint64" && e.Type.IsNumeric() && e.Type.Width()%2 == 1:
		p.reject(whenEmitted, in, e, e.Builtin.Name.Site(), "AddUint64 takes pairs of words, so a uint2 or a uint4, not %s", e.Type)
	case name == "GetAttributeAtVertex" && p.compilers() == byDXIL && p.entry.Stage == target.Pixel:
		if root := e.Args[0].Written().Root(); root.Op == types.OpVariable && root.Symbol.Kind == types.ParameterSymbol &&
			in.Body.Function == p.entry.Function && !mayBeFlat(e.Args[0]) {
			p.reject(whenKept, in, e, e.Args[0].Span(), "GetAttributeAtVertex needs %s to be nointerpolation", quote(e.Args[0]))
		}
	}
}

// mayBeFlat reports whether an expression is, or is part of, something declared nointerpolation. An integer is so by nature.
func mayBeFlat(e *types.Expr) bool {
	if e = e.Written(); !e.Type.IsNumeric() && e.Type.Kind != types.Struct || e.Type.IsNumeric() && !e.Type.Basic.IsFloat() {
		return true
	}
	for ; ; e = e.Args[0] {
		if e.Op.Opaque() || e.Symbol != nil && e.Symbol.Qualifiers.Has(types.NoInterpolation) {
			return true
		}
		if e.Op != types.OpField && e.Op != types.OpSwizzle && e.Op != types.OpIndex && e.Op != types.OpConvert {
			return false
		}
	}
}

func (p *pass) checkSPIRVArguments(call *types.Expr) {
	f, args := call.Symbol.Function, call.Args
	if f.HasThis() {
		args = args[1:]
	}
	for i, arg := range args[:min(len(args), len(f.Params))] {
		switch param := f.Params[i]; {
		case param.Qualifiers.Has(types.NoInterpolation) && !mayBeFlat(arg):
			p.report(arg.Span(), "for SPIR-V, %s must be nointerpolation, as the parameter '%s' of %s is", quote(arg), param, f.Name())
		case param.Attribute("vk::ext_reference") != nil && isTemporary(arg.Written()):
			p.report(arg.Span(), "the parameter '%s' of %s is a reference, so it needs a variable", param, f.Name())
		}
	}
}

func isTemporary(e *types.Expr) bool {
	return e.Op == types.OpLiteral || e.Op == types.OpConstruct || e.Op == types.OpBinary
}

func (p *entryPass) checkAtomic(in *flow.Reached, e *types.Expr) {
	name, destination := e.Builtin.Intrinsic.Name, e.Args[0]
	if s := privateVariable(destination); s != nil {
		when := whenKept
		if p.target.SPIRV {
			when = whenEmitted
		}
		d := p.reject(when, in, e, destination.Span(),
			"%s needs memory that threads share, and each has its own '%s'; make it groupshared, or use a writable buffer", name, s)
		d.note(placeOf(s), "%s is declared here", s)
	}
}

// privateVariable is the local or static that an expression is a part of, or nil.
func privateVariable(e *types.Expr) *types.Symbol {
	for ; e.Op == types.OpField || e.Op == types.OpSwizzle || e.Op == types.OpIndex; e = e.Args[0] {
		if t := e.Args[0].Type; !t.Resolved() || t.Kind >= types.Texture {
			return nil
		}
	}
	if e.Op != types.OpVariable || len(e.Symbol.Attributes) > 0 || e.Symbol.Qualifiers.Has(types.GroupShared) {
		return nil
	}
	if s := e.Symbol; s.Kind == types.LocalSymbol || s.Qualifiers.Has(types.Static) {
		return s
	}
	return nil
}

func barrierFlag(name string) int { return int(builtin.LookupConstant(name).Value) }

func (p *pass) checkBarrierFlags(e *types.Expr) {
	const allSemantics = 0xf
	if memory, known := types.IntegerConstant(e.Args[0]); known && memory&^barrierFlag("ALL_MEMORY") != 0 {
		p.refuse(byAll, e.Args[0].Span(), "%s is not made of the MEMORY_TYPE_FLAG constants", quote(e.Args[0]))
	}
	switch semantics, known := types.IntegerConstant(e.Args[1]); {
	case !known:
	case semantics&^allSemantics != 0:
		p.refuse(byAll, e.Args[1].Span(), "%s is not made of the BARRIER_SEMANTIC_FLAG constants", quote(e.Args[1]))
	case semantics&barrierFlag("REORDER_SCOPE") != 0 && p.target.Model < target.Model69:
		p.refuse(byAll, e.Args[1].Span(), "REORDER_SCOPE needs shader model 6.9, and the target is %s", p.target.Model)
	}
}

// checkBarrierScope finds flags that ask for a group or a memory that is not there.
func (p *entryPass) checkBarrierScope(e *types.Expr) {
	if p.silenced("hlsl-barrier", e.Span()) {
		return
	}
	stage := p.entry.Stage
	hasGroup := stage.HasThreadGroups() && p.entryAttribute("NodeLaunch").Text() != "thread"
	shared, records := barrierFlag("GROUP_SHARED_MEMORY"), barrierFlag("NODE_INPUT_MEMORY")|barrierFlag("NODE_OUTPUT_MEMORY")
	memory, known := types.IntegerConstant(e.Args[0])
	switch {
	case !known || memory >= barrierFlag("ALL_MEMORY") || memory < 0:
		memory = barrierFlag("ALL_MEMORY")
	case memory&shared != 0 && !hasGroup:
		p.refuse(byAll, e.Args[0].Span(), "%s has no thread group, and so no GROUP_SHARED_MEMORY", p.entryName())
		return
	case memory&records != 0 && stage != target.Node:
		p.refuse(byAll, e.Args[0].Span(), "only a node shader has NODE_INPUT_MEMORY and NODE_OUTPUT_MEMORY")
		return
	}
	inGroup, inDevice := memory != 0, memory&^shared != 0
	switch objectName(e.Args[0].Type) {
	case "ThreadNodeOutputRecords", "RWThreadNodeInputRecord":
		inGroup, inDevice = false, false
	case "GroupNodeOutputRecords", "RWGroupNodeInputRecords":
		inDevice = false
	}
	switch semantics, known := types.IntegerConstant(e.Args[1]); {
	case !known || semantics < 0 || semantics > 0xf:
	case semantics&(barrierFlag("GROUP_SYNC")|barrierFlag("GROUP_SCOPE")) != 0 && !hasGroup:
		p.refuse(byAll, e.Args[1].Span(), "%s has no thread group for GROUP_SYNC or GROUP_SCOPE", p.entryName())
	case semantics&barrierFlag("DEVICE_SCOPE") != 0 && !inDevice:
		p.refuse(byAll, e.Args[1].Span(), "DEVICE_SCOPE needs memory that the whole device sees, and %s is none", quote(e.Args[0]))
	case semantics&barrierFlag("GROUP_SCOPE") != 0 && !inGroup:
		p.refuse(byAll, e.Args[1].Span(), "GROUP_SCOPE needs memory that the whole group sees, and %s is none", quote(e.Args[0]))
	}
}
