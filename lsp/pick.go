package lsp

import (
	"context"
	"slices"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/builds"
	"hlsl-lsp/analysis/infer"
	"hlsl-lsp/analysis/source"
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
		if err != nil || slices.ContainsFunc(units, func(u *analysis.Unit) bool { return len(u.EntryPoints) > 0 }) {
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
	for _, plan := range p.plain().Select(plans) {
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
	covered := p.plain().Select(plans)
	for i, plan := range covered {
		covered[i] = p.plain().Apply(plan)
		covered[i].Focus = focus
	}
	units, err := snapshot.UnitsOf(ctx, covered)
	// Text that depends on the stage was read once for each.
	if stage, ok := p.plain().PickedStage(); ok {
		units = narrow(units, func(u *analysis.Unit) bool { return u.Plan.Target.Stage == stage })
	}
	units = narrow(units, func(u *analysis.Unit) bool { return u.Main == focus || u.Source.Files()[focus.ID] != nil })
	return units, plans, err
}

// narrow keeps the units that pass a test, unless none does.
func narrow(units []*analysis.Unit, keep func(*analysis.Unit) bool) []*analysis.Unit {
	if kept := slices.DeleteFunc(slices.Clone(units), func(u *analysis.Unit) bool { return !keep(u) }); len(kept) > 0 {
		return kept
	}
	return units
}

func (p pick) plain() builds.Pick {
	return builds.Pick{Stage: p.Stage, Model: p.Model, Backend: p.Backend, Variant: p.Variant}
}
