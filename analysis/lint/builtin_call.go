package lint

import (
	"slices"
	"strings"

	"hlsl-lsp/analysis/builtin"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// limitedCall is a call of an intrinsic or a method that some stage, model or target lacks.
type limitedCall struct {
	in *flow.Reached
	*types.Expr
	*builtin.Availability
}

func (c limitedCall) name() string { return c.Builtin.Intrinsic.Name }

func (c limitedCall) nameSpan() source.Span { return c.Builtin.Name.Site() }

// limitedCalls lists those that the entry point reaches.
func (p *entryPass) limitedCalls() []limitedCall {
	if p.limited == nil {
		p.limited = []limitedCall{}
		for _, reached := range p.reached {
			for _, e := range reached.Body.Builtins {
				if a := flow.AvailabilityOf(e); a != nil && e.Builtin.Form != nil {
					p.limited = append(p.limited, limitedCall{reached, e, a})
				}
			}
		}
	}
	return p.limited
}

// rejectCall reports a call if every compiler that may build the shader is in a set.
func (p *entryPass) rejectCall(by compilers, when phase, call limitedCall, format string, args ...any) *Diagnostic {
	if !by.covers(p.compilers()) || p.mayBeSwitchedOff(call.in) {
		return nil
	}
	return p.reject(when, call.in, call.Expr, call.nameSpan(), format, args...)
}

// phaseOf is when a compiler that lacks a call notices.
func (p *entryPass) phaseOf(call limitedCall) phase {
	if call.Early && !p.target.NoAvailabilityErrors {
		return whenCalled
	}
	return whenValidated
}

func (p *entryPass) checkCallStages() {
	stage := p.entry.Stage
	// A mesh node is a preview, which has the intrinsics of both its stages.
	if stage == target.NoStage || p.entryAttribute("NodeLaunch").Text() == "mesh" {
		return
	}
	for _, call := range p.limitedCalls() {
		if call.Stages == 0 || call.Stages.Has(stage) {
			continue
		}
		if call.name() == "clip" && types.IsConstant(call.Args[0]) {
			continue // It may come to nothing.
		}
		by := byDXIL | byAnyFXC
		if call.Early || call.SPIRVStages != 0 && !call.SPIRVStages.Has(stage) {
			by |= bySPIRV
		}
		p.rejectCall(by, p.phaseOf(call), call, "%s cannot be used in %s; it is for %s",
			call.name(), aShader(stage), stagesText(call.Stages))
	}
	if stage != target.Pixel {
		p.checkDiscards()
	}
}

// stagesText is "mesh and amplification shaders".
func stagesText(set target.StageSet) string {
	var names []string
	for stage := range target.NoStage {
		if set.Has(stage) {
			names = append(names, stage.String())
		}
	}
	return listed(names, "and") + " shaders"
}

func (p *entryPass) checkDiscards() {
	for _, reached := range p.reached {
		if reached.Body.Discards && reached.Body.Block != nil && !p.mayBeSwitchedOff(reached) {
			p.checkDiscardsIn(reached, reached.Body.Block)
		}
	}
}

func (p *entryPass) checkDiscardsIn(in *flow.Reached, s *types.Stmt) {
	for i, child := range s.Children {
		if s.Kind == types.StmtIf {
			if holds, constant := types.Truth(s.Expr); constant && holds != (i == 0) {
				continue
			}
		}
		p.checkDiscardsIn(in, child)
	}
	if s.Kind != types.StmtDiscard {
		return
	}
	message := "discard cannot be used in " + aShader(p.entry.Stage) + "; it is for pixel shaders"
	if p.target.SPIRV && !in.Excluded {
		p.rejectCopy(whenEmitted, flow.Live, in.Calls(), s.Tokens[0].Site(), message)
	} else if use := p.Flow(p.entry, true).Statement(s); use != nil {
		p.rejectCopy(whenValidated, use.Liveness(), use.Calls(), s.Tokens[0].Site(), message)
	}
}

func (p *entryPass) checkCallModels() {
	if !p.Stated {
		return
	}
	for _, call := range p.limitedCalls() {
		if call.Model <= p.entry.Model || call.Stages != 0 && p.entry.Stage != target.NoStage && !call.Stages.Has(p.entry.Stage) {
			continue
		}
		by, when := byDXIL|byAnyFXC, p.phaseOf(call)
		if call.Early {
			by |= bySPIRV
		}
		if when == whenValidated && call.name() == "Barrier" {
			continue // The older barriers can stand in for some.
		}
		if call.Op == types.OpMethod && call.name() != "TraceRayInline" && objectName(call.Args[0].Type) == "RayQuery" && !call.Early {
			continue // Once for each query is enough.
		}
		d := p.rejectCall(by, when, call, "%s needs shader model %s, and the target is %s", call.name(), call.Model, p.entry.Model)
		if call.Model <= target.Newest {
			p.fixModel(d, call.Model)
		}
	}
}

// checkCallsForSPIRV finds the calls that have no SPIR-V form, or none in the target environment.
func (p *entryPass) checkCallsForSPIRV() {
	isFirstVulkan := p.Stated && (p.target.Vulkan.Environment == "" || p.target.Vulkan.Environment == "vulkan1.0")
	for _, call := range p.limitedCalls() {
		switch {
		case call.NoSPIRV:
			p.rejectCall(bySPIRV, whenEmitted, call, "%s cannot be compiled to SPIR-V", call.name())
		case call.Vulkan11 && isFirstVulkan:
			// One flag mends them all.
			isFirstVulkan = p.rejectCall(bySPIRV, whenEmitted, call, "%s needs -fspv-target-env=vulkan1.1 or later", call.name()) == nil
		case call.name() == "TraceRayInline" && p.lacksExtension("SPV_KHR_ray_query"):
			p.rejectCall(bySPIRV, whenEmitted, call, "a RayQuery needs -fspv-extension=SPV_KHR_ray_query")
		}
	}
	for _, reached := range p.reached {
		for _, e := range reached.Body.Builtins {
			if why := whyBuiltinHasNoSPIRV(e); why != "" {
				p.reject(whenEmitted, reached, e, e.Builtin.Name.Site(), "%s cannot be compiled to SPIR-V %s",
					e.Builtin.Intrinsic.Name, why)
			}
		}
	}
}

func whyBuiltinHasNoSPIRV(e *types.Expr) string {
	if e.Builtin.Form == nil || len(e.Args) == 0 {
		return ""
	}
	switch name, first := e.Builtin.Intrinsic.Name, e.Args[0]; name {
	case "firstbithigh", "firstbitlow":
		bits := first.Type.Basic.Bits()
		if first.Type.IsNumeric() && (bits == 64 || first.Type.Basic == types.Int16 || first.Type.Basic == types.Uint16) {
			return "for " + first.Type.String() + "; it takes only 32-bit integers there"
		}
	case "IncrementCounter", "DecrementCounter", "Append", "Consume":
		if first.Op == types.OpIndex && first.Args[0].Op == types.OpField && first.Type.RegisterClass() == 'u' {
			return "for an array of buffers inside a struct, whose counters DXC cannot find"
		}
	}
	return ""
}

// lacksExtension reports whether -fspv-extension is given, and leaves out an extension.
func (p *pass) lacksExtension(name string) bool {
	allowed := p.target.Vulkan.Extensions
	isKHR := strings.HasPrefix(name, "SPV_KHR")
	return p.Stated && len(allowed) > 0 && !slices.Contains(allowed, name) && (!isKHR || !slices.Contains(allowed, "KHR"))
}
