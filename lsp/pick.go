package lsp

import (
	"context"
	"slices"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/infer"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// pick is what the user chose for a document. An empty field leaves the choice to the project.
type pick struct {
	Stage   string `json:"stage,omitzero"`
	Model   string `json:"model,omitzero"`
	Backend string `json:"backend,omitzero"`
	Variant string `json:"variant,omitzero"`
	// Includer is a URI.
	Includer string `json:"includer,omitzero"`

	// route passes from one reading to the next, if only the text has changed in between.
	route *route
}

var (
	pickableStages = []target.Stage{
		target.Vertex, target.Pixel, target.Compute, target.Geometry, target.Hull, target.Domain, target.Mesh, target.Amplification, target.Library,
	}
	pickableModels = []target.Model{
		target.Model40, target.Model41, target.Model50, target.Model51, target.Model60, target.Model61, target.Model62,
		target.Model63, target.Model64, target.Model65, target.Model66, target.Model67, target.Model68, target.Model69,
	}
	pickableBackends = []string{"dxil", "spirv"}
)

// route is the shader through which a header is read, and those of its plans that include the header.
// An edit to the header cannot change these, and finding them is most of the work.
type route struct {
	main  string
	plans []*analysis.Plan
}

// units analyses a file in the ways that the pick covers, and also returns all the ways.
func (p pick) units(ctx context.Context, snapshot *analysis.Snapshot, file *source.File, flags *analysis.Flags) ([]*analysis.Unit, []*analysis.Plan, error) {
	includer, _ := filePath(p.Includer)
	kind := infer.KindOf(file.Path)
	if includer == "" && kind == infer.Shader {
		// Most files are shaders of their own, and the variants that are not picked need not be analysed.
		units, plans, err := p.unitsOf(ctx, snapshot, &route{main: file.Path}, file, flags)
		if err != nil || slices.ContainsFunc(units, func(u *analysis.Unit) bool { return len(u.Entries) > 0 }) {
			return units, plans, err
		}
	}
	if p.route != nil && kind != infer.MaybeGLSL && len(snapshot.Comments(file).Targets) == 0 {
		if units, plans, err := p.unitsOf(ctx, snapshot, p.route, file, flags); err != nil || len(units) > 0 {
			return units, plans, err
		}
	}
	all, err := snapshot.Units(ctx, file.Path, analysis.Choice{Flags: flags, Includer: includer})
	if err != nil || len(all) == 0 {
		return nil, nil, err
	}
	plans := make([]*analysis.Plan, len(all))
	for i, unit := range all {
		plans[i] = unit.Plan
	}
	if p.Stage+p.Model+p.Backend != "" {
		return p.unitsOf(ctx, snapshot, &route{all[0].Main.Path, plans}, file, flags)
	}
	var units []*analysis.Unit
	for _, plan := range p.covered(plans) {
		units = append(units, all[slices.Index(plans, plan)])
	}
	return units, plans, nil
}

// unitsOf analyses a route afresh. One with no plans stands for all that its shader has.
func (p pick) unitsOf(ctx context.Context, snapshot *analysis.Snapshot, way *route, focus *source.File, flags *analysis.Flags) ([]*analysis.Unit, []*analysis.Plan, error) {
	plans, err := snapshot.Plans(way.main, flags)
	if err != nil {
		return nil, nil, err
	}
	plans = slices.DeleteFunc(plans, func(plan *analysis.Plan) bool {
		return way.plans != nil && !slices.ContainsFunc(way.plans, func(known *analysis.Plan) bool { return known.Name == plan.Name })
	})
	covered := p.covered(plans)
	for i, plan := range covered {
		covered[i] = p.retarget(plan)
		covered[i].Focus = focus
	}
	units, err := snapshot.UnitsOf(ctx, covered)
	// Text that depends on the stage was read once for each.
	if stage, ok := named(pickableStages, p.Stage); ok {
		units = narrow(units, func(u *analysis.Unit) bool { return u.Plan.Target.Stage == stage })
	}
	units = narrow(units, func(u *analysis.Unit) bool { return u.Main == focus || u.Source.Files()[focus.ID] != nil })
	for _, unit := range units {
		p.chooseEntries(unit)
	}
	return units, plans, err
}

// narrow keeps the units that pass a test, unless none does.
func narrow(units []*analysis.Unit, keep func(*analysis.Unit) bool) []*analysis.Unit {
	if kept := slices.DeleteFunc(slices.Clone(units), func(u *analysis.Unit) bool { return !keep(u) }); len(kept) > 0 {
		return kept
	}
	return units
}

// covered is the picked plan, or else all those of the picked or the default variant. The default plan comes first.
func (p pick) covered(plans []*analysis.Plan) []*analysis.Plan {
	if len(plans) == 0 {
		return nil
	}
	where := func(keep func(*analysis.Plan) bool) []*analysis.Plan {
		return slices.DeleteFunc(slices.Clone(plans), func(plan *analysis.Plan) bool { return !keep(plan) })
	}
	chosen := where(func(plan *analysis.Plan) bool {
		return p.Variant != "" && (plan.Name == p.Variant || variantOf(plan) == p.Variant)
	})
	if len(chosen) == 0 {
		chosen = where(func(plan *analysis.Plan) bool { return variantOf(plan) == plan.Settings.DefaultVariant().Name })
	}
	if len(chosen) == 0 {
		chosen = slices.Clone(plans[:1])
	}
	if i := slices.IndexFunc(chosen, func(plan *analysis.Plan) bool { return plan.Default }); i > 0 {
		chosen[0], chosen[i] = chosen[i], chosen[0]
	}
	return chosen
}

// variantOf is the configured variant with whose name a plan's starts.
func variantOf(plan *analysis.Plan) string {
	name := ""
	for _, variant := range plan.Settings.Variants {
		if len(variant.Name) > len(name) && strings.HasPrefix(plan.Name+" ", variant.Name+" ") {
			name = variant.Name
		}
	}
	return name
}

func named[T interface{ String() string }](values []T, name string) (value T, ok bool) {
	if i := slices.IndexFunc(values, func(v T) bool { return v.String() == name }); i >= 0 {
		return values[i], true
	}
	return value, false
}

// retarget changes a plan in place of passing -T, which would drop the project's defines and include folders.
func (p pick) retarget(plan *analysis.Plan) *analysis.Plan {
	changed := *plan
	if stage, ok := named(pickableStages, p.Stage); ok && stage != plan.Target.Stage {
		changed.Target.Stage, changed.Target.Entry, changed.Profile = stage, "", source.Span{}
	}
	if model, ok := named(pickableModels, p.Model); ok {
		changed.Target.Model, changed.Profile = model, source.Span{}
	}
	if p.Backend != "" {
		changed.Target.SPIRV = p.Backend == "spirv"
	}
	return &changed
}

// chooseEntries keeps the entry points of the picked stage. If there are none, main or the only one is given that stage.
func (p pick) chooseEntries(unit *analysis.Unit) {
	if p.Stage+p.Model == "" {
		return
	}
	unit.Lock()
	defer unit.Unlock()
	if stage, ok := named(pickableStages, p.Stage); ok {
		found := unit.Entries
		unit.Entries = slices.DeleteFunc(slices.Clone(found), func(e *flow.Entry) bool { return e.Stage != stage })
		if len(unit.Entries) == 0 && unit.Plan.Target.Stage == stage {
			unit.Entries = infer.Entries(unit.Program, unit.Main, true, nil)
		}
		if len(unit.Entries) == 0 && len(found) == 1 && stage != target.Library {
			unit.Entries = []*flow.Entry{{Function: found[0].Function, Stage: stage, Model: found[0].Model}}
		}
		for _, entry := range unit.Entries {
			entry.Guessed = false
		}
	}
	if model, ok := named(pickableModels, p.Model); ok {
		for _, entry := range unit.Entries {
			entry.Model = model
		}
	}
}
