package analysis

import (
	"hlsl-lsp/analysis/infer"
)

// withEngine adds what the file's name and its engine imply.
func (s *Snapshot) withEngine(plan *Plan) []*Plan {
	if !plan.Stated() {
		plan.Target.Stage = infer.StageOfFile(plan.Main.Path)
	}
	return []*Plan{plan}
}
