package analysis

import (
	"maps"
	"slices"
	"strings"

	"hlsl-lsp/analysis/infer"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/target"
)

// engineOf is the engine that builds a file, or nil.
func (s *Snapshot) engineOf(file *source.File) *infer.Engine {
	if engine := s.engineOfFolder(file.Dir()); engine != nil {
		return engine
	}
	return infer.EngineOfSuffix(file.Path)
}

func (s *Snapshot) engineOfFolder(folder string) *infer.Engine {
	known, ok := s.workspace.engines.Load(folder)
	if !ok {
		known, _ = s.workspace.engines.LoadOrStore(folder, infer.EngineOf(folder, s.engineOfFolder))
	}
	return known.(*infer.Engine)
}

// withEngine adds what the file's name and its engine imply. What the user has set comes first.
func (s *Snapshot) withEngine(plan *Plan) []*Plan {
	t := &plan.Target
	if !plan.Stated() {
		t.Stage = infer.StageOfFile(plan.Main.Path)
	}
	engine := s.engineOf(plan.Main)
	if engine == nil {
		return []*Plan{plan}
	}
	plan.Engine, plan.StageMacros, plan.Generated, plan.Partial = engine.Name, engine.StageMacros, engine.Generated, engine.Generated != nil
	own := t.Defines
	t.Defines, t.IncludeDirs = slices.Concat(engineDefines(engine, own), own), slices.Concat(t.IncludeDirs, engine.IncludeDirs)
	if len(engine.VirtualDirs) > 0 {
		mapped := maps.Clone(engine.VirtualDirs)
		maps.Copy(mapped, t.VirtualDirs)
		t.VirtualDirs = mapped
	}
	if engine.Name != infer.Unity {
		return []*Plan{plan}
	}
	var plans []*Plan
	for i, build := range infer.UnityBuilds(plan.Main, unityReader{s, plan}) {
		built := *plan
		built.Name, built.Default = strings.TrimSpace(plan.Name+" "+build.Name), plan.Default && i == 0
		built.Preprocess.Ranges, built.Named, built.Partial = build.Ranges, build.Entries, build.Partial
		built.Target.Defines = slices.Concat(engineDefines(engine, own), build.Defines, own)
		if !plan.Stated() {
			built.Target.Model, built.Target.Stage = build.Model, target.NoStage
		}
		plans = append(plans, &built)
	}
	return plans
}

// engineDefines leaves out the engine's platform if the user has chosen another.
func engineDefines(engine *infer.Engine, own []target.Define) []target.Define {
	isPlatform := func(d target.Define) bool { return strings.HasPrefix(d.Name, "SHADER_API_") }
	if slices.ContainsFunc(own, isPlatform) {
		return slices.DeleteFunc(slices.Clone(engine.Defines), isPlatform)
	}
	return engine.Defines
}

type unityReader struct {
	*Snapshot
	plan *Plan
}

func (r unityReader) Included(from *source.File, name string) *source.File {
	t := &r.plan.Target
	path, origin := r.FindInclude(name, false, []*source.File{from}, &source.Search{Dirs: t.IncludeDirs, VirtualDirs: t.VirtualDirs, Fallback: r.plan.Preprocess.Fallback})
	if origin == source.NotFound {
		return nil
	}
	file, _ := r.Read(path)
	return file
}

// byStage returns a plan for each stage if the unit's text depends on the stage that it is compiled for,
// and otherwise none. One reading then serves all its entry points.
func (s *Snapshot) byStage(u *Unit) []*Plan {
	if u.Stated || u.Plan.OneStage {
		return nil
	}
	depends := false
	for _, file := range u.Source.Files() {
		facts := s.factsOf(file)
		depends = depends || facts.compilerStage || facts.engineStage && u.Plan.Engine != ""
	}
	if !depends {
		return nil
	}
	var stages []target.Stage
	for _, entry := range u.EntryPoints {
		stages = append(stages, entry.Stage)
	}
	for _, named := range u.Plan.Named {
		stages = append(stages, named.Stage)
	}
	if u.Plan.Named == nil && u.Plan.Generated != nil {
		stages = slices.AppendSeq(stages, maps.Keys(u.Plan.StageMacros)) // Entry points may hide behind them.
	}
	slices.Sort(stages)
	var plans []*Plan
	for _, stage := range slices.Compact(stages) {
		plan := *u.Plan
		plan.Target.Stage, plan.OneStage = stage, true
		if macro := plan.StageMacros[stage]; macro != "" {
			plan.Target.Defines = append(slices.Clip(plan.Target.Defines), target.Define{Name: macro, Value: "1"})
		}
		plans = append(plans, &plan)
	}
	return plans
}
