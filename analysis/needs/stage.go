// Package needs says which stages and models a texture operation needs. The rules, the hover and completion all ask
// here, so they cannot disagree. Whether the compiler gets to see the operation is left to them.
package needs

import (
	"fmt"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
)

// Site is where an operation runs. The entry point's Function may be nil if its Stage is NoStage.
type Site struct {
	Target *target.Target
	Entry  *flow.Entry
}

// FXC reports whether the entry point is compiled to DXBC.
func (s Site) FXC() bool { return s.Entry.Model < target.Model60 && !s.Target.SPIRV }

// DXIL reports whether the entry point is compiled to DXIL.
func (s Site) DXIL() bool { return s.Entry.Model >= target.Model60 && !s.Target.SPIRV }

// Stages is where an overload may run for the entry point's compiler.
func (s Site) Stages(overload *catalog.Overload) target.StageSet {
	switch {
	case s.Target.SPIRV && overload.NoSPIRV == "":
		return overload.SPIRVStages
	case s.FXC() && overload.MinLegacyModel != catalog.NoModel:
		return overload.LegacyStages
	}
	return overload.Stages
}

// StageProblem says why an entry point cannot run something.
type StageProblem struct {
	// Reason is a clause that follows "needs derivatives,".
	Reason string
	// Oversight marks what the compiler accepts although it cannot work.
	Oversight bool
	// NeedsModel and BadGroup mark the problems that a change to the entry point mends.
	NeedsModel, BadGroup bool
}

// StageProblem is nil if the entry point's stage can run an overload.
func (s Site) StageProblem(overload *catalog.Overload) *StageProblem {
	stage := s.Entry.Stage
	switch {
	case stage == target.NoStage:
	case !s.Stages(overload).Has(stage):
		return s.StageLacks()
	case overload.Has(catalog.ImplicitDerivatives):
		return s.QuadProblem()
	}
	return nil
}

// StageLacks is the problem of a stage that never has what is needed.
func (s Site) StageLacks() *StageProblem {
	return &StageProblem{Reason: fmt.Sprintf("which %s %s shader does not have", Article(s.Entry.Stage.String()), s.Entry.Stage)}
}

// Article is "a" or "an".
func Article(word string) string {
	if strings.ContainsRune("aeiou", rune(word[0])) {
		return "an"
	}
	return "a"
}

// QuadProblem checks a stage that can have derivatives. It is nil if the entry point has them.
func (s Site) QuadProblem() *StageProblem {
	stage := s.Entry.Stage
	if !stage.HasThreadGroups() {
		return nil
	}
	launch := strings.ToLower(s.Entry.Function.Symbol.Attribute("NodeLaunch").Text())
	_, size, known := s.Entry.Threads()
	badGroup := known && !FormsQuads(size)
	switch {
	case stage == target.Node && (launch == "thread" || launch == "coalescing"):
		return &StageProblem{Reason: "which a " + launch + " node does not have", Oversight: launch == "coalescing" || s.Target.SPIRV}
	case !s.Target.SPIRV && s.Entry.Model < GroupDerivatives:
		reason := fmt.Sprintf("which %s shaders have only from model %s, and the target is %s", stage, GroupDerivatives, s.Entry.Model)
		return &StageProblem{Reason: reason, NeedsModel: !badGroup && s.DXIL()}
	case badGroup:
		reason := fmt.Sprintf("and a thread group of %d by %d by %d forms no quads", size[0], size[1], size[2])
		return &StageProblem{Reason: reason, BadGroup: true}
	}
	return nil
}

// FormsQuads reports whether a thread group of a size has derivatives.
func FormsQuads(size [3]int) bool {
	if size[1] == 1 {
		return size[0]%4 == 0 && size[2] == 1
	}
	return size[0]%2 == 0 && size[1]%2 == 0
}

// WhyNotInStage is a clause on why the entry point's stage cannot run an overload, or "" if it can.
func (s Site) WhyNotInStage(overload *catalog.Overload) string {
	if s.Target.SPIRV && overload.NoSPIRV != "" {
		return ""
	}
	switch problem := s.StageProblem(overload); {
	case problem == nil && s.Target.Stage == target.Library && overload.Object.Shape == catalog.ShapeSubpass:
		return "DXC cannot use a subpass input in a library"
	case problem == nil:
		return ""
	case overload.Has(catalog.ImplicitDerivatives):
		return "it needs derivatives, " + problem.Reason
	}
	return fmt.Sprintf("%s %s shader cannot use %s", Article(s.Entry.Stage.String()), s.Entry.Stage, overload.Object.Name)
}
